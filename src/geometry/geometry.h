/* Where a model's objects are and what they look like, worked out on demand. */
#ifndef GEOMETRY_GEOMETRY_H
#define GEOMETRY_GEOMETRY_H

#include "geometry/shape.h"
#include "model/model.h"

/* How far a mesh strays from a curved surface, unless the surface is huge. */
#define GEOMETRY_CHORD_ERROR 0.001

/* Remembers placements and shared meshes. One thread at a time uses it; it is cheap to make one for each. */
struct geometry;

/* It lives in an arena of its own under `arena`, so any thread may call this. */
struct geometry *geometry_new(struct arena *arena, const struct model *model);

/*
 * Placements. Each returns false where the place is unknown (a cycle, a missing reference, a curve that
 * cannot be evaluated). It then leaves the identity for that part, which says nothing of where the object is.
 */

/* Of an IfcPlacement in two or three dimensions. NONE is the identity. */
bool geometry_axes(struct transform *out, struct geometry *geometry, step_id axis_placement);
/* From the frame of an IfcObjectPlacement to the world. NONE is the identity. */
bool geometry_placement(struct transform *out, struct geometry *geometry, step_id placement);
/* From its frame to that of geometry_placement_parent(). */
bool geometry_placement_step(struct transform *out, struct geometry *geometry, step_id placement);
/* The placement that it is relative to, which for a grid placement is the grid's; NONE for the world. */
step_id geometry_placement_parent(struct geometry *geometry, step_id placement);

/*
 * Shapes. They live in `arena` and borrow from `geometry`, which keeps only the meshes that are shared. None
 * is NULL: where there is nothing to show, the shape has no parts.
 */

/*
 * Of a shape representation, a representation map, a single item, a profile or a connection geometry, in the
 * frame of the object that has it.
 */
const struct shape *geometry_shape(struct arena *arena, struct geometry *geometry, step_id id);

/* The representation that stands for a product's body, or NONE. */
step_id geometry_body_representation(struct geometry *geometry, step_id product);

enum geometry_openings { GEOMETRY_UNCUT, GEOMETRY_CUT };

/* Of a product's body, in the world. */
const struct shape *geometry_body(struct arena *arena, struct geometry *geometry, step_id product,
                                  enum geometry_openings openings);

/* A product whose openings are to be cut from a shape, which may be of another version of the model. */
struct geometry_host {
	struct geometry *geometry;
	step_id product;
};

/* Its openings' bodies, in its own frame. They cannot be meshed again more finely. */
struct shape geometry_openings(struct arena *arena, struct geometry_host host);
/* Like geometry_shape(), for a shape that is drawn in the host's frame. */
const struct shape *geometry_shape_cut(struct arena *arena, struct geometry *geometry, step_id id,
                                       struct geometry_host host);

#endif
