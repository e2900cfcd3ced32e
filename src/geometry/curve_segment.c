/* A spiral's heading is known in closed form, and its points are the integral of that. */
#include "geometry/curve_segment.h"

#include "geometry/curve.h"

/* In radians. Over such a turn, the quadrature is exact to about 1e-13 of the length. */
#define TURN_PER_PANEL 0.5
#define MOST_PANELS 256
#define POLYNOMIAL_PANELS 4
#define MOST_ITERATIONS 32
/* How far an endless line is followed, in metres. */
#define ENDLESS 1e7

/* Gauss-Legendre quadrature over the span from 0 to 1. */
static const struct gauss_point {
	double at, weight;
} gauss_points[] = {
	{ 0.033765242898423986, 0.085662246189585173 }, { 0.169395306766867743, 0.180380786524069304 },
	{ 0.380690406958401546, 0.233956967286345524 }, { 0.619309593041598454, 0.233956967286345524 },
	{ 0.830604693233132257, 0.180380786524069304 }, { 0.966234757101576014, 0.085662246189585173 },
};

static double curvature_at(const struct curvature *curvature, double s)
{
	double sum = 0;

	for (int i = CURVE_SEGMENT_TERMS; i-- > 0;)
		sum = sum * s + curvature->terms[i];
	return sum + curvature->cosine * cos(curvature->frequency * s) +
	       curvature->sine * sin(curvature->frequency * s);
}

/* The integral of the curvature, up to a constant. */
static double angle_at(const struct curvature *curvature, double s)
{
	double sum = 0, phase = curvature->frequency * s;

	for (int i = CURVE_SEGMENT_TERMS; i-- > 0;)
		sum = (sum + curvature->terms[i] / (i + 1)) * s;
	if (curvature->frequency > 0)
		sum += (curvature->cosine * sin(phase) - curvature->sine * cos(phase)) / curvature->frequency;
	return sum;
}

/* With the segment's start at the origin, and the parent heading along x there. */
static struct pose spiral_pose(const struct curve_segment *segment, double run)
{
	const struct curvature *curvature = &segment->curvature;
	double first = angle_at(curvature, segment->start), width = run / segment->panels;
	double last = angle_at(curvature, segment->start + run) - first;
	struct pose pose = { .heading = { cos(last), sin(last), 0 } };

	for (int panel = 0; panel < segment->panels; panel++) {
		for (size_t i = 0; i < COUNT_OF(gauss_points); i++) {
			double s = segment->start + (panel + gauss_points[i].at) * width;
			double angle = angle_at(curvature, s) - first;

			pose.at = vec_step(pose.at, VEC(cos(angle), sin(angle), 0),
			                   gauss_points[i].weight * width);
		}
	}
	return pose;
}

static struct vec polynomial_point(const struct curve_segment *segment, double t)
{
	struct vec sum = { 0 };

	for (int i = CURVE_SEGMENT_TERMS; i-- > 0;)
		sum = vec_step(segment->coefficients[i], sum, t);
	return sum;
}

static struct vec polynomial_velocity(const struct curve_segment *segment, double t)
{
	struct vec sum = { 0 };

	for (int i = CURVE_SEGMENT_TERMS; i-- > 1;)
		sum = vec_step(vec_scale(segment->coefficients[i], i), sum, t);
	return sum;
}

/* Negative if `to` comes first. */
static double polynomial_length(const struct curve_segment *segment, double from, double to)
{
	double width = (to - from) / POLYNOMIAL_PANELS, sum = 0;

	for (int panel = 0; panel < POLYNOMIAL_PANELS; panel++)
		for (size_t i = 0; i < COUNT_OF(gauss_points); i++)
			sum += gauss_points[i].weight *
			       vec_length(polynomial_velocity(segment,
			                                      from + (panel + gauss_points[i].at) * width));
	return sum * width;
}

/* The parameter that lies a length `run` beyond `from`, by Newton's method. */
static double polynomial_advance(const struct curve_segment *segment, double from, double run)
{
	double t = from, lacking = run;

	for (int i = 0; i < MOST_ITERATIONS && fabs(lacking) > MESHER_EPSILON; i++) {
		double speed = vec_length(polynomial_velocity(segment, t));

		t += speed > 0 ? lacking / speed : lacking;
		lacking = run - polynomial_length(segment, from, t);
	}
	return t;
}

static struct pose polynomial_pose(const struct curve_segment *segment, double run)
{
	double t = polynomial_advance(segment, segment->start, run);

	return (struct pose){ polynomial_point(segment, t), vec_unit(polynomial_velocity(segment, t)) };
}

/* At a corner, the chord that ends there governs. */
static struct pose chord_pose(const struct curve_segment *segment, double length)
{
	const double *lengths = segment->chord_lengths;
	size_t low = 1, high = segment->chords.count - 1;
	struct vec leaving, reaching, other;
	double share;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (lengths[middle] + MESHER_EPSILON < length)
			low = middle + 1;
		else
			high = middle;
	}
	share = (length - lengths[low - 1]) / (lengths[low] - lengths[low - 1]);
	polyline_headings(&segment->chords, low - 1, &other, &leaving);
	polyline_headings(&segment->chords, low, &reaching, &other);
	return (struct pose){ vec_between(segment->chords.items[low - 1].at, segment->chords.items[low].at,
		                          share),
		              vec_unit(vec_between(leaving, reaching, share)) };
}

static struct pose parent_pose(const struct curve_segment *segment, double along)
{
	double run = segment->sense * along;
	struct pose pose;

	if (segment->kind == SEGMENT_SPIRAL)
		pose = spiral_pose(segment, run);
	else if (segment->kind == SEGMENT_POLYNOMIAL)
		pose = polynomial_pose(segment, run);
	else
		pose = chord_pose(segment, segment->start + run);
	pose.heading = vec_scale(pose.heading, segment->sense);
	return pose;
}

struct pose curve_segment_pose(const struct curve_segment *segment, double along)
{
	double within = lesser(greater(along, 0), segment->length);
	struct pose pose = parent_pose(segment, within);

	return (struct pose){ transform_point(&segment->frame,
		                              vec_step(pose.at, pose.heading, along - within)),
		              transform_direction(&segment->frame, pose.heading) };
}

double curve_segment_curvature(const struct curve_segment *segment, double along)
{
	return curvature_at(&segment->curvature, segment->start + segment->sense * along);
}

double curve_segment_length_at(const struct curve_segment *segment, double parameter)
{
	const struct station *stations = segment->chords.items;
	const double *lengths = segment->chord_lengths;
	size_t end = 1;

	while (end + 1 < segment->chords.count && stations[end].parameter < parameter)
		end++;

	double span = stations[end].parameter - stations[end - 1].parameter;

	return span > 0 ? lengths[end] - (lengths[end] - lengths[end - 1]) *
	                                         (stations[end].parameter - parameter) / span
	                : lengths[end];
}

bool curve_measure_is_length(const struct step_value *value)
{
	return value->kind == STEP_TYPED && !text_is(step_word(value), "IFCPARAMETERVALUE");
}

/* A term A of degree n adds s^n / A^(n + 1) to the curvature, with the sign of A. */
static double term_of(struct mesher *mesher, step_id spiral, enum ifc_attribute attribute, int degree)
{
	double term = mesher_length(mesher, spiral, attribute, 0);

	return term == 0 ? 0 : copysign(pow(fabs(term), -(degree + 1)), term);
}

/* A cosine spiral makes half a wave over the segment's length, and a sine spiral a whole one. */
static struct curvature curvature_of(struct mesher *mesher, step_id parent, double length)
{
	static const enum ifc_attribute terms[CURVE_SEGMENT_TERMS] = {
		Attr_ConstantTerm, Attr_LinearTerm,  Attr_QuadraticTerm, Attr_CubicTerm,
		Attr_QuarticTerm,  Attr_QuinticTerm, Attr_SexticTerm,    Attr_SepticTerm,
	};
	struct curvature curvature = { 0 };

	if (mesher_is(mesher, parent, IfcCircle)) {
		curvature.terms[0] = 1 / mesher_size(mesher, parent, Attr_Radius);
	} else if (mesher_is(mesher, parent, IfcClothoid)) {
		curvature.terms[1] = term_of(mesher, parent, Attr_ClothoidConstant, 1);
	} else if (mesher_is(mesher, parent, IfcSpiral)) {
		for (int i = 0; i < CURVE_SEGMENT_TERMS; i++)
			curvature.terms[i] = term_of(mesher, parent, terms[i], i);
		curvature.cosine = term_of(mesher, parent, Attr_CosineTerm, 0);
		curvature.sine = term_of(mesher, parent, Attr_SineTerm, 0);
		if (length > 0 && (curvature.cosine != 0 || curvature.sine != 0))
			curvature.frequency = (curvature.sine != 0 ? 2 * PI : PI) / length;
	}
	return curvature;
}

/* The metres that one unit of a line's, a circle's or a spiral's parameter stands for. */
static double length_per_parameter(struct mesher *mesher, step_id parent)
{
	if (mesher_is(mesher, parent, IfcLine))
		return mesher_length(mesher, mesher_ref(mesher, parent, Attr_Dir), Attr_Magnitude, REQUIRED);
	if (mesher_is(mesher, parent, IfcCircle))
		return mesher_size(mesher, parent, Attr_Radius) * mesher->model->units.angle;
	if (mesher_is(mesher, parent, IfcClothoid))
		return fabs(mesher_length(mesher, parent, Attr_ClothoidConstant, REQUIRED)) * sqrt(PI);
	return mesher->model->units.length;
}

/* What a segment takes of its parent, as it is written. */
struct stretch {
	double start, run;
	bool by_length;
};

static void set_run(struct curve_segment *segment, double run)
{
	segment->length = fabs(run);
	segment->sense = run < 0 ? -1 : 1;
}

static void read_spiral(struct mesher *mesher, struct curve_segment *segment, step_id parent,
                        struct stretch stretch)
{
	const int samples = 8;
	double unit = stretch.by_length ? mesher->model->units.length : length_per_parameter(mesher, parent);
	double turn = 0;

	segment->kind = SEGMENT_SPIRAL;
	segment->start = stretch.start * unit;
	set_run(segment, stretch.run * unit);
	segment->curvature = curvature_of(mesher, parent, segment->length);
	for (int i = 0; i <= samples; i++)
		turn = greater(fabs(curve_segment_curvature(segment, segment->length * i / samples)) *
		                       segment->length,
		               turn);
	/* The higher spirals wave more than they turn. */
	if (mesher_is(mesher, parent, IfcSpiral) && !mesher_is(mesher, parent, IfcClothoid))
		turn += 3 * TURN_PER_PANEL;
	if (mesher_require(mesher, parent, turn < MOST_PANELS * TURN_PER_PANEL))
		segment->panels = 1 + (int)(turn / TURN_PER_PANEL);
}

static void read_polynomial(struct mesher *mesher, struct curve_segment *segment, step_id parent,
                            struct stretch stretch)
{
	static const enum ifc_attribute lists[] = { Attr_CoefficientsX, Attr_CoefficientsY,
		                                    Attr_CoefficientsZ };
	static const struct vec axes[] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
	double unit = mesher->model->units.length;

	segment->kind = SEGMENT_POLYNOMIAL;
	for (int axis = 0; axis < 3; axis++) {
		struct step_value list = mesher_get(mesher, parent, lists[axis]);

		if (list.count > CURVE_SEGMENT_TERMS)
			mesher_reject(mesher, parent);
		for (size_t i = 0; i < list.count && !mesher->failed; i++)
			segment->coefficients[i] =
			        vec_step(segment->coefficients[i], axes[axis],
			                 mesher_value(mesher, parent, &list.items[i]) * unit);
	}
	segment->start =
	        stretch.by_length ? polynomial_advance(segment, 0, stretch.start * unit) : stretch.start;
	set_run(segment, stretch.by_length
	                         ? stretch.run * unit
	                         : polynomial_length(segment, stretch.start, stretch.start + stretch.run));
}

static void read_chords(struct mesher *mesher, struct curve_segment *segment, step_id curve)
{
	const struct polyline *chords = &segment->chords;

	segment->kind = SEGMENT_CHORDS;
	segment->chords = curve_read_any(mesher, curve);
	if (mesher->failed)
		return;
	segment->chord_lengths = ARENA_ARRAY(mesher->arena, double, chords->count);
	for (size_t i = 1; i < chords->count; i++)
		segment->chord_lengths[i] = segment->chord_lengths[i - 1] +
		                            vec_distance(chords->items[i - 1].at, chords->items[i].at);
	set_run(segment,
	        mesher_is(mesher, curve, IfcLine) ? ENDLESS : segment->chord_lengths[chords->count - 1]);
}

static void read_stretch_of_chords(struct mesher *mesher, struct curve_segment *segment, step_id parent,
                                   struct stretch stretch)
{
	double unit = mesher->model->units.length;

	read_chords(mesher, segment, parent);
	if (mesher->failed)
		return;
	segment->start =
	        stretch.by_length ? stretch.start * unit : curve_segment_length_at(segment, stretch.start);
	set_run(segment, stretch.by_length ? stretch.run * unit
	                                   : curve_segment_length_at(segment, stretch.start + stretch.run) -
	                                             segment->start);
}

/* The placement says where the segment starts and where it heads, wherever its parent lies. */
static void place(struct mesher *mesher, struct curve_segment *segment, step_id id)
{
	segment->placement = mesher_axes(mesher, mesher_ref(mesher, id, Attr_Placement));
	if (!mesher_require(mesher, id, mesher_ref(mesher, id, Attr_Placement) != NONE))
		return;

	struct pose first = parent_pose(segment, 0);
	struct transform on_parent = transform_along(first.at, first.heading);
	struct transform back = transform_invert(&on_parent);

	segment->frame = transform_compose(&segment->placement, &back);
	mesher_require(mesher, id, vec_is_finite(curve_segment_pose(segment, segment->length).at));
}

struct curve_segment curve_segment_read(struct mesher *mesher, step_id id)
{
	struct curve_segment segment = { .placement = TRANSFORM_IDENTITY, .frame = TRANSFORM_IDENTITY };

	if (!mesher_is(mesher, id, IfcCurveSegment)) {
		read_chords(mesher, &segment, id);
		return segment;
	}

	step_id parent = mesher_ref(mesher, id, Attr_ParentCurve);
	struct step_value start = mesher_get(mesher, id, Attr_SegmentStart);
	struct step_value run = mesher_get(mesher, id, Attr_SegmentLength);
	struct stretch stretch = { .by_length = curve_measure_is_length(&run) };

	stretch.start = mesher_value(mesher, id, &start);
	stretch.run = mesher_value(mesher, id, &run);
	if (mesher_is(mesher, parent, IfcLine) || mesher_is(mesher, parent, IfcCircle) ||
	    mesher_is(mesher, parent, IfcSpiral))
		read_spiral(mesher, &segment, parent, stretch);
	else if (mesher_is(mesher, parent, IfcPolynomialCurve))
		read_polynomial(mesher, &segment, parent, stretch);
	else
		read_stretch_of_chords(mesher, &segment, parent, stretch);
	place(mesher, &segment, id);
	return segment;
}
