#include "model/referrers.h"

struct referrers {
	struct arena *arena;
	const struct model *model;
	/* Those that refer to instance i stand in `items` from first[i] up to first[i + 1]. */
	uint32_t *first;
	step_id *items;
	/* By instance: the number of the last climb that reached it. */
	uint32_t *reached;
	uint32_t climbs;
	id_list stack;
};

struct referrers *referrers_new(struct arena *arena, const struct model *model)
{
	struct referrers *referrers = ARENA_NEW(arena, struct referrers);

	*referrers = (struct referrers){ arena, model };
	return referrers;
}

/* Counts each reference in `ends`, and stores its source too if there are `items`. */
static void pass_references(uint32_t *ends, step_id *items, const struct model *model)
{
	const struct step_file *file = model->file;

	for (step_id id = 0; id < file->count; id++) {
		int subject = model->traits[step_class_of(file, id)].subject < 0
		                      ? -1
		                      : model_subject_position(model, id);

		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++) {
			if (file->refs[ref] == NONE || file->ref_positions[ref] == subject)
				continue;
			if (items)
				items[ends[file->refs[ref]]] = id;
			ends[file->refs[ref]]++;
		}
	}
}

static void build(struct referrers *referrers)
{
	size_t count = referrers->model->file->count;
	uint32_t *first = referrers->first = ARENA_ARRAY(referrers->arena, uint32_t, count + 2);

	pass_references(first + 2, NULL, referrers->model);
	for (size_t i = 2; i < count + 2; i++)
		first[i] += first[i - 1];
	referrers->items = ARENA_ARRAY(referrers->arena, step_id, first[count + 1]);
	pass_references(first + 1, referrers->items, referrers->model);
	referrers->reached = ARENA_ARRAY(referrers->arena, uint32_t, count);
}

struct step_ids referrers_of(struct referrers *referrers, step_id id)
{
	if (!referrers->first)
		build(referrers);
	const uint32_t *first = referrers->first + id;

	return (struct step_ids){ referrers->items + first[0], first[1] - first[0] };
}

static void reach(struct referrers *referrers, struct step_ids ids)
{
	ARRAY_EACH (id, ids) {
		if (*id == NONE || referrers->reached[*id] == referrers->climbs ||
		    model_role(referrers->model, *id) == ROLE_HISTORY)
			continue;
		referrers->reached[*id] = referrers->climbs;
		ARRAY_PUSH(referrers->arena, referrers->stack, *id);
	}
}

static void reach_users(struct referrers *referrers, step_id id)
{
	reach(referrers, referrers_of(referrers, id));
	reach(referrers, model_subjects(referrers->model, id));
}

void referrers_climb(struct referrers *referrers, struct step_ids start,
                     bool (*visit)(void *context, step_id user), void *context)
{
	if (!referrers->first)
		build(referrers);
	referrers->climbs++;
	ARRAY_EACH (id, start)
		reach_users(referrers, *id);
	while (referrers->stack.count) {
		step_id id = referrers->stack.items[--referrers->stack.count];

		if (visit(context, id))
			reach_users(referrers, id);
	}
}
