#include "geometry/faceting.h"

/* Facets stand for a curve if they sink no deeper than a twelve-sided polygon's, nor than ten tolerances. */
#define FACET_DEPTH_PER_RADIUS 0.0345
#define FACET_DEPTH_PER_TOLERANCE 10
/* The sine of the widest angle between a facet and the surface at its corner, with some room. */
#define NEARLY_PARALLEL 0.4
#define ON_A_CHORD 1e-6

static double deepest_facet(double tolerance)
{
	return lesser(FACET_DEPTH_PER_TOLERANCE * tolerance, DEEPEST_FACET);
}

/* What a cover has around one point. */
struct survey {
	struct vicinity vicinity;
	const struct cover *cover;
	struct cover *curved;
	struct vec normal;
	double tolerance;

	double depth;    /* to which facets may sink here; 0 away from curves */
	bool on_any;     /* within tolerance of a simplex */
	bool on_outline; /* of a curved one, or of a corner */
	bool parallel;   /* one lies across `normal` */
	bool on_chord;
};

static void note_surface(struct box_search *search, uint32_t which)
{
	struct survey *survey = (struct survey *)search;
	const struct simplex *near = &survey->cover->simplices.items[which];
	double depth = lesser(near->radius * FACET_DEPTH_PER_RADIUS, deepest_facet(survey->tolerance));
	double distance = simplex_distance(near, survey->vicinity.point);

	search->steps += 2;
	if (distance > survey->tolerance + depth)
		return;
	survey->depth = greater(survey->depth, depth);
	survey->on_any |= distance <= survey->tolerance;
	survey->on_outline |= distance <= survey->tolerance && depth > 0;
	for (int i = 0; i < 3; i++)
		survey->on_outline |=
		        vec_distance(near->corners[i], survey->vicinity.point) <= survey->tolerance;
	/* Segments have no normals, and pass. */
	survey->parallel |= vec_length(vec_cross(near->normal, survey->normal)) < NEARLY_PARALLEL;
}

static struct survey survey_curved(struct cover *curved, struct vec point, struct vec normal,
                                   double tolerance)
{
	struct survey survey = {
		{ { .visit = note_surface, .limit = tolerance + deepest_facet(tolerance) }, point },
		.cover = curved,
		.curved = curved,
		.normal = normal,
		.tolerance = tolerance,
	};

	cover_search(curved, &survey.vicinity);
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

		if (vec_distance(survey->vicinity.point,
		                 vec_between(a, b, vec_share_nearest(a, b, survey->vicinity.point))) >
		    ON_A_CHORD)
			continue;
		ends[0] = survey_curved(survey->curved, a, survey->normal, survey->tolerance);
		ends[1] = survey_curved(survey->curved, b, survey->normal, survey->tolerance);
		survey->on_chord = is_true_corner(&ends[0]) && is_true_corner(&ends[1]);
	}
}

/* Triangulation may put a vertex in the middle of a chord, and that need not lie on the curve. */
static bool divides_a_chord(struct survey survey, struct cover *facets)
{
	survey.vicinity.search = (struct box_search){ .visit = note_chord, .limit = ON_A_CHORD };
	survey.cover = facets;
	cover_search(facets, &survey.vicinity);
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
			corners_fit = cover_reaches(other, simplex->corners[i], tolerance + survey.depth);
		else
			corners_fit = is_true_corner(&survey) || divides_a_chord(survey, own);
	}
	if (cover_is_spent(curved))
		return SHAPE_UNKNOWN;
	return corners_fit ? cover_holds(other, simplex, tolerance + (parallel ? depth : 0))
	                   : SHAPE_DIFFERENT;
}

enum shape_verdict faceting_compare(struct cover *curved, struct cover *facets, double tolerance)
{
	enum shape_verdict verdict = SHAPE_EQUAL;

	/* The facets are fewer, and a corner off the curve is the usual difference. */
	for (size_t i = 0; i < facets->simplices.count && verdict == SHAPE_EQUAL; i++)
		verdict = hold_with_facets(facets, curved, curved, &facets->simplices.items[i], tolerance);
	for (size_t i = 0; i < curved->simplices.count && verdict == SHAPE_EQUAL; i++)
		verdict = hold_with_facets(curved, facets, curved, &curved->simplices.items[i], tolerance);
	return verdict;
}
