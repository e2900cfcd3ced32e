/* What exists, and which side each facet comes from, once every conflict has a choice. */
#include "merge/plan/plan.h"

enum choice outcome_choice(const struct outcome *outcome, uint32_t dispute)
{
	const struct plan *plan = outcome->plan;
	enum choice choice = plan->merge->conflicts.items[plan->disputes.items[dispute].conflict].choice;

	return choice == CHOICE_OPEN ? outcome->open : choice;
}

enum choice outcome_take(const struct outcome *outcome, const struct decision *decision)
{
	if (decision->dispute == NONE)
		return decision->take;
	enum choice choice = outcome_choice(outcome, decision->dispute);

	/* Only what is taken from theirs is spliced, and so can be left out. */
	if (outcome_drops(outcome, decision))
		return CHOICE_THEIRS;
	if (choice == CHOICE_BOTH && decision->is_kept_by_both)
		return decision->take;
	if (decision->is_partly_merged)
		return CHOICE_BOTH;
	return choice == CHOICE_BOTH && !decision->blend ? CHOICE_OURS : choice;
}

const struct field *outcome_fields(enum choice *choice, const struct outcome *outcome,
                                   const struct decision *decision)
{
	*choice = decision->dispute == NONE ? CHOICE_OURS : outcome_choice(outcome, decision->dispute);
	if (!decision->fields || outcome_take(outcome, decision) != CHOICE_BOTH)
		return NULL;
	return decision->fields->has_contest && *choice == CHOICE_BOTH && decision->blend ? NULL
	                                                                                  : decision->fields;
}

bool outcome_drops(const struct outcome *outcome, const struct decision *decision)
{
	return decision->dropped_by && decision->dropped_by >> outcome_choice(outcome, decision->dispute) & 1;
}

static bool exists(const struct outcome *outcome, const struct entity *entity)
{
	if (entity->dispute != NONE)
		return entity->nodes[outcome_choice(outcome, entity->dispute) == CHOICE_THEIRS ? THEIRS
		                                                                               : OURS] !=
		       NONE;
	if (entity->is_kept_for_edit)
		return true;
	return !entity->is_left_over && (entity->nodes[BASE] == NONE ||
	                                 (entity->nodes[OURS] != NONE && entity->nodes[THEIRS] != NONE));
}

/* A type that one side dropped as unused stays if the other side's use of it does. */
static void keep_used_types(struct outcome *outcome)
{
	const struct plan *plan = outcome->plan;

	ARRAY_EACH (need, plan->needs) {
		const struct decision *decision = &plan->decisions.items[need->decision];
		enum choice take = outcome_take(outcome, decision);

		if (plan_is_dropped_type(plan, &plan->entities.items[need->target]) &&
		    outcome->exists[decision->entity] &&
		    take != (need->side == OURS ? CHOICE_THEIRS : CHOICE_OURS))
			outcome->exists[need->target] = true;
	}
}

struct outcome outcome_new(struct arena *arena, const struct plan *plan, enum choice open)
{
	struct outcome outcome = { plan, open, ARENA_ARRAY(arena, bool, plan->entities.count) };

	for (size_t i = 0; i < plan->entities.count; i++)
		outcome.exists[i] = exists(&outcome, &plan->entities.items[i]);
	keep_used_types(&outcome);
	return outcome;
}

bool outcome_allows(const struct outcome *outcome, enum side side, const struct facet_value *value)
{
	const struct model *model = outcome->plan->views[side]->model;
	step_id relating = model_relating(model, value->holder);

	return model_role(model, relating) != ROLE_OBJECT ||
	       outcome->exists[plan_entity_of(outcome->plan, side, relating)];
}
