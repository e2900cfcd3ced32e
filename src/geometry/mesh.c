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
	copy->box = mesh_box(copy);
	copy->chord_error = mesher->chord_error * (mesher->doubly_curved ? 2 : 1);
	return copy;
}
