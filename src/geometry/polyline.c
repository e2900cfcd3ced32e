#include "geometry/polyline.h"

/* Ends that exporters meant to meet are often this far apart. */
#define CLOSING_GAP 1e-6

void polyline_add(struct mesher *mesher, struct polyline *line, struct vec at, float radius, double advance)
{
	double parameter = line->count ? polyline_last(line).parameter + advance : 0;

	if (!mesher_spend(mesher, 8) || !mesher_require(mesher, NONE, vec_is_finite(at)))
		return;
	if (line->count && vec_distance(polyline_last(line).at, at) < MESHER_EPSILON)
		line->items[line->count - 1].parameter = parameter;
	else
		ARRAY_PUSH(mesher->arena, *line, (struct station){ at, parameter, line->count ? radius : 0 });
}

void polyline_add_arc(struct mesher *mesher, struct polyline *line, struct conic conic, double from,
                      double angle, double advance)
{
	double a = vec_length(conic.x), b = vec_length(conic.y);
	size_t steps = mesher_arc_steps(mesher, greater(a, b), angle);

	for (size_t i = 0; i <= steps; i++) {
		double t = from + angle * i / steps;
		struct vec at = vec_step(vec_step(conic.centre, conic.x, cos(t)), conic.y, sin(t));

		polyline_add(mesher, line, at, i ? lesser(a, b) : 0, i ? advance / steps : 0);
	}
}

void polyline_add_arc_through(struct mesher *mesher, struct polyline *line, const struct vec points[3],
                              double advance)
{
	struct vec a = vec_sub(points[1], points[0]), b = vec_sub(points[2], points[0]);
	struct vec normal = vec_cross(a, b), to_centre, end;
	struct conic circle;

	if (vec_length(normal) <= CLOSING_GAP * vec_length(b) || vec_length(b) < MESHER_EPSILON) {
		for (int i = 0; i < 3; i++)
			polyline_add(mesher, line, points[i], 0, i ? advance / 2 : 0);
		return;
	}
	to_centre = vec_cross(vec_sub(vec_scale(b, vec_dot(a, a)), vec_scale(a, vec_dot(b, b))), normal);
	to_centre = vec_scale(to_centre, 0.5 / vec_dot(normal, normal));
	circle.centre = vec_add(points[0], to_centre);
	circle.x = vec_scale(to_centre, -1);
	circle.y = vec_cross(vec_unit(normal), circle.x);
	end = vec_sub(b, to_centre);
	polyline_add_arc(mesher, line, circle, 0,
	                 PI + atan2(-vec_dot(end, circle.y), -vec_dot(end, circle.x)), advance);
}

void polyline_append(struct mesher *mesher, struct polyline *line, const struct polyline *more)
{
	if (more->count &&
	    (!line->count || vec_distance(polyline_last(line).at, more->items[0].at) > CLOSING_GAP))
		polyline_add(mesher, line, more->items[0].at, 0, 0);
	for (size_t i = 1; i < more->count; i++)
		polyline_add(mesher, line, more->items[i].at, more->items[i].radius,
		             more->items[i].parameter - more->items[i - 1].parameter);
}

struct polyline polyline_of_conic(struct mesher *mesher, struct conic conic)
{
	struct polyline line = { 0 };

	polyline_add_arc(mesher, &line, conic, 0, 2 * PI, 2 * PI / mesher->model->units.angle);
	return line;
}

static void add_fillet(struct mesher *mesher, struct polyline *line, struct vec before, struct fillet corner,
                       struct vec after)
{
	struct vec in = vec_unit(vec_sub(corner.at, before)), out = vec_unit(vec_sub(after, corner.at));
	struct vec axis = vec_cross(in, out), inward = vec_cross(vec_unit(axis), in), start;
	double turn = atan2(vec_length(axis), vec_dot(in, out)), radius = corner.radius;

	if (radius <= 0 || vec_length(axis) < CLOSING_GAP) {
		polyline_add(mesher, line, corner.at, 0, 1);
		return;
	}
	start = vec_step(corner.at, in, -radius * tan(turn / 2));
	polyline_add_arc(mesher, line,
	                 (struct conic){ vec_step(start, inward, radius), vec_scale(inward, -radius),
	                                 vec_scale(in, radius) },
	                 0, turn, 1);
}

struct polyline polyline_of_fillets(struct mesher *mesher, const struct fillet *corners, size_t count,
                                    bool closed)
{
	struct polyline line = { 0 };

	for (size_t i = 0; i < count; i++) {
		if (!closed && (i == 0 || i + 1 == count))
			polyline_add(mesher, &line, corners[i].at, 0, 1);
		else
			add_fillet(mesher, &line, corners[(i + count - 1) % count].at, corners[i],
			           corners[(i + 1) % count].at);
	}
	if (closed)
		polyline_close(mesher, &line);
	return line;
}

bool polyline_is_closed(const struct polyline *line)
{
	return line->count > 2 && vec_distance(line->items[0].at, polyline_last(line).at) <= CLOSING_GAP;
}

void polyline_close(struct mesher *mesher, struct polyline *line)
{
	if (polyline_is_closed(line))
		line->items[line->count - 1].at = line->items[0].at;
	else if (line->count)
		polyline_add(mesher, line, line->items[0].at, 0, 1);
}

struct vec polyline_normal(const struct polyline *line)
{
	struct vec sum = { 0 };

	for (size_t i = 2; i < line->count; i++)
		sum = vec_add(sum, vec_cross(vec_sub(line->items[i - 1].at, line->items[0].at),
		                             vec_sub(line->items[i].at, line->items[0].at)));
	return sum;
}

void polyline_reverse(struct polyline *line)
{
	for (size_t i = 0; i < line->count; i++) {
		line->items[i].radius = i + 1 < line->count ? line->items[i + 1].radius : 0;
		line->items[i].parameter *= -1;
	}
	for (size_t i = 0; i < line->count / 2; i++) {
		struct station swapped = line->items[i];

		line->items[i] = line->items[line->count - 1 - i];
		line->items[line->count - 1 - i] = swapped;
	}
}

void polyline_transform(struct polyline *line, const struct transform *transform)
{
	double stretch = transform_stretch(transform);

	ARRAY_EACH (station, *line) {
		station->at = transform_point(transform, station->at);
		station->radius *= stretch;
	}
}

double polyline_parameter_at(const struct polyline *line, struct vec point)
{
	double least = INFINITY, parameter = 0;

	for (size_t i = 1; i < line->count; i++) {
		const struct station *a = &line->items[i - 1], *b = a + 1;
		double share = vec_share_nearest(a->at, b->at, point);
		double distance = vec_distance(vec_between(a->at, b->at, share), point);

		if (distance < least) {
			least = distance;
			parameter = a->parameter + (b->parameter - a->parameter) * share;
		}
	}
	return parameter;
}

static void add_between(struct mesher *mesher, struct polyline *cut, const struct polyline *line, double from,
                        double to)
{
	mesher_spend(mesher, line->count);
	for (size_t i = 1; i < line->count; i++) {
		const struct station *a = &line->items[i - 1], *b = a + 1;
		double start = greater(from, a->parameter), end = lesser(to, b->parameter);
		double span = b->parameter - a->parameter;

		if (start >= end)
			continue;
		polyline_add(mesher, cut, vec_between(a->at, b->at, (start - a->parameter) / span), 0, 0);
		polyline_add(mesher, cut, vec_between(a->at, b->at, (end - a->parameter) / span), b->radius,
		             end - start);
	}
}

struct polyline polyline_cut(struct mesher *mesher, const struct polyline *line, double from, double to)
{
	struct polyline cut = { 0 };

	if (from < to) {
		add_between(mesher, &cut, line, from, to);
	} else if (polyline_is_closed(line)) {
		add_between(mesher, &cut, line, from, INFINITY);
		add_between(mesher, &cut, line, -INFINITY, to);
	} else {
		add_between(mesher, &cut, line, to, from);
		polyline_reverse(&cut);
	}
	return cut;
}

static struct vec heading(const struct polyline *line, size_t chord, bool at_end)
{
	const struct station *a = &line->items[chord], *b = a + 1;
	struct vec along = vec_unit(vec_sub(b->at, a->at)), neighbour;
	/* The next chord of the same arc tells its plane; mirroring it in this one gives the chord before. */
	bool has_next = chord + 2 < line->count && b[1].radius == b->radius;
	bool has_previous = chord > 0 && a->radius == b->radius;

	if (b->radius == 0 || (!has_next && !has_previous))
		return along;
	if (at_end ? !has_previous : has_next)
		neighbour = vec_unit(vec_sub(b[1].at, b->at));
	else
		neighbour = vec_unit(vec_sub(a->at, a[-1].at));
	if (at_end ? has_previous : has_next)
		neighbour = vec_sub(vec_scale(along, 2 * vec_dot(along, neighbour)), neighbour);
	return vec_unit(vec_add(along, neighbour));
}

void polyline_headings(const struct polyline *line, size_t station, struct vec *in, struct vec *out)
{
	size_t last = line->count - 1;
	bool closed = polyline_is_closed(line);

	if (station > 0 || closed)
		*in = heading(line, (station ? station : last) - 1, true);
	else
		*in = heading(line, 0, false);
	*out = station < last || closed ? heading(line, station % last, false) : *in;
}

struct polyline polyline_offset(struct mesher *mesher, const struct polyline *line, double distance)
{
	struct polyline moved = { 0 };

	for (size_t i = 0; i < line->count && line->count > 1; i++) {
		const struct station *station = &line->items[i];
		struct vec in, out, left;

		polyline_headings(line, i, &in, &out);
		left = vec_cross(VEC(0, 0, 1), vec_add(in, out));
		polyline_add(mesher, &moved, vec_step(station->at, left, distance / (1 + vec_dot(in, out))),
		             station->radius, i ? station->parameter - station[-1].parameter : 0);
	}
	return moved;
}
