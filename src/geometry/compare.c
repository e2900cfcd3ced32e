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
/* The sine of the widest angle between a facet and the surface at its corner, with some room. */
#define NEARLY_PARALLEL 0.4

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

static double deepest_facet(double tolerance)
{
	return lesser(FACET_DEPTH_PER_TOLERANCE * tolerance, DEEPEST_FACET);
}

/* What a cover has around one point. */
struct survey {
	struct box_search search;
	const struct cover *cover;
	struct cover *curved;
	struct vec point, normal;
	double tolerance;

	double depth;    /* to which facets may sink here; 0 away from curves */
	bool on_any;     /* within tolerance of a simplex */
	bool on_outline; /* of a curved one, or of a corner */
	bool parallel;   /* one lies across `normal` */
	bool on_chord;
};

static double rank_around(const struct box_search *search, const struct box *box)
{
	return box_distance(*box, ((const struct survey *)search)->point);
}

static void note_surface(struct box_search *search, uint32_t which)
{
	struct survey *survey = (struct survey *)search;
	const struct simplex *near = &survey->cover->simplices.items[which];
	double depth = lesser(near->radius * FACET_DEPTH_PER_RADIUS, deepest_facet(survey->tolerance));
	double distance = simplex_distance(near, survey->point);

	if (distance > survey->tolerance + depth)
		return;
	survey->depth = greater(survey->depth, depth);
	survey->on_any |= distance <= survey->tolerance;
	survey->on_outline |= distance <= survey->tolerance && depth > 0;
	for (int i = 0; i < 3; i++)
		survey->on_outline |= vec_distance(near->corners[i], survey->point) <= survey->tolerance;
	/* Segments have no normals, and pass. */
	survey->parallel |= vec_length(vec_cross(near->normal, survey->normal)) < NEARLY_PARALLEL;
}

static struct survey survey_curved(struct cover *curved, struct vec point, struct vec normal,
                                   double tolerance)
{
	struct survey survey = { .search = { rank_around, note_surface, tolerance + deepest_facet(tolerance),
		                             0 },
		                 .cover = curved,
		                 .curved = curved,
		                 .point = point,
		                 .normal = normal,
		                 .tolerance = tolerance };

	box_index_search(curved->index, &survey.search);
	curved->work += 2 * survey.search.steps;
	return survey;
}

/*
 * Near a curve it will not do to lie on a flat face: a thinner column's corners all lie on a thicker one's
 * ends.
 */
static bool is_true_corner(const struct survey *survey)
{
	return survey->depth > 0 ? survey->on_outline : survey->on_any;
}

static void note_chord(struct box_search *search, uint32_t which)
{
	struct survey *survey = (struct survey *)search;
	const struct vec *corners = survey->cover->simplices.items[which].corners;

	for (int i = 0; i < 3 && !survey->on_chord && !cover_is_spent(survey->curved); i++) {
		struct vec a = corners[i], b = corners[(i + 1) % 3];
		struct survey ends[2];

		if (vec_distance(survey->point, vec_between(a, b, vec_share_nearest(a, b, survey->point))) >
		    LEAST_CHORD)
			continue;
		ends[0] = survey_curved(survey->curved, a, survey->normal, survey->tolerance);
		ends[1] = survey_curved(survey->curved, b, survey->normal, survey->tolerance);
		survey->on_chord = is_true_corner(&ends[0]) && is_true_corner(&ends[1]);
	}
}

/* Triangulation may put a vertex in the middle of a chord, and that need not lie on the curve. */
static bool divides_a_chord(struct survey survey, const struct cover *facets)
{
	survey.search = (struct box_search){ rank_around, note_chord, LEAST_CHORD, 0 };
	survey.cover = facets;
	box_index_search(facets->index, &survey.search);
	survey.curved->work += survey.search.steps;
	return survey.on_chord;
}

/*
 * Holds one simplex of `own` against `other`, where one of the two is `curved` and the other may be its
 * facets. The facets' corners must lie on the curved shape, and the allowance goes only to what touches a
 * curve.
 */
static enum shape_verdict hold_with_facets(struct cover *own, struct cover *other, struct cover *curved,
                                           const struct simplex *simplex, double tolerance)
{
	bool corners_fit = true, parallel = false;
	double depth = 0;

	for (int i = 0; i < 3 && corners_fit; i++) {
		struct survey survey = survey_curved(curved, simplex->corners[i], simplex->normal, tolerance);

		depth = greater(depth, survey.depth);
		parallel |= survey.parallel;
		if (own == curved)
			corners_fit = cover_nearest(other, survey.point, tolerance + survey.depth);
		else
			corners_fit = is_true_corner(&survey) || divides_a_chord(survey, own);
	}
	if (cover_is_spent(curved))
		return SHAPE_UNKNOWN;
	return corners_fit ? cover_holds(other, simplex, tolerance + (parallel ? depth : 0))
	                   : SHAPE_DIFFERENT;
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
	double chord = greater(tolerance / 5, LEAST_CHORD);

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
