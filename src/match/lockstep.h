/* Walking down from two matched nodes through both models at once, to the instances that have the same role.
 */
#ifndef MATCH_LOCKSTEP_H
#define MATCH_LOCKSTEP_H

#include "compare/values.h"

/* Two instances in the same role, and what lay on the way to them. */
struct meeting {
	step_id ids[VERSIONS];
	/* The matched nodes' instances, where the way began. */
	step_id roots[VERSIONS];
	/* Whether something on the way, or one of these two, has more than one use or subject. */
	bool is_shared;
	/*
	 * Whether the way shows that these are one instance, edited, and not one put in the other's place: it
	 * began at a type or the like, or led through a relationship that kept its GlobalId.
	 */
	bool is_vouched;
};

/* The caller fills in the first four fields, and the table's arena. */
struct lockstep {
	struct arena *arena;
	const struct view *views[VERSIONS];
	/* Is told of each meeting, and returns whether to go on beneath it. Neither instance is NONE. */
	bool (*meet)(void *context, const struct meeting *meeting);
	void *context;
	/* The pairs that it has gone beneath. It does so once for each, and no more often than the models are
	 * large. */
	struct table visited;
	ARRAY(struct meeting) pending;
	struct arena *scratch;
};

/* It stops at other nodes, at placements, and where the classes differ. */
void lockstep_walk(struct lockstep *lockstep, step_id old, step_id new);

#endif
