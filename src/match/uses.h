/*
 * What takes a resource's place: the one that its matched users have, in the same role, in the other
 * model.
 */
#ifndef MATCH_USES_H
#define MATCH_USES_H

#include "match/matcher.h"

/* The users have different resources in its place. */
#define USES_DISAGREE (NONE - 1)

struct uses {
	uint32_t *successors[VERSIONS]; /* by node: a node of the other view, NONE or USES_DISAGREE */
	struct matcher *matcher;
	struct table visited;
	ARRAY(struct use_pair { step_id ids[VERSIONS]; }) pending;
	size_t work_left;
};

struct uses *uses_new(struct matcher *matcher);
/* Follows the matched nodes that it has not followed yet. */
void uses_follow(struct uses *uses);

#endif
