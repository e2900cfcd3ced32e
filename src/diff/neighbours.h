/*
 * Finds the likely cause of a new shape among the objects around it. A room takes the shape that its walls
 * leave, and a wall that of its joints and doors, but no file says so.
 */
#ifndef DIFF_NEIGHBOURS_H
#define DIFF_NEIGHBOURS_H

#include "compare/judge.h"

/* One thread at a time. It meshes nothing until it is asked for a cause. */
struct neighbours *neighbours_new(struct arena *arena, const struct view *old, const struct view *new);
/* Offers an object that came, went, moved or was reshaped. `id` is the caller's name for it. */
void neighbours_add(struct neighbours *neighbours, const uint32_t nodes[VERSIONS], uint32_t id);
/*
 * The id of the object that is or was where this one's body changed most, or NONE. It is always NONE if very
 * many were offered, since nearness then says little.
 */
uint32_t neighbours_find_cause(struct neighbours *neighbours, const uint32_t nodes[VERSIONS],
                               double tolerance);

#endif
