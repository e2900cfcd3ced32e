/* From instance names to instances. */
#ifndef STEP_NAMES_H
#define STEP_NAMES_H

#include "step/file.h"

struct step_names {
	/* By name, inverted so that zero is NONE. Sparse names go to the table instead. */
	uint32_t *dense;
	uint64_t dense_count;
	struct table sparse;
	struct table dangling; /* the names that references to nothing use */
};

/* With room for `count` names up to `highest`. */
struct step_names *names_new(struct arena *arena, size_t count, uint64_t highest);

/* Gives the name to `id` unless an instance has it, and returns the one that has it now. */
static inline step_id names_intern(struct step_names *names, uint64_t name, step_id id)
{
	if (name >= names->dense_count)
		return table_intern(&names->sparse, table_key(name), id);
	if (!names->dense[name])
		names->dense[name] = ~id;
	return ~names->dense[name];
}

static inline step_id names_find(const struct step_names *names, uint64_t name)
{
	return name < names->dense_count ? ~names->dense[name] : table_get(&names->sparse, table_key(name));
}

#endif
