/* Triangulates flat faces, with holes. */
#ifndef GEOMETRY_POLYGON_H
#define GEOMETRY_POLYGON_H

#include "geometry/mesh.h"

/* Loops of a mesh's vertices. The largest is the outer one, and gives the face its sense. Reusable. */
struct polygon {
	ARRAY(uint32_t) vertices;
	ARRAY(size_t) loop_ends;
	ARRAY(struct flat_corner) corners; /* working memory */
};

void polygon_add(struct mesher *mesher, struct polygon *polygon, uint32_t vertex);
void polygon_end_loop(struct mesher *mesher, struct polygon *polygon, bool reversed);
/* Adds the stations to the mesh, and as a loop to the polygon. */
void polygon_add_loop(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh,
                      const struct polyline *loop);
/* Adds its triangles to the mesh, and empties it. */
void polygon_fill(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh);

#endif
