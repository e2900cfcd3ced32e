#include "geometry/sweep.h"

#include "geometry/alignment.h"
#include "geometry/curve.h"
#include "geometry/loft.h"

static struct loft read_loft(struct mesher *mesher, step_id id)
{
	struct loft loft = { .capped = !mesher_is(mesher, id, IfcSweptSurface) };
	step_id start = mesher_ref(mesher, id, loft.capped ? Attr_SweptArea : Attr_SweptCurve);
	step_id end = mesher_optional(mesher, id, Attr_EndSweptArea);

	if (end == NONE)
		loft.start = profile_read(mesher, start);
	else if (!loft_read_profiles(mesher, &loft, start, end))
		mesher_reject(mesher, id);
	return loft;
}

static void extrude(struct mesher *mesher, struct mesh *mesh, struct loft loft, const struct transform *frame,
                    struct vec along)
{
	struct transform moved = TRANSFORM_IDENTITY;

	loft_add_rib(mesher, &loft, frame, (struct rib){ moved, 0, 0 });
	moved.origin = along;
	loft_add_rib(mesher, &loft, frame, (struct rib){ moved, 0, 1 });
	loft_add(mesher, mesh, &loft);
}

void sweep_prism(struct mesher *mesher, struct mesh *mesh, const struct profile *profile,
                 const struct transform *frame, struct vec along)
{
	extrude(mesher, mesh, (struct loft){ .start = *profile, .capped = true }, frame, along);
}

void sweep_extruded(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	struct vec direction = mesher_direction(mesher, id, Attr_ExtrudedDirection, VEC(0, 0, 1));
	double depth = mesher_length(mesher, id, Attr_Depth, REQUIRED);

	extrude(mesher, mesh, read_loft(mesher, id), &frame, vec_scale(direction, depth));
}

/* The farthest that a profile gets from the z axis of `axis`. */
static double reach(const struct profile *profile, const struct transform *axis)
{
	double most = 0;

	ARRAY_EACH (contour, *profile)
		ARRAY_EACH (station, contour->line)
			most = greater(most,
			               vec_length(vec_cross(vec_sub(station->at, axis->origin), axis->z)));
	return most;
}

static void revolve(struct mesher *mesher, struct mesh *mesh, struct loft loft, const struct transform *frame,
                    struct transform axis, double angle)
{
	double radius = greater(reach(&loft.start, &axis), reach(&loft.end, &axis));
	bool whole = fabs(angle) > 2 * PI - 1e-6;
	size_t steps;

	angle = whole ? copysign(2 * PI, angle) : angle;
	steps = mesher_arc_steps(mesher, radius, angle);
	for (size_t i = 0; i <= steps; i++)
		loft_add_rib(mesher, &loft, frame,
		             (struct rib){ transform_turn(axis.origin, axis.z, angle * i / steps), radius,
		                           (double)i / steps });
	loft.capped &= !whole || loft.end.count;
	loft_add(mesher, mesh, &loft);
}

void sweep_lathe(struct mesher *mesher, struct mesh *mesh, const struct profile *profile,
                 const struct transform *frame)
{
	revolve(mesher, mesh, (struct loft){ .start = *profile }, frame, (struct transform){ .z.y = 1 },
	        2 * PI);
}

void sweep_revolved(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	struct loft loft = read_loft(mesher, id);
	step_id axis = mesher_ref(mesher, id, loft.capped ? Attr_Axis : Attr_AxisPosition);
	double angle = mesher_angle(mesher, id, Attr_Angle, loft.capped ? REQUIRED : 2 * PI);

	if (mesher_require(mesher, id, axis != NONE))
		revolve(mesher, mesh, loft, &frame, mesher_axes(mesher, axis), angle);
}

/* What the profile's x axis points along as it travels. */
struct guide {
	enum { GUIDE_NONE, GUIDE_FIXED, GUIDE_ACROSS, GUIDE_RADIAL } kind;
	struct vec direction, origin; /* the fixed direction, or the reference surface's axis */
};

/* An area follows its fixed reference, or the normal of the surface that its directrix lies on. */
static struct guide guide_of(struct mesher *mesher, step_id id)
{
	step_id surface = mesher_ref(mesher, id, Attr_ReferenceSurface);
	struct transform frame = mesher_position(mesher, surface);

	if (mesher_is(mesher, id, IfcSweptDiskSolid))
		return (struct guide){ .kind = GUIDE_NONE };
	if (mesher_is(mesher, id, IfcFixedReferenceSweptAreaSolid))
		return (struct guide){ GUIDE_FIXED,
			               mesher_direction(mesher, id, Attr_FixedReference, frame.x),
			               frame.origin };
	if (mesher_is(mesher, surface, IfcSurfaceOfLinearExtrusion)) {
		struct vec direction =
		        mesher_direction(mesher, surface, Attr_ExtrudedDirection, VEC(0, 0, 1));

		return (struct guide){ GUIDE_ACROSS, transform_direction(&frame, direction), frame.origin };
	}
	if (mesher_is(mesher, surface, IfcCylindricalSurface))
		return (struct guide){ GUIDE_RADIAL, frame.z, frame.origin };
	if (!mesher_is(mesher, surface, IfcPlane))
		mesher_reject(mesher, surface);
	return (struct guide){ GUIDE_FIXED, frame.z, frame.origin };
}

/* `carried` is the x axis that would not twist, for where the guide has no say. */
static struct vec guided(const struct guide *guide, struct vec at, struct vec heading, struct vec carried)
{
	struct vec x = guide->direction;

	if (guide->kind == GUIDE_ACROSS)
		x = vec_cross(heading, guide->direction);
	else if (guide->kind == GUIDE_RADIAL)
		x = vec_cross(vec_cross(guide->direction, vec_sub(at, guide->origin)), guide->direction);
	return vec_length(vec_cross(x, heading)) > 1e-6 ? x : carried;
}

/* What becomes of a vector across `from` under the least turn that leads on to `to`. */
static struct vec carry(struct vec a, struct vec from, struct vec to)
{
	return vec_step(a, vec_add(from, to), -vec_dot(a, to) / (1 + vec_dot(from, to)));
}

static void follow(struct mesher *mesher, struct loft *loft, const struct polyline *line,
                   const struct guide *guide, const struct transform *outer)
{
	struct vec x = { 0 }, previous = { 0 };

	for (size_t i = 0; i < line->count && !mesher->failed; i++) {
		struct vec at = line->items[i].at, in, out;
		struct transform frame;

		polyline_headings(line, i, &in, &out);
		frame = transform_frame(at, in, guided(guide, at, in, carry(x, previous, in)));
		x = carry(frame.x, in, out);
		previous = out;
		loft_add_rib(mesher, loft, outer,
		             (struct rib){ loft_mitre(mesher, frame, out), line->items[i].radius, 0 });
	}
}

static struct polyline with_fillets(struct mesher *mesher, struct polyline line, double radius)
{
	bool closed = polyline_is_closed(&line);
	struct fillet *corners = ARENA_ARRAY(mesher->arena, struct fillet, line.count);

	for (size_t i = 0; i < line.count; i++)
		corners[i] = (struct fillet){ line.items[i].at, radius };
	return polyline_of_fillets(mesher, corners, line.count - closed, closed);
}

static void follow_curve(struct mesher *mesher, struct loft *loft, step_id id, const struct guide *guide,
                         const struct transform *outer)
{
	struct polyline line = curve_directrix(mesher, id);
	double fillet = mesher_length(mesher, id, Attr_FilletRadius, 0);

	if (fillet > 0)
		line = with_fillets(mesher, line, fillet);
	if (!mesher_require(mesher, id, line.count >= 2))
		return;
	loft->capped = !polyline_is_closed(&line);
	follow(mesher, loft, &line, guide, outer);
}

/* By how much the cant has turned a frame about its tangent. */
static double cant_of(const struct transform *frame)
{
	return atan2(frame->y.z, frame->z.z);
}

/* A derived reference turns with the cant, by as much as that has changed since the directrix began. */
static void follow_alignment(struct mesher *mesher, struct loft *loft, step_id id, const struct guide *guide,
                             const struct transform *outer)
{
	const struct alignment *directrix = alignment_read(mesher, mesher_ref(mesher, id, Attr_Directrix));
	bool is_derived = mesher_is(mesher, id, IfcDirectrixDerivedReferenceSweptAreaSolid);

	if (!directrix)
		return;

	double from = alignment_distance(mesher, directrix, id, Attr_StartParam, directrix->from);
	double to = alignment_distance(mesher, directrix, id, Attr_EndParam, directrix->to);
	struct transform first = alignment_frame(directrix, directrix->from);
	struct alignment_stops stops = alignment_divide(
	        mesher, directrix, greater(lesser(from, to), directrix->from),
	        lesser(greater(from, to), directrix->to), profile_reach(&loft->start), INFINITY);

	loft->capped = mesher_require(mesher, id, stops.count >= 2);
	ARRAY_EACH (stop, stops) {
		const struct transform *at = &stop->frame;
		struct transform cant =
		        transform_turn(VEC(0, 0, 0), at->x, is_derived ? cant_of(at) - cant_of(&first) : 0);
		struct transform frame =
		        transform_frame(at->origin, at->x,
		                        transform_direction(&cant, guided(guide, at->origin, at->x, at->y)));

		loft_add_rib(mesher, loft, outer,
		             (struct rib){ loft_mitre(mesher, frame, stop->onward), stop->radius, 0 });
	}
}

void sweep_along_curve(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	struct step_value from = mesher_get(mesher, id, Attr_StartParam),
	                  to = mesher_get(mesher, id, Attr_EndParam);
	struct guide guide = guide_of(mesher, id);
	struct loft loft = { 0 };

	if (guide.kind == GUIDE_NONE) {
		double radius = mesher_size(mesher, id, Attr_Radius);

		profile_add_ring(mesher, &loft.start, radius, mesher_length(mesher, id, Attr_InnerRadius, 0));
	} else {
		loft = read_loft(mesher, id);
	}
	if (alignment_is(mesher->model, mesher_ref(mesher, id, Attr_Directrix)) ||
	    curve_measure_is_length(&from) || curve_measure_is_length(&to))
		follow_alignment(mesher, &loft, id, &guide, &frame);
	else
		follow_curve(mesher, &loft, id, &guide, &frame);
	loft_add(mesher, mesh, &loft);
}
