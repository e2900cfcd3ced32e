#include "compact/check.h"

#include "model/faults.h"

enum { MOST_EXAMPLES = 5 };

struct check_findings {
	uint64_t instances, redundant;
	savings classes;
	fault_list faults;
	struct digest *keys; /* by fault: what it is known by from one version to the next */
};

/* Instance names mean nothing, so other faults are known only by their kind, class and attribute. */
static struct digest fault_key(const struct model *model, const struct fault *fault)
{
	if (fault->kind == FAULT_REPEATED_GUID)
		return digest_of_text(model_guid(model, fault->instance));
	/* Which member of a cycle is named depends on the order of the file. */
	if (fault->kind == FAULT_CYCLE)
		return digest_of_number(fault->attribute);
	return digest_chain(digest_of_text(text_of(model_class_name(model, fault->instance))),
	                    digest_of_number((uint64_t)fault->kind << 32 | fault->attribute));
}

struct check_findings *check_examine(struct arena *arena, const struct model *model)
{
	struct check_findings *findings = ARENA_NEW(arena, struct check_findings);
	struct arena *scratch = arena_new(arena);
	struct folding folding = fold_model(scratch, model, &(struct fold_options){ 0 });

	findings->instances = model->file->count;
	findings->redundant = folding.removed;
	findings->classes = compact_savings_by_class(arena, &folding);
	arena_free(scratch);
	findings->faults = faults_of_identity(arena, model);
	findings->keys = ARENA_ARRAY(arena, struct digest, findings->faults.count);
	for (size_t i = 0; i < findings->faults.count; i++)
		findings->keys[i] = fault_key(model, &findings->faults.items[i]);
	return findings;
}

static double redundancy(const struct check_findings *findings)
{
	return findings->instances < CHECK_LEAST_INSTANCES
	               ? 0
	               : compact_percent(findings->redundant, findings->instances);
}

bool check_needs_old(const struct check_findings *new, struct check_limits limits)
{
	return new->faults.count || redundancy(new) > limits.redundancy || redundancy(new) > limits.growth;
}

static void judge_redundancy(struct check *check, const struct check_findings *new,
                             const struct check_findings *old)
{
	double now = redundancy(new), before = old ? compact_percent(old->redundant, old->instances) : 0;

	check->problems[PROBLEM_REDUNDANCY].count = now > check->limits.redundancy && now > before;
	check->problems[PROBLEM_GROWTH].count = old && now - before > check->limits.growth;
}

static enum problem_kind problem_of(const struct fault *fault)
{
	if (fault->kind == FAULT_CYCLE)
		return PROBLEM_CYCLE;
	if (fault->kind == FAULT_SURPLUS_VALUES)
		return PROBLEM_SURPLUS_VALUES;
	return fault->kind == FAULT_REPEATED_GUID ? PROBLEM_REPEATED_GUID : PROBLEM_DANGLING_REFERENCE;
}

static void judge_faults(struct check *check, struct arena *arena, const struct model *model,
                         const struct check_findings *new, const struct check_findings *old)
{
	struct table excused = { .arena = arena_new(arena) }; /* how many of each key are still to be met */

	for (size_t i = 0; old && i < old->faults.count; i++)
		table_set(&excused, old->keys[i], table_intern(&excused, old->keys[i], 0) + 1);
	for (size_t i = 0; i < new->faults.count; i++) {
		const struct fault *fault = &new->faults.items[i];
		struct problem *problem = &check->problems[problem_of(fault)];
		uint32_t left = table_get(&excused, new->keys[i]);

		if (left != NONE && left > 0)
			table_set(&excused, new->keys[i], left - 1);
		else if (problem->count++ < MOST_EXAMPLES)
			ARRAY_PUSH(arena, problem->examples, fault_describe(arena, model, fault));
	}
	arena_free(excused.arena);
}

void check_judge(struct check *check, struct arena *arena, const struct model *model,
                 const struct check_findings *new, const struct check_findings *old)
{
	check->instances = new->instances;
	check->redundant = new->redundant;
	check->classes = new->classes;
	check->compared = old != NULL;
	check->old_instances = old ? old->instances : 0;
	check->old_redundant = old ? old->redundant : 0;
	judge_redundancy(check, new, old);
	judge_faults(check, arena, model, new, old);
}

void check_unreadable(struct check *check, struct arena *arena, const struct error *cause)
{
	struct problem *problem = &check->problems[PROBLEM_UNREADABLE];

	problem->count = 1;
	ARRAY_PUSH(arena, problem->examples, arena_string(arena, text_of(cause->message)));
}

bool check_passed(const struct check *check)
{
	for (int kind = 0; kind < PROBLEM_KINDS; kind++)
		if (check->problems[kind].count)
			return false;
	return true;
}
