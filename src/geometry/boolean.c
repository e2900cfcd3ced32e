/*
 * Each triangle is cut where other operands' triangles meet it. Each piece then stays or goes by what lies
 * just before and just behind its middle. No step depends on the outcome of another, or on how triangles are
 * joined, so a fault in the input or a rounding error costs a piece, and never the solid.
 */
#include "geometry/boolean.h"

#include "geometry/box_index.h"
#include "geometry/ray.h"

/* No piece narrower than this is cut off. */
#define NARROWEST 1e-7

struct operand {
	const struct mesh *mesh;
	struct box box;
	struct box_index *triangles; /* made on first need */
};

/* Where another triangle meets the one being cut. */
struct cut {
	struct vec ends[2];
};

struct cuts {
	struct cut *items;
	size_t count, capacity;
};

struct operation {
	struct mesher *mesher;
	enum boolean_operator kind;
	struct operand *operands;
	size_t count;
	struct box_index *index;  /* of the operands */
	uint32_t *near, *touched; /* room for all operands, and for the triangles of any one */
	struct mesh result;

	/* The triangle being cut. */
	struct arena *scratch;
	size_t owner;
	struct plane plane;
	float radius;
};

static const struct box_index *triangles_of(struct operation *operation, struct operand *operand)
{
	size_t count = operand->mesh->triangles.count;
	struct box *boxes;

	if (operand->triangles)
		return operand->triangles;
	mesher_spend(operation->mesher, 8 * count);
	boxes = ARENA_ARRAY(operation->scratch, struct box, count);
	for (size_t i = 0; i < count; i++) {
		struct vec corners[3];

		mesh_corners(corners, operand->mesh, i);
		boxes[i] = box_grow(box_of_triangle(corners), NARROWEST);
	}
	operand->triangles = box_index_new(operation->mesher->arena, boxes, count);
	return operand->triangles;
}

struct ray {
	struct box_search search;
	const struct mesh *mesh;
	struct vec origin, direction, inverse;
	bool odd;
};

static double rank_by_ray(const struct box_search *search, const struct box *box)
{
	const struct ray *ray = (const struct ray *)search;
	struct vec a = vec_sub(box->min, ray->origin), b = vec_sub(box->max, ray->origin);

	a = VEC(a.x * ray->inverse.x, a.y * ray->inverse.y, a.z * ray->inverse.z);
	b = VEC(b.x * ray->inverse.x, b.y * ray->inverse.y, b.z * ray->inverse.z);
	return greater(greater(lesser(a.x, b.x), lesser(a.y, b.y)), greater(lesser(a.z, b.z), 0)) >
	       lesser(lesser(greater(a.x, b.x), greater(a.y, b.y)), greater(a.z, b.z));
}

static void count_crossing(struct box_search *search, uint32_t triangle)
{
	struct ray *ray = (struct ray *)search;
	struct vec corners[3];

	mesh_corners(corners, ray->mesh, triangle);
	ray->odd ^= ray_crosses(ray->origin, ray->direction, corners);
}

static bool contains(struct operation *operation, size_t which, struct vec point)
{
	struct operand *operand = &operation->operands[which];
	int votes[2] = { 0 };

	if (!box_overlaps(operand->box, (struct box){ point, point }))
		return false;
	for (int i = 0; votes[0] < 2 && votes[1] < 2; i++) {
		struct vec way = ray_direction(i);
		struct ray ray = { { rank_by_ray, count_crossing, 0, 0 }, operand->mesh, point, way,
			           { 1 / way.x, 1 / way.y, 1 / way.z },   false };

		box_index_search(triangles_of(operation, operand), &ray.search);
		mesher_spend(operation->mesher, 1 + ray.search.steps / 4);
		votes[ray.odd]++;
	}
	return votes[1] == 2;
}

/* Which operands other than the owner enclose a point. The first counts only as itself. */
struct enclosure {
	bool first, earlier, later;
};

static struct enclosure enclosure_of(struct operation *operation, struct vec point)
{
	size_t count = box_index_overlapping(operation->near, operation->count, operation->index,
	                                     (struct box){ point, point });
	struct enclosure enclosure = { 0 };

	mesher_spend(operation->mesher, count);
	for (size_t i = 0; i < count; i++) {
		size_t which = operation->near[i];
		bool *holds = which < operation->owner ? &enclosure.earlier : &enclosure.later;

		if (which == 0)
			holds = &enclosure.first;
		if (which != operation->owner && !*holds)
			*holds = contains(operation, which, point);
	}
	return enclosure;
}

/* Where the faces of several operands coincide, the earliest supplies the piece. */
static bool stays(const struct operation *operation, struct enclosure inside, struct enclosure outside)
{
	bool exposed = !outside.earlier && !outside.later && !inside.earlier;

	if (operation->kind == BOOLEAN_UNION)
		return exposed && !outside.first && !inside.first;
	if (operation->owner == 0)
		return inside.later == (operation->kind == BOOLEAN_INTERSECTION);
	return exposed && inside.first && outside.first;
}

static bool is_boundary(struct operation *operation, struct convex piece)
{
	struct vec middle = convex_middle(piece);
	struct vec behind = vec_step(middle, operation->plane.normal, -BOOLEAN_FUZZ);
	struct vec before = vec_step(middle, operation->plane.normal, BOOLEAN_FUZZ);
	struct enclosure back, front;
	bool keep;

	if (operation->kind == BOOLEAN_FUSION)
		return !contains(operation, 0, behind) || !contains(operation, 0, before);
	back = enclosure_of(operation, behind);
	front = enclosure_of(operation, before);
	keep = stays(operation, back, front);
	/* B-reps have faces that point inwards; that matters only on another operand's face. */
	if (keep != stays(operation, front, back) && contains(operation, operation->owner, before) &&
	    !contains(operation, operation->owner, behind))
		return !keep;
	return keep;
}

static void settle(struct operation *operation, struct convex piece)
{
	size_t first = operation->result.triangles.count;

	if (!is_boundary(operation, piece))
		return;
	mesh_convex(operation->mesher, &operation->result, piece, operation->radius);
	if (operation->kind == BOOLEAN_DIFFERENCE && operation->owner > 0)
		mesh_flip(&operation->result, first);
}

/* Shortens a cut to what is clearly on one `side` of the plane, 1 or -1. False if nothing is. */
static bool clip_cut(struct cut *cut, const struct plane *plane, double side)
{
	double a = side * plane_height(plane, cut->ends[0]), b = side * plane_height(plane, cut->ends[1]);

	if (greater(a, b) <= NARROWEST)
		return false;
	if (lesser(a, b) < 0)
		cut->ends[b < 0] = vec_between(cut->ends[0], cut->ends[1], a / (a - b));
	return true;
}

/* Stands on the triangle being cut, with its normal to the left of the line. */
static struct plane wall_along(const struct operation *operation, struct vec from, struct vec to)
{
	return (struct plane){ from, vec_unit(vec_cross(operation->plane.normal, vec_sub(to, from))) };
}

/* Copies the cuts on one side into `to`, which may be `from` itself. */
static void sift_cuts(struct operation *operation, struct cuts *to, struct cuts from,
                      const struct plane *wall, double side)
{
	to->count = 0;
	ARRAY_EACH (cut, from) {
		struct cut clipped = *cut;

		if (clip_cut(&clipped, wall, side))
			ARRAY_PUSH(operation->scratch, *to, clipped);
	}
}

/* Recurses into the side with fewer cuts and loops on the other, which keeps the depth small. */
static void divide(struct operation *operation, struct convex piece, struct cuts cuts)
{
	while (cuts.count && mesher_spend(operation->mesher, cuts.count + 2 * piece.count)) {
		struct cut *middle = &cuts.items[cuts.count / 2];
		struct plane wall = wall_along(operation, middle->ends[0], middle->ends[1]);
		struct convex parts[2];
		struct cuts fewer = { 0 };
		size_t above = 0, below = 0;
		bool up;

		*middle = cuts.items[--cuts.count];
		if (!convex_split(parts, operation->scratch, piece, &wall, NARROWEST))
			continue;
		ARRAY_EACH (cut, cuts) {
			double a = plane_height(&wall, cut->ends[0]), b = plane_height(&wall, cut->ends[1]);

			above += greater(a, b) > NARROWEST;
			below += lesser(a, b) < -NARROWEST;
		}
		up = above < below;
		sift_cuts(operation, &fewer, cuts, &wall, up ? 1 : -1);
		sift_cuts(operation, &cuts, cuts, &wall, up ? -1 : 1);
		divide(operation, parts[up], fewer);
		piece = parts[!up];
	}
	if (!operation->mesher->failed)
		settle(operation, piece);
}

/* Where a triangle meets the plane, if that is along a line. Corners within the fuzz are on it. */
static bool meet(struct cut *cut, const struct plane *plane, const struct vec corners[3])
{
	double heights[3];
	int count = 0;

	for (int i = 0; i < 3; i++)
		heights[i] = plane_height(plane, corners[i]);
	for (int i = 0; i < 3; i++) {
		double a = heights[i], b = heights[(i + 1) % 3];
		struct vec at = vec_step(corners[i], plane->normal, -a);

		if (lesser(a, b) < -BOOLEAN_FUZZ && greater(a, b) > BOOLEAN_FUZZ)
			at = vec_between(corners[i], corners[(i + 1) % 3], a / (a - b));
		else if (fabs(a) > BOOLEAN_FUZZ)
			continue;
		if (count == 2)
			return false;
		cut->ends[count++] = at;
	}
	return count == 2 && vec_distance(cut->ends[0], cut->ends[1]) > NARROWEST;
}

static struct cuts cuts_in(struct operation *operation, const struct vec corners[3])
{
	struct box box = box_grow(box_of_triangle(corners), BOOLEAN_FUZZ);
	size_t count = box_index_overlapping(operation->near, operation->count, operation->index, box);
	struct cuts cuts = { 0 };

	for (size_t i = 0; i < count && mesher_spend(operation->mesher, 1); i++) {
		struct operand *other = &operation->operands[operation->near[i]];
		size_t touched;

		if (operation->near[i] == operation->owner && operation->kind != BOOLEAN_FUSION)
			continue;
		touched = box_index_overlapping(operation->touched, other->mesh->triangles.count,
		                                triangles_of(operation, other), box);
		for (size_t k = 0; k < touched && mesher_spend(operation->mesher, 2); k++) {
			struct vec theirs[3];
			struct cut cut;

			mesh_corners(theirs, other->mesh, operation->touched[k]);
			if (meet(&cut, &operation->plane, theirs))
				ARRAY_PUSH(operation->scratch, cuts, cut);
		}
	}
	for (int i = 0; i < 3 && cuts.count; i++) {
		struct plane wall = wall_along(operation, corners[i], corners[(i + 1) % 3]);

		sift_cuts(operation, &cuts, cuts, &wall, 1);
	}
	return cuts;
}

static void add_operand(struct operation *operation, size_t which)
{
	const struct mesh *mesh = operation->operands[which].mesh;
	bool only_within_first = which > 0 && operation->kind != BOOLEAN_UNION;

	operation->owner = which;
	for (size_t i = 0; i < mesh->triangles.count && mesher_spend(operation->mesher, 4); i++) {
		struct vec corners[3];

		mesh_corners(corners, mesh, i);
		if (only_within_first && !box_overlaps(box_of_triangle(corners), operation->operands[0].box))
			continue;
		arena_clear(operation->scratch);
		operation->plane = (struct plane){ corners[0],
			                           vec_unit(vec_normal(corners[0], corners[1], corners[2])) };
		operation->radius = mesh->triangles.items[i].radius;
		divide(operation, (struct convex){ corners, 3 }, cuts_in(operation, corners));
	}
}

/*
 * A solid has as much area facing one way as the other. A few missing or upturned faces do not make it a
 * sheet.
 */
static bool is_open(const struct mesh *mesh)
{
	struct vec sum = { 0 }, corners[3];
	double area = 0;

	for (size_t i = 0; i < mesh->triangles.count; i++) {
		mesh_corners(corners, mesh, i);
		sum = vec_add(sum, vec_normal(corners[0], corners[1], corners[2]));
		area += vec_length(vec_normal(corners[0], corners[1], corners[2]));
	}
	return vec_length(sum) > area / 2;
}

struct mesh boolean_apply(struct mesher *mesher, enum boolean_operator kind, struct mesh *operands,
                          size_t count)
{
	struct operation operation = { .mesher = mesher, .kind = kind, .count = count };
	struct box *boxes = ARENA_ARRAY(mesher->arena, struct box, count);
	size_t most_triangles = 0;

	operation.operands = ARENA_ARRAY(mesher->arena, struct operand, count);
	for (size_t i = 0; i < count; i++) {
		mesh_face_outwards(&operands[i], 0);
		boxes[i] = mesh_box(&operands[i]);
		operation.operands[i] = (struct operand){ &operands[i], boxes[i], NULL };
		if (operands[i].triangles.count > most_triangles)
			most_triangles = operands[i].triangles.count;
	}
	operation.index = box_index_new(mesher->arena, boxes, count);
	operation.near = ARENA_ARRAY(mesher->arena, uint32_t, count);
	operation.touched = ARENA_ARRAY(mesher->arena, uint32_t, most_triangles);
	operation.scratch = arena_new(mesher->arena);
	if (kind != BOOLEAN_UNION && is_open(&operands[0]))
		count = 1;
	for (size_t i = 0; i < count; i++)
		add_operand(&operation, i);
	arena_free(operation.scratch);
	return operation.result;
}
