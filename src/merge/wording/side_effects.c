/* What an editor would have brought up to date if one person had made both edits. The merge can only point at
 * it. */
#include "merge/wording/warnings.h"

static bool changes_relation(const struct plan *plan, const struct decision *decision, enum side side,
                             enum ifc_class class)
{
	const struct facet *facet = decision->facets[side];

	return decision->changed[side] && decision->dispute == NONE && facet &&
	       facet->form == FORM_ATTACHED &&
	       model_is(plan->views[side]->model, facet->items->holder, class);
}

/* Exporters write a wall as IfcWall or as its subtype, and either fits the same types. */
static bool is_of_another_kind(const struct plan *plan, const struct entity *entity, enum side side)
{
	const struct model *base = plan->views[BASE]->model, *model = plan->views[side]->model;
	step_id old = plan_instance(plan, entity, BASE), new = plan_instance(plan, entity, side);

	return old != NONE && new != NONE && !model_is(base, old, model_class(model, new)) &&
	       !model_is(model, new, model_class(base, old));
}

static bool is_retimed(const struct plan *plan, const struct entity *task, enum side side)
{
	struct decisions decisions = plan_decisions(plan, task);

	ARRAY_EACH (decision, decisions)
		if (decision->changed[side] && task->nodes[BASE] != NONE &&
		    decision_facet(decision)->form == FORM_ATTRIBUTE &&
		    strcmp(decision_facet(decision)->name, schema_attribute_name(Attr_TaskTime)) == 0)
			return true;
	return false;
}

/* A task that follows another gets its dates from that one's, and so from those of all before it. */
static void warn_of_stale_dates(struct plan *plan, const struct decision *decision, enum side side)
{
	const struct model *model = plan->views[side]->model;
	step_id task = plan_instance(plan, &plan->entities.items[decision->entity], side);

	for (int step = 0; step < VIEW_MAX_STEPS && plan_entity_of(plan, side, task) != NONE; step++) {
		const struct entity *earlier = &plan->entities.items[plan_entity_of(plan, side, task)];

		if (is_retimed(plan, earlier, other_side(side))) {
			plan_note(plan, NOTE_WARNING, &plan->entities.items[decision->entity],
			          "has a new predecessor from %s, and %s changed the times of %s; its dates "
			          "were not worked out again",
			          side_name(side), side_name(other_side(side)),
			          plan_describe(plan, earlier).title);
			return;
		}
		task = step ? model_relating_by(model, task, IfcRelSequence)
		            : model_relating(model, decision->facets[side]->items->holder);
	}
}

void warn_of_side_effects(struct plan *plan)
{
	ARRAY_EACH (decision, plan->decisions)
		for (enum side side = OURS; side < SIDES; side++) {
			const struct entity *entity = &plan->entities.items[decision->entity];

			if (changes_relation(plan, decision, side, IfcRelSequence))
				warn_of_stale_dates(plan, decision, side);
			if (changes_relation(plan, decision, side, IfcRelDefinesByType) &&
			    is_of_another_kind(plan, entity, other_side(side)) &&
			    !is_of_another_kind(plan, entity, side))
				plan_note(plan, NOTE_WARNING, entity,
				          "has its class from %s and its type from %s, which may not fit",
				          side_name(other_side(side)), side_name(side));
		}
}
