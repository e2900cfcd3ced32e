#include "geometry/space.h"

/* Unit vectors whose cross product is shorter than this are parallel. */
#define PARALLEL 1e-9

static struct vec across(struct vec a, struct vec unit)
{
	return vec_step(a, unit, -vec_dot(a, unit));
}

struct transform transform_frame(struct vec origin, struct vec z, struct vec x)
{
	z = vec_unit(z);
	if (vec_dot(z, z) == 0)
		z = VEC(0, 0, 1);
	x = across(vec_unit(x), z);
	if (vec_length(x) < PARALLEL)
		x = across(VEC(1, 0, 0), z);
	if (vec_length(x) < PARALLEL)
		x = across(VEC(0, 1, 0), z);
	x = vec_unit(across(vec_unit(x), z));
	return (struct transform){ x, vec_cross(z, x), z, origin };
}

struct transform transform_along(struct vec origin, struct vec x)
{
	struct transform frame = transform_frame(origin, x, vec_cross(VEC(0, 0, 1), x));

	return (struct transform){ frame.z, frame.x, frame.y, origin };
}

static struct vec turned(struct vec a, struct vec axis, double cosine, double sine)
{
	return vec_step(vec_step(vec_scale(a, cosine), vec_cross(axis, a), sine), axis,
	                vec_dot(axis, a) * (1 - cosine));
}

struct transform transform_turn(struct vec origin, struct vec axis, double angle)
{
	double cosine = cos(angle), sine = sin(angle);

	return (struct transform){ turned(VEC(1, 0, 0), axis, cosine, sine),
		                   turned(VEC(0, 1, 0), axis, cosine, sine),
		                   turned(VEC(0, 0, 1), axis, cosine, sine),
		                   vec_sub(origin, turned(origin, axis, cosine, sine)) };
}

struct transform transform_compose(const struct transform *outer, const struct transform *inner)
{
	return (struct transform){ transform_direction(outer, inner->x), transform_direction(outer, inner->y),
		                   transform_direction(outer, inner->z),
		                   transform_point(outer, inner->origin) };
}

double transform_determinant(const struct transform *transform)
{
	return vec_dot(transform->x, vec_cross(transform->y, transform->z));
}

struct transform transform_invert(const struct transform *transform)
{
	double factor = 1 / transform_determinant(transform);
	struct vec a = vec_scale(vec_cross(transform->y, transform->z), factor);
	struct vec b = vec_scale(vec_cross(transform->z, transform->x), factor);
	struct vec c = vec_scale(vec_cross(transform->x, transform->y), factor);
	struct transform inverse = { { a.x, b.x, c.x }, { a.y, b.y, c.y }, { a.z, b.z, c.z }, { 0, 0, 0 } };

	inverse.origin = vec_scale(transform_direction(&inverse, transform->origin), -1);
	return inverse;
}

double transform_stretch(const struct transform *transform)
{
	return greater(vec_length(transform->x), greater(vec_length(transform->y), vec_length(transform->z)));
}

bool transform_is_finite(const struct transform *transform)
{
	return vec_is_finite(transform_point(transform, VEC(1, 1, 1)));
}

/* Near a half turn the skew part vanishes, but the symmetric part's columns all lie along the axis. */
static struct vec axis_of_wide_turn(const struct transform *t, double cosine, struct vec skew)
{
	double xy = (t->x.y + t->y.x) / 2, xz = (t->x.z + t->z.x) / 2, yz = (t->y.z + t->z.y) / 2;
	struct vec axis = { xz, yz, t->z.z - cosine };

	if (t->x.x > t->z.z && t->x.x >= t->y.y)
		axis = VEC(t->x.x - cosine, xy, xz);
	else if (t->y.y > t->z.z)
		axis = VEC(xy, t->y.y - cosine, yz);
	return vec_unit(vec_dot(axis, skew) < -PARALLEL ? vec_scale(axis, -1) : axis);
}

double transform_rotation(const struct transform *transform, struct vec *axis)
{
	const struct transform *t = transform;
	struct vec skew = { t->y.z - t->z.y, t->z.x - t->x.z, t->x.y - t->y.x };
	double sine = vec_length(skew) / 2, cosine = (t->x.x + t->y.y + t->z.z - 1) / 2;

	if (axis && cosine < 0)
		*axis = axis_of_wide_turn(t, cosine, skew);
	else if (axis)
		*axis = sine > 0 ? vec_unit(skew) : VEC(0, 0, 1);
	return atan2(sine, cosine);
}

double transform_deviation(const struct transform *a, const struct transform *b, struct box box)
{
	double most = 0;

	if (box_is_empty(box))
		return vec_distance(a->origin, b->origin);
	for (int i = 0; i < 8; i++) {
		struct vec corner = box_corner(box, i);

		most = greater(most, vec_distance(transform_point(a, corner), transform_point(b, corner)));
	}
	return most;
}

static double largest_coordinate(struct vec a)
{
	return greater(fabs(a.x), greater(fabs(a.y), fabs(a.z)));
}

double box_difference(struct box a, struct box b)
{
	if (box_is_empty(a) || box_is_empty(b))
		return box_is_empty(a) && box_is_empty(b) ? 0 : INFINITY;
	return greater(largest_coordinate(vec_sub(a.min, b.min)), largest_coordinate(vec_sub(a.max, b.max)));
}

struct box box_transformed(struct box box, const struct transform *transform)
{
	struct box moved = BOX_EMPTY;

	for (int i = 0; i < 8 && !box_is_empty(box); i++)
		moved = box_with(moved, transform_point(transform, box_corner(box, i)));
	return moved;
}
