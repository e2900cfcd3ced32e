/* What merges cleanly and deserves a look, because each side's edit is sound only without the other's. */
#ifndef MERGE_WORDING_WARNINGS_H
#define MERGE_WORDING_WARNINGS_H

#include "merge/plan/plan.h"

/*
 * Notes two new elements in the same place, and an opening that is left outside its host. It goes by bounding
 * boxes, and takes ours for the conflicts that are open.
 */
void find_warnings(struct plan *plan);

/* side_effects.c: a part of that. */
void warn_of_side_effects(struct plan *plan);

#endif
