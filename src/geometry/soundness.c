#include "geometry/soundness.h"

#include "geometry/context.h"
#include "geometry/profile.h"

/* In metres. */
#define TOUCHING 1e-7

static double side_of(struct vec a, struct vec b, struct vec point)
{
	return vec_cross(vec_sub(b, a), vec_sub(point, a)).z;
}

static bool lies_on(struct vec a, struct vec b, struct vec point)
{
	return vec_distance(vec_between(a, b, vec_share_nearest(a, b, point)), point) <= TOUCHING;
}

/* Of the chords that end at these two stations. */
static bool chords_meet(const struct station *first, const struct station *second)
{
	struct vec a = first[-1].at, b = first->at, c = second[-1].at, d = second->at;

	if (!box_overlaps(box_grow(box_with(box_with(BOX_EMPTY, a), b), TOUCHING),
	                  box_with(box_with(BOX_EMPTY, c), d)))
		return false;
	return lies_on(a, b, c) || lies_on(a, b, d) || lies_on(c, d, a) || lies_on(c, d, b) ||
	       (side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0);
}

/* Of two closed lines, or of one with itself, where neighbouring chords do not count. */
static size_t count_meetings(struct mesher *mesher, const struct polyline *a, const struct polyline *b)
{
	size_t count = 0;

	for (size_t i = 1; i < a->count && mesher_spend(mesher, b->count); i++)
		for (size_t j = a == b ? i + 2 : 1; j < b->count - (a == b && i == 1); j++)
			count += chords_meet(&a->items[i], &b->items[j]);
	return count;
}

static bool encloses(const struct polyline *line, struct vec point)
{
	bool is_inside = false;

	for (size_t i = 1; i < line->count; i++) {
		struct vec a = line->items[i - 1].at, b = line->items[i].at;

		if ((a.y > point.y) != (b.y > point.y) && (side_of(a, b, point) > 0) == (b.y > a.y))
			is_inside = !is_inside;
	}
	return is_inside;
}

/* Of a closed contour, against itself and those before it in its part of the profile. */
static size_t count_flaws(struct mesher *mesher, const struct contour *outer, const struct contour *contour)
{
	const struct polyline *line = &contour->line;
	size_t count = count_meetings(mesher, line, line);

	for (const struct contour *other = outer; other < contour; other++)
		count += count_meetings(mesher, line, &other->line) +
		         (encloses(&other->line, line->items->at) != (other == outer)) +
		         encloses(line, other->line.items->at);
	return count;
}

size_t geometry_profile_flaws(struct geometry *geometry, step_id profile)
{
	struct mesher mesher = geometry_mesher(geometry, profile, GEOMETRY_CHORD_ERROR);
	struct profile contours = profile_read(&mesher, profile);
	const struct contour *outer = contours.items;
	size_t count = contours.count == 1 && mesher_length(&mesher, profile, Attr_WallThickness, 0) > 0 &&
	               !mesher_is(&mesher, profile, IfcCShapeProfileDef);

	ARRAY_EACH (contour, contours) {
		if (contour->kind == CONTOUR_OUTER)
			outer = contour;
		if (contour->kind != CONTOUR_OPEN && !mesher.failed)
			count += count_flaws(&mesher, outer, contour);
	}
	return mesher.failed ? SIZE_MAX : count;
}
