/* Facets of one object that make sense only together, and so follow one choice. */
#include "merge/decide/decide.h"
#include "merge/world/world.h"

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
	if (!plan->world)
		find_stances(plan);
	ARRAY_EACH (entity, plan->entities) {
		struct decisions decisions = plan_decisions(plan, entity);
		uint32_t index = (uint32_t)(entity - plan->entities.items);

		if (entity_is_one_sided(entity) || decisions.count == 0)
			continue;
		if (plan->keeps_places || !plan->world->stances[index])
			tie_geometry(plan->world, index);
		ARRAY_EACH (decision, decisions)
			if (decision_facet(decision)->form == FORM_CLASS)
				tie_class(plan, decisions, decision);
	}
}
