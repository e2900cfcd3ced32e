/* Facets of one object that make sense only together, and so follow one choice. */

#include "merge/plan/plan.h"

/*
 * Whether the side moved the object's origin and redrew the shape to make up for it, as exporters do when a
 * wall grows at its start. Then its new shape at the old placement is further from the old object than it is.
 */
static bool moved_origin(struct plan *plan, const struct entity *entity, enum side side)
{

	struct arena *scratch = arena_new(plan->arena);
	const enum side sides[] = { BASE, side };
	struct transform frames[VERSIONS];
	struct box boxes[VERSIONS];

	for (enum version version = OLD; version < VERSIONS; version++) {
		struct geometry *geometry = plan->geometries[sides[version]];
		step_id body =
		        geometry_body_representation(geometry, plan_instance(plan, entity, sides[version]));

		geometry_placement_step(
		        &frames[version], geometry,
		        view_placement(plan->views[sides[version]], entity->nodes[sides[version]]));
		boxes[version] = body == NONE ? BOX_EMPTY : geometry_shape(scratch, geometry, body)->box;
	}
	arena_free(scratch);
	if (box_is_empty(boxes[OLD]) || box_is_empty(boxes[NEW]))
		return true;
	struct box was = box_transformed(boxes[OLD], &frames[OLD]);
	struct box is = box_transformed(boxes[NEW], &frames[NEW]);
	struct box unmoved = box_transformed(boxes[NEW], &frames[OLD]);

	return fmin(vec_distance(was.min, is.min), vec_distance(was.max, is.max)) <=
	       fmin(vec_distance(was.min, unmoved.min), vec_distance(was.max, unmoved.max)) + plan->tolerance;
}

static bool changed_kind(struct decisions decisions, enum side side, enum facet_kind kind)
{
	ARRAY_EACH (decision, decisions)
		if (decision->changed[side] && decision_facet(decision)->kind == kind)
			return true;
	return false;
}

/* An object's conflicts of geometry are one, and take along a placement or shape that is part of the edit. */
static void tie_geometry(struct plan *plan, const struct entity *entity, struct decisions decisions)
{

	uint32_t dispute = NONE;
	bool whole = entity->nodes[BASE] == NONE;

	ARRAY_EACH (decision, decisions)
		if (decision->dispute != NONE && decision_is_geometry(decision))
			plan_govern(plan, &dispute, decision->dispute);
	if (dispute == NONE)
		return;
	for (enum side side = OURS; side < SIDES && !whole; side++)
		whole = changed_kind(decisions, side, FACET_PLACEMENT) &&
		        changed_kind(decisions, side, FACET_SHAPE) && moved_origin(plan, entity, side);
	ARRAY_EACH (decision, decisions)
		if (whole && decision_is_geometry(decision))
			plan_govern(plan, &decision->dispute, dispute);
}

/*
 * Whether the side has the facet as an attribute that the other side's class lacks, or has with
 * another type.
 */
static bool is_misfit(const struct plan *plan, const struct decision *decision, enum side side)
{
	const struct facet *facet = decision->facets[side];

	if (!facet || facet->form != FORM_ATTRIBUTE)
		return false;
	const struct model *own = plan->views[side]->model, *other = plan->views[other_side(side)]->model;
	const struct schema_attribute *attribute =
	        model_attribute(own, facet->items->holder, facet->items->position);
	step_id id = plan_instance(plan, &plan->entities.items[decision->entity], other_side(side));

	if (!attribute)
		return schema_has(other->family, model_class(other, id));
	const struct schema_attribute *there =
	        model_attribute(other, id, model_position(other, id, attribute->name));

	return !there || there->type != attribute->type;
}

/* Such an attribute goes with its class, so editing it clashes with a change of class. */
static void tie_class(struct plan *plan, struct decisions decisions, struct decision *class)
{
	ARRAY_EACH (decision, decisions)
		for (enum side side = OURS; side < SIDES && class->dispute == NONE; side++)
			if (decision->changed[side] && class->changed[other_side(side)] &&
			    is_misfit(plan, decision, side))
				class->dispute = plan_add_dispute(plan, CONFLICT_EDITED, class->entity,
				                                  (uint32_t)(class - plan->decisions.items));
	ARRAY_EACH (decision, decisions) {
		if (!is_misfit(plan, decision, OURS) && !is_misfit(plan, decision, THEIRS))
			continue;
		if (class->dispute != NONE)
			plan_govern(plan, &decision->dispute, class->dispute);
		else
			decision->take = class->take;
	}
}

void couple_facets(struct plan *plan)
{

	ARRAY_EACH (entity, plan->entities) {
		struct decisions decisions = plan_decisions(plan, entity);

		if (entity_is_one_sided(entity))
			continue;
		tie_geometry(plan, entity, decisions);
		ARRAY_EACH (decision, decisions)
			if (decision_facet(decision)->form == FORM_CLASS)
				tie_class(plan, decisions, decision);
	}
}
