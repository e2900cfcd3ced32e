/* The quantities, properties and attributes that measure an object's shape, and so must go with it. */
#include "merge/plan/world.h"

static bool reshapes(struct world *world, uint32_t index, enum side side)
{
	struct decisions decisions = plan_decisions(world->plan, &world->plan->entities.items[index]);
	const struct motion_evidence *evidence = world_evidence(world, index, side);

	if (evidence && evidence->body != BODY_NONE && world->plan->entities.items[index].nodes[BASE] != NONE)
		return evidence->body == BODY_RESHAPED || evidence->body == BODY_UNSEEN;
	ARRAY_EACH (decision, decisions)
		if (decision->changed[side] && decision_facet(decision)->kind == FACET_SHAPE)
			return true;
	return false;
}

static bool is_among(const char *name, const char *const *names, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (text_is(text_of(name), names[i]))
			return true;
	return false;
}

/* The unit type of a single value, such as "AREAUNIT", or "" for any other property. */
static const char *read_property(double *number, struct world *world, const struct facet *facet,
                                 enum side side)
{
	if (!facet || facet->form != FORM_MEMBER)
		return "";
	struct step_value value = model_get(world->scratch, world->plan->views[side]->model,
	                                    facet->items->value.ref, Attr_NominalValue);
	const char *unit_type = value.kind == STEP_TYPED && value.count
	                                ? schema_unit_type(schema_find_type(step_word(&value)))
	                                : NULL;

	*number = unit_type ? value.items->number : 0;
	return unit_type ? unit_type : "";
}

/* A length that someone typed is no measure of the shape, unless it grew just as the shape did. */
static bool property_follows(struct world *world, const struct decision *decision, enum side side)
{
	static const char *const names[] = { "Length", "Width", "Height", "Perimeter",
		                             "Span",   "Slope", "Roll",   "PitchAngle" };
	const struct motion_evidence *evidence = world_evidence(world, decision->entity, side);
	double is = 0, was = 0;
	const char *type = read_property(&is, world, decision->facets[side], side);
	const char *old_type = read_property(&was, world, decision->facets[BASE], BASE);

	if (!*type && !*old_type)
		return false;
	if (is_among(decision_facet(decision)->name, names, COUNT_OF(names)) ||
	    is_among(type, (const char *const[]){ "AREAUNIT", "VOLUMEUNIT" }, 2))
		return true;
	if (strcmp(type, "LENGTHUNIT") != 0 || strcmp(old_type, type) != 0 || !evidence ||
	    box_is_empty(evidence->boxes[OLD]))
		return false;
	struct vec growth = vec_sub(box_size(evidence->boxes[NEW]), box_size(evidence->boxes[OLD]));
	double change = (is - was) * world->plan->views[side]->model->units.length;

	return fabs(change) > world->plan->tolerance &&
	       lesser(fabs(growth.x - change), lesser(fabs(growth.y - change), fabs(growth.z - change))) <=
	               world->plan->tolerance;
}

static bool is_physical_quantity(const struct plan *plan, const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);
	uint32_t class = facet->form == FORM_MEMBER
	                         ? model_class(plan_model_of(plan, decision), facet->items->value.ref)
	                         : IFC_NO_CLASS;

	return class == IfcQuantityLength || class == IfcQuantityArea || class == IfcQuantityVolume ||
	       class == IfcQuantityWeight || class == IfcPhysicalComplexQuantity;
}

bool measures_shape(struct world *world, const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);

	/* A union gives an object the quantities of all its inputs. */
	if (world->plan->keeps_places)
		return false;
	if (facet->kind == FACET_QUANTITY)
		return is_physical_quantity(world->plan, decision) &&
		       (reshapes(world, decision->entity, OURS) || reshapes(world, decision->entity, THEIRS));
	for (enum side side = OURS; side < SIDES; side++) {
		bool may =
		        decision->changed[side] &&
		        (facet->kind == FACET_PROPERTY
		                 ? property_follows(world, decision, side)
		                 : facet->form == FORM_ATTRIBUTE &&
		                           is_among(facet->name,
		                                    (const char *const[]){ "OverallHeight", "OverallWidth" },
		                                    2));

		if (may && reshapes(world, decision->entity, side))
			return true;
	}
	return false;
}

bool gives_shape(struct world *world, const struct decision *decision)
{
	const struct plan *plan = world->plan;
	const struct facet *facet = decision_facet(decision);

	if (facet->form != FORM_ATTACHED ||
	    model_class(plan_model_of(plan, decision), facet->items->holder) != IfcRelDefinesByType)
		return false;
	for (enum side side = OURS; side < SIDES; side++) {
		const struct model *model = plan->views[side]->model;
		step_id body = geometry_body_representation(
		        world->plan->geometries[side],
		        plan_instance(plan, &plan->entities.items[decision->entity], side));

		if (decision->changed[side] && reshapes(world, decision->entity, side) &&
		    (decision->dispute != NONE ||
		     model_is(model, model_ref(model, body, Attr_Items), IfcMappedItem)))
			return true;
	}
	return false;
}

uint32_t dispute_measures(struct world *world, uint32_t index)
{
	struct plan *plan = world->plan;
	struct decisions decisions = plan_decisions(plan, &plan->entities.items[index]);
	const struct decision *shape = NULL;
	bool is_disputed = false;

	ARRAY_EACH (decision, decisions) {
		const struct facet *facet = decision_facet(decision);

		is_disputed |= decision->dispute != NONE && measures_shape(world, decision);
		if (facet->kind == FACET_SHAPE && (decision->changed[OURS] || decision->changed[THEIRS]) &&
		    (!shape || text_is(text_of(facet->name), "Body")))
			shape = decision;
	}
	if (!is_disputed || !shape)
		return NONE;
	return plan_add_dispute(plan, CONFLICT_EDITED, index, (uint32_t)(shape - plan->decisions.items));
}
