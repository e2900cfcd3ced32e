/* Recognising a conflict in another plan for the same three files, whatever its number and wording there. */
#ifndef REPO_CONFLICT_KEYS_H
#define REPO_CONFLICT_KEYS_H

#include "merge/merge.h"

/*
 * One key for each conflict, made of all that a choice decides: its kind, its facet and the instances that it
 * concerns. `first` is OURS, or THEIRS to get the keys of the merge with its sides exchanged.
 */
const struct digest *conflict_keys(struct arena *arena, const struct merge *merge, enum side first);

#endif
