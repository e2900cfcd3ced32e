/* The base of a criss-cross merge, which Git makes by merging the two common ancestors. */
#ifndef MERGE_VIRTUAL_BASE_H
#define MERGE_VIRTUAL_BASE_H

#include "merge/merge.h"

/*
 * Like merge_write(), but what is in conflict stays as the base has it. Markers would make the result
 * unreadable, and taking a side would let two different resolutions of the conflict merge without a word.
 * Overwrites the merge's choices.
 */
int merge_write_virtual_base(struct text *out, struct arena *arena, struct merge *merge, double tolerance,
                             struct error *error);

#endif
