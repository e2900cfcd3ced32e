/* Every sweep is a row of frames, each holding a copy of the profile, with a skin from one to the next. */
#include "geometry/sweep.h"

#include "geometry/curve.h"
#include "geometry/polygon.h"

struct rib {
	struct transform frame;
	float radius; /* of the bend on the way here */
};

struct loft {
	struct profile start, end; /* alike in their counts; `end` is empty unless it tapers */
	ARRAY(struct rib) ribs;
	bool capped;
};

static void add_rib(struct mesher *mesher, struct loft *loft, const struct transform *outer,
                    struct transform frame, float radius)
{
	if (mesher_spend(mesher, 8))
		ARRAY_PUSH(mesher->arena, loft->ribs,
		           (struct rib){ transform_compose(outer, &frame), radius });
}

static size_t vertex_count(const struct contour *contour)
{
	return contour->line.count - (contour->kind != CONTOUR_OPEN);
}

static void add_rib_vertices(struct mesher *mesher, struct mesh *mesh, const struct loft *loft, size_t rib)
{
	for (size_t c = 0; c < loft->start.count; c++) {
		for (size_t i = 0; i < vertex_count(&loft->start.items[c]); i++) {
			struct vec at = loft->start.items[c].line.items[i].at;

			if (loft->end.count)
				at = vec_between(at, loft->end.items[c].line.items[i].at,
				                 rib / (loft->ribs.count - 1.0));
			mesh_vertex(mesher, mesh, transform_point(&loft->ribs.items[rib].frame, at));
		}
	}
}

/* `from` and `to` are the first vertices of two ribs. */
static void add_skin(struct mesher *mesher, struct mesh *mesh, const struct profile *profile, uint32_t from,
                     uint32_t to, float bend)
{
	ARRAY_EACH (contour, *profile) {
		uint32_t count = vertex_count(contour);

		for (uint32_t i = 1; i < contour->line.count; i++) {
			float radius = mesh_tighter(bend, contour->line.items[i].radius);

			mesher->doubly_curved |= bend > 0 && contour->line.items[i].radius > 0;
			mesh_triangle(mesher, mesh, from + i - 1, from + i % count, to + i % count, radius);
			mesh_triangle(mesher, mesh, from + i - 1, to + i % count, to + i - 1, radius);
		}
		from += count;
		to += count;
	}
}

static void add_cap(struct mesher *mesher, struct mesh *mesh, const struct profile *profile, uint32_t vertex)
{
	struct polygon polygon = { 0 };

	ARRAY_EACH (contour, *profile) {
		if (contour->kind != CONTOUR_VOID)
			polygon_fill(mesher, &polygon, mesh);
		for (size_t i = 0; i < vertex_count(contour); i++, vertex++)
			if (contour->kind != CONTOUR_OPEN)
				polygon_add(mesher, &polygon, vertex);
		polygon_end_loop(mesher, &polygon, false);
	}
	polygon_fill(mesher, &polygon, mesh);
}

static void add_loft(struct mesher *mesher, struct mesh *mesh, const struct loft *loft)
{
	size_t first_triangle = mesh->triangles.count, first_cap;
	uint32_t first = mesh->vertices.count, last = first;

	for (size_t rib = 0; rib < loft->ribs.count && !mesher->failed; rib++) {
		uint32_t previous = last;

		last = mesh->vertices.count;
		add_rib_vertices(mesher, mesh, loft, rib);
		if (rib)
			add_skin(mesher, mesh, &loft->start, previous, last, loft->ribs.items[rib].radius);
	}
	if (loft->capped) {
		first_cap = mesh->triangles.count;
		add_cap(mesher, mesh, &loft->start, first);
		mesh_flip(mesh, first_cap);
		add_cap(mesher, mesh, &loft->start, last);
	}
	mesh_face_outwards(mesh, first_triangle);
}

static bool can_taper(const struct loft *loft)
{
	for (size_t i = 0; i < loft->end.count && i < loft->start.count; i++)
		if (loft->start.items[i].line.count != loft->end.items[i].line.count ||
		    loft->start.items[i].kind != loft->end.items[i].kind)
			return false;
	return loft->start.count == loft->end.count;
}

static struct loft read_loft(struct mesher *mesher, step_id id)
{
	struct loft loft = { .capped = !mesher_is(mesher, id, IfcSweptSurface) };
	step_id start = mesher_ref(mesher, id, loft.capped ? Attr_SweptArea : Attr_SweptCurve);
	step_id end = mesher_optional(mesher, id, Attr_EndSweptArea);

	loft.start = profile_read(mesher, start);
	if (end == NONE)
		return loft;
	loft.end = profile_read(mesher, end);
	if (!can_taper(&loft)) {
		/* Arcs of different radii get the same chords once both take the finer of their steps. */
		mesher->widest_step = mesher->finest_step;
		loft.start = profile_read(mesher, start);
		loft.end = profile_read(mesher, end);
		mesher->widest_step = 0;
	}
	if (!can_taper(&loft))
		mesher_reject(mesher, id);
	return loft;
}

static void extrude(struct mesher *mesher, struct mesh *mesh, struct loft loft, const struct transform *frame,
                    struct vec along)
{
	struct transform moved = TRANSFORM_IDENTITY;

	add_rib(mesher, &loft, frame, moved, 0);
	moved.origin = along;
	add_rib(mesher, &loft, frame, moved, 0);
	add_loft(mesher, mesh, &loft);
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
		add_rib(mesher, &loft, frame, transform_turn(axis.origin, axis.z, angle * i / steps), radius);
	loft.capped &= !whole || loft.end.count;
	add_loft(mesher, mesh, &loft);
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

/* Slides a vector along `heading` into the plane with this normal. */
static struct vec slid(struct vec a, struct vec heading, struct vec normal)
{
	return vec_step(a, heading, -vec_dot(a, normal) / vec_dot(heading, normal));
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

	for (size_t i = 0; i < line->count; i++) {
		struct vec at = line->items[i].at, in, out, mitre;
		struct transform frame;

		polyline_headings(line, i, &in, &out);
		if (!mesher_require(mesher, NONE, vec_dot(in, out) > -0.9999))
			return;
		frame = transform_frame(at, in, guided(guide, at, in, carry(x, previous, in)));
		x = carry(frame.x, in, out);
		previous = out;
		mitre = vec_add(in, out);
		frame.x = slid(frame.x, in, mitre);
		frame.y = slid(frame.y, in, mitre);
		add_rib(mesher, loft, outer, frame, line->items[i].radius);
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

void sweep_along_curve(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	struct polyline line = curve_directrix(mesher, id);
	double fillet = mesher_length(mesher, id, Attr_FilletRadius, 0);
	struct guide guide = guide_of(mesher, id);
	struct loft loft = { 0 };

	if (guide.kind == GUIDE_NONE) {
		double radius = mesher_size(mesher, id, Attr_Radius);

		profile_add_ring(mesher, &loft.start, radius, mesher_length(mesher, id, Attr_InnerRadius, 0));
	} else {
		loft = read_loft(mesher, id);
	}
	if (fillet > 0)
		line = with_fillets(mesher, line, fillet);
	if (!mesher_require(mesher, id, line.count >= 2))
		return;
	loft.capped = !polyline_is_closed(&line);
	follow(mesher, &loft, &line, &guide, &frame);
	add_loft(mesher, mesh, &loft);
}
