/* Bodies that have their openings cut already, and so cannot follow what the other side does to those. */
#ifndef MERGE_WORLD_OPENINGS_H
#define MERGE_WORLD_OPENINGS_H

#include "merge/plan/plan.h"

/*
 * Whether the side did nothing to a body's surfaces but cut the openings, and would keep a hole where the
 * other side has moved, resized or removed one.
 */
bool openings_outdate_body(struct plan *plan, const struct decision *decision, enum side side);

#endif
