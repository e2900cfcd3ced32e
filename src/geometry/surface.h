/*
 * A curved surface, sampled as a grid of nodes and taken as bilinear between them. A place on it is (u, v,
 * 0), counted in cells. So one way of trimming serves every kind of surface.
 */
#ifndef GEOMETRY_SURFACE_H
#define GEOMETRY_SURFACE_H

#include "geometry/mesh.h"

struct surface {
	size_t counts[2]; /* of nodes along u and v: at least 2, or 0 if the mesher has failed */
	struct vec *nodes;
};

/* The boundary of a face: closed lines, with the face on their left as seen from outside. */
struct loops {
	struct polyline *items;
	size_t count, capacity;
	bool has_outer; /* one is known to enclose the face, whichever way it runs */
};

struct surface surface_new(struct mesher *mesher, size_t along_u, size_t along_v);
/* An endless surface is made large enough to hold the boundary. */
struct surface surface_read(struct mesher *mesher, step_id id, const struct loops *boundary);

static inline struct vec *surface_node(const struct surface *surface, size_t u, size_t v)
{
	return &surface->nodes[u * surface->counts[1] + v];
}

/* The radius of the circle through three points; 0 if they lie on a line. */
float surface_bend(struct vec a, struct vec b, struct vec c);
/* The farthest that two triangles stray from the cell that they stand for. */
double surface_twist(const struct surface *surface);

/* Adds the part within the loops, or all of it if there are none. It faces along du × dv if `same_sense`. */
void surface_fill(struct mesher *mesher, struct mesh *mesh, const struct surface *surface,
                  const struct loops *boundary, bool same_sense);

#endif
