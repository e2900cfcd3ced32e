/* Conflicts where each side's hierarchy is sound and the two together would go round in a circle. */
#include "merge/plan/plan.h"

enum hierarchy { PARTS, PLACEMENTS, HIERARCHIES };

struct search {
	struct plan *plan;
	enum hierarchy hierarchy;
	enum choice open; /* what the conflicts found so far are taken to be settled as */
	uint32_t *walks;  /* by entity: the walk that first reached it, from 1 */
};

static bool sets_parent(const struct plan *plan, const struct decision *decision, enum hierarchy hierarchy)
{
	const struct facet *facet = decision_facet(decision);
	const struct model *model = plan_model_of(plan, decision);

	if (hierarchy == PLACEMENTS)
		return facet->form == FORM_PLACEMENT;
	return facet->form == FORM_ATTACHED &&
	       view_is_parent_relationship(model_class(model, facet->items->holder));
}

static enum side parent_side(const struct search *search, const struct entity *entity)
{
	struct decisions decisions = plan_decisions(search->plan, entity);

	ARRAY_EACH (decision, decisions)
		if ((decision->dispute == NONE ? decision->take : search->open) == CHOICE_THEIRS &&
		    sets_parent(search->plan, decision, search->hierarchy))
			return entity->nodes[THEIRS] == NONE ? OURS : THEIRS;
	return entity->nodes[OURS] == NONE ? THEIRS : OURS;
}

static uint32_t parent_on(const struct search *search, uint32_t index, enum side side)
{
	const struct view *view = search->plan->views[side];
	uint32_t node = search->plan->entities.items[index].nodes[side];

	if (search->hierarchy == PLACEMENTS)
		return plan_placed_on(search->plan, index, side);
	return node == NONE ? NONE : plan_entity_of_node(search->plan, side, view_parent(view, node));
}

static uint32_t merged_parent(const struct search *search, uint32_t index)
{
	return parent_on(search, index, parent_side(search, &search->plan->entities.items[index]));
}

static bool side_has_cycle(const struct search *search, uint32_t start, enum side side)
{
	uint32_t at = start;

	do {
		if (parent_on(search, at, side) != merged_parent(search, at))
			return false;
		at = merged_parent(search, at);
	} while (at != start);
	return true;
}

static void dispute_cycle(const struct search *search, uint32_t start)
{
	struct plan *plan = search->plan;
	ARRAY(struct decision *) tied = { 0 };
	uint32_t at = start, dispute = NONE;

	if (side_has_cycle(search, start, OURS) || side_has_cycle(search, start, THEIRS))
		return;
	do {
		struct decisions decisions = plan_decisions(plan, &plan->entities.items[at]);

		ARRAY_EACH (decision, decisions) {
			if (entity_is_one_sided(&plan->entities.items[at]) ||
			    (!sets_parent(plan, decision, PARTS) && !sets_parent(plan, decision, PLACEMENTS)))
				continue;
			ARRAY_PUSH(plan->arena, tied, decision);
			if (dispute == NONE && sets_parent(plan, decision, search->hierarchy))
				dispute = plan_add_dispute(plan, CONFLICT_CYCLE, at,
				                           (uint32_t)(decision - plan->decisions.items));
		}
		at = merged_parent(search, at);
	} while (at != start);
	for (size_t i = 0; i < tied.count && dispute != NONE; i++)
		plan_govern(plan, &tied.items[i]->dispute, dispute);
}

static void search_from_changes(struct search *search)
{
	const struct plan *plan = search->plan;

	for (uint32_t start = 0; start < plan->entities.count; start++) {
		const struct entity *entity = &plan->entities.items[start];
		uint32_t at = start;

		if (entity->decision_count == 0 || parent_side(search, entity) != THEIRS)
			continue;
		for (; at != NONE && !search->walks[at]; at = merged_parent(search, at))
			search->walks[at] = start + 1;
		if (at != NONE && search->walks[at] == start + 1)
			dispute_cycle(search, at);
	}
}

void find_cycle_conflicts(struct plan *plan)
{
	for (enum hierarchy hierarchy = PARTS; hierarchy < HIERARCHIES; hierarchy++) {
		for (enum choice open = CHOICE_OURS; open <= CHOICE_THEIRS; open++) {
			struct search search = { plan, hierarchy, open,
				                 ARENA_ARRAY(plan->arena, uint32_t, plan->entities.count) };

			search_from_changes(&search);
		}
	}
}
