/* The faults that are looked for in the whole model. */
#include "model/faults.h"

enum { INSTANCES_PER_TASK = 1 << 16, SIEVE_BITS_PER_GUID = 32 };

struct rooted {
	uint32_t hash;
	step_id instance;
};

typedef ARRAY(struct rooted) rooted_list;

struct census {
	const struct model *model;
	struct arena *arena;
	rooted_list *by_task;
	size_t tasks;
};

static void find_dangling(fault_list *out, struct arena *arena, const struct model *model)
{
	const struct step_file *file = model->file;

	for (step_id id = 0; id < file->count; id++) {
		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++) {
			if (file->refs[ref] != NONE)
				continue;
			const struct schema_attribute *attribute =
			        model_attribute(model, id, file->ref_positions[ref]);

			ARRAY_PUSH(arena, *out,
			           (struct fault){ FAULT_DANGLING_REFERENCE, attribute ? attribute->name : 0,
			                           id });
		}
	}
}

static void hash_guids(void *context, size_t task, unsigned worker)
{
	const struct census *census = context;
	const struct model *model = census->model;
	struct arena *arena = arena_new(census->arena);
	size_t end = (task + 1) * INSTANCES_PER_TASK;
	rooted_list found = { 0 };

	(void)worker;
	for (size_t id = task * INSTANCES_PER_TASK; id < end && id < model->file->count; id++)
		if (model->traits[step_class_of(model->file, (step_id)id)].rooted)
			ARRAY_PUSH(arena, found, (struct rooted){ .instance = (step_id)id });
	ARRAY_EACH (rooted, found)
		rooted->hash = (uint32_t)digest_of_text(model_guid(model, rooted->instance)).low;
	census->by_task[task] = found;
}

/* A bit for each hash, modulo `bits`, that comes up twice. It fits the cache where a table would not. */
static const uint8_t *sieve(const struct census *census, size_t bits)
{
	uint8_t *once = ARENA_ARRAY(census->arena, uint8_t, bits / 8);
	uint8_t *twice = ARENA_ARRAY(census->arena, uint8_t, bits / 8);

	for (size_t task = 0; task < census->tasks; task++) {
		ARRAY_EACH (rooted, census->by_task[task]) {
			size_t bit = rooted->hash & (bits - 1);

			twice[bit / 8] |= once[bit / 8] & 1U << bit % 8;
			once[bit / 8] |= 1U << bit % 8;
		}
	}
	return twice;
}

static void find_repeated_guids(fault_list *out, struct arena *arena, const struct model *model)
{
	size_t tasks = model->file->count / INSTANCES_PER_TASK + 1, total = 0, bits = 8;
	struct arena *scratch = arena_new(arena);
	struct census census = { model, scratch, ARENA_ARRAY(scratch, rooted_list, tasks), tasks };
	struct table seen = { .arena = scratch };

	runtime_parallel(model->runtime, NULL, tasks, hash_guids, &census);
	for (size_t task = 0; task < tasks; task++)
		total += census.by_task[task].count;
	while (bits / SIEVE_BITS_PER_GUID < total)
		bits *= 2;
	const uint8_t *suspects = sieve(&census, bits);

	for (size_t task = 0; task < tasks; task++) {
		ARRAY_EACH (rooted, census.by_task[task]) {
			size_t bit = rooted->hash & (bits - 1);
			step_id id = rooted->instance;

			if (!(suspects[bit / 8] >> bit % 8 & 1))
				continue;
			struct text guid = model_guid(model, id);

			if (guid.length && table_intern(&seen, digest_of_text(guid), id) != id)
				ARRAY_PUSH(arena, *out,
				           (struct fault){ FAULT_REPEATED_GUID, Attr_GlobalId, id });
		}
	}
	arena_free(scratch);
}

fault_list faults_of_identity(struct arena *arena, const struct model *model)
{
	fault_list faults = { 0 };

	if (model->file->dangling_count)
		find_dangling(&faults, arena, model);
	find_repeated_guids(&faults, arena, model);
	faults_add_cycles(&faults, arena, model);
	ARRAY_EACH (id, model->file->overfull)
		ARRAY_PUSH(arena, faults, (struct fault){ FAULT_SURPLUS_VALUES, IFC_NO_ATTRIBUTE, *id });
	return faults;
}
