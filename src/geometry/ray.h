/*
 * A point is inside a surface if a ray from it crosses the surface an odd number of times. The best of three
 * rays decides, in case one slips through a crack.
 */
#ifndef GEOMETRY_RAY_H
#define GEOMETRY_RAY_H

#include "geometry/space.h"

#define RAYS 3

/* No building has edges along these. */
static inline struct vec ray_direction(int which)
{
	static const struct vec directions[RAYS] = { { 0.5377, 0.3192, 0.7803 },
		                                     { -0.7411, 0.5929, -0.3151 },
		                                     { 0.2713, -0.8467, -0.4577 } };

	return directions[which];
}

static inline bool ray_crosses(struct vec origin, struct vec direction, const struct vec corners[3])
{
	struct vec a = vec_sub(corners[0], origin), b = vec_sub(corners[1], origin),
	           c = vec_sub(corners[2], origin);
	double ahead = vec_dot(a, vec_normal(a, b, c));

	return vec_dot(vec_cross(a, b), direction) * ahead > 0 &&
	       vec_dot(vec_cross(b, c), direction) * ahead > 0 &&
	       vec_dot(vec_cross(c, a), direction) * ahead > 0;
}

#endif
