/* Reading text that has conflict markers. */
#ifndef MERGE_OUTPUT_UNMARK_H
#define MERGE_OUTPUT_UNMARK_H

#include "base/arena.h"

/* Without the markers, and without every half but that side's. */
struct text unmark_as_ours(struct arena *arena, struct text text);
struct text unmark_as_theirs(struct arena *arena, struct text text);

#endif
