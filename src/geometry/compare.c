/*
 * Compares surfaces in both directions, after Daum and Borrmann (2016).
 *
 * A mesh's chord error never widens the tolerance, or a small change of radius would hide in it. Where it
 * could explain a difference, both shapes are meshed again until it is small beside the tolerance. Only the
 * chords of a shape that came already faceted get an allowance.
 */
#include "geometry/boolean.h"
#include "geometry/context.h"
#include "geometry/cover.h"

/* Below this, rounding decides. */
#define LEAST_TOLERANCE 1e-7
#define LEAST_CHORD 1e-6
/* Above this many triangles and segments, a comparison would take gigabytes. */
#define MOST_SIMPLICES 2000000
#define MOST_TO_FUSE 20000

/* Facets stand for a curve if they sink no deeper than a twelve-sided polygon's, nor than ten tolerances. */
#define FACET_DEPTH_PER_RADIUS 0.0345
#define FACET_DEPTH_PER_TOLERANCE 10
#define DEEPEST_FACET 0.005
/* The cosine of the widest angle between a facet and the surface at its corner, with some room. */
#define NEARLY_PARALLEL 0.9

double shape_slack(const struct shape *shape)
{
	return shape->chord_error > 0 ? shape->chord_error + DEEPEST_FACET : 0;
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

/* The usual case, and a linear one: the same triangles, with noise in their corners. */
static bool agree_by_vertex(const struct shape *a, const struct shape *b, double tolerance)
{
	if (a->parts.count != b->parts.count)
		return false;
	for (size_t i = 0; i < a->parts.count; i++) {
		const struct shape_part *one = &a->parts.items[i], *other = &b->parts.items[i];

		if (!same_indices(one->mesh, other->mesh))
			return false;
		for (size_t k = 0; k < one->mesh->vertices.count; k++)
			if (!(vec_distance(transform_point(&one->transform, one->mesh->vertices.items[k]),
			                   transform_point(&other->transform,
			                                   other->mesh->vertices.items[k])) <= tolerance))
				return false;
	}
	return true;
}

static double facet_depth(const struct simplex *curved, double tolerance)
{
	return lesser(curved->radius * FACET_DEPTH_PER_RADIUS,
	              lesser(FACET_DEPTH_PER_TOLERANCE * tolerance, DEEPEST_FACET));
}

/* Looks at the simplices around one corner of another. */
struct survey {
	struct box_search search;
	struct cover *cover, *curved;
	const struct simplex *subject;
	struct vec corner;
	double tolerance;
	double depth;  /* to which facets may sink here */
	bool parallel; /* some simplex lies as the subject does */
	bool on_chord;
};

static double rank_around(const struct box_search *search, const struct box *box)
{
	return box_distance(*box, ((const struct survey *)search)->corner);
}

static void run_survey(struct survey *survey, struct cover *cover,
                       void (*visit)(struct box_search *, uint32_t), double reach)
{
	survey->cover = cover;
	survey->search = (struct box_search){ rank_around, visit, reach, 0 };
	box_index_search(cover->index, &survey->search);
	survey->curved->work += survey->search.steps;
}

static void note_curve(struct box_search *search, uint32_t which)
{
	struct survey *survey = (struct survey *)search;
	const struct simplex *near = &survey->cover->simplices.items[which];
	double depth = facet_depth(near, survey->tolerance),
	       distance = simplex_distance(near, survey->corner);

	if (distance <= survey->tolerance + depth)
		survey->depth = greater(survey->depth, depth);
	survey->parallel |= vec_length(near->normal) == 0 || vec_length(survey->subject->normal) == 0 ||
	                    fabs(vec_dot(near->normal, survey->subject->normal)) > NEARLY_PARALLEL;
}

/* Triangulation may put a vertex in the middle of a chord. That is no corner of the facet. */
static void note_chord(struct box_search *search, uint32_t which)
{
	struct survey *survey = (struct survey *)search;
	const struct vec *corners = survey->cover->simplices.items[which].corners;

	for (int i = 0; i < 3 && !survey->on_chord; i++) {
		struct vec a = corners[i], b = corners[(i + 1) % 3];

		survey->on_chord = vec_distance(survey->corner,
		                                vec_between(a, b, vec_share_nearest(a, b, survey->corner))) <=
		                           LEAST_CHORD &&
		                   cover_nearest(survey->curved, a, survey->tolerance) &&
		                   cover_nearest(survey->curved, b, survey->tolerance);
	}
}

/*
 * Holds one simplex of `own` against `other`, where one of the two is `curved` and the other may be its
 * facets. The facets' corners must lie on the curved shape, and the allowance goes only to what touches a
 * curve.
 */
static enum shape_verdict hold_with_facets(struct cover *own, struct cover *other, struct cover *curved,
                                           const struct simplex *simplex, double tolerance)
{
	struct survey survey = { .curved = curved, .subject = simplex, .tolerance = tolerance };
	double depth = 0;

	for (int i = 0; i < 3; i++) {
		survey.corner = simplex->corners[i];
		survey.depth = 0;
		survey.on_chord = false;
		run_survey(&survey, curved, note_curve,
		           tolerance + lesser(FACET_DEPTH_PER_TOLERANCE * tolerance, DEEPEST_FACET));
		depth = greater(depth, survey.depth);
		if (cover_nearest(other, survey.corner, tolerance + (own == curved ? survey.depth : 0)))
			continue;
		if (own != curved)
			run_survey(&survey, own, note_chord, LEAST_CHORD);
		if (!survey.on_chord)
			return SHAPE_DIFFERENT;
	}
	if (cover_is_spent(curved))
		return SHAPE_UNKNOWN;
	return cover_holds(other, simplex, tolerance + (survey.parallel ? depth : 0));
}

/* `curved` is the one of the two for which the other may be facets, or NULL. */
static enum shape_verdict hold_both_ways(struct cover covers[2], struct cover *curved, double tolerance)
{
	enum shape_verdict verdict = SHAPE_EQUAL;

	for (int side = 0; side < 2; side++) {
		struct cover *own = &covers[side], *other = &covers[!side];

		for (size_t i = 0; i < own->simplices.count && verdict == SHAPE_EQUAL; i++)
			verdict = curved ? hold_with_facets(own, other, curved, &own->simplices.items[i],
			                                    tolerance)
			                 : cover_holds(other, &own->simplices.items[i], tolerance);
	}
	return verdict;
}

/* With `facets`, `b` may be a faceted form of `a`. */
static enum shape_verdict compare_meshes(struct arena *arena, const struct shape *a, const struct shape *b,
                                         double tolerance, bool facets)
{
	enum shape_verdict verdict = SHAPE_EQUAL;

	if (a->gaps.count || b->gaps.count)
		return SHAPE_UNKNOWN;
	if (!(box_difference(a->box, b->box) <= tolerance + (facets ? DEEPEST_FACET : 0)))
		return SHAPE_DIFFERENT;
	if (agree_by_vertex(a, b, tolerance))
		return SHAPE_EQUAL;
	if (a->triangle_count + a->segment_count + b->triangle_count + b->segment_count > MOST_SIMPLICES)
		return SHAPE_UNKNOWN;
	for (int curves = 0; curves < 2 && verdict == SHAPE_EQUAL; curves++) {
		struct arena *scratch = arena_new(arena);
		struct cover covers[2];

		covers[0] = curves ? cover_of_curves(scratch, a) : cover_of_surfaces(scratch, a);
		covers[1] = curves ? cover_of_curves(scratch, b) : cover_of_surfaces(scratch, b);
		verdict = hold_both_ways(covers, facets ? &covers[0] : NULL, tolerance);
		arena_free(scratch);
	}
	return verdict;
}

static const struct shape *refined(struct arena *arena, const struct shape *shape, double tolerance)
{
	double chord = greater(tolerance / 8, LEAST_CHORD);

	return shape->chord_error > chord && shape->recipe ? geometry_follow(arena, shape->recipe, chord)
	                                                   : shape;
}

/* `a` is curved. */
static enum shape_verdict compare_finely(struct arena *arena, const struct shape *a, const struct shape *b,
                                         double tolerance)
{
	bool facets = b->chord_error == 0;
	double rough = tolerance + (facets ? shape_slack(a) : a->chord_error + b->chord_error);
	struct arena *scratch;
	enum shape_verdict verdict;

	if (compare_meshes(arena, a, b, rough, false) == SHAPE_DIFFERENT)
		return SHAPE_DIFFERENT;
	scratch = arena_new(arena);
	a = refined(scratch, a, tolerance);
	b = refined(scratch, b, tolerance);
	verdict = compare_meshes(scratch, a, b, tolerance, facets);
	arena_free(scratch);
	return verdict;
}

static enum shape_verdict compare_surfaces(struct arena *arena, const struct shape *a, const struct shape *b,
                                           double tolerance)
{
	enum shape_verdict verdict = compare_meshes(arena, a, b, tolerance, false);

	if (verdict != SHAPE_DIFFERENT || a->chord_error + b->chord_error == 0)
		return verdict;
	return a->chord_error > 0 ? compare_finely(arena, a, b, tolerance)
	                          : compare_finely(arena, b, a, tolerance);
}

/* Without the faces along which its solids touch; without parts if that is too much work. */
static struct shape fused(struct arena *arena, const struct shape *shape)
{
	struct mesher mesher = { .arena = arena, .chord_error = shape->chord_error };
	struct shape_part whole = { .transform = TRANSFORM_IDENTITY };
	struct shape result = { .box = BOX_EMPTY };
	struct mesh mesh = { 0 };

	whole.transform.origin = shape->box.min;
	ARRAY_EACH (part, shape->parts) {
		struct transform inward = part->transform;

		inward.origin = vec_sub(inward.origin, shape->box.min);
		mesh_append(&mesher, &mesh, part->mesh, &inward);
	}
	mesh = boolean_apply(&mesher, BOOLEAN_FUSION, &mesh, 1);
	whole.mesh = mesh_finish(arena, &mesher, &mesh);
	if (whole.mesh)
		shape_add_part(arena, &result, whole);
	return result;
}

/*
 * Whether one shape is the other, put together from solids that touch. Only one is fused, so that a joint
 * which moves, such as that between two layers, stays a difference.
 */
static bool equal_when_fused(struct arena *arena, const struct shape *a, const struct shape *b,
                             double tolerance)
{
	double areas[2];
	struct arena *scratch;
	struct shape one;
	bool equal;

	if (a->segment_count || b->segment_count || a->triangle_count + b->triangle_count > MOST_TO_FUSE ||
	    !(box_difference(a->box, b->box) <= tolerance))
		return false;
	areas[0] = shape_area(a);
	areas[1] = shape_area(b);
	if (fabs(shape_volume(a) - shape_volume(b)) > tolerance * lesser(areas[0], areas[1]))
		return false;
	scratch = arena_new(arena);
	one = fused(scratch, areas[0] > areas[1] ? a : b);
	equal = compare_meshes(scratch, &one, areas[0] > areas[1] ? b : a, tolerance, false) == SHAPE_EQUAL;
	arena_free(scratch);
	return equal;
}

enum shape_verdict shape_compare(struct arena *arena, const struct shape *a, const struct shape *b,
                                 double tolerance)
{
	double within = greater(tolerance, LEAST_TOLERANCE);
	enum shape_verdict verdict = compare_surfaces(arena, a, b, within);

	return verdict == SHAPE_DIFFERENT && equal_when_fused(arena, a, b, within) ? SHAPE_EQUAL : verdict;
}
