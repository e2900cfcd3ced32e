/* Turning the groups of disputes into conflicts, and applying the policies to them. */
#include "describe/describe.h"
#include "merge/decide/decide.h"
#include "merge/fields/fields.h"
#include "merge/wording/wording.h"

/* A policy for a class of types holds for their shapes too. */
static bool is_or_belongs_to(const struct plan *plan, const struct entity *entity, enum ifc_class class)
{
	enum side side = entity_side(entity);

	return plan_is(plan, entity, class) ||
	       node_has_class(plan->views[side], plan_node(plan, entity, side)->owner, class);
}

/* A deletion is no facet, so only a policy for all facets settles it. */
static const struct merge_policy *policy_for(const struct plan *plan, const struct dispute *dispute,
                                             const struct merge_options *options)
{
	unsigned all = (1U << FACET_KINDS) - 1, needed = all;

	if (dispute->wording)
		needed = 1U << dispute->wording->facet_kind;
	else if (dispute->kind == CONFLICT_EDITED)
		needed = 1U << decision_facet(&plan->decisions.items[dispute->decision])->kind;
	for (size_t i = options->policy_count; i-- > 0;) {
		const struct merge_policy *policy = &options->policies[i];

		if ((policy->facets & needed) == needed &&
		    (policy->class == IFC_NO_CLASS ||
		     is_or_belongs_to(plan, &plan->entities.items[dispute->entity], policy->class)))
			return policy;
	}
	return NULL;
}

/* A conflict is settled only if the policies settle all its disputes, and all alike. */
static void apply_policies(struct plan *plan, const struct merge_options *options)
{
	bool *refused = ARENA_ARRAY(plan->arena, bool, plan->merge->conflicts.count);

	ARRAY_EACH (dispute, plan->disputes) {
		if (dispute->withdrawn)
			continue;
		const struct merge_policy *policy = policy_for(plan, dispute, options);
		struct conflict *conflict = &plan->merge->conflicts.items[dispute->conflict];

		refused[dispute->conflict] |=
		        !policy || (conflict->policy && conflict->choice != policy->choice);
		conflict->choice = refused[dispute->conflict] ? CHOICE_OPEN : policy->choice;
		conflict->policy = refused[dispute->conflict] ? NULL : policy->origin;
	}
}

/* Makes one conflict of each group of disputes, in the order of their entities. */
static void number_conflicts(struct plan *plan)
{
	struct dispute *disputes = plan->disputes.items;
	ARRAY(uint64_t) groups = { 0 };

	for (uint32_t i = 0; i < plan->disputes.count; i++)
		if (plan_dispute_group(plan, i) == i && !disputes[i].withdrawn)
			ARRAY_PUSH(plan->arena, groups, (uint64_t)disputes[i].entity << 32 | i);
	ARRAY_SORT(groups, array_by_uint64);
	ARRAY_EACH (group, groups) {
		disputes[(uint32_t)*group].conflict = (uint32_t)plan->merge->conflicts.count;
		ARRAY_PUSH(plan->arena, plan->merge->conflicts, (struct conflict){ 0 });
	}
	for (uint32_t i = 0; i < plan->disputes.count; i++)
		disputes[i].conflict = disputes[plan_dispute_group(plan, i)].conflict;
}

static struct conflict *conflict_of(const struct plan *plan, uint32_t dispute)
{
	return &plan->merge->conflicts.items[plan->disputes.items[dispute].conflict];
}

/* Hands each conflict the decisions of one entity that it governs besides its own facet. */
static void list_decisions(struct plan *plan, struct decisions decisions)
{
	ARRAY(uint64_t) governed = { 0 };
	ARRAY(const struct decision *) run = { 0 };

	for (uint32_t i = 0; i < decisions.count; i++) {
		const struct decision *decision = &decisions.items[i];
		struct conflict *conflict =
		        decision->dispute == NONE ? NULL : conflict_of(plan, decision->dispute);

		if (!conflict || (decision->facets[OURS] == conflict->facets[OURS] &&
		                  decision->facets[THEIRS] == conflict->facets[THEIRS]))
			continue;
		conflict->allows_both &= decision->is_kept_by_both;
		ARRAY_PUSH(plan->arena, governed,
		           (uint64_t)plan->disputes.items[decision->dispute].conflict << 32 | i);
	}
	ARRAY_SORT(governed, array_by_uint64);
	for (size_t i = 0; i < governed.count; i++) {
		uint64_t conflict = governed.items[i] >> 32;

		ARRAY_PUSH(plan->arena, run, &decisions.items[(uint32_t)governed.items[i]]);
		if (i + 1 < governed.count && governed.items[i + 1] >> 32 == conflict)
			continue;
		word_dependent_decisions(plan, &plan->merge->conflicts.items[conflict], run.items, run.count);
		run.count = 0;
	}
}

/*
 * A conflict over one value leaves the fields that only one side changed as they are merged. A shape is never
 * mixed like that, since nobody would have checked the mixture.
 */
static void find_partly_merged(struct plan *plan)
{
	uint32_t *governed = ARENA_ARRAY(plan->arena, uint32_t, plan->merge->conflicts.count);

	ARRAY_EACH (dispute, plan->disputes)
		if (!dispute->withdrawn)
			governed[dispute->conflict]++;
	ARRAY_EACH (decision, plan->decisions)
		if (decision->dispute != NONE)
			governed[plan->disputes.items[decision->dispute].conflict]++;
	ARRAY_EACH (decision, plan->decisions)
		decision->is_partly_merged = decision->dispute != NONE && decision->fields &&
		                             decision->fields->has_contest &&
		                             decision->fields->kind != FIELD_CONTESTED &&
		                             decision->facets[BASE] && !decision_is_geometry(decision) &&
		                             governed[plan->disputes.items[decision->dispute].conflict] == 2;
}

static void make_conflicts(struct plan *plan, const struct merge_options *options)
{
	number_conflicts(plan);
	find_partly_merged(plan);
	for (uint32_t i = 0; i < plan->disputes.count; i++)
		if (plan_dispute_group(plan, i) == i && !plan->disputes.items[i].withdrawn)
			*conflict_of(plan, i) = word_conflict(plan, &plan->disputes.items[i]);
	ARRAY_EACH (entity, plan->entities) {
		if (entity->dispute != NONE)
			word_dependent_entity(plan, conflict_of(plan, entity->dispute), entity);
		list_decisions(plan, plan_decisions(plan, entity));
	}
	word_causes(plan);
	apply_policies(plan, options);
}

void find_conflicts(struct plan *plan, const struct merge_options *options)
{
	veto_unsound_shapes(plan);
	discount_consequences(plan);
	drop_leftovers(plan);
	couple_facets(plan);
	find_collection_conflicts(plan);
	find_relation_conflicts(plan);
	find_cycle_conflicts(plan);
	if (!plan->two_way)
		find_deletion_conflicts(plan);
	/* A parent that is now tied to a deletion may go either way. */
	find_cycle_conflicts(plan);
	note_definitions(plan);
	note_combined_shapes(plan);
	hand_down_type_shapes(plan);
	make_conflicts(plan, options);
}
