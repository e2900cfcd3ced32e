/* Merging the members of one set or list that both sides changed. */
#ifndef MERGE_FIELDS_BLEND_H
#define MERGE_FIELDS_BLEND_H

#include "merge/plan/plan.h"

struct member {
	struct digest digest;
	const struct facet_value *value; /* the facet's value that it is, or is a member of */
	const struct step_value *item;
	bool editable; /* it has content, so one that goes and one that comes may be an edit of it */
	/* The order of two new members is in doubt if they are of one sort, other than 0. */
	uint32_t sort;
};

struct members {
	struct member *items;
	size_t count;
};

/* What a blend's picks index. The facet may be NULL. */
struct members blend_members(struct arena *arena, const struct view *view, const struct facet *facet);

/* Members are told apart by their digests. Returns whether their order is beyond doubt. */
bool blend_lists(struct blend *out, struct arena *arena, const struct members members[SIDES],
                 bool is_ordered);

/*
 * Sets the decision's blend, if its facet has members. Returns whether the blend is beyond doubt; if not, it
 * is what keeping both sides' versions gives.
 */
bool blend_facet(struct plan *plan, struct decision *decision);

#endif
