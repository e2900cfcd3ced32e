/* The table of the three-way merge, applied facet by facet. */

#include "merge/decide/decide.h"
#include "merge/fields/blend.h"
#include "merge/fields/fields.h"
#include "merge/world/openings.h"
#include "model/families.h"

static void yield(struct plan *plan, struct decision *decision, enum side to, enum likeness likeness)
{
	decision->take = choice_of_side(to);
	if (likeness != LIKE_SAME)
		plan_note(plan, NOTE_DECISION, &plan->entities.items[decision->entity],
		          "takes %s from %s; %s only %s", plan_facet_name(plan, decision), side_name(to),
		          side_name(other_side(to)),
		          likeness == LIKE_CLOSE ? "changed it within tolerance"
		          : likeness == LIKE_CUT_ALIKE
		                  ? "wrote it in another form, with or without the openings cut"
		                  : "wrote it in another form");
}

/* Returns whether both sides' changes go together beyond doubt. If not, it prepares what the choices give. */
static bool combine(struct plan *plan, struct decision *decision)
{
	decision->fields = fields_merge(plan, decision);
	if (decision->fields && !decision->fields->has_contest)
		return true;
	return blend_facet(plan, decision) && !decision->fields;
}

/* A lift writes NOTDEFINED where a file had no way to say more. Without a base, that is no opinion. */
static bool is_filler(const struct plan *plan, const struct decision *decision, enum side side)
{
	const struct facet *facet = decision->facets[side];

	return plan->two_way && families_differ(plan->views[OURS]->model, plan->views[THEIRS]->model) &&
	       facet && facet->form == FORM_ATTRIBUTE && families_says_nothing(&facet->items->value);
}

static void decide_contested(struct plan *plan, struct decision *decision, const enum likeness *to_base)
{
	const struct entity *entity = &plan->entities.items[decision->entity];
	bool is_order = decision_facet(decision)->form == FORM_ORDER;

	/*
	 * An order counts as changed only where members swap places, yet both sides' new members need
	 * theirs.
	 */
	if (!is_order && decision->changed[OURS] != decision->changed[THEIRS]) {
		enum side real = decision->changed[OURS] ? OURS : THEIRS;

		yield(plan, decision, real, to_base[other_side(real)]);
		return;
	}
	if (!is_order && !decision->changed[OURS])
		return;
	enum likeness between = is_order ? LIKE_DIFFERENT : plan_judge(plan, decision->facets, OURS, THEIRS);

	if (between != LIKE_DIFFERENT) {
		if (decision->facets[BASE] && between != LIKE_SAME)
			plan_note(plan, NOTE_DECISION, entity,
			          "keeps %s from ours; theirs made the same change, %s",
			          plan_facet_name(plan, decision),
			          between == LIKE_CLOSE ? "within tolerance" : "in another form");
	} else if (is_filler(plan, decision, OURS) || is_filler(plan, decision, THEIRS)) {
		decision->take = is_filler(plan, decision, OURS) ? CHOICE_THEIRS : CHOICE_OURS;
	} else if (combine(plan, decision) || (is_order && !decision->facets[BASE] && plan->two_way)) {
		decision->take = CHOICE_BOTH;
	} else if (!plan_is_bookkeeping(plan, entity)) {
		decision->dispute = plan_add_dispute(plan, CONFLICT_EDITED, decision->entity,
		                                     (uint32_t)plan->decisions.count);
	}
}

/* A body with holes where the other side no longer wants them yields, unless more would be lost with it. */
static bool decide_outdated(struct plan *plan, struct decision *decision, const enum likeness *to_base)
{
	bool is_outdated[SIDES] = { false };

	for (enum side side = OURS; side < SIDES; side++)
		is_outdated[side] = to_base[side] >= LIKE_CUT_ALIKE && !decision->changed[other_side(side)] &&
		                    openings_outdate_body(plan, decision, side);

	enum side side = is_outdated[OURS] ? OURS : THEIRS;

	if (!is_outdated[side])
		return false;
	if (!decision->changed[side] && !is_outdated[other_side(side)]) {
		yield(plan, decision, other_side(side), to_base[side]);
		return true;
	}
	decision->dispute =
	        plan_add_dispute(plan, CONFLICT_EDITED, decision->entity, (uint32_t)plan->decisions.count);
	plan_note(plan, NOTE_DECISION, &plan->entities.items[decision->entity],
	          "has its openings cut into the body in %s, but %s changed them", side_name(side),
	          side_name(other_side(side)));
	return true;
}

static void decide_sides(struct plan *plan, struct decision *decision, const enum likeness *to_base)
{
	const struct facet *const *facets = decision->facets;

	if (decide_outdated(plan, decision, to_base))
		return;
	if (facet_equal(facets[BASE], facets[OURS]))
		decision->take = CHOICE_THEIRS;
	else if (!facet_equal(facets[BASE], facets[THEIRS]))
		decide_contested(plan, decision, to_base);
}

static void decide_facet(struct plan *plan, struct entity *entity, struct decision *decision)
{
	const struct facet *const *facets = decision->facets;

	enum likeness to_base[SIDES] = { LIKE_SAME };

	for (enum side side = OURS; side < SIDES; side++) {
		if (entity->nodes[side] == NONE)
			continue;
		to_base[side] = plan_judge(plan, facets, BASE, side);
		decision->changed[side] = to_base[side] == LIKE_DIFFERENT;
		entity->changed[side] |= decision->changed[side];
	}
	if (facet_equal(facets[OURS], facets[THEIRS])) {
		/* Twice the height and twice the length give one volume, which is wrong for both together. */
		if (decision->changed[OURS] && facets[BASE] && facets[OURS] &&
		    facets[OURS]->kind == FACET_QUANTITY)
			ARRAY_PUSH(plan->arena, plan->decisions, *decision);
		return;
	}
	if (entity_is_one_sided(entity))
		decision->take = choice_of_side(entity_side(entity));
	else
		decide_sides(plan, decision, to_base);
	ARRAY_PUSH(plan->arena, plan->decisions, *decision);
}

static bool summaries_agree(const struct plan *plan, const struct entity *entity)
{
	const struct node *base = plan_node(plan, entity, BASE), *ours = plan_node(plan, entity, OURS);
	const struct node *theirs = plan_node(plan, entity, THEIRS);

	if (!ours || !theirs)
		return !ours && !theirs;
	return digest_equal(ours->summary, theirs->summary) &&
	       (!base || digest_equal(base->summary, ours->summary));
}

/* In a two-way merge nothing is deleted, so of what only ours has, only a port can clash with anything. */
static bool needs_facets(const struct plan *plan, const struct entity *entity)
{
	return !summaries_agree(plan, entity) &&
	       !(plan->two_way && entity_is_only_on(entity, OURS) && !plan_is(plan, entity, IfcPort));
}

static void decide_entity(struct plan *plan, struct entity *entity)
{
	struct decision decision = { .entity = (uint32_t)(entity - plan->entities.items) };
	struct facets rest[SIDES];

	for (enum side side = BASE; side < SIDES; side++)
		rest[side] = entity->facets[side];
	entity->first_decision = (uint32_t)plan->decisions.count;
	while (facets_next(decision.facets, rest, SIDES)) {
		struct decision fresh = decision;

		fresh.take = CHOICE_OURS;
		fresh.dispute = NONE;
		decide_facet(plan, entity, &fresh);
	}
	entity->decision_count = (uint32_t)plan->decisions.count - entity->first_decision;
}

static void build_facets(void *context, size_t side, unsigned worker)
{
	const struct plan *plan = context;
	struct arena *arena = arena_new(plan->arena);

	(void)worker;
	ARRAY_EACH (entity, plan->entities)
		if (needs_facets(plan, entity))
			entity->facets[side] = facets_of(arena, plan->views[side], entity->nodes[side]);
}

void decide_facets(struct plan *plan)
{
	runtime_together(plan->views[OURS]->model->runtime, NULL, SIDES, build_facets, plan);
	ARRAY_EACH (entity, plan->entities)
		if (needs_facets(plan, entity))
			decide_entity(plan, entity);
}
