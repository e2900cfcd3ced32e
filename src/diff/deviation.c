#include "diff/deviation.h"

#include "geometry/cover.h"

#define MOST_SAMPLED 400
#define MOST_SIMPLICES 200000
/* In metres. Distances and coordinates this close are a tie. */
#define TIE 1e-6

/* Breaks ties, so that the order of the triangles does not decide. */
static bool comes_first(struct vec a, struct vec b)
{
	if (fabs(a.z - b.z) > TIE)
		return a.z < b.z;
	return fabs(a.x - b.x) > TIE ? a.x < b.x : a.y < b.y;
}

static void try_point(struct deviation *found, struct cover *other, struct vec point, double reach)
{
	/* Most points are no farther off than the farthest so far, which a short search shows. */
	if (cover_reaches(other, point, greater(found->distance - TIE, TIE)))
		return;

	const struct simplex *nearest = cover_nearest(other, point, reach);
	double distance = nearest ? simplex_distance(nearest, point) : 0;

	if (distance > found->distance + TIE || (nearest && comes_first(point, found->point)))
		*found = (struct deviation){ point, distance };
}

/* The corners of a hole lie on the face that it was cut into, so the middles of edges count too. */
static void try_cover(struct deviation *found, const struct cover *own, struct cover *other, double reach)
{
	size_t stride = own->simplices.count / MOST_SAMPLED + 1;

	for (size_t i = 0; i < own->simplices.count && other->simplices.count; i += stride) {
		const struct vec *corners = own->simplices.items[i].corners;

		/* Where only coordinates have changed, a triangle keeps its number. */
		if (own->simplices.count == other->simplices.count)
			other->latest = &other->simplices.items[i];
		for (int k = 0; k < 3; k++) {
			try_point(found, other, corners[k], reach);
			try_point(found, other, vec_between(corners[k], corners[(k + 1) % 3], 0.5), reach);
		}
	}
}

struct deviation deviation_between(struct arena *arena, const struct shape *a, const struct shape *b)
{
	struct deviation found = { 0 };
	bool has_surfaces = a->triangle_count && b->triangle_count;

	if (a->triangle_count + a->segment_count + b->triangle_count + b->segment_count > MOST_SIMPLICES)
		return found;

	struct arena *scratch = arena_new(arena);
	enum cover_kind kind = has_surfaces ? COVER_SURFACES : COVER_CURVES;
	struct cover of_a = cover_new(scratch, a, kind, 0), of_b = cover_new(scratch, b, kind, 0);
	double reach = vec_length(box_size(a->box)) + vec_length(box_size(b->box)) +
	               box_difference(a->box, b->box) * 2;

	try_cover(&found, &of_a, &of_b, reach);
	try_cover(&found, &of_b, &of_a, reach);
	arena_free(scratch);
	return found;
}
