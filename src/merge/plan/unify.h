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

/* The level from which on the spatial structure of two models is never one. */
enum keep_apart { APART_NOTHING, APART_BUILDING, APART_SITE };

struct unify_options {
	unsigned evidence; /* the bits of enum evidence */
	bool doubts_guids; /* objects that share a GlobalId and are plainly different stay apart */
	enum keep_apart keep_apart;
};

/* Matches ours to theirs. */
struct match *unify_nodes(const struct plan *plan, struct unify_options options);

bool unify_same_frame(const struct transform *a, const struct transform *b, double tolerance);
/* Whether both products have a body, and the same one in the world. The arrays are by side. */
bool unify_same_body(struct arena *arena, struct geometry *const *geometries, const step_id *products,
                     double tolerance);

#endif
