/*
 * A type's representation map has an identity: where one side redraws it and the other places more of that
 * type, the new occurrences show the new drawing.
 */
#include "merge/plan/plan.h"

static struct digest slot_of(struct arena *arena, const struct view *view, step_id map)
{
	step_id shape = model_ref(view->model, map, Attr_MappedRepresentation);
	struct step_value identifier = model_get(arena, view->model, shape, Attr_RepresentationIdentifier);

	return digest_chain(view_value_digest(arena, view, &identifier, false),
	                    digests_get(view->digests, model_ref(view->model, shape, Attr_ContextOfItems)));
}

/* The maps by slot; where two have one slot, neither can be told from the other. */
static struct table maps_by_slot(const struct plan *plan, const struct entity *type, enum side side)
{
	const struct view *view = plan->views[side];
	struct step_ids maps =
	        model_refs(view->model, plan_instance(plan, type, side), Attr_RepresentationMaps);
	struct table slots = { .arena = plan->arena };

	ARRAY_EACH (map, maps) {
		struct digest slot = slot_of(plan->arena, view, *map);

		if (table_intern(&slots, slot, *map) != *map)
			table_set(&slots, slot, AMBIGUOUS);
	}
	return slots;
}

static void add_successors(struct plan *plan, const struct entity *type, enum side changer)
{
	enum side side = other_side(changer);
	const struct view *view = plan->views[side];
	struct step_ids maps =
	        model_refs(view->model, plan_instance(plan, type, side), Attr_RepresentationMaps);
	struct table own = maps_by_slot(plan, type, side), changed = maps_by_slot(plan, type, changer);

	ARRAY_EACH (map, maps) {
		struct digest slot = slot_of(plan->arena, view, *map);
		step_id successor = table_get(&changed, slot);

		if (*map != NONE && table_get(&own, slot) == *map && successor < AMBIGUOUS &&
		    !digest_equal(view->digests->of[*map], plan->views[changer]->digests->of[successor]))
			table_set(&plan->successors[side], table_key(*map), successor);
	}
}

struct step_ids type_maps_stale_items(struct arena *arena, const struct plan *plan,
                                      const struct decision *decision, enum side side)
{
	const struct model *model = plan->views[side]->model;
	const struct facet *facet = decision->facets[side];
	ARRAY(step_id) stale = { 0 };

	if (plan->successors[side].count == 0 || !facet || facet->kind != FACET_SHAPE ||
	    facet->form != FORM_MEMBER || !decision->changed[side] || decision->changed[other_side(side)] ||
	    decision->dispute != NONE)
		return (struct step_ids){ 0 };
	ARRAY_EACH (value, *facet) {
		struct step_ids items = model_refs(model, value->value.ref, Attr_Items);

		ARRAY_EACH (item, items)
			if (table_get(&plan->successors[side],
			              table_key(model_ref(model, *item, Attr_MappingSource))) != NONE)
				ARRAY_PUSH(arena, stale, *item);
	}
	return (struct step_ids){ stale.items, stale.count };
}

void type_maps_find_successors(struct plan *plan)
{
	ARRAY_EACH (decision, plan->decisions) {
		const struct entity *entity = &plan->entities.items[decision->entity];
		const struct facet *facet = decision_facet(decision);

		if (facet->kind == FACET_SHAPE && facet->form == FORM_ATTRIBUTE &&
		    !entity_is_one_sided(entity) && decision->dispute == NONE &&
		    decision->changed[OURS] != decision->changed[THEIRS])
			add_successors(plan, entity, decision->changed[OURS] ? OURS : THEIRS);
	}
	ARRAY_EACH (decision, plan->decisions)
		for (enum side side = OURS; side < SIDES; side++)
			if (type_maps_stale_items(plan->arena, plan, decision, side).count)
				plan_note(plan, NOTE_DECISION, &plan->entities.items[decision->entity],
				          "takes the shape that %s gave its type",
				          side_name(other_side(side)));
}
