#include "match/uses.h"

#include "model/families.h"

static void note_successor(struct uses *uses, int side, uint32_t node, uint32_t other)
{
	uint32_t *successor = &uses->successors[side][node];

	*successor = *successor == NONE || *successor == other ? other : AMBIGUOUS;
}

static bool meet(void *context, const struct meeting *meeting)
{
	struct uses *uses = context;
	const struct view *const *views = uses->matcher->views;
	step_id old = meeting->ids[OLD], new = meeting->ids[NEW];

	if (digest_equal(views[OLD]->digests->of[old], views[NEW]->digests->of[new]))
		return false;
	if (model_role(views[OLD]->model, old) == ROLE_RESOURCE &&
	    model_role(views[NEW]->model, new) == ROLE_RESOURCE &&
	    families_same_class(views[OLD]->model, old, views[NEW]->model, new)) {
		note_successor(uses, OLD, view_node_of(views[OLD], old), view_node_of(views[NEW], new));
		note_successor(uses, NEW, view_node_of(views[NEW], new), view_node_of(views[OLD], old));
		uses->is_vouched[view_node_of(views[OLD], old)] |= meeting->is_vouched;
	}
	return true;
}

struct uses *uses_new(struct matcher *matcher)
{
	struct arena *arena = matcher->arena;
	struct uses *uses = ARENA_NEW(arena, struct uses);

	uses->matcher = matcher;
	uses->lockstep = (struct lockstep){
		arena, { matcher->views[OLD], matcher->views[NEW] }, meet, uses, { arena }
	};
	uses->is_vouched = ARENA_ARRAY(arena, bool, matcher->views[OLD]->nodes.count);
	for (int side = OLD; side < VERSIONS; side++)
		uses->successors[side] = indices_new(arena, matcher->views[side]->nodes.count);
	return uses;
}

void uses_follow(struct uses *uses)
{
	const struct matcher *matcher = uses->matcher;

	for (uint32_t node = 0; node < matcher->views[OLD]->nodes.count; node++) {
		uint32_t partner = matcher->match->partners[OLD][node];

		if (partner != NONE)
			lockstep_walk(&uses->lockstep, matcher_instance(matcher, OLD, node),
			              matcher_instance(matcher, NEW, partner));
	}
}
