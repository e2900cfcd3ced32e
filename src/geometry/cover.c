/*
 * The distance from one simplex is a convex function. So if the corners of a convex piece are all near the
 * same simplex, all of the piece is. A piece for which that fails is cut along that simplex's edge, and the
 * parts are tried in turn, until each is near one or a point is found that is near none. Unlike samples at
 * some spacing, this cannot pass over a small hole.
 */
#include "geometry/cover.h"

#include "geometry/convex.h"

/* In boxes ranked. */
#define WORK_TO_START 30000000
#define WORK_PER_SIMPLEX 1000

/* As shares of the tolerance: a distance that is as good as none, and a piece that is as good as a point. */
#define NEGLIGIBLE 0.01
#define POINTLIKE 0.02

static void add_simplex(struct arena *arena, struct cover *cover, const struct shape_part *part, uint32_t a,
                        uint32_t b, uint32_t c, float radius)
{
	const struct vec *at = part->mesh->vertices.items;
	struct simplex simplex = { .corners = { at[a], at[b], at[c] } };

	for (int i = 0; i < 3; i++)
		simplex.corners[i] = transform_point(&part->transform, simplex.corners[i]);
	simplex.normal = vec_normal(simplex.corners[0], simplex.corners[1], simplex.corners[2]);
	/* The normal of a sliver is all rounding error. Its edges stand for it well enough. */
	if (vec_length(simplex.normal) < 1e-8 * vec_length(box_size(box_of_triangle(simplex.corners))))
		simplex.normal = VEC(0, 0, 0);
	simplex.normal = vec_unit(simplex.normal);
	simplex.radius = radius > 0 ? radius * transform_stretch(&part->transform) : 0;
	ARRAY_PUSH(arena, cover->simplices, simplex);
}

static struct cover indexed(struct arena *arena, struct cover cover)
{
	struct box *boxes = ARENA_ARRAY(arena, struct box, cover.simplices.count);

	for (size_t i = 0; i < cover.simplices.count; i++)
		boxes[i] = box_of_triangle(cover.simplices.items[i].corners);
	cover.index = box_index_new(arena, boxes, cover.simplices.count);
	cover.scratch = arena_new(arena);
	return cover;
}

struct cover cover_of_surfaces(struct arena *arena, const struct shape *shape)
{
	struct cover cover = { 0 };

	ARRAY_EACH (part, shape->parts)
		ARRAY_EACH (triangle, part->mesh->triangles)
			add_simplex(arena, &cover, part, triangle->corners[0], triangle->corners[1],
			            triangle->corners[2], triangle->radius);
	return indexed(arena, cover);
}

struct cover cover_of_curves(struct arena *arena, const struct shape *shape)
{
	struct cover cover = { 0 };

	ARRAY_EACH (part, shape->parts)
		ARRAY_EACH (segment, part->mesh->segments)
			add_simplex(arena, &cover, part, segment->ends[0], segment->ends[1], segment->ends[1],
			            segment->radius);
	return indexed(arena, cover);
}

static bool has_area(const struct simplex *simplex)
{
	return vec_dot(simplex->normal, simplex->normal) > 0;
}

double simplex_distance(const struct simplex *simplex, struct vec point)
{
	double least = INFINITY;

	for (int i = 0; i < 3; i++) {
		struct vec a = simplex->corners[i], b = simplex->corners[(i + 1) % 3];

		if (!has_area(simplex) || vec_dot(vec_normal(a, b, point), simplex->normal) <= 0)
			least = lesser(
			        least,
			        vec_distance(point, vec_between(a, b, vec_share_nearest(a, b, point))));
	}
	return least < INFINITY ? least : fabs(vec_dot(vec_sub(point, simplex->corners[0]), simplex->normal));
}

struct nearest {
	struct box_search search;
	const struct simplex *simplices, *found;
	struct vec point;
	double good_enough;
};

static double rank_by_distance(const struct box_search *search, const struct box *box)
{
	return box_distance(*box, ((const struct nearest *)search)->point);
}

static void try_simplex(struct box_search *search, uint32_t which)
{
	struct nearest *nearest = (struct nearest *)search;
	double distance = simplex_distance(&nearest->simplices[which], nearest->point);

	search->steps += 2;
	if (distance <= search->limit) {
		nearest->found = &nearest->simplices[which];
		search->limit = distance - nearest->good_enough;
	}
}

const struct simplex *cover_nearest(struct cover *cover, struct vec point, double reach)
{
	struct nearest nearest = { { rank_by_distance, try_simplex, reach, 0 },
		                   cover->simplices.items,
		                   NULL,
		                   point,
		                   reach * NEGLIGIBLE * NEGLIGIBLE };

	box_index_search(cover->index, &nearest.search);
	cover->work += nearest.search.steps;
	return nearest.found;
}

bool cover_is_spent(const struct cover *cover)
{
	return cover->work > WORK_TO_START + WORK_PER_SIMPLEX * cover->simplices.count;
}

static bool is_all_near(struct convex piece, const struct simplex *simplex, double tolerance)
{
	ARRAY_EACH (corner, piece)
		if (simplex_distance(simplex, *corner) > tolerance)
			return false;
	return true;
}

static struct vec farthest_from(struct convex piece, struct vec point)
{
	struct vec farthest = point;

	ARRAY_EACH (corner, piece)
		if (vec_distance(*corner, point) > vec_distance(farthest, point))
			farthest = *corner;
	return farthest;
}

/* Stands on an edge of a triangle, or across an end of a segment, and faces away from it. */
static struct plane fence_of(const struct simplex *simplex, int corner)
{
	struct vec at = simplex->corners[corner];

	if (has_area(simplex))
		return (struct plane){ at, vec_unit(vec_cross(vec_sub(simplex->corners[(corner + 1) % 3], at),
			                                      simplex->normal)) };
	return (struct plane){ at, vec_unit(vec_sub(
		                           at, farthest_from((struct convex){ simplex->corners, 3 }, at))) };
}

/* Of the fences that cut the piece, the one that it overhangs most; else `otherwise`. */
static struct plane best_fence(struct convex piece, const struct simplex *simplex, double tolerance,
                               struct plane otherwise)
{
	double most = NEGLIGIBLE * tolerance;

	for (int i = 0; i < 3; i++) {
		struct plane fence = fence_of(simplex, i);
		double lowest = INFINITY, highest = -INFINITY;

		ARRAY_EACH (corner, piece) {
			lowest = lesser(lowest, plane_height(&fence, *corner));
			highest = greater(highest, plane_height(&fence, *corner));
		}
		if (highest > most && lowest < -NEGLIGIBLE * tolerance) {
			most = highest;
			otherwise = fence;
		}
	}
	return otherwise;
}

/* Neighbouring pieces are often near the same simplex, which saves a search. */
static bool is_near_latest(const struct cover *cover, struct convex piece, double tolerance)
{
	return cover->latest && is_all_near(piece, cover->latest, tolerance);
}

enum shape_verdict cover_holds(struct cover *cover, const struct simplex *simplex, double tolerance)
{
	bool is_segment = vec_distance(simplex->corners[1], simplex->corners[2]) == 0;
	ARRAY(struct convex) waiting = { 0 };

	arena_clear(cover->scratch);
	ARRAY_PUSH(cover->scratch, waiting, (struct convex){ simplex->corners, is_segment ? 2 : 3 });
	while (waiting.count && !cover_is_spent(cover)) {
		struct convex piece = waiting.items[--waiting.count], parts[2];
		struct vec middle = convex_middle(piece), reach;
		struct plane fence;

		cover->work += 8 * piece.count;
		if (is_near_latest(cover, piece, tolerance))
			continue;
		cover->latest = cover_nearest(cover, middle, tolerance);
		if (!cover->latest)
			return SHAPE_DIFFERENT;
		reach = vec_sub(farthest_from(piece, middle), middle);
		if (vec_length(reach) <= POINTLIKE * tolerance || is_near_latest(cover, piece, tolerance))
			continue;
		fence = best_fence(piece, cover->latest, tolerance,
		                   (struct plane){ middle, vec_unit(reach) });
		if (!convex_split(parts, cover->scratch, piece, &fence, 0))
			return SHAPE_UNKNOWN;
		ARRAY_PUSH(cover->scratch, waiting, parts[1]);
		ARRAY_PUSH(cover->scratch, waiting, parts[0]);
	}
	return waiting.count ? SHAPE_UNKNOWN : SHAPE_EQUAL;
}
