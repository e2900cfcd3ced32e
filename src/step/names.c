#include "step/names.h"

/* Up to here, an array takes no more memory than a hash table. */
#define NAMES_PER_INSTANCE 12
#define ALWAYS_DENSE 1024

struct step_names *names_new(struct arena *arena, size_t count, uint64_t highest)
{
	struct step_names *names = ARENA_NEW(arena, struct step_names);

	names->sparse.arena = names->dangling.arena = arena;
	if (highest <= ALWAYS_DENSE + (uint64_t)count * NAMES_PER_INSTANCE) {
		names->dense_count = highest + 1;
		names->dense = ARENA_ARRAY(arena, uint32_t, (size_t)names->dense_count);
	} else {
		table_reserve(&names->sparse, count);
	}
	return names;
}

step_id step_find(const struct step_file *file, uint64_t name)
{
	step_id id = names_find(file->names, name);

	/* A copy of the file may have been cut down to fewer instances. */
	return id < file->count ? id : NONE;
}

bool step_name_taken(const struct step_file *file, uint64_t name)
{
	return step_find(file, name) != NONE || table_get(&file->names->dangling, table_key(name)) != NONE;
}
