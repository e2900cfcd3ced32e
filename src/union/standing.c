/*
 * Facets compare placements and shapes in the frames of their parents and objects, but each exporter picks
 * its own frames. Equal facets may thus be two places in the world, and different ones the same.
 */
#include "union/standing.h"

#include "merge/plan/unify.h"
#include "merge/world/world.h"

static bool has_shape(const struct plan *plan, const struct entity *entity, enum side side)
{
	return model_ref(plan->views[side]->model, plan_instance(plan, entity, side), Attr_Representation) !=
	       NONE;
}

static bool same_body(struct world *world, const struct entity *entity)
{
	const struct plan *plan = world->plan;
	const step_id products[SIDES] = { NONE, plan_instance(plan, entity, OURS),
		                          plan_instance(plan, entity, THEIRS) };

	arena_clear(world->scratch);
	return unify_same_body(world->scratch, plan->geometries, products, plan->tolerance);
}

/* Of an object that both inputs place. A shape drawn in another frame is of no use to ours' object. */
static void settle_geometry(struct world *world, uint32_t index, struct stance *stance)
{
	struct plan *plan = world->plan;
	const struct entity *entity = &plan->entities.items[index];
	struct decisions decisions = plan_decisions(plan, entity);
	bool one_frame = unify_same_frame(&stance->anchors[OURS], &stance->anchors[THEIRS], plan->tolerance);
	bool contested = !one_frame;

	ARRAY_EACH (decision, decisions)
		contested |= decision_is_geometry(decision) && decision->dispute != NONE;
	if (!contested)
		return;
	bool is_structure =
	        plan_is(plan, entity, IfcSpatialStructureElement) && !has_shape(plan, entity, THEIRS);
	bool agree = is_structure || same_body(world, entity);

	ARRAY_EACH (decision, decisions)
		if (decision_facet(decision)->kind == FACET_PLACEMENT ||
		    (decision_is_geometry(decision) && agree && (decision->dispute != NONE || !one_frame)))
			plan_settle(plan, decision, CHOICE_OURS);
	if (is_structure && !one_frame)
		plan_note(plan, NOTE_DECISION, entity,
		          "has its origin elsewhere in the later input; what that brings was placed anew, so "
		          "as not to move");
	if (agree || one_frame)
		return;
	stance->mover.dispute = stance_dispute(world, index);
	ARRAY_EACH (decision, decisions)
		if (decision_is_geometry(decision))
			plan_govern(plan, &decision->dispute, stance->mover.dispute);
}

/* What stands on an object of its own input goes nowhere, as long as that object does not. */
static bool needs_stance(const struct plan *plan, uint32_t index)
{
	const struct entity *entity = &plan->entities.items[index];

	if (entity->kind != NODE_OBJECT || !entity_is_one_sided(entity))
		return entity->kind == NODE_OBJECT;
	uint32_t parent = plan_placed_on(plan, index, entity_side(entity));

	return parent != NONE && !entity_is_one_sided(&plan->entities.items[parent]) &&
	       (entity_side(entity) == THEIRS ||
	        !plan_is(plan, &plan->entities.items[parent], IfcBuildingStorey));
}

void keep_standing(struct plan *plan)
{
	struct world *world = plan->world = world_new(plan);

	for (uint32_t index = 0; index < plan->entities.count; index++) {
		struct stance *stance = needs_stance(plan, index) ? stance_new(world, index) : NULL;

		if (stance && world_is_placed(world, index, OURS) && world_is_placed(world, index, THEIRS))
			settle_geometry(world, index, stance);
	}
}
