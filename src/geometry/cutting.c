#include "geometry/cutting.h"

#include "geometry/compare.h"

#define MOST_SAMPLES 32

static bool is_near_an_opening(const struct shape *openings, struct vec point, double reach)
{
	ARRAY_EACH (part, openings->parts)
		if (box_distance(box_transformed(part->mesh->box, &part->transform), point) <= reach)
			return true;
	return false;
}

/* The samples are corners, since the middle of a face may lie on a joint that the other shape lacks. */
static bool has_stray_corner(const struct cover *own, struct cover *other, const struct shape *openings,
                             double reach)
{
	for (size_t i = 0; i < own->simplices.count; i += own->simplices.count / MOST_SAMPLES + 1) {
		struct vec corner = own->simplices.items[i].corners[i % 3];

		if (!is_near_an_opening(openings, corner, reach) && !cover_reaches(other, corner, reach))
			return true;
	}
	return false;
}

bool cutting_may_equate(struct arena *arena, const struct shape *const shapes[2],
                        const struct shape *openings, double tolerance)
{
	struct overlay overlay = { arena, .shapes = { shapes[0], shapes[1] } };
	double reach = shape_leeway(shapes[0], shapes[1], tolerance) + openings->chord_error;

	if (!shapes[0]->triangle_count || !shapes[1]->triangle_count || !overlay_is_feasible(&overlay) ||
	    box_difference(box_union(shapes[0]->box, openings->box),
	                   box_union(shapes[1]->box, openings->box)) > reach)
		return false;

	struct cover *covers = overlay_covers(&overlay, COVER_SURFACES);

	return !has_stray_corner(&covers[0], &covers[1], openings, reach) &&
	       !has_stray_corner(&covers[1], &covers[0], openings, reach);
}
