/* Whether another version of a model has what one side of a merge has in each conflict. */
#ifndef REPO_AGREEMENT_H
#define REPO_AGREEMENT_H

#include "merge/merge.h"

/* `out` has an element for each of the merge's conflicts. */
void agreement_find(bool *out, struct arena *arena, const struct merge *merge, enum side side,
                    const struct model *version, double tolerance);

#endif
