/* Turning the groups of disputes into conflicts in the model's words, and applying the policies to them. */
#include "diff/versions.h"
#include "merge/plan/plan.h"

static void word_values(const char **out, const struct plan *plan, const struct facet *const *facets)
{
	struct facet_version versions[SIDES];

	for (enum side side = BASE; side < SIDES; side++)
		versions[side] = (struct facet_version){ plan->views[side], facets[side] };
	describe_versions(out, plan->arena, versions, SIDES, plan->tolerance);
}

static void word_edit(struct conflict *conflict, const struct plan *plan, const struct decision *decision)
{
	conflict->facet_kind = decision_facet(decision)->kind;
	conflict->facet = plan_facet_name(plan, decision);
	memcpy((void *)conflict->facets, (const void *)decision->facets, sizeof conflict->facets);
	word_values(conflict->values, plan, decision->facets);
	conflict->allows_both =
	        conflict->kind == CONFLICT_EDITED && (decision->blend || decision->is_kept_by_both);
}

/* What the side that kept the entity did that clashes with its deletion. */
static const char *word_clash(const struct plan *plan, const struct dispute *dispute, enum side keeper)
{
	if (dispute->decision == NONE)
		return "changed";
	const struct decision *decision = &plan->decisions.items[dispute->decision];
	const struct entity *user = &plan->entities.items[decision->entity];
	const char *values[SIDES];

	if (dispute->kind == CONFLICT_DELETED) {
		word_values(values, plan, decision->facets);
		return arena_format(plan->arena, "changed %s: %s", plan_facet_name(plan, decision),
		                    values[keeper]);
	}
	return arena_format(plan->arena, "%s %s, which refers to it (%s)",
	                    user->nodes[BASE] == NONE ? "added" : "changed", plan_describe(plan, user).title,
	                    plan_facet_name(plan, decision));
}

static struct conflict word_conflict(const struct plan *plan, const struct dispute *dispute)
{
	const struct entity *entity = &plan->entities.items[dispute->entity];
	struct conflict conflict = { .kind = dispute->kind, .about = plan_describe(plan, entity) };
	enum side keeper = entity_side(entity);

	if (dispute->wording)
		return *dispute->wording;
	if (dispute->kind == CONFLICT_EDITED || dispute->kind == CONFLICT_CYCLE) {
		word_edit(&conflict, plan, &plan->decisions.items[dispute->decision]);
		return conflict;
	}
	conflict.facet_kind = FACET_OTHER;
	conflict.facet = "deletion";
	conflict.values[BASE] = "present";
	conflict.values[keeper] = word_clash(plan, dispute, keeper);
	conflict.values[other_side(keeper)] = "deleted";
	return conflict;
}

static void add_involved(struct plan *plan, struct conflict *conflict, struct merge_node about)
{
	const struct merge_node *last = conflict->involved.count
	                                        ? &conflict->involved.items[conflict->involved.count - 1]
	                                        : &conflict->about;

	if (memcmp(about.nodes, last->nodes, sizeof about.nodes) != 0 &&
	    memcmp(about.nodes, conflict->about.nodes, sizeof about.nodes) != 0)
		ARRAY_PUSH(plan->arena, conflict->involved, about);
}

static void list_entity(struct plan *plan, struct conflict *conflict, const struct entity *entity)
{
	struct merge_node about = plan_describe(plan, entity);
	enum side side = entity_side(entity);
	bool added = entity->nodes[BASE] == NONE;
	const char *words =
	        arena_format(plan->arena, "%s, %s by %s", about.title, added ? "added" : "deleted",
	                     side_name(added ? side : other_side(side)));

	if (memcmp(about.nodes, conflict->about.nodes, sizeof about.nodes) == 0)
		return;
	ARRAY_PUSH(plan->arena, conflict->dependents, words);
	add_involved(plan, conflict, about);
}

static void list_decision(struct plan *plan, struct conflict *conflict, const struct decision *decision)
{
	if (decision->facets[OURS] == conflict->facets[OURS] &&
	    decision->facets[THEIRS] == conflict->facets[THEIRS])
		return;
	struct merge_node about = plan_describe(plan, &plan->entities.items[decision->entity]);
	const char *words =
	        arena_format(plan->arena, "%s of %s%s", plan_facet_name(plan, decision), about.title,
	                     decision->is_dropped_by_both ? ", which \"both\" drops as untrue" : "");

	ARRAY_PUSH(plan->arena, conflict->dependents, words);
	add_involved(plan, conflict, about);
	conflict->allows_both &= decision->is_kept_by_both;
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
		     plan_is(plan, &plan->entities.items[dispute->entity], policy->class)))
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
		ARRAY_PUSH(plan->arena, plan->merge->conflicts,
		           word_conflict(plan, &disputes[(uint32_t)*group]));
	}
	for (uint32_t i = 0; i < plan->disputes.count; i++)
		disputes[i].conflict = disputes[plan_dispute_group(plan, i)].conflict;
}

static struct conflict *conflict_of(const struct plan *plan, uint32_t dispute)
{
	return &plan->merge->conflicts.items[plan->disputes.items[dispute].conflict];
}

static void make_conflicts(struct plan *plan, const struct merge_options *options)
{
	number_conflicts(plan);
	ARRAY_EACH (entity, plan->entities) {
		struct decisions decisions = plan_decisions(plan, entity);

		if (entity->dispute != NONE)
			list_entity(plan, conflict_of(plan, entity->dispute), entity);
		ARRAY_EACH (decision, decisions)
			if (decision->dispute != NONE)
				list_decision(plan, conflict_of(plan, decision->dispute), decision);
	}
	apply_policies(plan, options);
}

void find_conflicts(struct plan *plan, const struct merge_options *options)
{
	couple_facets(plan);
	find_relation_conflicts(plan);
	find_cycle_conflicts(plan);
	if (!plan->two_way)
		find_deletion_conflicts(plan);
	type_maps_find_successors(plan);
	make_conflicts(plan, options);
}
