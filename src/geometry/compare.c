/*
 * Compares surfaces in both directions, after Daum and Borrmann (2016).
 *
 * A mesh's chord error never widens the tolerance, or a small change of radius would hide in it. Where it
 * could explain a difference, both shapes are meshed again until it is small beside the tolerance. Only the
 * chords of a shape that came already faceted get an allowance.
 */
#include "geometry/compare.h"

#include "geometry/context.h"
#include "geometry/faceting.h"
#include "geometry/joints.h"
#include "geometry/verdicts.h"

/* Below this, rounding decides. */
#define LEAST_TOLERANCE 1e-7
#define LEAST_CHORD 1e-6

double shape_slack(const struct shape *shape)
{
	return shape->chord_error > 0 ? shape->chord_error + DEEPEST_FACET : 0;
}

double shape_leeway(const struct shape *a, const struct shape *b, double tolerance)
{
	bool are_both_curved = a->chord_error > 0 && b->chord_error > 0;

	return greater(tolerance, LEAST_TOLERANCE) +
	       (are_both_curved ? a->chord_error + b->chord_error : shape_slack(a) + shape_slack(b));
}

const struct shape *shape_refined(struct arena *arena, const struct shape *shape, double tolerance)
{
	double chord = greater(tolerance / 5, LEAST_CHORD);

	return shape->chord_error > chord && shape->recipe ? geometry_follow(arena, shape->recipe, chord)
	                                                   : shape;
}

/* The overlay's first shape is curved, and its second is not. */
static enum shape_verdict compare_with_facets(struct overlay *overlay, double tolerance)
{
	const struct shape *curved = overlay->shapes[0], *facets = overlay->shapes[1];
	enum shape_verdict verdict = SHAPE_EQUAL;

	if (curved->gaps.count || !overlay_is_feasible(overlay))
		return SHAPE_UNKNOWN;
	if (!(box_difference(curved->box, facets->box) <= tolerance + DEEPEST_FACET))
		return SHAPE_DIFFERENT;
	for (enum cover_kind kind = 0; kind < COVER_KINDS && verdict == SHAPE_EQUAL; kind++) {
		struct cover *covers = overlay_covers(overlay, kind);

		verdict = faceting_compare(&covers[0], &covers[1], tolerance);
	}
	return verdict;
}

static enum shape_verdict compare_finely(struct arena *arena, const struct shape *curved,
                                         const struct shape *other, double tolerance)
{
	struct overlay overlay = { arena, .shapes = { shape_refined(arena, curved, tolerance),
		                                      shape_refined(arena, other, tolerance) } };

	return other->chord_error > 0 ? overlay_compare(&overlay, tolerance)
	                              : compare_with_facets(&overlay, tolerance);
}

static enum shape_verdict compare(struct overlay *overlay, double tolerance)
{
	const struct shape *a = overlay->shapes[0], *b = overlay->shapes[1];
	enum shape_verdict verdict = overlay_compare(overlay, tolerance);

	if (verdict != SHAPE_DIFFERENT)
		return verdict;
	if (joints_explain(overlay, tolerance))
		return SHAPE_EQUAL;
	if (a->chord_error + b->chord_error == 0 ||
	    overlay_compare(overlay, shape_leeway(a, b, tolerance)) == SHAPE_DIFFERENT)
		return SHAPE_DIFFERENT;
	return a->chord_error > 0 ? compare_finely(overlay->arena, a, b, tolerance)
	                          : compare_finely(overlay->arena, b, a, tolerance);
}

enum shape_verdict shape_compare_with_proof(struct witness *out, struct arena *arena, const struct shape *a,
                                            const struct shape *b, double tolerance)
{
	struct overlay overlay = { arena_new(arena), .shapes = { a, b } };
	double within = greater(tolerance, LEAST_TOLERANCE);
	enum shape_verdict verdict = compare(&overlay, within);

	overlay.witness.exists &= verdict == SHAPE_DIFFERENT;
	if (out) {
		joints_check_witness(&overlay, within, shape_leeway(a, b, tolerance));
		*out = overlay.witness;
	}
	arena_free(overlay.arena);
	return verdict;
}

enum shape_verdict shape_compare(struct arena *arena, const struct shape *a, const struct shape *b,
                                 double tolerance)
{
	enum shape_verdict verdict;

	if (a->gaps.count || b->gaps.count)
		return SHAPE_UNKNOWN;
	if (!a->parts.count || !b->parts.count)
		return a->parts.count == b->parts.count ? SHAPE_EQUAL : SHAPE_DIFFERENT;
	if (!(box_difference(a->box, b->box) <= shape_leeway(a, b, tolerance)))
		return SHAPE_DIFFERENT;

	struct digest key = verdicts_key(a, b, tolerance);

	if (!verdicts_recall(&verdict, a, key)) {
		verdict = shape_compare_with_proof(NULL, arena, a, b, tolerance);
		verdicts_keep(a, key, verdict);
	}
	return verdict;
}
