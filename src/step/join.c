#include "step/join.h"

#include "step/names.h"
#include "step/token.h"

#include <inttypes.h>

/* Where names are in no order, each misses the cache, so they are asked for this far ahead. */
#define AHEAD 32

static bool adopt_extras(struct reading *reading, struct class_extras *all, struct chunk *chunk)
{
	const uint32_t known = reading->classes.count;
	uint32_t *adopted = ARENA_ARRAY(chunk->arena, uint32_t, chunk->extras.list.count);

	for (size_t i = 0; i < chunk->extras.list.count; i++)
		adopted[i] = known + classes_add_extra(all, chunk->extras.list.items[i].name);
	if (known + all->list.count > STEP_MAX_CLASSES && reading->chunks.count > 1)
		return false;
	for (uint32_t i = 0; i < chunk->count; i++) {
		uint32_t class = (uint32_t)(chunk->places[i] % STEP_MAX_CLASSES);

		if (class >= known)
			chunk->places[i] = chunk->places[i] - class + adopted[class - known];
	}
	return true;
}

bool join_classes(struct reading *reading)
{
	struct class_extras all = { .by_name.arena = reading->arena };
	struct step_file *file = reading->file;
	const uint32_t known = reading->classes.count;

	ARRAY_EACH (chunk, reading->chunks)
		if (chunk->extras.list.count && !adopt_extras(reading, &all, chunk))
			return false;
	file->class_count = known + (uint32_t)all.list.count;
	file->classes = reading->dialect.classes;
	if (all.list.count == 0)
		return true;
	struct step_class *classes = ARENA_ARRAY(reading->arena, struct step_class, file->class_count);

	for (uint32_t i = 0; i < file->class_count; i++)
		classes[i] = i < known ? file->classes[i]
		                       : (struct step_class){ .name = all.list.items[i - known].name.start };
	file->classes = classes;
	return true;
}

/* Moves the chunk's slices down to follow the instances that the file has so far. */
static void close_gap(struct step_file *file, struct chunk *chunk)
{
	if (chunk->places == file->places + file->count)
		return;
	chunk->places =
	        memmove(file->places + file->count, chunk->places, chunk->count * sizeof *chunk->places);
	chunk->literals = memmove(file->literals + file->count, chunk->literals,
	                          chunk->count * sizeof *chunk->literals);
	chunk->first_ref = memmove(file->first_ref + file->count, chunk->first_ref,
	                           chunk->count * sizeof *chunk->first_ref);
}

struct naming {
	struct reading *reading;
	ARRAY(struct step_repeat) repeats;
	struct error *error;
};

static int add_repeat(struct naming *naming, step_id first, step_id again)
{
	const struct step_file *file = naming->reading->file;
	struct text source = step_source(file, again);

	if (!text_equal(step_source(file, first), source))
		return error_set(
		        naming->error,
		        "%s:%zu: #%" PRIu64
		        " is already defined at line %zu, with other content; was the file merged as text?",
		        file->path, step_line(file, step_offset(file, again)), step_name(file, again),
		        step_line(file, step_offset(file, first)));
	ARRAY_PUSH(naming->reading->arena, naming->repeats, (struct step_repeat){ first, source });
	return 0;
}

/* Goes on from the chunk's instance `kept`, leaving out those whose names are taken. */
static int drop_repeats(struct naming *naming, struct chunk *chunk, uint32_t kept)
{
	struct step_file *file = naming->reading->file;
	uint32_t kept_refs = chunk->first_ref[kept];

	for (uint32_t i = kept; i < chunk->count; i++) {
		step_id named =
		        names_intern(file->names, scan_full_name(chunk, chunk->names[i]), file->count + kept);
		uint32_t ref = chunk->first_ref[i],
		         end = i + 1 < chunk->count ? chunk->first_ref[i + 1] : chunk->ref_count;

		if (named != file->count + kept) {
			if (add_repeat(naming, named, file->count + i) < 0)
				return -1;
			continue;
		}
		chunk->places[kept] = chunk->places[i];
		chunk->literals[kept] = chunk->literals[i];
		chunk->first_ref[kept++] = kept_refs;
		for (; ref < end; ref++, kept_refs++) {
			chunk->ref_names[kept_refs] = chunk->ref_names[ref];
			chunk->ref_positions[kept_refs] = chunk->ref_positions[ref];
		}
	}
	chunk->count = kept;
	chunk->ref_count = kept_refs;
	return 0;
}

static int name_instances(struct naming *naming, struct chunk *chunk)
{
	struct step_names *names = naming->reading->file->names;
	step_id first = naming->reading->file->count;

	for (uint32_t i = 0, count = chunk->count; i < count; i++)
		if (names_intern(names, scan_full_name(chunk, chunk->names[i]), first + i) != first + i)
			return drop_repeats(naming, chunk, i);
	return 0;
}

int join_instances(struct reading *reading, struct error *error)
{
	struct naming naming = { .reading = reading, .error = error };
	struct step_file *file = reading->file;
	size_t count = 0;

	ARRAY_EACH (chunk, reading->chunks) {
		count += chunk->count;
		if (chunk->highest_name > file->highest_name)
			file->highest_name = chunk->highest_name;
	}
	file->names = names_new(reading->arena, count, file->highest_name);
	ARRAY_EACH (chunk, reading->chunks) {
		close_gap(file, chunk);
		if (name_instances(&naming, chunk) < 0)
			return -1;
		file->count += chunk->count;
	}
	file->repeats = naming.repeats.items;
	file->repeat_count = naming.repeats.count;
	return 0;
}

struct resolving {
	const struct reading *reading;
	uint32_t *first_refs; /* by chunk */
	bool *dangles;
};

static void resolve_chunk(void *context, size_t index, unsigned worker)
{
	const struct resolving *resolving = context;
	const struct step_file *file = resolving->reading->file;
	const struct chunk chunk = resolving->reading->chunks.items[index];
	const struct step_names names = *file->names;
	uint32_t first = resolving->first_refs[index];
	step_id *refs = file->refs + first;
	bool dangles = false;

	(void)worker;
	for (uint32_t i = 0; i < chunk.ref_count; i++) {
		if (i + AHEAD < chunk.ref_count && chunk.ref_names[i + AHEAD] < names.dense_count)
			__builtin_prefetch(&names.dense[chunk.ref_names[i + AHEAD]]);
		refs[i] = names_find(&names, scan_full_name(&chunk, chunk.ref_names[i]));
		dangles |= refs[i] == NONE;
	}
	for (uint32_t i = 0; i < chunk.count; i++)
		chunk.first_ref[i] += first;
	memcpy(file->ref_positions + first, chunk.ref_positions, chunk.ref_count);
	resolving->dangles[index] = dangles;
}

static void record_dangling(struct reading *reading, const struct chunk *chunk, uint32_t first)
{
	struct step_file *file = reading->file;

	for (uint32_t i = 0; i < chunk->count; i++) {
		step_id id = (step_id)(chunk->places - file->places) + i;

		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++) {
			if (file->refs[ref] != NONE)
				continue;
			uint64_t name = scan_full_name(chunk, chunk->ref_names[ref - first]);

			table_set(&file->names->dangling, table_key(name), id);
			if (name > file->highest_name)
				file->highest_name = name;
			if (file->dangling_count++ == 0)
				reading->first_dangling = (struct dangling){ id, name };
		}
	}
}

void join_references(struct reading *reading)
{
	struct step_file *file = reading->file;
	size_t count = reading->chunks.count;
	struct resolving resolving = { reading, ARENA_ARRAY(reading->scratch, uint32_t, count),
		                       ARENA_ARRAY(reading->scratch, bool, count) };
	uint32_t total = 0;

	for (size_t i = 0; i < count; i++) {
		resolving.first_refs[i] = total;
		total += reading->chunks.items[i].ref_count;
	}
	file->refs = ARENA_ARRAY(reading->arena, step_id, total);
	file->ref_positions = ARENA_ARRAY(reading->arena, uint8_t, total);
	file->first_ref[file->count] = total;
	runtime_parallel(reading->runtime, NULL, count, resolve_chunk, &resolving);
	for (size_t i = 0; i < count; i++)
		if (resolving.dangles[i])
			record_dangling(reading, &reading->chunks.items[i], resolving.first_refs[i]);
}

struct oddity join_oddity(const struct reading *reading, enum oddity_kind kind)
{
	struct oddity total = { 0 };

	ARRAY_EACH (chunk, reading->chunks) {
		if (total.count == 0)
			total.first = chunk->oddities[kind].first;
		total.count += chunk->oddities[kind].count;
	}
	return total;
}
