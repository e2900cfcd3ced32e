/* Says why a side changed an object's shape or place, where another of its edits explains that. */
#include "describe/describe.h"
#include "diff/motion_words.h"
#include "diff/neighbours.h"
#include "merge/wording/wording.h"
#include "merge/world/world.h"

struct inquiry {
	struct plan *plan;
	struct arena *scratch;
	enum side side;
	/* What the side did to the geometry of elements. It is made when first needed. */
	struct neighbours *neighbours;
};

static const struct decision *changed_facet(const struct inquiry *inquiry, const struct entity *entity,
                                            bool (*fits)(const struct plan *, const struct decision *))
{
	struct decisions decisions = plan_decisions(inquiry->plan, entity);

	ARRAY_EACH (decision, decisions)
		if (decision->changed[inquiry->side] && fits(inquiry->plan, decision))
			return decision;
	return NULL;
}

static bool is_geometry(const struct plan *plan, const struct decision *decision)
{
	(void)plan;
	return decision_is_geometry(decision);
}

static bool is_type(const struct plan *plan, const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);

	return facet->form == FORM_ATTACHED &&
	       model_is(plan_model_of(plan, decision), facet->items->holder, IfcRelDefinesByType);
}

static void find_neighbours(struct inquiry *inquiry)
{
	const struct plan *plan = inquiry->plan;

	inquiry->neighbours = neighbours_new(inquiry->scratch, plan->views[BASE], plan->views[inquiry->side]);
	for (uint32_t i = 0; i < plan->entities.count; i++) {
		const struct entity *entity = &plan->entities.items[i];
		const uint32_t nodes[VERSIONS] = { entity->nodes[BASE], entity->nodes[inquiry->side] };

		if ((nodes[OLD] == NONE) != (nodes[NEW] == NONE) ||
		    (nodes[NEW] != NONE && changed_facet(inquiry, entity, is_geometry)))
			neighbours_add(inquiry->neighbours, nodes, i);
	}
}

/* The door or window in an opening, and any other entity itself. */
static uint32_t with_filling(const struct inquiry *inquiry, uint32_t index)
{
	const struct entity *entity = &inquiry->plan->entities.items[index];
	enum side side = entity->nodes[inquiry->side] == NONE ? BASE : inquiry->side;
	uint32_t filling = node_filling(inquiry->plan->views[side], entity->nodes[side]);

	return filling == NONE ? index : plan_entity_of_node(inquiry->plan, side, filling);
}

static const char *word_act(const struct inquiry *inquiry, uint32_t index)
{
	const struct plan *plan = inquiry->plan;
	const struct entity *entity = &plan->entities.items[index];
	enum side side = inquiry->side;
	const char *title = plan_describe(plan, entity).title, *act = "was reshaped";

	if (entity->nodes[BASE] == NONE || entity->nodes[side] == NONE)
		return arena_format(plan->arena, "%s was %s", title,
		                    entity->nodes[side] == NONE ? "deleted" : "added");

	const struct motion *motion = world_motion(plan->world, index, side);
	const struct motion_evidence *evidence = world_evidence(plan->world, index, side);
	/* Some exporters write a column's move into the shape of its type. It has moved all the same. */
	const struct transform *moved = !motion                          ? NULL
	                                : evidence->body == BODY_SHIFTED ? &evidence->rigid
	                                                                 : &motion->transform;

	if (moved && !motion_agrees(evidence, moved, &TRANSFORM_IDENTITY, plan->tolerance))
		act = describe_motion(plan->arena, plan->views[side], evidence, moved, plan->tolerance);
	return arena_format(plan->arena, "%s %s", title, act);
}

static const char *find_cause(struct inquiry *inquiry, uint32_t index, enum facet_kind kind)
{
	const struct plan *plan = inquiry->plan;
	const struct entity *entity = &plan->entities.items[index];
	const uint32_t nodes[VERSIONS] = { entity->nodes[BASE], entity->nodes[inquiry->side] };

	if (nodes[OLD] == NONE || nodes[NEW] == NONE || !changed_facet(inquiry, entity, is_geometry))
		return NULL;

	const struct decision *type = changed_facet(inquiry, entity, is_type);
	uint32_t cause = with_filling(inquiry, index);

	if (type && type->facets[inquiry->side])
		return arena_format(
		        plan->arena, "its type became %s",
		        describe_facet(plan->arena, plan->views[inquiry->side], type->facets[inquiry->side]));
	if (cause != index)
		return word_act(inquiry, cause);
	if (kind != FACET_SHAPE)
		return NULL;
	if (!inquiry->neighbours)
		find_neighbours(inquiry);
	cause = neighbours_find_cause(inquiry->neighbours, nodes, plan->tolerance);
	return cause == NONE ? NULL : word_act(inquiry, with_filling(inquiry, cause));
}

void word_causes(struct plan *plan)
{
	for (enum side side = OURS; side < SIDES && !plan->two_way; side++) {
		struct inquiry inquiry = { plan, arena_new(plan->arena), side, NULL };

		for (uint32_t i = 0; i < plan->disputes.count; i++) {
			const struct dispute *dispute = &plan->disputes.items[i];

			if (dispute->withdrawn || plan_dispute_group(plan, i) != i ||
			    dispute->kind == CONFLICT_BUILT_UPON)
				continue;

			struct conflict *conflict = &plan->merge->conflicts.items[dispute->conflict];
			enum facet_kind kind =
			        dispute->wording || dispute->decision == NONE
			                ? conflict->facet_kind
			                : decision_facet(&plan->decisions.items[dispute->decision])->kind;

			if (kind == FACET_SHAPE || kind == FACET_PLACEMENT)
				conflict->causes[side] = find_cause(&inquiry, dispute->entity, kind);
		}
		arena_free(inquiry.scratch);
	}
}
