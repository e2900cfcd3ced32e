#include "geometry/surface.h"

#include "geometry/profile.h"
#include "geometry/spline.h"

struct surface surface_new(struct mesher *mesher, size_t along_u, size_t along_v)
{
	if (!mesher_require(mesher, NONE, along_u >= 2 && along_v >= 2) ||
	    !mesher_spend(mesher, 8 * along_u * along_v))
		return (struct surface){ 0 };
	return (struct surface){ { along_u, along_v },
		                 ARENA_ARRAY(mesher->arena, struct vec, along_u * along_v) };
}

float surface_bend(struct vec a, struct vec b, struct vec c)
{
	double twice_area = vec_length(vec_normal(a, b, c)), base = vec_distance(a, c);

	return twice_area > MESHER_EPSILON * base && base > 0
	               ? vec_distance(a, b) * vec_distance(b, c) * base / (2 * twice_area)
	               : 0;
}

double surface_twist(const struct surface *surface)
{
	double most = 0;

	for (size_t u = 1; u < surface->counts[0]; u++) {
		for (size_t v = 1; v < surface->counts[1]; v++) {
			struct vec a = *surface_node(surface, u - 1, v - 1),
			           b = *surface_node(surface, u, v - 1);
			struct vec c = *surface_node(surface, u, v), d = *surface_node(surface, u - 1, v);
			struct vec normal = vec_unit(vec_cross(vec_sub(c, a), vec_sub(d, b)));

			most = greater(most, fabs(vec_dot(normal, vec_sub(b, a))) / 2);
		}
	}
	return most;
}

/* The least and the most that the lines reach along `direction`, as x and y. */
static struct vec extent_along(const struct polyline *lines, size_t count, struct vec direction)
{
	struct vec extent = { INFINITY, -INFINITY, 0 };

	for (size_t i = 0; i < count; i++) {
		ARRAY_EACH (station, lines[i]) {
			extent.x = lesser(extent.x, vec_dot(station->at, direction));
			extent.y = greater(extent.y, vec_dot(station->at, direction));
		}
	}
	return extent;
}

static struct surface extruded(struct mesher *mesher, struct polyline line, struct vec direction,
                               const struct loops *boundary)
{
	struct vec own = extent_along(&line, 1, direction);
	struct vec needed = extent_along(boundary->items, boundary->count, direction);
	struct surface surface = surface_new(mesher, line.count, 2);

	for (size_t u = 0; u < surface.counts[0]; u++) {
		*surface_node(&surface, u, 0) = vec_step(line.items[u].at, direction, needed.x - own.y);
		*surface_node(&surface, u, 1) = vec_step(line.items[u].at, direction, needed.y - own.x);
	}
	return surface;
}

/* About the z axis of `axis`. */
static struct surface revolved(struct mesher *mesher, struct polyline line, const struct transform *axis)
{
	struct surface surface;
	double radius = 0;
	size_t steps;

	ARRAY_EACH (station, line) {
		radius = greater(radius, vec_length(vec_cross(vec_sub(station->at, axis->origin), axis->z)));
		mesher->doubly_curved |= station->radius > 0;
	}
	steps = mesher_arc_steps(mesher, radius, 2 * PI);
	surface = surface_new(mesher, steps + 1, line.count);
	for (size_t u = 0; u < surface.counts[0]; u++) {
		struct transform turn = transform_turn(axis->origin, axis->z, 2 * PI * u / steps);

		for (size_t v = 0; v < line.count; v++)
			*surface_node(&surface, u, v) = transform_point(&turn, line.items[v].at);
	}
	return surface;
}

static struct surface elementary(struct mesher *mesher, step_id id, const struct loops *boundary)
{
	struct transform frame = mesher_position(mesher, id);
	bool torus = mesher_is(mesher, id, IfcToroidalSurface);
	double radius = mesher_size(mesher, id, torus ? Attr_MinorRadius : Attr_Radius);
	struct conic circle = { frame.origin, vec_scale(frame.x, radius), vec_scale(frame.z, radius) };
	struct polyline meridian = { 0 };

	if (mesher_is(mesher, id, IfcCylindricalSurface)) {
		circle.y = vec_scale(frame.y, radius);
		return extruded(mesher, polyline_of_conic(mesher, circle), frame.z, boundary);
	}
	if (torus)
		circle.centre = vec_step(frame.origin, frame.x, mesher_size(mesher, id, Attr_MajorRadius));
	polyline_add_arc(mesher, &meridian, circle, torus ? 0 : -PI / 2, torus ? 2 * PI : PI, 1);
	return revolved(mesher, meridian, &frame);
}

static struct surface swept(struct mesher *mesher, step_id id, const struct loops *boundary)
{
	struct transform frame = mesher_position(mesher, id);
	struct profile profile = profile_read(mesher, mesher_ref(mesher, id, Attr_SweptCurve));
	struct transform axis = mesher_axes(mesher, mesher_optional(mesher, id, Attr_AxisPosition));
	struct vec direction = mesher_direction(mesher, id, Attr_ExtrudedDirection, VEC(0, 0, 1));

	if (!mesher_require(mesher, id, profile.count == 1))
		return (struct surface){ 0 };
	polyline_transform(&profile.items[0].line, &frame);
	if (mesher_is(mesher, id, IfcSurfaceOfLinearExtrusion))
		return extruded(mesher, profile.items[0].line, transform_direction(&frame, direction),
		                boundary);
	axis = transform_compose(&frame, &axis);
	return revolved(mesher, profile.items[0].line, &axis);
}

struct surface surface_read(struct mesher *mesher, step_id id, const struct loops *boundary)
{
	struct surface surface = { 0 };

	if (mesher_is(mesher, id, IfcBSplineSurface))
		surface = spline_surface(mesher, id);
	else if (mesher_is(mesher, id, IfcSweptSurface))
		surface = swept(mesher, id, boundary);
	else if (mesher_is(mesher, id, IfcElementarySurface))
		surface = elementary(mesher, id, boundary);
	else
		mesher_reject(mesher, id);
	for (size_t i = 0; i < surface.counts[0] * surface.counts[1]; i++)
		mesher_require(mesher, id, vec_is_finite(surface.nodes[i]));
	return surface;
}
