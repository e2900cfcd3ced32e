#include "report/bcf/raster.h"

#include <stdlib.h>

/* In metres before the eye. What is nearer is cut off. */
#define NEAREST 0.05
/* A face covers another if it is nearer by this factor, so that two in one plane do not. */
#define CLEARLY_NEARER 1.0005F
/* What is drawn as a line: a change in light, and a step in depth as a share of that depth. */
#define LEAST_FOLD 16
#define LEAST_STEP 0.004F

/* The drawing of one figure. */
struct pen {
	struct raster *raster;
	uint32_t id;
	uint8_t light; /* of the triangle at hand */
	enum { FILLING, TRACING, COVERING } mode;
	size_t count; /* of the pixels that it has touched, or covered */
};

struct raster raster_new(struct arena *arena, const struct camera *camera, int width, int height)
{
	struct transform frame = { camera->right, camera->up, camera->forward, camera->eye };
	size_t count = (size_t)width * (size_t)height;

	return (struct raster){ .width = width,
		                .height = height,
		                .view = transform_invert(&frame),
		                .nearness = ARENA_ARRAY(arena, float, count),
		                .ids = ARENA_ARRAY(arena, uint32_t, count),
		                .lights = ARENA_ARRAY(arena, uint8_t, count),
		                .scratch = arena_new(arena) };
}

/* From the view to pixels and nearness. */
static struct vec projected(const struct raster *raster, struct vec point)
{
	double scale = raster->height / (2 * CAMERA_SLOPE * point.z);

	return VEC(raster->width / 2.0 + point.x * scale, raster->height / 2.0 - point.y * scale,
	           1 / point.z);
}

struct box raster_extent(const struct raster *raster, struct box box)
{
	struct box extent = BOX_EMPTY;
	int behind = 0;

	for (int i = 0; i < 8; i++) {
		struct vec corner = transform_point(&raster->view, box_corner(box, i));

		if (corner.z < NEAREST)
			behind++;
		else
			extent = box_with(extent, projected(raster, corner));
	}
	return behind == 0 || behind == 8 ? extent : (struct box){ BOX_EMPTY.max, BOX_EMPTY.min };
}

static void plot(struct pen *pen, size_t at, float nearness)
{
	struct raster *raster = pen->raster;

	if (pen->mode != COVERING) {
		pen->count++;
		if (nearness <= raster->nearness[at])
			return;
		raster->nearness[at] = nearness;
		raster->lights[at] = pen->light;
		raster->ids[at] = pen->id;
	} else if (raster->ids[at] && raster->ids[at] != pen->id &&
	           nearness > raster->nearness[at] * CLEARLY_NEARER) {
		raster->ids[at] = pen->id;
		pen->count++;
	}
}

/* The first pixel whose middle is not before the coordinate, within 0 to `limit`. */
static int first_pixel(double coordinate, int limit)
{
	return (int)ceil(lesser(greater(coordinate - 0.5, 0), limit));
}

static double x_at(struct vec top, struct vec bottom, double y)
{
	return top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y);
}

static void order_by_y(struct vec *a, struct vec *b)
{
	struct vec first = *a;

	if (b->y < a->y) {
		*a = *b;
		*b = first;
	}
}

/* The corners are projected. Triangles that share an edge leave no gap, as both compute it alike. */
static void fill(struct pen *pen, struct vec a, struct vec b, struct vec c)
{
	const struct raster *raster = pen->raster;
	struct vec normal = vec_normal(a, b, c);

	if (fabs(normal.z) < 1e-12)
		return;
	order_by_y(&a, &b);
	order_by_y(&b, &c);
	order_by_y(&a, &b);

	double across = -normal.x / normal.z, down = -normal.y / normal.z;

	for (int y = first_pixel(a.y, raster->height), last = first_pixel(c.y, raster->height); y < last;
	     y++) {
		double middle = y + 0.5, one = x_at(a, c, middle);
		double other = middle < b.y ? x_at(a, b, middle) : x_at(b, c, middle);
		double start = a.z + (middle - a.y) * down + (0.5 - a.x) * across;
		int end = first_pixel(greater(one, other), raster->width);

		for (int x = first_pixel(lesser(one, other), raster->width); x < end; x++)
			plot(pen, (size_t)y * (size_t)raster->width + (size_t)x, (float)(start + x * across));
	}
}

/* The ends are projected. */
static void trace(struct pen *pen, struct vec from, struct vec to)
{
	const struct raster *raster = pen->raster;
	int steps = 1 + (int)lesser(vec_distance(from, to), raster->width + raster->height);

	for (int step = 0; step <= steps; step++) {
		struct vec at = vec_between(from, to, (double)step / steps);

		if (at.x >= 0 && at.x < raster->width && at.y >= 0 && at.y < raster->height)
			plot(pen, (size_t)at.y * (size_t)raster->width + (size_t)at.x, (float)at.z);
	}
}

/* The light comes from above the viewer's left shoulder, and both sides of a face take it. */
static uint8_t light_of(const struct vec corners[3])
{
	struct vec normal = vec_unit(vec_normal(corners[0], corners[1], corners[2]));
	double facing = vec_dot(normal, VEC(-0.4, 0.7, -0.59));

	return (uint8_t)(127.5 + 127 * (vec_dot(normal, corners[0]) > 0 ? -facing : facing));
}

static void draw_triangle(struct pen *pen, const struct vec corners[3])
{
	struct vec kept[4];
	int count = 0;

	for (int i = 0; i < 3; i++) {
		struct vec from = corners[i], to = corners[(i + 1) % 3];

		if (from.z >= NEAREST)
			kept[count++] = projected(pen->raster, from);
		if ((from.z >= NEAREST) != (to.z >= NEAREST))
			kept[count++] = projected(
			        pen->raster, vec_between(from, to, (NEAREST - from.z) / (to.z - from.z)));
	}
	if (pen->mode != COVERING)
		pen->light = light_of(corners);
	for (int i = 1; pen->mode == TRACING && i < count; i++)
		trace(pen, kept[i - 1], kept[i]);
	for (int i = 2; pen->mode != TRACING && i < count; i++)
		fill(pen, kept[0], kept[i - 1], kept[i]);
}

/* Whether the rectangle takes the middle of any pixel. Most of a large model does not. */
static bool takes_a_pixel(const struct raster *raster, struct box extent)
{
	return first_pixel(extent.min.x, raster->width) < first_pixel(extent.max.x, raster->width) &&
	       first_pixel(extent.min.y, raster->height) < first_pixel(extent.max.y, raster->height);
}

/* The first pixel at or after a vertex. A vertex that is cut off has none. */
struct mark {
	int x, y;
	bool is_cut_off;
};

static struct mark mark_of(const struct raster *raster, struct vec point)
{
	if (point.z < NEAREST)
		return (struct mark){ .is_cut_off = true };
	point = projected(raster, point);
	return (struct mark){ first_pixel(point.x, raster->width), first_pixel(point.y, raster->height) };
}

/* A triangle whose corners lie between the same two columns or rows of pixels takes none. */
static bool falls_between_pixels(struct mark a, struct mark b, struct mark c)
{
	if (a.is_cut_off || b.is_cut_off || c.is_cut_off)
		return a.is_cut_off && b.is_cut_off && c.is_cut_off;
	return (a.x == b.x && b.x == c.x) || (a.y == b.y && b.y == c.y);
}

static void draw_mesh(struct pen *pen, const struct mesh *mesh)
{
	const struct vec *points = mesh->vertices.items;
	struct mark *marks = ARENA_ARRAY(pen->raster->scratch, struct mark, mesh->vertices.count);

	for (size_t i = 0; i < mesh->vertices.count; i++)
		marks[i] = mark_of(pen->raster, points[i]);
	ARRAY_EACH (triangle, mesh->triangles) {
		const uint32_t *at = triangle->corners;

		if (pen->mode == TRACING || !falls_between_pixels(marks[at[0]], marks[at[1]], marks[at[2]]))
			draw_triangle(pen, (struct vec[]){ points[at[0]], points[at[1]], points[at[2]] });
	}
}

static void draw_figure(struct pen *pen, const struct figure *figure)
{
	struct raster *raster = pen->raster;

	if (pen->mode != TRACING && !takes_a_pixel(raster, raster_extent(raster, figure->bounds)))
		return;
	ARRAY_EACH (piece, figure->pieces) {
		struct mesh mesh = figure_unpack(raster->scratch, piece, &raster->view);

		draw_mesh(pen, &mesh);
	}
	arena_clear(raster->scratch);
}

void raster_draw(struct raster *raster, const struct figure *figure, uint32_t id)
{
	draw_figure(&(struct pen){ .raster = raster, .id = id }, figure);
}

void raster_draw_boldly(struct raster *raster, const struct figure *figure, uint32_t id)
{
	struct pen pen = { .raster = raster, .id = id };

	draw_figure(&pen, figure);
	/* A closed body touches each pixel twice, with its front and its back. */
	if ((double)pen.count > 2 * vec_length(box_size(raster_extent(raster, figure->bounds))))
		return;
	pen.mode = TRACING;
	draw_figure(&pen, figure);
}

size_t raster_cover(struct raster *raster, const struct figure *figure, uint32_t id)
{
	struct pen pen = { .raster = raster, .id = id, .mode = COVERING };

	draw_figure(&pen, figure);
	return pen.count;
}

static bool breaks(const struct raster *raster, size_t at, size_t step)
{
	const float *nearness = raster->nearness;

	if (raster->ids[at] != raster->ids[at + step])
		return true;
	if (!raster->ids[at] || raster->ids[at - step] != raster->ids[at])
		return false;
	return abs(raster->lights[at] - raster->lights[at + step]) >= LEAST_FOLD ||
	       nearness[at - step] + nearness[at + step] - 2 * nearness[at] > LEAST_STEP * nearness[at];
}

bool raster_is_edge(const struct raster *raster, int x, int y)
{
	size_t width = (size_t)raster->width, at = (size_t)y * width + (size_t)x;

	return x > 0 && y > 0 && x + 1 < raster->width && y + 1 < raster->height &&
	       (breaks(raster, at, 1) || breaks(raster, at, width));
}
