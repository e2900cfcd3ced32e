#include "merge/output/check_world.h"

#include "merge/world/world.h"

/* In metres: what a rewritten placement may lose, however small the tolerance. */
#define LEAST_SLACK 1e-6

static bool is_in_place(const struct splice *splice, struct geometry *geometry, uint32_t entity,
                        step_id placement)
{
	const struct place *place = places_get(splice->places, entity);
	struct transform frame;

	if (!place->is_known || !place->is_exact)
		return true;
	return placement != NONE && geometry_placement(&frame, geometry, placement) &&
	       motion_same_frame(&frame, &place->frame, BOX_EMPTY,
	                         greater(splice->plan->tolerance, LEAST_SLACK));
}

void check_world_prepare(const struct splice *splice)
{
	for (uint32_t i = 0; i < splice->plan->entities.count; i++)
		if (splice->plan->entities.items[i].kind == NODE_OBJECT && splice->outcome.exists[i])
			places_get(splice->places, i);
}

const char *check_world(struct arena *arena, const struct splice *splice, const struct view *result,
                        const uint32_t *nodes)
{
	const struct plan *plan = splice->plan;
	struct geometry *geometry = geometry_new(arena, result->model);

	for (uint32_t i = 0; i < plan->entities.count; i++) {
		const struct entity *entity = &plan->entities.items[i];

		if (entity->kind == NODE_OBJECT && nodes[i] != NONE &&
		    !is_in_place(splice, geometry, i, view_placement(result, nodes[i])))
			return arena_format(arena, "%s is not where it should be",
			                    plan_describe(plan, entity).title);
	}
	return NULL;
}
