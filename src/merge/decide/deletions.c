/*
 * Conflicts between one side's deletions and the other side's work. All that stands or falls with one such
 * decision is put under it: what was deleted along with the object, what was built on it, and the facets of
 * other objects that refer to any of these.
 */
#include "merge/decide/decide.h"

struct closure {
	struct plan *plan;
	uint32_t *first_need_of;             /* by target entity, plus one; 0 for none */
	uint32_t *first_need_from;           /* by decision; one more at the end */
	ARRAY(uint32_t) entities, decisions; /* newly governed, and not yet followed */
};

static bool is_relation(const struct decision *decision)
{
	return decision_facet(decision)->form == FORM_ATTACHED &&
	       decision_facet(decision)->kind == FACET_RELATION;
}

static void add_need(struct closure *closure, struct need need)
{
	struct plan *plan = closure->plan;

	if (need.target == NONE || plan->entities.items[need.target].kind != NODE_OBJECT ||
	    !entity_is_one_sided(&plan->entities.items[need.target]))
		return;
	need.next = closure->first_need_of[need.target];
	ARRAY_PUSH(plan->arena, plan->needs, need);
	closure->first_need_of[need.target] = (uint32_t)plan->needs.count;
}

/* A member that was in a list all along leaves the merged list with the side that deleted it. */
static bool is_merged_away(const struct plan *plan, struct need need)
{
	const struct decision *decision = &plan->decisions.items[need.decision];
	const struct facet *base = decision->facets[BASE];

	if (need.target == NONE || !base || decision->take != CHOICE_BOTH ||
	    !entity_is_deleted(&plan->entities.items[need.target]) ||
	    plan->entities.items[need.target].changed[need.side])
		return false;
	for (uint32_t i = 0; i < base->items->value.count; i++)
		if (base->items->value.items[i].kind == STEP_REF &&
		    plan_entity_of(plan, BASE, base->items->value.items[i].ref) == need.target)
			return true;
	return false;
}

static void add_needs_of_value(struct closure *closure, struct need need, const struct step_value *value)
{
	if (value->kind == STEP_REF) {
		need.target = plan_entity_of(closure->plan, need.side, value->ref);
		if (!is_merged_away(closure->plan, need))
			add_need(closure, need);
	}
	for (uint32_t i = 0; i < value->count; i++)
		add_needs_of_value(closure, need, &value->items[i]);
}

static void add_needs_of_relation(struct closure *closure, struct need need, const struct facet_value *value)
{
	const struct model *model = closure->plan->views[need.side]->model;
	const struct step_file *file = model->file;

	need.vital = view_is_parent_relationship(model_class(model, value->holder));
	for (uint32_t ref = file->first_ref[value->holder]; ref < file->first_ref[value->holder + 1]; ref++) {
		/* The subjects may be a great many, and come in one run. */
		if (file->ref_positions[ref] == value->position) {
			ref += (uint32_t)step_refs_at(file, value->holder, value->position).count - 1;
			continue;
		}
		need.target = plan_entity_of(closure->plan, need.side, file->refs[ref]);
		add_need(closure, need);
	}
}

static void add_needs(struct closure *closure, uint32_t index, enum side side)
{
	struct plan *plan = closure->plan;
	const struct decision *decision = &plan->decisions.items[index];
	const struct facet *facet = decision->facets[side];
	struct need need = { .decision = index, .side = side, .vital = true };
	const struct entity *entity = &plan->entities.items[decision->entity];

	/* A relationship without members holds nothing alive. */
	if (entity->kind == NODE_LOOSE && plan_is(plan, entity, IfcRelationship))
		return;

	for (size_t i = 0; facet && i < facet->count; i++) {
		if (facet->form == FORM_ATTACHED) {
			add_needs_of_relation(closure, need, &facet->items[i]);
		} else if (facet->form == FORM_ATTRIBUTE) {
			add_needs_of_value(closure, need, &facet->items[i].value);
		} else if (facet->form == FORM_PLACEMENT) {
			need.target = plan_placed_on(plan, decision->entity, side);
			add_need(closure, need);
		}
	}
}

static void govern_entity(struct closure *closure, uint32_t entity, uint32_t dispute)
{
	if (plan_govern(closure->plan, &closure->plan->entities.items[entity].dispute, dispute))
		ARRAY_PUSH(closure->plan->arena, closure->entities, entity);
}

static void govern_decision(struct closure *closure, uint32_t decision, uint32_t dispute)
{
	if (plan_govern(closure->plan, &closure->plan->decisions.items[decision].dispute, dispute))
		ARRAY_PUSH(closure->plan->arena, closure->decisions, decision);
}

/* Keeping a facet keeps the deleted objects that it cannot do without. */
static void follow_needs(struct closure *closure, uint32_t decision, uint32_t dispute)
{
	const struct plan *plan = closure->plan;

	for (uint32_t i = closure->first_need_from[decision]; i < closure->first_need_from[decision + 1];
	     i++) {
		const struct need *need = &plan->needs.items[i];
		const struct entity *target = &plan->entities.items[need->target];

		if (need->vital && entity_is_deleted(target) && !plan_is_dropped_type(plan, target))
			govern_entity(closure, need->target, dispute);
	}
}

/* With something shared stand or fall the uses that went with it, and the new ones. */
static void follow_shared(struct closure *closure, const struct entity *entity)
{
	struct plan *plan = closure->plan;
	enum side keeper = entity_side(entity);
	id_list users = plan_users(plan, entity, keeper);

	ARRAY_EACH (index, users) {
		const struct decision *decision = &plan->decisions.items[*index];
		const struct entity *user = &plan->entities.items[decision->entity];

		if (!entity_is_one_sided(user)) {
			if (entity->kind == NODE_DEFINITION || decision->changed[keeper] ||
			    !decision->facets[other_side(keeper)])
				govern_decision(closure, *index, entity->dispute);
		} else if (entity->kind == NODE_DEFINITION &&
		           (entity_is_deleted(user) || plan_node(plan, entity, keeper)->owner != NONE)) {
			govern_entity(closure, decision->entity, entity->dispute);
		} else if (!entity_is_deleted(user) && is_relation(decision)) {
			govern_decision(closure, *index, entity->dispute);
		}
	}
}

/* An occurrence that lost its type lost the type's representations too. */
static void follow_type_shapes(struct closure *closure, const struct entity *object, enum side keeper,
                               uint32_t dispute)
{
	struct plan *plan = closure->plan;
	struct decisions decisions = plan_decisions(plan, object);

	ARRAY_EACH (decision, decisions)
		if (!decision->facets[other_side(keeper)] && decision->facets[keeper]->form == FORM_MEMBER &&
		    decision->facets[keeper]->kind == FACET_SHAPE &&
		    comes_or_goes_with_type(plan, object, keeper, other_side(keeper),
		                            decision->facets[keeper]))
			govern_decision(closure, (uint32_t)(decision - plan->decisions.items), dispute);
}

static void follow_entity(struct closure *closure, uint32_t index)
{
	const struct plan *plan = closure->plan;
	const struct entity *entity = &plan->entities.items[index];

	if (entity->kind == NODE_DEFINITION || entity->kind == NODE_RESOURCE)
		follow_shared(closure, entity);
	for (uint32_t i = 0; i < entity->decision_count; i++)
		follow_needs(closure, entity->first_decision + i, entity->dispute);
	for (uint32_t next = closure->first_need_of[index]; next; next = plan->needs.items[next - 1].next) {
		const struct need *need = &plan->needs.items[next - 1];
		const struct decision *decision = &plan->decisions.items[need->decision];

		if (entity_is_one_sided(&plan->entities.items[decision->entity])) {
			if (need->vital)
				govern_entity(closure, decision->entity, entity->dispute);
		} else if (decision->changed[need->side] || !decision->facets[other_side(need->side)]) {
			govern_decision(closure, need->decision, entity->dispute);
			if (plan_is(plan, entity, IfcTypeProduct))
				follow_type_shapes(closure, &plan->entities.items[decision->entity],
				                   need->side, entity->dispute);
		}
	}
}

static uint32_t first_change(const struct plan *plan, const struct entity *entity, enum side side)
{
	struct decisions decisions = plan_decisions(plan, entity);

	ARRAY_EACH (decision, decisions)
		if (decision->changed[side])
			return (uint32_t)(decision - plan->decisions.items);
	return NONE;
}

/* A definition that is part of an object, as an axis is of its grid, cannot come back on its own. */
static void dispute_used_part(struct closure *closure, const struct new_use *use)
{
	struct plan *plan = closure->plan;
	uint32_t index = plan_entity_of(plan, BASE, use->base);

	if (use->edited != NONE || plan->entities.items[index].dispute != NONE ||
	    plan_node(plan, &plan->entities.items[index], use->view)->owner == NONE)
		return;
	id_list users = plan_users(plan, &plan->entities.items[index], use->view);

	ARRAY_EACH (user, users)
		if (plan->decisions.items[*user].entity == plan_entity_of_node(plan, use->view, use->user) &&
		    plan->entities.items[index].dispute == NONE)
			govern_entity(closure, index,
			              plan_add_dispute(plan, CONFLICT_BUILT_UPON, index, *user));
}

/* Something shared that was taken from its users was meant to go, so a new use of it is a conflict. If it had
 * only one user, it may just have been dropped as unused, and it stays for an object that the other side gave
 * it to. A new object is no such proof that it is wanted: it may only be a copy of the old user. */
static void dispute_withdrawn(struct closure *closure, uint32_t index)
{
	struct plan *plan = closure->plan;
	const struct entity *entity = &plan->entities.items[index];
	enum side keeper = entity_side(entity);

	if (entity->kind == NODE_LOOSE ||
	    (entity->kind == NODE_OBJECT && !plan_is(plan, entity, IfcTypeObject)))
		return;
	size_t stripped = plan_count_stripped(plan, entity);
	id_list users = stripped ? plan_users(plan, entity, keeper) : (id_list){ 0 };

	ARRAY_EACH (index_of_use, users) {
		const struct decision *use = &plan->decisions.items[*index_of_use];
		const struct entity *user = &plan->entities.items[use->entity];

		if (entity->dispute == NONE && use->changed[keeper] && is_relation(use) &&
		    user->kind == NODE_OBJECT && !entity_is_deleted(user) &&
		    (stripped > 1 || user->nodes[BASE] == NONE))
			govern_entity(closure, index,
			              plan_add_dispute(plan, CONFLICT_BUILT_UPON, index, *index_of_use));
	}
}

/* This is where a deletion clashes: with a change of the deleted entity, or with something that needs it. */
static void find_disputes(struct closure *closure)
{
	struct plan *plan = closure->plan;

	for (uint32_t i = 0; i < plan->entities.count; i++) {
		struct entity *entity = &plan->entities.items[i];
		enum side keeper = entity_side(entity);

		if (!entity_is_deleted(entity))
			continue;
		if (plan_is_bookkeeping(plan, entity))
			entity->is_kept_for_edit = entity->changed[keeper];
		else if (entity->changed[keeper])
			govern_entity(closure, i,
			              plan_add_dispute(plan, CONFLICT_DELETED, i,
			                               first_change(plan, entity, keeper)));
		else
			dispute_withdrawn(closure, i);
	}
	ARRAY_EACH (use, plan->new_uses)
		dispute_used_part(closure, use);
	ARRAY_EACH (need, plan->needs) {
		const struct entity *target = &plan->entities.items[need->target];

		if (!entity_is_deleted(target) ||
		    !plan->decisions.items[need->decision].changed[need->side] || target->dispute != NONE)
			continue;
		if (!plan_is_dropped_type(plan, target))
			govern_entity(
			        closure, need->target,
			        plan_add_dispute(plan, CONFLICT_BUILT_UPON, need->target, need->decision));
	}
}

static void note_kept_types(const struct closure *closure)
{
	struct plan *plan = closure->plan;

	for (uint32_t i = 0; i < plan->entities.count; i++) {
		const struct entity *entity = &plan->entities.items[i];
		bool used = false;

		for (uint32_t next = closure->first_need_of[i]; next; next = plan->needs.items[next - 1].next)
			used |= plan->decisions.items[plan->needs.items[next - 1].decision]
			                .changed[entity_side(entity)];
		if (used && plan_is_dropped_type(plan, entity))
			plan_note(plan, NOTE_DECISION, entity, "is kept: %s dropped it, but %s newly uses it",
			          side_name(other_side(entity_side(entity))), side_name(entity_side(entity)));
	}
}

void find_deletion_conflicts(struct plan *plan)
{
	struct closure closure = {
		.plan = plan,
		.first_need_of = ARENA_ARRAY(plan->arena, uint32_t, plan->entities.count),
		.first_need_from = ARENA_ARRAY(plan->arena, uint32_t, plan->decisions.count + 1),
	};

	for (uint32_t i = 0; i < plan->decisions.count; i++) {
		add_needs(&closure, i, OURS);
		add_needs(&closure, i, THEIRS);
		closure.first_need_from[i + 1] = (uint32_t)plan->needs.count;
		if (plan->decisions.items[i].dispute != NONE)
			ARRAY_PUSH(plan->arena, closure.decisions, i);
	}
	find_disputes(&closure);
	while (closure.entities.count || closure.decisions.count) {
		if (closure.entities.count) {
			follow_entity(&closure, closure.entities.items[--closure.entities.count]);
		} else {
			uint32_t decision = closure.decisions.items[--closure.decisions.count];

			follow_needs(&closure, decision, plan->decisions.items[decision].dispute);
		}
	}
	note_kept_types(&closure);
}
