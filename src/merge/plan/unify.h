/* Which objects of two models without a common base are one and the same. */
#ifndef MERGE_PLAN_UNIFY_H
#define MERGE_PLAN_UNIFY_H

#include "geometry/geometry.h"
#include "merge/plan/plan.h"

/* What makes two objects one. The projects are one in any case. */
enum evidence {
	EVIDENCE_GUID = 1,
	EVIDENCE_CONTENT = 2, /* also geometry, and the names and elevations of the spatial structure */
};

/*
 * Matches ours to theirs. `evidence` has the bits of enum evidence. With `doubts_guids`, objects that share a
 * GlobalId and are plainly different stay apart.
 */
struct match *unify_nodes(const struct plan *plan, unsigned evidence, bool doubts_guids);

bool unify_same_frame(const struct transform *a, const struct transform *b, double tolerance);
/* Whether both products have a body, and the same one in the world. The arrays are by side. */
bool unify_same_body(struct arena *arena, struct geometry *const *geometries, const step_id *products,
                     double tolerance);

#endif
