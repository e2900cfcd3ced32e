/* Counts what each side changed, by the rules of the diff. */
#include "diff/diff.h"
#include "merge/plan/plan.h"

/* The entities, seen as a match from the base to one side. */
static struct match match_of(struct arena *arena, const struct plan *plan, enum side side)
{
	size_t counts[VERSIONS] = { plan->views[BASE]->nodes.count, plan->views[side]->nodes.count };
	struct match match = {
		.views = { plan->views[BASE], plan->views[side] },
		.partners = { indices_new(arena, counts[OLD]), indices_new(arena, counts[NEW]) },
		.rungs = ARENA_ARRAY(arena, uint8_t, counts[OLD]),
		.counts = { counts[OLD], counts[NEW] },
	};

	ARRAY_EACH (entity, plan->entities)
		if (entity->nodes[BASE] != NONE && entity->nodes[side] != NONE) {
			match.partners[OLD][entity->nodes[BASE]] = entity->nodes[side];
			match.partners[NEW][entity->nodes[side]] = entity->nodes[BASE];
		}
	return match;
}

void tally_sides(struct plan *plan)
{
	for (enum side side = OURS; side < SIDES; side++) {
		struct arena *scratch = arena_new(plan->arena);
		struct match match = match_of(scratch, plan, side);
		size_t counts[CHANGE_STATUSES];

		diff_count(counts, scratch, &match, plan_judge_of(plan, BASE, side), plan->tolerance);
		plan->merge->tallies[side] =
		        (struct merge_tally){ counts[CHANGE_ADDED], counts[CHANGE_REMOVED],
			                      counts[CHANGE_MODIFIED] };
		arena_free(scratch);
	}
}
