/* What takes a resource's place: the one that its matched users have, in the same role, in the other model.
 */
#ifndef MATCH_USES_H
#define MATCH_USES_H

#include "match/lockstep.h"
#include "match/matcher.h"

struct uses {
	/* By node: a node of the other view, NONE, or AMBIGUOUS where the users have different ones. */
	uint32_t *successors[VERSIONS];
	/* By old node: whether a meeting with its successor was vouched for. */
	bool *is_vouched;
	struct matcher *matcher;
	struct lockstep lockstep;
};

struct uses *uses_new(struct matcher *matcher);
/* Follows the matched nodes that it has not followed yet. */
void uses_follow(struct uses *uses);

#endif
