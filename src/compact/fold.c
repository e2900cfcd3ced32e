/*
 * Instances with equal digests are proposed for folding, and each proposal is then examined. An instance
 * that is refused gets a digest of its own, which also parts all that refer to it, and the round is repeated.
 * Once nothing is refused, each group is equal by content, cycles included.
 */
#include "compact/equals.h"
#include "compact/fold_rules.h"
#include "model/digests.h"
#include "step/rewrite.h"

enum { INSTANCES_PER_TASK = 1 << 14, OUTSIZE_FACTOR = 16, OUTSIZE_MARGIN = 4096 };
/* Real models take one or two. After so many, only instances that depend on no other are folded. */
enum { MOST_ROUNDS = 16 };

struct folder {
	struct arena *arena;
	const struct model *model;
	bool sound;
	struct digests *digests;
	bool *pinned;
	struct folding folding;
	step_id *kept_before; /* by the last round; NULL in the first */
	fold_list *refused;   /* by task */
	size_t tasks;
};

static void pin(struct folder *folder, step_id id)
{
	folder->pinned[id] = true;
	digests_pin(folder->digests, id, (struct digest){ table_key(id).low, table_key(~(uint64_t)id).low });
}

static step_id end_of_task(const struct folder *folder, size_t task)
{
	return task + 1 < folder->tasks ? (step_id)((task + 1) * INSTANCES_PER_TASK)
	                                : folder->model->file->count;
}

/* A subject's digest covers its attachments; theirs are to cover the subject, so that both fold together. */
static void tie_attachments(void *context, size_t task, unsigned worker)
{
	const struct folder *folder = context;
	const struct model *model = folder->model;
	struct digest *of = folder->digests->of;

	(void)worker;
	for (step_id id = (step_id)(task * INSTANCES_PER_TASK), end = end_of_task(folder, task); id < end;
	     id++) {
		if (folder->pinned[id] || model->traits[model_class(model, id)].subject < 0)
			continue;
		struct step_ids subjects = model_subjects(model, id);

		ARRAY_EACH (subject, subjects)
			of[id] = digest_chain(of[id], digests_get(folder->digests, *subject));
	}
}

static void propose(struct folder *folder)
{
	const struct model *model = folder->model;

	digests_compute(folder->digests);
	if (folder->sound)
		runtime_parallel(model->runtime, NULL, folder->tasks, tie_attachments, folder);
	equals_find_first(folder->folding.kept, folder->arena, model->runtime, folder->digests->of,
	                  folder->pinned, model->file->count);
}

static bool is_confirmed(struct arena *scratch, const struct folder *folder, step_id id, step_id kept)
{
	const struct model *model = folder->model;
	bool known_alike = folder->kept_before && folder->kept_before[id] == kept;

	return fold_same_values(scratch, &folder->folding, id, kept, known_alike) &&
	       (!folder->sound || fold_same_members(scratch, &folder->folding, model_attachments(model, id),
	                                            model_attachments(model, kept)));
}

static size_t weight(const struct model *model, step_id id)
{
	return rewrite_line(model->file, id).length + model_attachments(model, id).count;
}

/* Comments or repeats can make one instance far longer than its equals, and each of them would read it. */
static bool is_outsize(const struct model *model, step_id kept, step_id id)
{
	return weight(model, kept) > OUTSIZE_FACTOR * weight(model, id) + OUTSIZE_MARGIN;
}

static void examine(void *context, size_t task, unsigned worker)
{
	struct folder *folder = context;
	struct arena *arena = arena_new(folder->arena), *scratch = arena_new(arena);
	fold_list refused = { 0 };

	(void)worker;
	for (step_id id = (step_id)(task * INSTANCES_PER_TASK), end = end_of_task(folder, task); id < end;
	     id++) {
		step_id kept = folder->folding.kept[id];

		if (kept != id && is_outsize(folder->model, kept, id))
			ARRAY_PUSH(arena, refused, kept);
		else if (kept != id && !is_confirmed(scratch, folder, id, kept))
			ARRAY_PUSH(arena, refused, id);
		/* Later rounds only part groups, so no more members collide. */
		if (folder->sound && !folder->kept_before)
			fold_rules_find_collisions(&refused, arena, scratch, &folder->folding, id);
		if (id % 64 == 0)
			arena_clear(scratch);
	}
	arena_free(scratch);
	folder->refused[task] = refused;
}

/* Returns how many it refused. */
static size_t fold_once(struct folder *folder)
{
	size_t refused = 0;

	propose(folder);
	runtime_parallel(folder->model->runtime, "Comparing", folder->tasks, examine, folder);
	for (size_t task = 0; task < folder->tasks; task++) {
		refused += folder->refused[task].count;
		ARRAY_EACH (id, folder->refused[task]) {
			pin(folder, *id);
			folder->folding.kept[*id] = *id;
		}
	}
	return refused;
}

/* What has no equal now will find none later, so the next round need not look at it. */
static void prepare_next_round(struct folder *folder)
{
	uint32_t count = folder->model->file->count;
	const step_id *kept = folder->folding.kept;
	bool *has_equal = ARENA_ARRAY(folder->arena, bool, count);

	for (step_id id = 0; id < count; id++)
		has_equal[kept[id]] |= kept[id] != id;
	for (step_id id = 0; id < count; id++)
		if (kept[id] == id && !has_equal[id] && !folder->pinned[id])
			pin(folder, id);
	arena_release(has_equal, count);
	if (!folder->kept_before)
		folder->kept_before = ARENA_ARRAY(folder->arena, step_id, count);
	memcpy(folder->kept_before, kept, count * sizeof *kept);
}

static void pin_dependent(struct folder *folder)
{
	const struct model *model = folder->model;

	for (step_id id = 0; id < model->file->count; id++)
		if (step_refs(model->file, id).count || model_attachments(model, id).count)
			pin(folder, id);
}

struct folding fold_model(struct arena *arena, const struct model *model, const struct fold_options *options)
{
	uint32_t count = model->file->count;
	struct folder folder = {
		.arena = arena_new(arena),
		.model = model,
		.sound = !options->aggressive,
		.folding = { .model = model, .kept = ARENA_ARRAY(arena, step_id, count) },
		.tasks = count / INSTANCES_PER_TASK + 1,
	};

	folder.refused = ARENA_ARRAY(folder.arena, fold_list, folder.tasks);
	folder.digests = digests_new(folder.arena, model,
	                             folder.sound ? DIGESTS_WITH_ATTACHMENTS : DIGESTS_AS_WRITTEN);
	folder.pinned = fold_rules_pinned(folder.arena, model, options);
	for (step_id id = 0; id < count; id++)
		if (folder.pinned[id])
			pin(&folder, id);
	for (int round = 1; fold_once(&folder); round++) {
		prepare_next_round(&folder);
		if (round == MOST_ROUNDS)
			pin_dependent(&folder);
	}
	for (step_id id = 0; id < count; id++)
		folder.folding.removed += folder.folding.kept[id] != id;
	arena_free(folder.arena);
	return folder.folding;
}
