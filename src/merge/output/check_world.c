#include "merge/output/check_world.h"

#include "merge/plan/world.h"

/* In metres: what a rewritten placement may lose, however small the tolerance. */
#define LEAST_SLACK 1e-6

/* The result's places and the planned ones share nothing, so one thread works out each kind. */
struct survey {
	const struct splice *splice;
	const struct view *result;
	const uint32_t *nodes;
	struct geometry *geometry; /* of the result */
};

static bool is_surveyed(const struct survey *survey, uint32_t entity)
{
	return survey->splice->plan->entities.items[entity].kind == NODE_OBJECT &&
	       survey->nodes[entity] != NONE;
}

static bool find_frame(struct transform *out, const struct survey *survey, uint32_t entity)
{
	step_id placement = view_placement(survey->result, survey->nodes[entity]);

	return placement != NONE && geometry_placement(out, survey->geometry, placement);
}

/* Both kinds are remembered once they have been asked for. */
static void work_out(void *context, size_t task, unsigned worker)
{
	const struct survey *survey = context;
	struct transform frame;

	(void)worker;
	for (uint32_t i = 0; i < survey->splice->plan->entities.count; i++) {
		if (!is_surveyed(survey, i))
			continue;
		if (task == 0)
			places_get(survey->splice->places, i);
		else
			find_frame(&frame, survey, i);
	}
}

static bool is_in_place(const struct survey *survey, uint32_t entity)
{
	const struct place *place = places_get(survey->splice->places, entity);
	struct transform frame;

	if (!place->is_known || !place->is_exact)
		return true;
	return find_frame(&frame, survey, entity) &&
	       motion_same_frame(&frame, &place->frame, BOX_EMPTY,
	                         greater(survey->splice->plan->tolerance, LEAST_SLACK));
}

const char *check_world(struct arena *arena, const struct splice *splice, const struct view *result,
                        const uint32_t *nodes)
{
	const struct plan *plan = splice->plan;
	struct survey survey = { splice, result, nodes, geometry_new(arena, result->model) };

	runtime_parallel(result->model->runtime, NULL, 2, work_out, &survey);
	for (uint32_t i = 0; i < plan->entities.count; i++)
		if (is_surveyed(&survey, i) && !is_in_place(&survey, i))
			return arena_format(arena, "%s is not where it should be",
			                    plan_describe(plan, &plan->entities.items[i]).title);
	return NULL;
}
