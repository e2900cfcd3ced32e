/*
 * Conflicts where each side's hierarchy is sound and the two together could go round in a circle.
 *
 * Every parent that an object could get under some mix of choices is a link. The objects that can reach each
 * other by links are a knot, found as in Tarjan (1972). All the links of a knot then follow one choice, so
 * that the result has the knot as one of the sides has it.
 */
#include "merge/decide/decide.h"

/* No model nests this deep, but a schedule may have so many tasks in a row. */
#define LONGEST_CHAIN 4096

/* In a sequence, a task's parents are the tasks that it follows. */
enum hierarchy { PARTS, PLACEMENTS, SEQUENCES };

struct link {
	uint32_t parent; /* an entity */
	enum side side;  /* the one side that has the link, or BASE if it is not up for decision */
};

typedef ARRAY(struct link) link_list;

/* What the search knows of one entity. */
struct visit {
	uint32_t order;  /* when it was reached, from 1; it is 0 until then */
	uint32_t lowest; /* the least order among the open entities that it leads to */
	uint32_t knot;   /* the order of its knot's first entity; it is 0 while the entity is open */
};

struct search {
	struct plan *plan;
	struct arena *arena;
	enum hierarchy hierarchy;
	struct visit *visits; /* by entity */
	uint32_t reached;
	ARRAY(uint32_t) open;
	bool has_tied;
};

static bool links_in(enum hierarchy hierarchy, uint32_t relationship)
{
	return hierarchy == SEQUENCES ? relationship == IfcRelSequence
	                              : hierarchy == PARTS && view_is_parent_relationship(relationship);
}

static bool sets_parent(const struct plan *plan, const struct decision *decision, enum hierarchy hierarchy)
{
	const struct facet *facet = decision_facet(decision);

	if (hierarchy == PLACEMENTS)
		return facet->form == FORM_PLACEMENT;
	return facet->form == FORM_ATTACHED &&
	       links_in(hierarchy, model_class(plan_model_of(plan, decision), facet->items->holder));
}

static bool may_take(const struct decision *decision, enum side side)
{
	return decision->facets[side] &&
	       (decision->dispute != NONE || decision->take != choice_of_side(other_side(side)));
}

/* The decision on a relationship that a side has, or on the placement if that is NONE. It may be NULL. */
static const struct decision *decision_on(const struct search *search, uint32_t entity, enum side side,
                                          step_id relationship)
{
	struct decisions decisions = plan_decisions(search->plan, &search->plan->entities.items[entity]);

	ARRAY_EACH (decision, decisions) {
		if (!decision->facets[side] || !sets_parent(search->plan, decision, search->hierarchy))
			continue;
		ARRAY_EACH (value, *decision->facets[side])
			if (relationship == NONE || value->holder == relationship)
				return decision;
	}
	return NULL;
}

static void add_link(link_list *links, const struct search *search, uint32_t entity, enum side side,
                     step_id relationship)
{
	const struct plan *plan = search->plan;
	const struct decision *decision = decision_on(search, entity, side, relationship);
	uint32_t parent =
	        relationship == NONE
	                ? plan_placed_on(plan, entity, side)
	                : plan_entity_of(plan, side, model_relating(plan->views[side]->model, relationship));

	if (parent != NONE &&
	    (decision ? may_take(decision, side) : side == entity_side(&plan->entities.items[entity])))
		ARRAY_PUSH(search->arena, *links, (struct link){ parent, decision ? side : BASE });
}

static link_list links_of(const struct search *search, uint32_t entity)
{
	const struct plan *plan = search->plan;
	link_list links = { 0 };

	for (enum side side = OURS; side < SIDES; side++) {
		const struct model *model = plan->views[side]->model;
		struct step_ids attachments =
		        model_attachments(model, plan_instance(plan, &plan->entities.items[entity], side));

		if (search->hierarchy == PLACEMENTS)
			add_link(&links, search, entity, side, NONE);
		ARRAY_EACH (attachment, attachments)
			if (links_in(search->hierarchy, model_class(model, *attachment)))
				add_link(&links, search, entity, side, *attachment);
	}
	return links;
}

static bool has_link(link_list links, uint32_t parent, enum side side)
{
	ARRAY_EACH (link, links)
		if (link->parent == parent && link->side == side)
			return true;
	return false;
}

/* A knot that one side has all by itself is no doing of the merge. */
static bool needs_both_sides(const struct search *search, const uint32_t *members, size_t count)
{
	bool needs[SIDES] = { false };

	for (size_t i = 0; i < count; i++) {
		link_list links = links_of(search, members[i]);

		ARRAY_EACH (link, links)
			if (link->side != BASE &&
			    search->visits[link->parent].knot == search->visits[*members].knot)
				needs[link->side] |= !has_link(links, link->parent, other_side(link->side));
	}
	return needs[OURS] && needs[THEIRS];
}

static void tie_knot(struct search *search, const uint32_t *members, size_t count)
{
	struct plan *plan = search->plan;
	ARRAY(struct decision *) tied = { 0 };
	const struct decision *first = NULL;
	bool is_one_choice = true;

	for (size_t i = 0; i < count; i++) {
		const struct entity *entity = &plan->entities.items[members[i]];
		struct decisions decisions = plan_decisions(plan, entity);

		ARRAY_EACH (decision, decisions) {
			bool is_tied = search->hierarchy == SEQUENCES
			                       ? sets_parent(plan, decision, SEQUENCES)
			                       : sets_parent(plan, decision, PARTS) ||
			                                 sets_parent(plan, decision, PLACEMENTS);

			if (entity_is_one_sided(entity) || !is_tied)
				continue;
			ARRAY_PUSH(search->arena, tied, decision);
			if (!sets_parent(plan, decision, search->hierarchy))
				continue;
			first = first ? first : decision;
			is_one_choice = is_one_choice && decision->dispute != NONE &&
			                plan_dispute_group(plan, decision->dispute) ==
			                        plan_dispute_group(plan, first->dispute);
		}
	}
	if (is_one_choice)
		return;
	uint32_t dispute = plan_add_dispute(plan, CONFLICT_CYCLE, first->entity,
	                                    (uint32_t)(first - plan->decisions.items));

	ARRAY_EACH (decision, tied)
		plan_govern(plan, &(*decision)->dispute, dispute);
	search->has_tied = true;
}

static void visit_entity(struct search *search, uint32_t entity, int depth)
{
	struct visit *visit = &search->visits[entity];
	link_list links = depth < LONGEST_CHAIN ? links_of(search, entity) : (link_list){ 0 };
	size_t first = search->open.count;

	visit->order = visit->lowest = ++search->reached;
	ARRAY_PUSH(search->arena, search->open, entity);
	ARRAY_EACH (link, links) {
		const struct visit *above = &search->visits[link->parent];

		if (!above->order)
			visit_entity(search, link->parent, depth + 1);
		if (!above->knot && above->lowest < visit->lowest)
			visit->lowest = above->lowest;
	}
	if (visit->lowest != visit->order)
		return;
	const uint32_t *members = search->open.items + first;
	size_t count = search->open.count - first;

	for (size_t i = 0; i < count; i++)
		search->visits[members[i]].knot = visit->order;
	if (count > 1 && needs_both_sides(search, members, count))
		tie_knot(search, members, count);
	search->open.count = first;
}

/* Returns whether it put a decision under a new dispute. */
static bool tie_knots(struct plan *plan, enum hierarchy hierarchy)
{
	struct arena *arena = arena_new(plan->arena);
	struct search search = { plan, arena, hierarchy,
		                 .visits = ARENA_ARRAY(arena, struct visit, plan->entities.count) };

	ARRAY_EACH (decision, plan->decisions)
		if (!search.visits[decision->entity].order &&
		    !entity_is_one_sided(&plan->entities.items[decision->entity]) &&
		    sets_parent(plan, decision, hierarchy))
			visit_entity(&search, decision->entity, 0);
	arena_free(arena);
	return search.has_tied;
}

/* A decision that has become disputed may go either way, which makes for more links. */
void find_cycle_conflicts(struct plan *plan)
{
	while (tie_knots(plan, PARTS) || tie_knots(plan, PLACEMENTS) || tie_knots(plan, SEQUENCES))
		continue;
}
