/*
 * The distance from one simplex is a convex function. So if the corners of a convex piece are all near the
 * same simplex, all of the piece is. A piece for which that fails is cut along that simplex's edge, and the
 * parts are tried in turn, until each is near one or a point is found that is near none. Unlike samples at
 * some spacing, this cannot pass over a small hole.
 */
#include "geometry/cover.h"

#include "geometry/convex.h"

/* In boxes ranked. */
#define WORK_TO_START 1000000
#define WORK_PER_SIMPLEX 2000
#define MOST_SCANS 24

/* As shares of the tolerance: a distance that is as good as none, and a piece that is as good as a point. */
#define NEGLIGIBLE 0.01
#define POINTLIKE 0.02

static void add_simplex(struct cover *cover, struct vec a, struct vec b, struct vec c, double radius)
{
	struct vec normal = vec_normal(a, b, c), ab = vec_sub(b, a), ac = vec_sub(c, a);
	/* The normal of a sliver is all rounding error. Its edges stand for it well enough. */
	bool is_sliver = vec_dot(normal, normal) <= 1e-16 * greater(vec_dot(ab, ab), vec_dot(ac, ac));

	cover->simplices.items[cover->simplices.count++] =
	        (struct simplex){ { a, b, c },
		                  is_sliver ? VEC(0, 0, 0) : vec_scale(normal, 1 / vec_length(normal)),
		                  radius,
		                  false };
}

static void add_part(struct cover *cover, const struct shape_part *part, enum cover_kind kind)
{
	const struct mesh *mesh = part->mesh;
	struct vec *at = ARENA_ARRAY(cover->scratch, struct vec, mesh->vertices.count);
	double stretch = transform_stretch(&part->transform);

	for (size_t i = 0; i < mesh->vertices.count; i++)
		at[i] = transform_point(&part->transform, mesh->vertices.items[i]);
	if (kind == COVER_SURFACES)
		ARRAY_EACH (triangle, mesh->triangles)
			add_simplex(cover, at[triangle->corners[0]], at[triangle->corners[1]],
			            at[triangle->corners[2]], triangle->radius * stretch);
	else
		ARRAY_EACH (segment, mesh->segments)
			add_simplex(cover, at[segment->ends[0]], at[segment->ends[1]], at[segment->ends[1]],
			            segment->radius * stretch);
	arena_clear(cover->scratch);
}

struct cover cover_new(struct arena *arena, const struct shape *shape, enum cover_kind kind, size_t visitors)
{
	size_t count = kind == COVER_SURFACES ? shape->triangle_count : shape->segment_count;
	struct cover cover = { .arena = arena,
		               .most_work = WORK_TO_START + WORK_PER_SIMPLEX * (count + visitors) };

	cover.simplices.items = ARENA_ARRAY(arena, struct simplex, count);
	cover.scratch = arena_new(arena);
	for (size_t i = 0; i < shape->parts.count && count; i++)
		add_part(&cover, &shape->parts.items[i], kind);
	return cover;
}

struct simplex *cover_sample(const struct cover *cover, int which)
{
	size_t end = cover->simplices.count * (which + 1) / COVER_SAMPLES;
	struct simplex *largest = NULL;
	double most = -1;

	for (size_t i = cover->simplices.count * which / COVER_SAMPLES; i < end; i++) {
		struct simplex *simplex = &cover->simplices.items[i];
		const struct vec *at = simplex->corners;
		double size = vec_dot(vec_normal(at[0], at[1], at[2]), simplex->normal);

		if (size > most && !simplex->is_held) {
			most = size;
			largest = simplex;
		}
	}
	return largest;
}

static void build_index(struct cover *cover)
{
	struct box *boxes = ARENA_ARRAY(cover->arena, struct box, cover->simplices.count);

	for (size_t i = 0; i < cover->simplices.count; i++)
		boxes[i] = box_of_triangle(cover->simplices.items[i].corners);
	cover->index = box_index_new(cover->arena, boxes, cover->simplices.count);
	arena_release(boxes, cover->simplices.count * sizeof *boxes);
}

static double rank_by_distance(const struct box_search *search, const struct box *box)
{
	return box_distance(*box, ((const struct vicinity *)search)->point);
}

void cover_search(struct cover *cover, struct vicinity *vicinity)
{
	struct box_search *search = &vicinity->search;
	struct box around = box_grow((struct box){ vicinity->point, vicinity->point }, search->limit);

	if (!cover->index && cover->scans++ == MOST_SCANS)
		build_index(cover);
	search->rank = rank_by_distance;
	if (cover->index)
		box_index_search(cover->index, search);
	else
		for (uint32_t i = 0; i < cover->simplices.count && search->limit >= 0; i++)
			if (box_overlaps(around, box_of_triangle(cover->simplices.items[i].corners)))
				search->visit(search, i);
	cover->work += search->steps;
}

static bool has_area(const struct simplex *simplex)
{
	return vec_dot(simplex->normal, simplex->normal) > 0;
}

double simplex_distance(const struct simplex *simplex, struct vec point)
{
	double least_square = INFINITY;

	for (int i = 0; i < 3; i++) {
		struct vec a = simplex->corners[i], b = simplex->corners[i == 2 ? 0 : i + 1];

		/* Without a normal, every edge counts. */
		if (vec_dot(vec_normal(a, b, point), simplex->normal) <= 0) {
			struct vec off = vec_sub(point, vec_between(a, b, vec_share_nearest(a, b, point)));

			least_square = lesser(least_square, vec_dot(off, off));
		}
	}
	return least_square < INFINITY ? sqrt(least_square)
	                               : fabs(vec_dot(vec_sub(point, simplex->corners[0]), simplex->normal));
}

struct nearest {
	struct vicinity vicinity;
	const struct simplex *simplices, *found;
	double good_enough;
};

static void try_simplex(struct box_search *search, uint32_t which)
{
	struct nearest *nearest = (struct nearest *)search;
	double distance = simplex_distance(&nearest->simplices[which], nearest->vicinity.point);

	search->steps += 2;
	if (distance <= search->limit) {
		nearest->found = &nearest->simplices[which];
		search->limit = distance - nearest->good_enough;
	}
}

static const struct simplex *find(struct cover *cover, struct vec point, double reach, double good_enough)
{
	struct nearest nearest = {
		{ { .visit = try_simplex, .limit = reach }, point }, cover->simplices.items, NULL, good_enough
	};

	cover_search(cover, &nearest.vicinity);
	if (!nearest.found)
		cover->stray = point;
	return nearest.found;
}

const struct simplex *cover_nearest(struct cover *cover, struct vec point, double reach)
{
	return find(cover, point, reach, reach * NEGLIGIBLE * NEGLIGIBLE);
}

bool cover_reaches(struct cover *cover, struct vec point, double reach)
{
	if (!cover->latest || simplex_distance(cover->latest, point) > reach)
		cover->latest = find(cover, point, reach, INFINITY);
	return cover->latest != NULL;
}

bool cover_is_spent(const struct cover *cover)
{
	return cover->work > cover->most_work;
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

static struct convex piece_of(const struct simplex *simplex)
{
	bool is_segment = vec_distance(simplex->corners[1], simplex->corners[2]) == 0;

	return (struct convex){ simplex->corners, is_segment ? 2 : 3 };
}

/* Unknown if the piece must be cut. Its middle is then near `cover->latest`. */
static enum shape_verdict glance(struct cover *cover, struct convex piece, double tolerance)
{
	cover->work += 8 * piece.count;
	if (is_near_latest(cover, piece, tolerance))
		return SHAPE_EQUAL;
	cover->latest = cover_nearest(cover, convex_middle(piece), tolerance);
	if (!cover->latest)
		return SHAPE_DIFFERENT;
	return is_near_latest(cover, piece, tolerance) ? SHAPE_EQUAL : SHAPE_UNKNOWN;
}

enum shape_verdict cover_glance(struct cover *cover, const struct simplex *simplex, double tolerance)
{
	return cover_is_spent(cover) ? SHAPE_UNKNOWN : glance(cover, piece_of(simplex), tolerance);
}

enum shape_verdict cover_holds(struct cover *cover, const struct simplex *simplex, double tolerance)
{
	ARRAY(struct convex) waiting = { 0 };

	arena_clear(cover->scratch);
	ARRAY_PUSH(cover->scratch, waiting, piece_of(simplex));
	while (waiting.count && !cover_is_spent(cover)) {
		struct convex piece = waiting.items[--waiting.count], parts[2];
		enum shape_verdict verdict = glance(cover, piece, tolerance);

		if (verdict == SHAPE_DIFFERENT)
			return verdict;
		if (verdict == SHAPE_EQUAL)
			continue;

		struct vec middle = convex_middle(piece),
		           reach = vec_sub(farthest_from(piece, middle), middle);

		if (vec_length(reach) <= POINTLIKE * tolerance)
			continue;

		struct plane fence = best_fence(piece, cover->latest, tolerance,
		                                (struct plane){ middle, vec_unit(reach) });

		if (!convex_split(parts, cover->scratch, piece, &fence, 0))
			return SHAPE_UNKNOWN;
		ARRAY_PUSH(cover->scratch, waiting, parts[1]);
		ARRAY_PUSH(cover->scratch, waiting, parts[0]);
	}
	return waiting.count ? SHAPE_UNKNOWN : SHAPE_EQUAL;
}
