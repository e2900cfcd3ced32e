/* Conflict markers: the two results that the open conflicts lead to, laid over each other. */
#ifndef MERGE_OUTPUT_MARKERS_H
#define MERGE_OUTPUT_MARKERS_H

#include "merge/draft/draft.h"

/* `drafts` has, for ours and for theirs, the result with every open conflict settled for that side. */
struct text markers_print(struct arena *arena, const struct merge *merge,
                          const struct draft *const drafts[SIDES], const struct merge_markers *markers);

#endif
