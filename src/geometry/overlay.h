/* Two shapes laid over each other, and whether every point of each is near the other. */
#ifndef GEOMETRY_OVERLAY_H
#define GEOMETRY_OVERLAY_H

#include "geometry/cover.h"

/* A point of one of two shapes that is near nothing of the other. The rest is valid only if it `exists`. */
struct witness {
	bool exists;
	int side;
	enum cover_kind kind;
	struct vec at;
};

/* Start one with its arena and shapes. What is found at one tolerance stays, so ask for the smallest first.
 */
struct overlay {
	struct arena *arena;
	const struct shape *shapes[2];
	struct cover covers[COVER_KINDS][2]; /* each pair is zeroed until first needed */
	/* The proof of the last difference, unless the boxes told it; and the simplex that it lies on. */
	struct witness witness;
	const struct simplex *culprit;
};

/* One for each shape. */
struct cover *overlay_covers(struct overlay *overlay, enum cover_kind kind);
/* Whether the shapes are small enough to be given covers. */
bool overlay_is_feasible(const struct overlay *overlay);

/* Compares the meshes as they are, with no allowance for curves or joints. */
enum shape_verdict overlay_compare(struct overlay *overlay, double tolerance);
/* Whether all triangles of one side are near the other shape. */
enum shape_verdict overlay_holds(struct overlay *overlay, int side, double tolerance);

#endif
