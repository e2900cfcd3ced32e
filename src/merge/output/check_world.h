/* The part of the merge's check that looks at the world, and not at facets. */
#ifndef MERGE_OUTPUT_CHECK_WORLD_H
#define MERGE_OUTPUT_CHECK_WORLD_H

#include "merge/splice/splice.h"

/* Works out the planned places beforehand, so that the check need not bring the inputs' pages back. */
void check_world_prepare(const struct splice *splice);
/*
 * Works out each object's place from the result's own placements, and holds it against the plan. `nodes` has
 * each entity's node in `result`, or NONE. Returns what is wrong, in words, or NULL.
 */
const char *check_world(struct arena *arena, const struct splice *splice, const struct view *result,
                        const uint32_t *nodes);

#endif
