/*
 * A value that was merged field by field exists in no input, so the plan cannot ask any of them what it looks
 * like. A specimen is a tiny model that holds just that value, without its styles, to be meshed.
 */
#ifndef MERGE_WORLD_SPECIMEN_H
#define MERGE_WORLD_SPECIMEN_H

#include "merge/fields/fields.h"

/* Something to mesh: an instance of a side, or of a specimen. */
struct specimen {
	struct geometry *geometry;
	step_id id;
};

/* Of an instance's field, with ours' value wherever that is contested. `id` is NONE if it cannot be made. */
struct specimen specimen_of(struct arena *arena, const struct plan *plan, const struct field *field);

/* A definition that ours and theirs both have, as the field of an instance with the decided attributes. */
const struct field *specimen_definition(struct arena *arena, const struct plan *plan, uint32_t entity);

/* The shape that a representation's decision gives if the sides are combined, in the object's frame. */
const struct shape *specimen_shape(struct arena *arena, const struct plan *plan,
                                   const struct decision *decision);

#endif
