#include "geometry/spline.h"

#define MOST_DEGREE 24
#define MOST_SPAN_STEPS 512

/* One direction of a spline. A curve is a surface whose second direction has one control point. */
struct basis {
	size_t degree, count;
	double *knots;            /* count + degree + 1 */
	ARRAY(double) parameters; /* at which it is sampled */
};

struct spline {
	struct basis bases[2];
	struct vec *points; /* the second direction runs fastest */
	double *weights;
};

static void expand_knots(struct mesher *mesher, step_id id, struct basis *basis, enum ifc_attribute repeats,
                         enum ifc_attribute values)
{
	struct step_value counts = mesher_list(mesher, id, mesher_get(mesher, id, repeats));
	struct step_value knots = mesher_list(mesher, id, mesher_get(mesher, id, values));
	size_t wanted = basis->count + basis->degree + 1, filled = 0;

	for (size_t i = 0; i < knots.count && mesher_require(mesher, id, knots.count == counts.count); i++) {
		size_t count = mesher_index(mesher, id, &counts.items[i], wanted - filled) + 1;
		double knot = mesher_value(mesher, id, &knots.items[i]);

		if (mesher_require(mesher, id, !filled || knot >= basis->knots[filled - 1]))
			while (count--)
				basis->knots[filled++] = knot;
	}
	mesher_require(mesher, id,
	               filled == wanted && basis->knots[basis->degree] < basis->knots[basis->count]);
}

static struct basis basis_of(struct mesher *mesher, step_id id, size_t count, enum ifc_attribute degree,
                             enum ifc_attribute repeats, enum ifc_attribute values)
{
	struct step_value written = mesher_get(mesher, id, degree);
	struct basis basis = { .degree = mesher_index(mesher, id, &written, MOST_DEGREE) + 1,
		               .count = count };

	if (!mesher_require(mesher, id, count > basis.degree))
		return basis;
	basis.knots = ARENA_ARRAY(mesher->arena, double, count + basis.degree + 1);
	if (!mesher_is(mesher, id, IfcBezierCurve)) {
		expand_knots(mesher, id, &basis, repeats, values);
	} else if (mesher_require(mesher, id, (count - 1) % basis.degree == 0)) {
		for (size_t i = 1; i <= count + basis.degree; i++)
			basis.knots[i] = floor(((i < count ? i : count) - 1.0) / basis.degree);
	}
	return basis;
}

/* Stores the weights of degree + 1 control points at `t` (Cox and de Boor), and returns the first of them. */
static size_t blend(double *weights, const struct basis *basis, double t)
{
	const double *knots = basis->knots;
	size_t span = basis->degree, above = basis->count;

	while (above - span > 1) {
		size_t middle = (span + above) / 2;

		if (knots[middle] <= t && knots[middle] < knots[basis->count])
			span = middle;
		else
			above = middle;
	}
	weights[0] = 1;
	for (size_t order = 1; order <= basis->degree; order++) {
		double carried = 0;

		for (size_t i = 0; i < order; i++) {
			double low = knots[span + 1 + i - order], high = knots[span + 1 + i];
			double share = weights[i] / (high - low);

			weights[i] = carried + (high - t) * share;
			carried = (t - low) * share;
		}
		weights[order] = carried;
	}
	return span - basis->degree;
}

/* At `t` in direction `way` and `across` in the other. */
static struct vec evaluate(struct mesher *mesher, const struct spline *spline, int way, double t,
                           double across)
{
	const struct basis *u = &spline->bases[0], *v = &spline->bases[1];
	double in_u[MOST_DEGREE + 1], in_v[MOST_DEGREE + 1], total = 0;
	size_t first_u = blend(in_u, u, way ? across : t), first_v = blend(in_v, v, way ? t : across);
	struct vec sum = { 0 };

	mesher_spend(mesher, (u->degree + 1) * (v->degree + 1));
	for (size_t i = 0; i <= u->degree; i++) {
		for (size_t k = 0; k <= v->degree; k++) {
			size_t index = (first_u + i) * v->count + first_v + k;
			double weight = in_u[i] * in_v[k] * spline->weights[index];

			sum = vec_step(sum, spline->points[index], weight);
			total += weight;
		}
	}
	return vec_scale(sum, 1 / total);
}

/*
 * How far the chord from `from` to `to` strays, on two sections for each control point in the other
 * direction.
 */
static double stray(struct mesher *mesher, const struct spline *spline, int way, double from, double to)
{
	const struct basis *other = &spline->bases[!way];
	double low = other->knots[other->degree], high = other->knots[other->count], most = 0;
	size_t sections = 2 * other->count - 2;

	for (size_t i = 0; i <= sections && !mesher->failed; i++) {
		double across = i ? low + (high - low) * i / sections : low;
		struct vec a = evaluate(mesher, spline, way, from, across);
		struct vec b = evaluate(mesher, spline, way, to, across);

		for (int k = 1; k < 4; k++) {
			struct vec at = evaluate(mesher, spline, way, from + (to - from) * k / 4, across);

			most = greater(most,
			               vec_distance(at, vec_between(a, b, vec_share_nearest(a, b, at))));
		}
	}
	return most;
}

/* Halves a span until its chords are close enough, and at least `levels` times. */
static void divide(struct mesher *mesher, struct spline *spline, int way, double from, double to, int levels,
                   size_t steps)
{
	double error = levels > 0 ? INFINITY : stray(mesher, spline, way, from, to);

	if (error > mesher->chord && steps < MOST_SPAN_STEPS && mesher_spend(mesher, 1)) {
		divide(mesher, spline, way, from, (from + to) / 2, levels - 1, 2 * steps);
		divide(mesher, spline, way, (from + to) / 2, to, levels - 1, 2 * steps);
		return;
	}
	if (isfinite(error) && error > MESHER_EPSILON)
		mesher->chord_error = greater(mesher->chord_error, error);
	ARRAY_PUSH(mesher->arena, spline->bases[way].parameters, to);
}

static void choose_parameters(struct mesher *mesher, struct spline *spline, int way, int levels)
{
	struct basis *basis = &spline->bases[way];

	basis->parameters.count = 0;
	ARRAY_PUSH(mesher->arena, basis->parameters, basis->knots[basis->degree]);
	for (size_t i = basis->degree; i < basis->count; i++)
		if (basis->knots[i] < basis->knots[i + 1])
			divide(mesher, spline, way, basis->knots[i], basis->knots[i + 1],
			       levels + 2 * (basis->degree > 1), 1);
}

static void read_control_points(struct mesher *mesher, struct spline *spline, step_id id,
                                struct step_ids points)
{
	struct step_value rows = mesher_get(mesher, id, Attr_WeightsData);
	size_t filled = 0;

	spline->points = ARENA_ARRAY(mesher->arena, struct vec, points.count);
	spline->weights = ARENA_ARRAY(mesher->arena, double, points.count);
	for (size_t i = 0; i < points.count && mesher_spend(mesher, 4); i++) {
		spline->points[i] = mesher_point(mesher, points.items[i]);
		spline->weights[i] = 1;
	}
	for (size_t i = 0; i < rows.count; i++) {
		const struct step_value *row = &rows.items[i];
		size_t count = row->kind == STEP_LIST ? row->count : 1;

		for (size_t k = 0; k < count && mesher_require(mesher, id, filled < points.count); k++) {
			spline->weights[filled] =
			        mesher_value(mesher, id, row->kind == STEP_LIST ? &row->items[k] : row);
			mesher_require(mesher, id, spline->weights[filled++] > 0);
		}
	}
	mesher_require(mesher, id, filled == 0 || filled == points.count);
}

struct polyline spline_curve(struct mesher *mesher, step_id id)
{
	struct step_ids points = model_refs(mesher->model, id, Attr_ControlPointsList);
	double one_span[] = { 0, 1 };
	struct spline spline = { .bases[1] = { .count = 1, .knots = one_span } };
	struct basis *basis = &spline.bases[0];
	struct polyline line = { 0 };

	*basis = basis_of(mesher, id, points.count, Attr_Degree, Attr_KnotMultiplicities, Attr_Knots);
	read_control_points(mesher, &spline, id, points);
	if (mesher->failed)
		return line;
	choose_parameters(mesher, &spline, 0, 0);
	for (size_t i = 0; i < basis->parameters.count && !mesher->failed; i++) {
		double t = basis->parameters.items[i], before = basis->parameters.items[i - (i > 0)];
		struct vec at = evaluate(mesher, &spline, 0, t, 0);
		float radius = surface_bend(evaluate(mesher, &spline, 0, before, 0),
		                            evaluate(mesher, &spline, 0, (before + t) / 2, 0), at);

		polyline_add(mesher, &line, at, radius, t - before);
	}
	ARRAY_EACH (station, line)
		station->parameter += basis->parameters.items[0];
	return line;
}

static struct surface sample(struct mesher *mesher, struct spline *spline, int levels)
{
	const struct basis *u = &spline->bases[0], *v = &spline->bases[1];
	struct surface surface;

	choose_parameters(mesher, spline, 0, levels);
	choose_parameters(mesher, spline, 1, levels);
	surface = surface_new(mesher, u->parameters.count, v->parameters.count);
	for (size_t i = 0; i < surface.counts[0]; i++)
		for (size_t k = 0; k < surface.counts[1] && !mesher->failed; k++)
			*surface_node(&surface, i, k) =
			        evaluate(mesher, spline, 0, u->parameters.items[i], v->parameters.items[k]);
	return surface;
}

struct surface spline_surface(struct mesher *mesher, step_id id)
{
	struct step_ids points = model_refs(mesher->model, id, Attr_ControlPointsList);
	struct step_value rows = mesher_list(mesher, id, mesher_get(mesher, id, Attr_ControlPointsList));
	size_t columns = rows.count ? points.count / rows.count : 0;
	struct spline spline = { 0 };
	struct surface surface = { 0 };
	double twist;

	ARRAY_EACH (row, rows)
		mesher_require(mesher, id, row->count == columns && rows.count * columns == points.count);
	spline.bases[0] = basis_of(mesher, id, rows.count, Attr_UDegree, Attr_UMultiplicities, Attr_UKnots);
	spline.bases[1] = basis_of(mesher, id, columns, Attr_VDegree, Attr_VMultiplicities, Attr_VKnots);
	read_control_points(mesher, &spline, id, points);
	/* Straight sections can still make a twisted surface, which only finer cells follow. */
	for (int levels = 0; !mesher->failed; levels++) {
		surface = sample(mesher, &spline, levels);
		twist = surface_twist(&surface);
		if (twist <= mesher->chord || 1 << levels >= MOST_SPAN_STEPS / 4) {
			mesher->chord_error =
			        greater(mesher->chord_error, twist > MESHER_EPSILON ? twist : 0);
			break;
		}
	}
	mesher->doubly_curved = true;
	return surface;
}
