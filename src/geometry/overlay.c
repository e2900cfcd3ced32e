/*
 * The cheap proofs come first, and the first point that is near nothing ends the comparison. Each stage marks
 * the simplices that it has settled, and leaves the rest to the next. Only the last cuts triangles, which is
 * what finds a hole too small to have moved a corner or a middle.
 */
#include "geometry/overlay.h"

/* Above this many triangles and segments, a comparison would take gigabytes. */
#define MOST_SIMPLICES 2000000
/* Twins are sought in cells this many tolerances wide, among so many simplices of a cell. */
#define CELL_WIDTH 16
#define MOST_IN_A_CELL 16

static size_t count_of(const struct shape *shape, enum cover_kind kind)
{
	return kind == COVER_SURFACES ? shape->triangle_count : shape->segment_count;
}

struct cover *overlay_covers(struct overlay *overlay, enum cover_kind kind)
{
	struct cover *covers = overlay->covers[kind];

	for (int side = 0; side < 2; side++)
		if (!covers[side].arena)
			covers[side] = cover_new(overlay->arena, overlay->shapes[side], kind,
			                         count_of(overlay->shapes[!side], kind));
	return covers;
}

bool overlay_is_feasible(const struct overlay *overlay)
{
	const struct shape *a = overlay->shapes[0], *b = overlay->shapes[1];

	return a->triangle_count + a->segment_count + b->triangle_count + b->segment_count <= MOST_SIMPLICES;
}

static bool are_within(struct vec a, struct vec b, double tolerance)
{
	return vec_dot(vec_sub(a, b), vec_sub(a, b)) <= tolerance * tolerance;
}

static bool same_indices(const struct mesh *a, const struct mesh *b)
{
	if (a->vertices.count != b->vertices.count || a->triangles.count != b->triangles.count ||
	    a->segments.count != b->segments.count)
		return false;
	for (size_t i = 0; i < a->triangles.count; i++)
		if (memcmp(a->triangles.items[i].corners, b->triangles.items[i].corners,
		           3 * sizeof(uint32_t)) != 0)
			return false;
	for (size_t i = 0; i < a->segments.count; i++)
		if (memcmp(a->segments.items[i].ends, b->segments.items[i].ends, 2 * sizeof(uint32_t)) != 0)
			return false;
	return true;
}

/* The usual case, and one that needs no covers: the same triangles, with noise in their corners. */
static bool agree_by_vertex(const struct shape *a, const struct shape *b, double tolerance)
{
	if (a->parts.count != b->parts.count)
		return false;
	for (size_t i = 0; i < a->parts.count; i++) {
		const struct shape_part *one = &a->parts.items[i], *other = &b->parts.items[i];

		if (!same_indices(one->mesh, other->mesh))
			return false;
		for (size_t k = 0; k < one->mesh->vertices.count; k++)
			if (!are_within(transform_point(&one->transform, one->mesh->vertices.items[k]),
			                transform_point(&other->transform, other->mesh->vertices.items[k]),
			                tolerance))
				return false;
	}
	return true;
}

/* If each corner is near a corner of the other, all of the simplex is near the other. */
static bool has_corners_on(const struct simplex *simplex, const struct simplex *other, double tolerance)
{
	for (const struct vec *corner = simplex->corners; corner < simplex->corners + 3; corner++)
		if (!are_within(*corner, other->corners[0], tolerance) &&
		    !are_within(*corner, other->corners[1], tolerance) &&
		    !are_within(*corner, other->corners[2], tolerance))
			return false;
	return true;
}

static bool mark_if_twins(struct simplex *a, struct simplex *b, double tolerance)
{
	if (!has_corners_on(a, b, tolerance) || !has_corners_on(b, a, tolerance))
		return false;
	a->is_held = b->is_held = true;
	return true;
}

/* The cells are set off from round coordinates, where noise would take many simplices across their walls. */
static size_t bucket_of(const struct simplex *simplex, double tolerance, size_t buckets)
{
	struct vec sum = vec_add(vec_add(simplex->corners[0], simplex->corners[1]), simplex->corners[2]);
	struct vec at = vec_scale(sum, 1 / (3 * CELL_WIDTH * tolerance));
	const double cell[] = { floor(at.x + 0.4142), floor(at.y + 0.4142), floor(at.z + 0.4142) };

	return digest_of_text((struct text){ (const char *)cell, sizeof cell }).low % buckets;
}

/* Exporters shuffle faces, and an edit leaves most of them alone. */
static void mark_twins(struct arena *arena, struct cover covers[2], double tolerance)
{
	size_t count = covers[1].simplices.count;
	uint32_t *first = indices_new(arena, count + 1), *next = ARENA_ARRAY(arena, uint32_t, count);

	for (size_t i = count; i-- > 0;) {
		const struct simplex *simplex = &covers[1].simplices.items[i];

		if (!simplex->is_held) {
			uint32_t *head = &first[bucket_of(simplex, tolerance, count + 1)];

			next[i] = *head;
			*head = (uint32_t)i;
		}
	}
	ARRAY_EACH (simplex, covers[0].simplices) {
		uint32_t *link = simplex->is_held ? NULL : &first[bucket_of(simplex, tolerance, count + 1)];

		for (int tries = 0; !simplex->is_held && *link != NONE && tries < MOST_IN_A_CELL; tries++)
			if (mark_if_twins(simplex, &covers[1].simplices.items[*link], tolerance))
				*link = next[*link];
			else
				link = &next[*link];
	}
}

enum stage { STAGE_SAMPLES, STAGE_MIDDLES, STAGE_WHOLE };

/* Equal means only that the stage found nothing, unless it is the last. */
static enum shape_verdict hold_side(struct overlay *overlay, enum cover_kind kind, int side, enum stage stage,
                                    double tolerance)
{
	struct cover *own = &overlay->covers[kind][side], *other = &overlay->covers[kind][!side];
	size_t count = stage == STAGE_SAMPLES ? COVER_SAMPLES : own->simplices.count;

	for (size_t i = 0; i < count; i++) {
		struct simplex *simplex =
		        stage == STAGE_SAMPLES ? cover_sample(own, (int)i) : &own->simplices.items[i];

		if (!simplex || simplex->is_held)
			continue;

		enum shape_verdict verdict = stage == STAGE_WHOLE ? cover_holds(other, simplex, tolerance)
		                                                  : cover_glance(other, simplex, tolerance);

		simplex->is_held = verdict == SHAPE_EQUAL;
		if (verdict == SHAPE_DIFFERENT) {
			overlay->witness = (struct witness){ true, side, kind, other->stray };
			overlay->culprit = simplex;
		}
		if (verdict == SHAPE_DIFFERENT || (verdict == SHAPE_UNKNOWN && stage == STAGE_WHOLE))
			return verdict;
	}
	return SHAPE_EQUAL;
}

static enum shape_verdict hold_both_ways(struct overlay *overlay, enum cover_kind kind, double tolerance)
{
	struct cover *covers = overlay_covers(overlay, kind);
	enum shape_verdict verdict = SHAPE_EQUAL;

	for (size_t i = 0; i < covers[0].simplices.count && i < covers[1].simplices.count; i++)
		mark_if_twins(&covers[0].simplices.items[i], &covers[1].simplices.items[i], tolerance);
	for (enum stage stage = STAGE_SAMPLES; stage <= STAGE_WHOLE && verdict == SHAPE_EQUAL; stage++) {
		if (stage == STAGE_MIDDLES)
			mark_twins(overlay->arena, covers, tolerance);
		for (int side = 0; side < 2 && verdict == SHAPE_EQUAL; side++)
			verdict = hold_side(overlay, kind, side, stage, tolerance);
	}
	return verdict;
}

enum shape_verdict overlay_compare(struct overlay *overlay, double tolerance)
{
	const struct shape *a = overlay->shapes[0], *b = overlay->shapes[1];
	enum shape_verdict verdict = SHAPE_EQUAL;

	overlay->witness.exists = false;
	if (a->gaps.count || b->gaps.count)
		return SHAPE_UNKNOWN;
	if (!(box_difference(a->box, b->box) <= tolerance))
		return SHAPE_DIFFERENT;
	if (agree_by_vertex(a, b, tolerance))
		return SHAPE_EQUAL;
	if (!overlay_is_feasible(overlay))
		return SHAPE_UNKNOWN;
	for (enum cover_kind kind = 0; kind < COVER_KINDS && verdict == SHAPE_EQUAL; kind++)
		if (count_of(a, kind) || count_of(b, kind))
			verdict = hold_both_ways(overlay, kind, tolerance);
	return verdict;
}

enum shape_verdict overlay_holds(struct overlay *overlay, int side, double tolerance)
{
	enum shape_verdict verdict = SHAPE_EQUAL;

	overlay_covers(overlay, COVER_SURFACES);
	for (enum stage stage = STAGE_SAMPLES; stage <= STAGE_WHOLE && verdict == SHAPE_EQUAL; stage++)
		verdict = hold_side(overlay, COVER_SURFACES, side, stage, tolerance);
	return verdict;
}
