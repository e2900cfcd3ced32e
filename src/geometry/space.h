/* Vectors, transforms and boxes. Lengths are in metres and angles in radians throughout src/geometry. */
#ifndef GEOMETRY_SPACE_H
#define GEOMETRY_SPACE_H

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

struct vec {
	double x, y, z;
};

/* Takes (a, b, c) to origin + a x + b y + c z. It is rigid unless it comes from a mapped item. */
struct transform {
	struct vec x, y, z, origin;
};

/* Its sides are parallel to the axes. */
struct box {
	struct vec min, max;
};

#define VEC(x, y, z) ((struct vec){ x, y, z })
#define TRANSFORM_IDENTITY ((struct transform){ { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, 0 } })
#define BOX_EMPTY ((struct box){ { INFINITY, INFINITY, INFINITY }, { -INFINITY, -INFINITY, -INFINITY } })

/* Unlike fmin() and fmax(), these compile to one instruction. */
static inline double lesser(double a, double b)
{
	return a < b ? a : b;
}

static inline double greater(double a, double b)
{
	return a > b ? a : b;
}

static inline struct vec vec_add(struct vec a, struct vec b)
{
	return VEC(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline struct vec vec_sub(struct vec a, struct vec b)
{
	return VEC(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline struct vec vec_scale(struct vec a, double factor)
{
	return VEC(a.x * factor, a.y * factor, a.z * factor);
}

/* from + direction * factor */
static inline struct vec vec_step(struct vec from, struct vec direction, double factor)
{
	return vec_add(from, vec_scale(direction, factor));
}

/* `a` for a share of 0, `b` for 1. */
static inline struct vec vec_between(struct vec a, struct vec b, double share)
{
	return vec_step(a, vec_sub(b, a), share);
}

static inline double vec_dot(struct vec a, struct vec b)
{
	return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vec vec_cross(struct vec a, struct vec b)
{
	return VEC(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec_length(struct vec a)
{
	return sqrt(vec_dot(a, a));
}

static inline double vec_distance(struct vec a, struct vec b)
{
	return vec_length(vec_sub(a, b));
}

/* The share of the way from `a` to `b` at which that segment comes nearest to `point`. */
static inline double vec_share_nearest(struct vec a, struct vec b, struct vec point)
{
	struct vec along = vec_sub(b, a);
	double square = vec_dot(along, along);

	return square > 0 ? lesser(greater(vec_dot(vec_sub(point, a), along) / square, 0), 1) : 0;
}

/* The normal of a triangle, as long as twice its area. */
static inline struct vec vec_normal(struct vec a, struct vec b, struct vec c)
{
	return vec_cross(vec_sub(b, a), vec_sub(c, a));
}

static inline bool vec_is_finite(struct vec a)
{
	return isfinite(a.x + a.y + a.z);
}

/* Of length 1, or 0 if `a` has no direction. */
static inline struct vec vec_unit(struct vec a)
{
	double length = vec_length(a);

	return length > 0 && isfinite(length) ? VEC(a.x / length, a.y / length, a.z / length) : VEC(0, 0, 0);
}

static inline struct vec transform_direction(const struct transform *transform, struct vec a)
{
	return vec_step(vec_step(vec_scale(transform->x, a.x), transform->y, a.y), transform->z, a.z);
}

static inline struct vec transform_point(const struct transform *transform, struct vec a)
{
	return vec_add(transform->origin, transform_direction(transform, a));
}

/* The rigid frame with this z axis, and its x axis as near to `x` as can be. Either may be 0. */
struct transform transform_frame(struct vec origin, struct vec z, struct vec x);
/* The rigid frame with this x axis, and a level y axis to the left of it. */
struct transform transform_along(struct vec origin, struct vec x);
/* About the line through `origin` along the unit vector `axis`, counter-clockwise as seen from its tip. */
struct transform transform_turn(struct vec origin, struct vec axis, double angle);
/* First `inner`, then `outer`. */
struct transform transform_compose(const struct transform *outer, const struct transform *inner);
/* Not finite if the transform flattens space. */
struct transform transform_invert(const struct transform *transform);
/* Negative for one that mirrors. */
double transform_determinant(const struct transform *transform);
/* The length of its longest axis. */
double transform_stretch(const struct transform *transform);
bool transform_is_finite(const struct transform *transform);
/* The angle, from 0 to pi, by which a rigid transform turns, and the unit axis. `axis` may be NULL. */
double transform_rotation(const struct transform *transform, struct vec *axis);
/* The farthest that the two put any point of `box` apart. */
double transform_deviation(const struct transform *a, const struct transform *b, struct box box);

static inline bool box_is_empty(struct box box)
{
	return !(box.min.x <= box.max.x);
}

static inline struct box box_union(struct box a, struct box b)
{
	return (struct box){ { lesser(a.min.x, b.min.x), lesser(a.min.y, b.min.y), lesser(a.min.z, b.min.z) },
		             { greater(a.max.x, b.max.x), greater(a.max.y, b.max.y),
		               greater(a.max.z, b.max.z) } };
}

static inline struct box box_with(struct box box, struct vec point)
{
	return box_union(box, (struct box){ point, point });
}

static inline struct box box_grow(struct box box, double margin)
{
	struct vec all = { margin, margin, margin };

	return (struct box){ vec_sub(box.min, all), vec_add(box.max, all) };
}

static inline struct vec box_centre(struct box box)
{
	return vec_between(box.min, box.max, 0.5);
}

static inline struct vec box_size(struct box box)
{
	return vec_sub(box.max, box.min);
}

/* `which` is from 0 to 7. */
static inline struct vec box_corner(struct box box, int which)
{
	return VEC(which & 1 ? box.max.x : box.min.x, which & 2 ? box.max.y : box.min.y,
	           which & 4 ? box.max.z : box.min.z);
}

/* Also if they only touch. */
static inline bool box_overlaps(struct box a, struct box b)
{
	return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y &&
	       a.min.z <= b.max.z && b.min.z <= a.max.z;
}

/* 0 for a point inside. */
static inline double box_distance(struct box box, struct vec point)
{
	struct vec below = vec_sub(box.min, point), above = vec_sub(point, box.max);

	return vec_length(VEC(greater(greater(below.x, above.x), 0), greater(greater(below.y, above.y), 0),
	                      greater(greater(below.z, above.z), 0)));
}

static inline struct box box_of_triangle(const struct vec corners[3])
{
	return box_with(box_with((struct box){ corners[0], corners[0] }, corners[1]), corners[2]);
}

/* The most by which any of the six sides differ. */
double box_difference(struct box a, struct box b);
/* The box around the moved corners. */
struct box box_transformed(struct box box, const struct transform *transform);

#endif
