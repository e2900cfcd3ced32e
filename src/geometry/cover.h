/* Whether every point of a triangle or a segment lies near a set of others. */
#ifndef GEOMETRY_COVER_H
#define GEOMETRY_COVER_H

#include "geometry/box_index.h"
#include "geometry/shape.h"

/* A triangle, or a segment whose last two corners are one. */
struct simplex {
	struct vec corners[3];
	struct vec normal; /* of length 1, or 0 if it has no area */
	float radius;
};

/* A shape's triangles, or its segments, in their places. */
struct cover {
	ARRAY(struct simplex) simplices;
	struct box_index *index;
	const struct simplex *latest; /* found, if any */
	struct arena *scratch;
	size_t work;
};

struct cover cover_of_surfaces(struct arena *arena, const struct shape *shape);
struct cover cover_of_curves(struct arena *arena, const struct shape *shape);

double simplex_distance(const struct simplex *simplex, struct vec point);

/* The simplex that is nearest to a point, or as good as; NULL if none is within `reach`. */
const struct simplex *cover_nearest(struct cover *cover, struct vec point, double reach);
/* Unknown once the cover has done its share of work. */
enum shape_verdict cover_holds(struct cover *cover, const struct simplex *simplex, double tolerance);
bool cover_is_spent(const struct cover *cover);

#endif
