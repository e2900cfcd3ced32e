#include "geometry/loft.h"

#include "geometry/polygon.h"

void loft_add_rib(struct mesher *mesher, struct loft *loft, const struct transform *outer, struct rib rib)
{
	rib.frame = transform_compose(outer, &rib.frame);
	if (mesher_spend(mesher, 8))
		ARRAY_PUSH(mesher->arena, loft->ribs, rib);
}

/* Slides a vector along `heading` into the plane with this normal. */
static struct vec slid(struct vec a, struct vec heading, struct vec normal)
{
	return vec_step(a, heading, -vec_dot(a, normal) / vec_dot(heading, normal));
}

struct transform loft_mitre(struct mesher *mesher, struct transform frame, struct vec onward)
{
	struct vec mitre = vec_add(frame.z, onward);

	if (mesher_require(mesher, NONE, vec_dot(frame.z, onward) > -0.9999)) {
		frame.x = slid(frame.x, frame.z, mitre);
		frame.y = slid(frame.y, frame.z, mitre);
	}
	return frame;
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
				                 loft->ribs.items[rib].share);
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

void loft_add_span(struct mesher *mesher, struct mesh *mesh, const struct loft *loft, bool is_first,
                   bool is_last)
{
	uint32_t first = mesh->vertices.count, last = first;

	for (size_t rib = 0; rib < loft->ribs.count && !mesher->failed; rib++) {
		uint32_t previous = last;

		last = mesh->vertices.count;
		add_rib_vertices(mesher, mesh, loft, rib);
		if (rib)
			add_skin(mesher, mesh, &loft->start, previous, last, loft->ribs.items[rib].radius);
	}
	if (loft->capped && is_first) {
		size_t first_cap = mesh->triangles.count;

		add_cap(mesher, mesh, &loft->start, first);
		mesh_flip(mesh, first_cap);
	}
	if (loft->capped && is_last)
		add_cap(mesher, mesh, &loft->start, last);
}

void loft_add(struct mesher *mesher, struct mesh *mesh, const struct loft *loft)
{
	size_t first = mesh->triangles.count;

	loft_add_span(mesher, mesh, loft, true, true);
	mesh_face_outwards(mesh, first);
}

static bool can_taper(const struct loft *loft)
{
	for (size_t i = 0; i < loft->end.count && i < loft->start.count; i++)
		if (loft->start.items[i].line.count != loft->end.items[i].line.count ||
		    loft->start.items[i].kind != loft->end.items[i].kind)
			return false;
	return loft->start.count == loft->end.count;
}

bool loft_read_profiles(struct mesher *mesher, struct loft *loft, step_id start, step_id end)
{
	loft->start = profile_read(mesher, start);
	loft->end = profile_read(mesher, end);
	if (can_taper(loft))
		return true;
	/* Arcs of different radii get the same chords once both take the finer of their steps. */
	mesher->widest_step = mesher->finest_step;
	loft->start = profile_read(mesher, start);
	loft->end = profile_read(mesher, end);
	mesher->widest_step = 0;
	return can_taper(loft);
}
