#include "report/scene/figure.h"

#include "base/binary.h"
#include "report/deflate.h"

#define AXIS_UNIT 16777216.0
#define GREATEST_STRETCH 1e7

struct figure_packer {
	struct arena *arena;
	ARRAY(struct figure_mesh) meshes;
	struct table by_digest;
	struct table by_source; /* a shared mesh's address and the size of its cells */
};

struct figure_stream {
	struct table mesh_numbers; /* by digest */
	struct buffer meshes, parts;
	size_t mesh_count, part_count;
};

struct lattice_point {
	int64_t x, y, z;
};

struct lattice_vertex {
	struct lattice_point point;
	struct digest key;
	uint32_t number; /* of its point; NONE until a triangle uses it */
};

/* A mesh under way. Vertices that fall into one cell become one point. */
struct lattice {
	struct table numbers; /* by point */
	struct buffer points, corners;
	struct lattice_point last;
	uint32_t point_count, triangle_count;
	struct digest look;
};

static void add_signed(struct buffer *out, int64_t number)
{
	binary_add_varint(out, number < 0 ? (uint64_t)-number * 2 - 1 : (uint64_t)number * 2);
}

static struct lattice_point snapped(struct vec point, double cell)
{
	return (struct lattice_point){ llround(point.x / cell), llround(point.y / cell),
		                       llround(point.z / cell) };
}

static void add_step(struct buffer *out, struct lattice_point from, struct lattice_point to)
{
	add_signed(out, to.x - from.x);
	add_signed(out, to.y - from.y);
	add_signed(out, to.z - from.z);
}

static void add_point(struct buffer *out, struct lattice_point point)
{
	add_step(out, (struct lattice_point){ 0 }, point);
}

static bool coincide(struct lattice_point a, struct lattice_point b)
{
	return a.x == b.x && a.y == b.y && a.z == b.z;
}

static struct lattice_vertex vertex_at(struct lattice_point point)
{
	return (struct lattice_vertex){ point,
		                        digest_of_text((struct text){ (const char *)&point, sizeof point }),
		                        NONE };
}

static void add_corner(struct lattice *lattice, struct lattice_vertex *vertex)
{
	if (vertex->number == NONE)
		vertex->number = table_intern(&lattice->numbers, vertex->key, lattice->point_count);
	binary_add_varint(&lattice->corners, lattice->point_count - vertex->number);
	if (vertex->number < lattice->point_count)
		return;
	add_step(&lattice->points, lattice->last, vertex->point);
	lattice->last = vertex->point;
	lattice->point_count++;
}

static void add_triangle(struct lattice *lattice, struct lattice_vertex *a, struct lattice_vertex *b,
                         struct lattice_vertex *c)
{
	if (coincide(a->point, b->point) || coincide(b->point, c->point) || coincide(c->point, a->point))
		return;
	add_corner(lattice, a);
	add_corner(lattice, b);
	add_corner(lattice, c);
	lattice->triangle_count++;
	lattice->look = digest_sum(lattice->look, table_key(a->key.low + b->key.low + c->key.low));
}

/* From the corner of its box, so that copies in different places come out the same. */
static struct figure_mesh encode_mesh(struct arena *scratch, const struct mesh *mesh, double cell)
{
	struct lattice lattice = { .numbers.arena = scratch,
		                   .points.arena = scratch,
		                   .corners.arena = scratch };
	struct lattice_vertex *vertices = ARENA_ARRAY(scratch, struct lattice_vertex, mesh->vertices.count);
	struct buffer out = { .arena = scratch };

	table_reserve(&lattice.numbers, mesh->vertices.count);
	for (size_t i = 0; i < mesh->vertices.count; i++)
		vertices[i] = vertex_at(snapped(vec_sub(mesh->vertices.items[i], mesh->box.min), cell));
	ARRAY_EACH (triangle, mesh->triangles)
		add_triangle(&lattice, &vertices[triangle->corners[0]], &vertices[triangle->corners[1]],
		             &vertices[triangle->corners[2]]);
	binary_add_varint(&out, lattice.point_count);
	binary_add_varint(&out, lattice.triangle_count);
	buffer_add(&out, buffer_text(&lattice.points));
	buffer_add(&out, buffer_text(&lattice.corners));
	return (struct figure_mesh){ buffer_text(&out), digest_of_text(buffer_text(&out)), lattice.look };
}

static struct text kept(struct figure_packer *packer, struct text bytes)
{
	return (struct text){ arena_string(packer->arena, bytes), bytes.length };
}

static struct figure_mesh packed_mesh(struct figure_packer *packer, struct arena *scratch,
                                      const struct shape_part *part, int doublings)
{
	struct digest source = digest_chain(table_key((uintptr_t)part->mesh), table_key((uint64_t)doublings));
	uint32_t index = part->shared ? table_get(&packer->by_source, source) : NONE;

	if (index == NONE) {
		struct figure_mesh mesh = encode_mesh(scratch, part->mesh, ldexp(FIGURE_CELL, -doublings));

		index = table_intern(&packer->by_digest, mesh.digest, (uint32_t)packer->meshes.count);
		if (index == packer->meshes.count) {
			mesh.bytes = kept(packer, mesh.bytes);
			ARRAY_PUSH(packer->arena, packer->meshes, mesh);
		}
		if (part->shared)
			table_set(&packer->by_source, source, index);
	}
	return packer->meshes.items[index];
}

static struct figure_piece piece_of(struct figure_packer *packer, struct arena *scratch,
                                    const struct shape_part *part, struct lattice_point corner)
{
	const struct transform *transform = &part->transform;
	/* A mesh that is enlarged needs finer cells. */
	int doublings = (int)lround(log2(transform_stretch(transform)));
	double axis_cell = ldexp(1 / AXIS_UNIT, doublings), cell = ldexp(FIGURE_CELL, -doublings);
	struct vec origin = transform_point(transform, part->mesh->box.min);
	struct buffer place = { .arena = scratch };

	add_point(&place, snapped(transform->x, axis_cell));
	add_point(&place, snapped(transform->y, axis_cell));
	add_point(&place, snapped(transform->z, axis_cell));
	add_step(&place, corner, snapped(origin, FIGURE_CELL));
	return (struct figure_piece){
		.mesh = packed_mesh(packer, scratch, part, doublings),
		.place = kept(packer, buffer_text(&place)),
		.transform = { vec_scale(transform->x, cell), vec_scale(transform->y, cell),
		               vec_scale(transform->z, cell), origin },
	};
}

static bool is_in_range(struct box box)
{
	return vec_length(box.min) < FIGURE_FARTHEST && vec_length(box.max) < FIGURE_FARTHEST;
}

static bool can_pack(const struct shape_part *part)
{
	double stretch = transform_stretch(&part->transform);

	return stretch > 1 / GREATEST_STRETCH && stretch < GREATEST_STRETCH &&
	       vec_length(box_size(part->mesh->box)) * stretch < FIGURE_FARTHEST &&
	       is_in_range(box_transformed(part->mesh->box, &part->transform));
}

struct figure_packer *figure_packer_new(struct arena *arena)
{
	struct figure_packer *packer = ARENA_NEW(arena, struct figure_packer);

	packer->arena = packer->by_digest.arena = packer->by_source.arena = arena;
	return packer;
}

const struct figure *figure_of(struct figure_packer *packer, struct arena *scratch, const struct shape *shape)
{
	struct figure *figure = ARENA_NEW(packer->arena, struct figure);
	struct buffer box = { .arena = scratch };
	struct lattice_point corner;

	figure->incomplete = shape->gaps.count > 0 || (shape->triangle_count > 0 && !is_in_range(shape->box));
	figure->unplaced = shape->unplaced;
	if (!is_in_range(shape->box))
		return figure;
	figure->bounds = shape->box;
	corner = snapped(shape->box.min, FIGURE_CELL);
	add_point(&box, corner);
	add_step(&box, corner, snapped(shape->box.max, FIGURE_CELL));
	figure->box = kept(packer, buffer_text(&box));
	figure->look = digest_of_text(figure->box);
	ARRAY_EACH (part, shape->parts) {
		struct figure_piece piece;

		if (part->mesh->triangles.count == 0)
			continue;
		if (!can_pack(part)) {
			figure->incomplete = true;
			continue;
		}
		piece = piece_of(packer, scratch, part, corner);
		figure->look =
		        digest_sum(figure->look, digest_chain(piece.mesh.look, digest_of_text(piece.place)));
		ARRAY_PUSH(packer->arena, figure->pieces, piece);
	}
	return figure;
}

static double take_signed(struct binary_reader *in)
{
	uint64_t number = binary_take_varint(in);
	double size = (double)(number - (number >> 1));

	return number & 1 ? -size : size;
}

struct mesh figure_unpack(struct arena *arena, const struct figure_piece *piece,
                          const struct transform *frame)
{
	struct transform transform = transform_compose(frame, &piece->transform);
	struct binary_reader in = { piece->mesh.bytes };
	struct vec point = { 0 };
	struct mesh mesh = { .box = BOX_EMPTY };
	uint32_t unused = 0;

	mesh.vertices.count = (size_t)binary_take_varint(&in);
	mesh.triangles.count = (size_t)binary_take_varint(&in);
	mesh.vertices.items = ARENA_ARRAY(arena, struct vec, mesh.vertices.count);
	mesh.triangles.items = ARENA_ARRAY(arena, struct triangle, mesh.triangles.count);
	ARRAY_EACH (vertex, mesh.vertices) {
		point.x += take_signed(&in);
		point.y += take_signed(&in);
		point.z += take_signed(&in);
		*vertex = transform_point(&transform, point);
		mesh.box = box_with(mesh.box, *vertex);
	}
	ARRAY_EACH (triangle, mesh.triangles) {
		for (int i = 0; i < 3; i++) {
			uint32_t back = (uint32_t)binary_take_varint(&in);

			triangle->corners[i] = back ? unused - back : unused++;
		}
	}
	return mesh;
}

struct figure_stream *figure_stream_new(struct arena *arena)
{
	struct figure_stream *geometry = ARENA_NEW(arena, struct figure_stream);

	geometry->mesh_numbers.arena = geometry->meshes.arena = geometry->parts.arena = arena;
	return geometry;
}

void figure_stream_add(struct figure_stream *geometry, const struct figure *figure, uint32_t object,
                       unsigned versions)
{
	geometry->part_count++;
	binary_add_varint(&geometry->parts, object);
	binary_add_varint(&geometry->parts, versions);
	buffer_add(&geometry->parts, figure->box);
	binary_add_varint(&geometry->parts, figure->pieces.count);
	ARRAY_EACH (piece, figure->pieces) {
		uint32_t number = table_intern(&geometry->mesh_numbers, piece->mesh.digest,
		                               (uint32_t)geometry->mesh_count);

		if (number == geometry->mesh_count) {
			buffer_add(&geometry->meshes, piece->mesh.bytes);
			geometry->mesh_count++;
		}
		binary_add_varint(&geometry->parts, number);
		buffer_add(&geometry->parts, piece->place);
	}
}

/* Without padding, which atob() does not need. */
static void add_base64(struct buffer *out, struct text bytes)
{
	static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	uint32_t bits = 0;
	unsigned count = 0;

	for (size_t i = 0; i < bytes.length; i++) {
		bits = (bits & 0xFF) << 8 | (unsigned char)bytes.start[i];
		for (count += 8; count >= 6; count -= 6)
			buffer_add_char(out, digits[bits >> (count - 6) & 63]);
	}
	if (count > 0)
		buffer_add_char(out, digits[bits << (6 - count) & 63]);
}

void figure_stream_write(struct buffer *out, const struct figure_stream *geometry)
{
	struct arena *scratch = arena_new(geometry->parts.arena);
	struct buffer plain = { .arena = scratch };

	binary_add_varint(&plain, geometry->mesh_count);
	buffer_add(&plain, buffer_text(&geometry->meshes));
	binary_add_varint(&plain, geometry->part_count);
	buffer_add(&plain, buffer_text(&geometry->parts));
	add_base64(out, deflated(scratch, buffer_text(&plain)));
	arena_free(scratch);
}
