/* Convex polygons in space, and cutting them with planes. Two points are a segment. */
#ifndef GEOMETRY_CONVEX_H
#define GEOMETRY_CONVEX_H

#include "base/arena.h"
#include "geometry/space.h"

struct convex {
	const struct vec *items;
	size_t count;
};

struct plane {
	struct vec point, normal; /* of length 1 */
};

static inline double plane_height(const struct plane *plane, struct vec point)
{
	return vec_dot(vec_sub(point, plane->point), plane->normal);
}

/* The mean of its corners. */
struct vec convex_middle(struct convex polygon);
/*
 * Stores the parts below and above the plane, and returns whether there are both. Corners within `margin` of
 * the plane count as on it.
 */
bool convex_split(struct convex parts[2], struct arena *arena, struct convex polygon,
                  const struct plane *plane, double margin);

#endif
