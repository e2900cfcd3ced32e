#include "geometry/curve.h"

#include "geometry/alignment.h"
#include "geometry/spline.h"

/* Trims that are nearer than this angle ask for the whole conic. */
#define WHOLE_TURN 1e-7

/* Where a curve is cut off. */
struct trim {
	bool by_point;
	struct vec point;
	double parameter;
};

static struct conic conic_of(struct mesher *mesher, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	bool circle = mesher_is(mesher, id, IfcCircle);
	double a = mesher_size(mesher, id, circle ? Attr_Radius : Attr_SemiAxis1);
	double b = circle ? a : mesher_size(mesher, id, Attr_SemiAxis2);

	return (struct conic){ frame.origin, vec_scale(frame.x, a), vec_scale(frame.y, b) };
}

static double angle_on(struct mesher *mesher, struct conic conic, struct trim trim)
{
	struct vec offset = vec_sub(trim.point, conic.centre);

	if (!trim.by_point)
		return trim.parameter * mesher->model->units.angle;
	return atan2(vec_dot(offset, conic.y) / vec_dot(conic.y, conic.y),
	             vec_dot(offset, conic.x) / vec_dot(conic.x, conic.x));
}

static struct polyline trimmed_conic(struct mesher *mesher, step_id id, const struct trim trims[2],
                                     bool forward)
{
	struct conic conic = conic_of(mesher, id);
	double from = angle_on(mesher, conic, trims[0]), to = angle_on(mesher, conic, trims[1]);
	double angle = fmod(forward ? to - from : from - to, 2 * PI);
	struct polyline line = { 0 };

	if (angle < 0)
		angle += 2 * PI;
	if (angle < WHOLE_TURN)
		angle = 2 * PI;
	polyline_add_arc(mesher, &line, conic, from, forward ? angle : -angle,
	                 angle / mesher->model->units.angle);
	return line;
}

static struct polyline trimmed_line(struct mesher *mesher, step_id id, const struct trim trims[2])
{
	step_id vector = mesher_ref(mesher, id, Attr_Dir);
	struct vec origin = mesher_point(mesher, mesher_ref(mesher, id, Attr_Pnt)), ends[2];
	struct vec direction = mesher_direction(mesher, vector, Attr_Orientation, VEC(1, 0, 0));
	double magnitude = mesher_length(mesher, vector, Attr_Magnitude, REQUIRED);
	struct polyline line = { 0 };

	for (int i = 0; i < 2; i++)
		ends[i] = trims[i].by_point ? trims[i].point
		                            : vec_step(origin, direction, magnitude * trims[i].parameter);
	polyline_add(mesher, &line, ends[0], 0, 0);
	polyline_add(mesher, &line, ends[1], 0,
	             magnitude > 0 ? vec_distance(ends[0], ends[1]) / magnitude : 1);
	return line;
}

static struct polyline trace(struct mesher *mesher, step_id id);

/* Trims any other curve by cutting its chords. */
static struct polyline trimmed_chords(struct mesher *mesher, step_id id, const struct trim trims[2],
                                      bool forward)
{
	struct polyline whole = trace(mesher, id), line;
	double parameters[2];

	for (int i = 0; i < 2; i++)
		parameters[i] = trims[i].by_point ? polyline_parameter_at(&whole, trims[i].point)
		                                  : trims[i].parameter;
	line = polyline_cut(mesher, &whole, parameters[!forward], parameters[forward]);
	if (!forward)
		polyline_reverse(&line);
	return line;
}

static struct polyline trimmed(struct mesher *mesher, step_id id, const struct trim trims[2], bool forward)
{
	if (mesher_is(mesher, id, IfcSurfaceCurve))
		id = mesher_ref(mesher, id, Attr_Curve3D);
	if (mesher_is(mesher, id, IfcConic))
		return trimmed_conic(mesher, id, trims, forward);
	if (mesher_is(mesher, id, IfcLine))
		return trimmed_line(mesher, id, trims);
	return trimmed_chords(mesher, id, trims, forward);
}

static struct trim trim_of(struct mesher *mesher, step_id id, enum ifc_attribute attribute)
{
	struct step_value choices = mesher_list(mesher, id, mesher_get(mesher, id, attribute));
	struct step_value master = mesher_get(mesher, id, Attr_MasterRepresentation);
	bool prefers_parameter = master.kind == STEP_ENUM && text_is(step_word(&master), "PARAMETER");
	struct trim trim = { 0 };
	bool has_parameter = false;

	ARRAY_EACH (choice, choices) {
		if (choice->kind == STEP_REF) {
			trim.point = mesher_point(mesher, choice->ref);
			trim.by_point = true;
		} else {
			trim.parameter = mesher_value(mesher, id, choice);
			has_parameter = true;
		}
	}
	mesher_require(mesher, id, choices.count > 0);
	trim.by_point &= !(has_parameter && prefers_parameter);
	return trim;
}

static struct polyline trace_trimmed(struct mesher *mesher, step_id id)
{
	struct trim trims[2];

	trims[0] = trim_of(mesher, id, Attr_Trim1);
	trims[1] = trim_of(mesher, id, Attr_Trim2);
	return trimmed(mesher, mesher_ref(mesher, id, Attr_BasisCurve), trims,
	               mesher_flag(mesher, id, Attr_SenseAgreement));
}

static struct polyline trace_points(struct mesher *mesher, struct step_ids points)
{
	struct polyline line = { 0 };

	for (size_t i = 0; i < points.count && !mesher->failed; i++)
		polyline_add(mesher, &line, mesher_point(mesher, points.items[i]), 0, 1);
	return line;
}

static void add_indexed_segment(struct mesher *mesher, struct polyline *line, step_id id,
                                struct points points, const struct step_value *segment)
{
	struct step_value indices = mesher_list(mesher, id, *step_untyped(segment));
	struct vec arc[3];

	if (segment->kind != STEP_TYPED || !text_is(step_word(segment), "IFCARCINDEX")) {
		for (size_t i = 0; i < indices.count; i++)
			polyline_add(mesher, line,
			             points.items[mesher_index(mesher, id, &indices.items[i], points.count)],
			             0, i > 0);
	} else if (mesher_require(mesher, id, indices.count == 3)) {
		for (int i = 0; i < 3; i++)
			arc[i] = points.items[mesher_index(mesher, id, &indices.items[i], points.count)];
		polyline_add_arc_through(mesher, line, arc, 1);
	}
}

static struct polyline trace_indexed(struct mesher *mesher, step_id id)
{
	struct points points = mesher_point_list(mesher, mesher_ref(mesher, id, Attr_Points));
	struct step_value segments = mesher_get(mesher, id, Attr_Segments);
	struct polyline line = { 0 };

	for (size_t i = 0; i < segments.count; i++)
		add_indexed_segment(mesher, &line, id, points, &segments.items[i]);
	for (size_t i = 0; i < points.count && !segments.count; i++)
		polyline_add(mesher, &line, points.items[i], 0, 1);
	return line;
}

static double gap_to(const struct polyline *line, struct vec point)
{
	return lesser(vec_distance(line->items[0].at, point), vec_distance(polyline_last(line).at, point));
}

/* Exporters get a piece's sense wrong, so one that plainly joins the other way round is turned. */
static void join(struct mesher *mesher, struct polyline *line, struct polyline *piece, bool line_is_one_piece)
{
	const double plainly = 100;

	if (line->count && piece->count) {
		struct vec end = polyline_last(line).at;

		if (line_is_one_piece &&
		    gap_to(piece, end) > plainly * (gap_to(piece, line->items[0].at) + MESHER_EPSILON))
			polyline_reverse(line);
		end = polyline_last(line).at;
		if (vec_distance(end, piece->items[0].at) >
		    plainly * (vec_distance(end, polyline_last(piece).at) + MESHER_EPSILON))
			polyline_reverse(piece);
	}
	polyline_append(mesher, line, piece);
}

static struct polyline trace_pieces(struct mesher *mesher, struct step_ids pieces)
{
	struct polyline line = { 0 };

	for (size_t i = 0; i < pieces.count && !mesher->failed; i++) {
		struct polyline piece = trace(mesher, pieces.items[i]);

		join(mesher, &line, &piece, i == 1);
	}
	return line;
}

static struct polyline trace_with_sense(struct mesher *mesher, step_id id, enum ifc_attribute curve,
                                        enum ifc_attribute sense)
{
	struct polyline line = trace(mesher, mesher_ref(mesher, id, curve));

	if (!mesher_flag(mesher, id, sense))
		polyline_reverse(&line);
	return line;
}

static struct polyline trace_edge(struct mesher *mesher, step_id id)
{
	step_id curve = mesher_optional(mesher, id, Attr_EdgeGeometry);
	struct trim ends[2] = { { .by_point = true }, { .by_point = true } };
	struct polyline line = { 0 };

	ends[0].point = mesher_point(mesher, mesher_ref(mesher, id, Attr_EdgeStart));
	ends[1].point = mesher_point(mesher, mesher_ref(mesher, id, Attr_EdgeEnd));
	if (curve != NONE)
		line = trimmed(mesher, curve, ends, mesher_flag(mesher, id, Attr_SameSense));
	if (line.count < 2) {
		line.count = 0;
		polyline_add(mesher, &line, ends[0].point, 0, 0);
		polyline_add(mesher, &line, ends[1].point, 0, 1);
	} else {
		line.items[0].at = ends[0].point;
		line.items[line.count - 1].at = ends[1].point;
	}
	return line;
}

static struct polyline trace_class(struct mesher *mesher, step_id id)
{
	const struct model *model = mesher->model;
	struct polyline line = { 0 };

	if (alignment_is(model, id))
		return alignment_trace(mesher, alignment_read(mesher, id));
	switch (model_class(model, id)) {
	case IfcPolyline:
		return trace_points(mesher, model_refs(model, id, Attr_Points));
	case IfcPolyLoop:
		line = trace_points(mesher, model_refs(model, id, Attr_Polygon));
		polyline_close(mesher, &line);
		return line;
	case IfcIndexedPolyCurve:
		return trace_indexed(mesher, id);
	case IfcCircle:
	case IfcEllipse:
		return polyline_of_conic(mesher, conic_of(mesher, id));
	case IfcTrimmedCurve:
		return trace_trimmed(mesher, id);
	case IfcCompositeCurve:
	case Ifc2DCompositeCurve:
	case IfcCompositeCurveOnSurface:
	case IfcBoundaryCurve:
	case IfcOuterBoundaryCurve:
		return trace_pieces(mesher, model_refs(model, id, Attr_Segments));
	case IfcCompositeCurveSegment:
	case IfcReparametrisedCompositeCurveSegment:
		return trace_with_sense(mesher, id, Attr_ParentCurve, Attr_SameSense);
	case IfcBSplineCurveWithKnots:
	case IfcRationalBSplineCurveWithKnots:
	case IfcBezierCurve:
	case IfcRationalBezierCurve:
		return spline_curve(mesher, id);
	case IfcOffsetCurve2D:
		line = trace(mesher, mesher_ref(mesher, id, Attr_BasisCurve));
		return polyline_offset(mesher, &line, mesher_length(mesher, id, Attr_Distance, REQUIRED));
	case IfcSurfaceCurve:
	case IfcIntersectionCurve:
	case IfcSeamCurve:
		return trace(mesher, mesher_ref(mesher, id, Attr_Curve3D));
	case IfcEdge:
	case IfcEdgeCurve:
		return trace_edge(mesher, id);
	case IfcOrientedEdge:
		return trace_with_sense(mesher, id, Attr_EdgeElement, Attr_Orientation);
	case IfcEdgeLoop:
	case IfcPath:
		return trace_pieces(mesher, model_refs(model, id, Attr_EdgeList));
	default:
		mesher_reject(mesher, id);
		return line;
	}
}

/* It may shrink to a point, as a piece of a longer curve can. */
static struct polyline trace(struct mesher *mesher, step_id id)
{
	struct polyline line = { 0 };

	if (mesher_enter(mesher, id)) {
		line = trace_class(mesher, id);
		mesher_leave(mesher);
	}
	return line;
}

static struct polyline checked(struct mesher *mesher, step_id id, struct polyline line)
{
	return mesher_require(mesher, id, line.count >= 2) ? line : (struct polyline){ 0 };
}

struct polyline curve_read(struct mesher *mesher, step_id id)
{
	return checked(mesher, id, trace(mesher, id));
}

struct polyline curve_read_or_point(struct mesher *mesher, step_id id)
{
	return trace(mesher, id);
}

struct polyline curve_read_any(struct mesher *mesher, step_id id)
{
	const struct trim trims[2] = { { .parameter = 0 }, { .parameter = 1 } };

	return mesher_is(mesher, id, IfcLine) ? checked(mesher, id, trimmed_line(mesher, id, trims))
	                                      : curve_read(mesher, id);
}

struct polyline curve_directrix(struct mesher *mesher, step_id sweep)
{
	step_id id = mesher_ref(mesher, sweep, Attr_Directrix);
	struct trim trims[2] = { { 0 }, { 0 } };
	double from = trims[0].parameter = mesher_number(mesher, sweep, Attr_StartParam, 0);
	double to = trims[1].parameter = mesher_number(mesher, sweep, Attr_EndParam, INFINITY);
	struct polyline line;

	if (!mesher_is(mesher, id, IfcBoundedCurve) && isfinite(to))
		return checked(mesher, id, trimmed(mesher, id, trims, true));
	line = curve_read(mesher, id);
	if (mesher->failed)
		return line;
	/*
	 * IFC2X3 demands both parameters, and exporters write 0 and 1, or any long enough span, for the
	 * whole.
	 */
	if ((from == 0 && to == 1 && !mesher_is(mesher, id, IfcBSplineCurve)) ||
	    to - from >= (polyline_last(&line).parameter - line.items[0].parameter) * (1 - WHOLE_TURN))
		return line;
	return checked(mesher, id, polyline_cut(mesher, &line, from, to));
}
