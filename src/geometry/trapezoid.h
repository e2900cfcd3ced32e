/*
 * Divides a region of the plane into trapezoids with vertical sides. The region is what lies above an odd
 * number of the edges given, so they may come in any order and direction, and may touch.
 */
#ifndef GEOMETRY_TRAPEZOID_H
#define GEOMETRY_TRAPEZOID_H

#include "geometry/mesher.h"

struct outline_edge {
	double x[2], y[2];
	uint32_t ends[2]; /* for the caller */
};

struct outline {
	struct outline_edge *items;
	size_t count, capacity;
};

struct trapezoid {
	const struct outline_edge *lower, *upper;
	double x[2];
};

struct trapezoids {
	struct trapezoid *items;
	size_t count, capacity;
};

/* How far along the edge `x` lies: exactly 0 and 1 at its ends. */
static inline double outline_share(const struct outline_edge *edge, double x)
{
	return (x - edge->x[0]) / (edge->x[1] - edge->x[0]);
}

static inline double outline_y(const struct outline_edge *edge, double x)
{
	return edge->y[0] + (edge->y[1] - edge->y[0]) * outline_share(edge, x);
}

void outline_add(struct mesher *mesher, struct outline *outline, struct outline_edge edge);
struct trapezoids outline_divide(struct mesher *mesher, struct outline *outline);

#endif
