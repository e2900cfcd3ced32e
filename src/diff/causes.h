/* Which changes only follow from others. */
#ifndef DIFF_CAUSES_H
#define DIFF_CAUSES_H

#include "diff/lines.h"

/*
 * For each change, the index of the change that it follows from, or NONE. A cause has no cause itself.
 * `lines` has the lines of each change.
 */
const uint32_t *causes_find(struct arena *arena, const struct diff *diff, const line_list *lines);

#endif
