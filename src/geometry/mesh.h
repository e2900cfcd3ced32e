/* Building a mesh in a mesher's arena. A zeroed mesh is empty. */
#ifndef GEOMETRY_MESH_H
#define GEOMETRY_MESH_H

#include "geometry/convex.h"
#include "geometry/polyline.h"

uint32_t mesh_vertex(struct mesher *mesher, struct mesh *mesh, struct vec at);
/* Leaves out one without area. */
void mesh_triangle(struct mesher *mesher, struct mesh *mesh, uint32_t a, uint32_t b, uint32_t c,
                   float radius);
void mesh_convex(struct mesher *mesher, struct mesh *mesh, struct convex polygon, float radius);
void mesh_polyline(struct mesher *mesher, struct mesh *mesh, const struct polyline *line);
/* Turns the triangles if the transform mirrors. */
void mesh_append(struct mesher *mesher, struct mesh *mesh, const struct mesh *more,
                 const struct transform *transform);

/* Turns the triangles from `first` on over. */
void mesh_flip(struct mesh *mesh, size_t first);
/* Enclosed by the triangles from `first` on; negative if they face inwards. */
double mesh_volume(const struct mesh *mesh, size_t first);
void mesh_face_outwards(struct mesh *mesh, size_t first);
/* Around all its vertices. */
struct box mesh_box(const struct mesh *mesh);

static inline void mesh_corners(struct vec out[3], const struct mesh *mesh, size_t triangle)
{
	for (int i = 0; i < 3; i++)
		out[i] = mesh->vertices.items[mesh->triangles.items[triangle].corners[i]];
}

/* The radius of a surface that bends both ways. */
static inline float mesh_tighter(float a, float b)
{
	return a == 0 || (b != 0 && b < a) ? b : a;
}

/* A copy in `arena` that holds what struct mesh promises. NULL if the mesher has failed. */
const struct mesh *mesh_finish(struct arena *arena, struct mesher *mesher, const struct mesh *mesh);
/* Of a finished mesh. */
const struct mesh *mesh_copy(struct arena *arena, const struct mesh *mesh);
/* The triangles' area once they are transformed, and its middle before that. `transform` may be NULL. */
struct mass mesh_surface(const struct mesh *mesh, const struct transform *transform);

#endif
