/*
 * Clipping ears needs no new vertices, but only suits a plain loop that is convex or short. Every other face,
 * and any on which it gets stuck, is divided into trapezoids, which cannot fail.
 */
#include "geometry/polygon.h"

#include "geometry/trapezoid.h"

#define MOST_CONCAVE_CORNERS 128
/* Twice the area of a corner that counts as straight. */
#define STRAIGHT 1e-14

struct flat_corner {
	double x, y;
	uint32_t before, after;
};

void polygon_add(struct mesher *mesher, struct polygon *polygon, uint32_t vertex)
{
	if (mesher_spend(mesher, 2))
		ARRAY_PUSH(mesher->arena, polygon->vertices, vertex);
}

static size_t loop_start(const struct polygon *polygon, size_t loop)
{
	return loop ? polygon->loop_ends.items[loop - 1] : 0;
}

void polygon_end_loop(struct mesher *mesher, struct polygon *polygon, bool reversed)
{
	uint32_t *vertices = polygon->vertices.items;
	size_t start = loop_start(polygon, polygon->loop_ends.count), end = polygon->vertices.count;

	if (end - start < 3) {
		polygon->vertices.count = start;
		return;
	}
	ARRAY_PUSH(mesher->arena, polygon->loop_ends, end);
	for (; reversed && start + 1 < end; start++, end--) {
		uint32_t swapped = vertices[start];

		vertices[start] = vertices[end - 1];
		vertices[end - 1] = swapped;
	}
}

void polygon_add_loop(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh,
                      const struct polyline *loop)
{
	for (size_t i = polyline_is_closed(loop); i < loop->count; i++)
		polygon_add(mesher, polygon, mesh_vertex(mesher, mesh, loop->items[i].at));
	polygon_end_loop(mesher, polygon, false);
}

static struct vec longer(struct vec a, struct vec b)
{
	return vec_dot(b, b) > vec_dot(a, a) ? b : a;
}

/* Its z axis is the largest loop's normal, and its x axis runs along the longest edge. */
static struct transform frame_of(const struct polygon *polygon, const struct mesh *mesh)
{
	const struct vec *at = mesh->vertices.items;
	const uint32_t *vertices = polygon->vertices.items;
	struct vec normal = { 0 }, widest = { 0 }, edge = { 0 };

	for (size_t loop = 0; loop < polygon->loop_ends.count; loop++) {
		size_t start = loop_start(polygon, loop);
		struct vec sum = { 0 };

		for (size_t i = start + 1; i < polygon->loop_ends.items[loop]; i++) {
			struct vec fan =
			        vec_normal(at[vertices[start]], at[vertices[i - 1]], at[vertices[i]]);

			sum = vec_add(sum, fan);
			widest = longer(widest, fan);
			edge = longer(edge, vec_sub(at[vertices[i]], at[vertices[i - 1]]));
		}
		normal = longer(normal, sum);
	}
	/* The lobes of a figure of eight cancel out. */
	if (vec_length(normal) < 1e-6 * vec_length(widest))
		normal = widest;
	return transform_frame(at[vertices[0]], normal, edge);
}

static void flatten(struct mesher *mesher, struct polygon *polygon, const struct mesh *mesh)
{
	struct transform frame = frame_of(polygon, mesh);

	polygon->corners.count = 0;
	for (size_t loop = 0; loop < polygon->loop_ends.count; loop++) {
		size_t start = loop_start(polygon, loop), last = polygon->loop_ends.items[loop] - 1;

		for (size_t i = start; i <= last; i++) {
			struct vec at =
			        vec_sub(mesh->vertices.items[polygon->vertices.items[i]], frame.origin);

			ARRAY_PUSH(mesher->arena, polygon->corners,
			           (struct flat_corner){ vec_dot(at, frame.x), vec_dot(at, frame.y),
			                                 i > start ? i - 1 : last,
			                                 i < last ? i + 1 : start });
		}
	}
}

static double turn(const struct flat_corner *a, const struct flat_corner *b, const struct flat_corner *c)
{
	return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static double turn_at(const struct flat_corner *corners, uint32_t i)
{
	return turn(&corners[corners[i].before], &corners[i], &corners[corners[i].after]);
}

/*
 * A corner on the ear's very edge blocks it too, which leaves loops that touch themselves to the trapezoids.
 */
static bool is_blocked(const struct flat_corner *corners, uint32_t tip)
{
	const struct flat_corner *b = &corners[tip], *a = &corners[b->before], *c = &corners[b->after];

	for (const struct flat_corner *at = &corners[c->after]; at != a; at = &corners[at->after])
		if (turn(a, b, at) > -STRAIGHT && turn(b, c, at) > -STRAIGHT && turn(c, a, at) > -STRAIGHT)
			return true;
	return false;
}

static bool clip_ears(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh)
{
	struct flat_corner *corners = polygon->corners.items;
	const uint32_t *vertices = polygon->vertices.items;
	size_t left = polygon->corners.count, passed = 0;
	bool convex = true;

	for (uint32_t i = 0; i < left; i++)
		convex &= turn_at(corners, i) > STRAIGHT;
	if (!convex && left > MOST_CONCAVE_CORNERS)
		return false;
	for (uint32_t tip = 0; left > 2 && passed < left; tip = corners[tip].after) {
		uint32_t before = corners[tip].before, after = corners[tip].after;

		passed++;
		if (!convex && (!mesher_spend(mesher, left / 8) || turn_at(corners, tip) <= STRAIGHT ||
		                is_blocked(corners, tip)))
			continue;
		mesh_triangle(mesher, mesh, vertices[before], vertices[tip], vertices[after], 0);
		corners[before].after = after;
		corners[after].before = before;
		left--;
		passed = 0;
		/* Skipping a corner gives a disc fat triangles instead of a fan of slivers. */
		tip = after;
	}
	return left == 2;
}

static uint32_t vertex_on(struct mesher *mesher, struct mesh *mesh, const struct outline_edge *edge, double x)
{
	const struct vec *at = mesh->vertices.items;

	if (x == edge->x[0] || x == edge->x[1])
		return edge->ends[x == edge->x[1]];
	return mesh_vertex(mesher, mesh,
	                   vec_between(at[edge->ends[0]], at[edge->ends[1]], outline_share(edge, x)));
}

static void fill_with_trapezoids(struct mesher *mesher, const struct polygon *polygon, struct mesh *mesh)
{
	struct outline outline = { 0 };
	struct trapezoids trapezoids;

	for (size_t i = 0; i < polygon->corners.count; i++) {
		const struct flat_corner *a = &polygon->corners.items[i],
		                         *b = &polygon->corners.items[a->after];

		outline_add(mesher, &outline,
		            (struct outline_edge){
		                    { a->x, b->x },
		                    { a->y, b->y },
		                    { polygon->vertices.items[i], polygon->vertices.items[a->after] } });
	}
	trapezoids = outline_divide(mesher, &outline);
	ARRAY_EACH (piece, trapezoids) {
		uint32_t lower[2], upper[2];

		for (int i = 0; i < 2; i++) {
			lower[i] = vertex_on(mesher, mesh, piece->lower, piece->x[i]);
			upper[i] = vertex_on(mesher, mesh, piece->upper, piece->x[i]);
		}
		mesh_triangle(mesher, mesh, lower[0], lower[1], upper[1], 0);
		mesh_triangle(mesher, mesh, lower[0], upper[1], upper[0], 0);
	}
}

static void triangulate(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh)
{
	size_t first = mesh->triangles.count;

	flatten(mesher, polygon, mesh);
	if (polygon->loop_ends.count == 1) {
		if (clip_ears(mesher, polygon, mesh))
			return;
		mesh->triangles.count = first;
		flatten(mesher, polygon, mesh);
	}
	fill_with_trapezoids(mesher, polygon, mesh);
}

void polygon_fill(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh)
{
	const uint32_t *vertices = polygon->vertices.items;

	if (polygon->vertices.count == 3)
		mesh_triangle(mesher, mesh, vertices[0], vertices[1], vertices[2], 0);
	else if (polygon->loop_ends.count && !mesher->failed)
		triangulate(mesher, polygon, mesh);
	polygon->vertices.count = polygon->loop_ends.count = 0;
}
