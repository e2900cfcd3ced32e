#include "geometry/mesh.h"

/* Beyond this, a double no longer resolves a tenth of a millimetre. */
#define FARTHEST 1e11
/* A triangle that is thinner than this is a line. */
#define THINNEST 1e-11

uint32_t mesh_vertex(struct mesher *mesher, struct mesh *mesh, struct vec at)
{
	if (!(fabs(at.x) + fabs(at.y) + fabs(at.z) < FARTHEST)) {
		mesher_fail(mesher, NONE, SHAPE_INVALID);
		at = VEC(0, 0, 0);
	}
	if (!mesher_spend(mesher, 2) && mesh->vertices.count)
		return 0;
	ARRAY_PUSH(mesher->arena, mesh->vertices, at);
	return mesh->vertices.count - 1;
}

void mesh_triangle(struct mesher *mesher, struct mesh *mesh, uint32_t a, uint32_t b, uint32_t c, float radius)
{
	struct vec ab, ac, normal;

	if (mesh->triangles.count >= MESHER_MOST_TRIANGLES)
		mesher_fail(mesher, NONE, SHAPE_TOO_COMPLEX);
	if (!mesher_spend(mesher, 1))
		return;
	ab = vec_sub(mesh->vertices.items[b], mesh->vertices.items[a]);
	ac = vec_sub(mesh->vertices.items[c], mesh->vertices.items[a]);
	normal = vec_cross(ab, ac);
	if (vec_dot(normal, normal) > THINNEST * THINNEST * (vec_dot(ab, ab) + vec_dot(ac, ac)))
		ARRAY_PUSH(mesher->arena, mesh->triangles, (struct triangle){ { a, b, c }, radius });
}

void mesh_convex(struct mesher *mesher, struct mesh *mesh, struct convex polygon, float radius)
{
	uint32_t first = mesh->vertices.count;

	ARRAY_EACH (corner, polygon)
		mesh_vertex(mesher, mesh, *corner);
	for (uint32_t i = 2; i < polygon.count; i++)
		mesh_triangle(mesher, mesh, first, first + i - 1, first + i, radius);
}

void mesh_polyline(struct mesher *mesher, struct mesh *mesh, const struct polyline *line)
{
	for (size_t i = 0; i < line->count; i++) {
		uint32_t end = mesh_vertex(mesher, mesh, line->items[i].at);

		if (!mesher->failed && (i > 0 || line->count == 1))
			ARRAY_PUSH(mesher->arena, mesh->segments,
			           (struct segment){ { end - (i > 0), end }, line->items[i].radius });
	}
}

void mesh_append(struct mesher *mesher, struct mesh *mesh, const struct mesh *more,
                 const struct transform *transform)
{
	uint32_t base = mesh->vertices.count;
	size_t first = mesh->triangles.count;
	double stretch = transform_stretch(transform);

	ARRAY_EACH (vertex, more->vertices)
		mesh_vertex(mesher, mesh, transform_point(transform, *vertex));
	ARRAY_EACH (triangle, more->triangles)
		mesh_triangle(mesher, mesh, base + triangle->corners[0], base + triangle->corners[1],
		              base + triangle->corners[2], triangle->radius * stretch);
	if (transform_determinant(transform) < 0)
		mesh_flip(mesh, first);
}

void mesh_flip(struct mesh *mesh, size_t first)
{
	for (size_t i = first; i < mesh->triangles.count; i++) {
		uint32_t *corners = mesh->triangles.items[i].corners, second = corners[1];

		corners[1] = corners[2];
		corners[2] = second;
	}
}

double mesh_volume(const struct mesh *mesh, size_t first)
{
	double sum = 0;

	for (size_t i = first; i < mesh->triangles.count; i++) {
		struct vec apex = mesh->vertices.items[mesh->triangles.items[first].corners[0]], at[3];

		mesh_corners(at, mesh, i);
		sum += vec_dot(vec_sub(at[0], apex), vec_normal(at[0], at[1], at[2]));
	}
	return sum / 6;
}

void mesh_face_outwards(struct mesh *mesh, size_t first)
{
	if (mesh_volume(mesh, first) < 0)
		mesh_flip(mesh, first);
}

struct box mesh_box(const struct mesh *mesh)
{
	struct box box = BOX_EMPTY;

	ARRAY_EACH (vertex, mesh->vertices)
		box = box_with(box, *vertex);
	return box;
}

/* `numbers` holds 1 more than each vertex's new index, or 0 while it has none. */
static void renumber(uint32_t *indices, int count, uint32_t *numbers, size_t *used)
{
	for (int i = 0; i < count; i++) {
		if (!numbers[indices[i]])
			numbers[indices[i]] = ++*used;
		indices[i] = numbers[indices[i]] - 1;
	}
}

struct mass mesh_surface(const struct mesh *mesh, const struct transform *transform)
{
	struct vec from = mesh->box.min, moment = { 0 }, at[3];
	double area = 0;

	for (size_t i = 0; i < mesh->triangles.count; i++) {
		mesh_corners(at, mesh, i);

		struct vec ab = vec_sub(at[1], at[0]), ac = vec_sub(at[2], at[0]);
		double own = vec_length(transform ? vec_cross(transform_direction(transform, ab),
		                                              transform_direction(transform, ac))
		                                  : vec_cross(ab, ac)) /
		             2;

		area += own;
		moment = vec_step(moment, vec_step(vec_sub(at[0], from), vec_add(ab, ac), 1.0 / 3), own);
	}
	return (struct mass){ area, area > 0 ? vec_step(from, moment, 1 / area) : from };
}

static struct digest digest_of_items(const void *items, size_t count, size_t size)
{
	return digest_of_text((struct text){ items, count * size });
}

static void measure(struct mesh *mesh)
{
	const struct digest parts[] = {
		digest_of_items(mesh->vertices.items, mesh->vertices.count, sizeof(struct vec)),
		digest_of_items(mesh->triangles.items, mesh->triangles.count, sizeof(struct triangle)),
		digest_of_items(mesh->segments.items, mesh->segments.count, sizeof(struct segment)),
		digest_of_items(&mesh->chord_error, 1, sizeof(double)),
	};

	mesh->box = mesh_box(mesh);
	mesh->surface = mesh_surface(mesh, NULL);
	mesh->volume = mesh_volume(mesh, 0);
	mesh->digest = digest_of_list(parts, COUNT_OF(parts));
}

static void *copy_of(struct arena *arena, const void *items, size_t count, size_t size)
{
	return memcpy(arena_alloc(arena, count, size), items, count * size);
}

const struct mesh *mesh_copy(struct arena *arena, const struct mesh *mesh)
{
	struct mesh *copy = copy_of(arena, mesh, 1, sizeof *mesh);

	copy->vertices.items = copy_of(arena, mesh->vertices.items, mesh->vertices.count, sizeof(struct vec));
	copy->triangles.items =
	        copy_of(arena, mesh->triangles.items, mesh->triangles.count, sizeof(struct triangle));
	copy->segments.items =
	        copy_of(arena, mesh->segments.items, mesh->segments.count, sizeof(struct segment));
	return copy;
}

const struct mesh *mesh_finish(struct arena *arena, struct mesher *mesher, const struct mesh *mesh)
{
	struct mesh *copy;
	uint32_t *numbers;

	if (mesher->failed)
		return NULL;
	numbers = ARENA_ARRAY(mesher->arena, uint32_t, mesh->vertices.count);
	copy = ARENA_NEW(arena, struct mesh);
	copy->triangles.items = ARENA_ARRAY(arena, struct triangle, mesh->triangles.count);
	copy->segments.items = ARENA_ARRAY(arena, struct segment, mesh->segments.count);
	ARRAY_EACH (triangle, mesh->triangles) {
		copy->triangles.items[copy->triangles.count] = *triangle;
		renumber(copy->triangles.items[copy->triangles.count++].corners, 3, numbers,
		         &copy->vertices.count);
	}
	ARRAY_EACH (segment, mesh->segments) {
		copy->segments.items[copy->segments.count] = *segment;
		renumber(copy->segments.items[copy->segments.count++].ends, 2, numbers,
		         &copy->vertices.count);
	}
	copy->vertices.items = ARENA_ARRAY(arena, struct vec, copy->vertices.count);
	for (size_t i = 0; i < mesh->vertices.count; i++)
		if (numbers[i])
			copy->vertices.items[numbers[i] - 1] = mesh->vertices.items[i];
	copy->chord_error = mesher->chord_error * (mesher->doubly_curved ? 2 : 1);
	measure(copy);
	return copy;
}
