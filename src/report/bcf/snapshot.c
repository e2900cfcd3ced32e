/* The picture of a viewpoint, in the colours of the 3D report. */
#include "report/bcf/png.h"
#include "report/bcf/viewpoint.h"

enum { WIDTH = 640, HEIGHT = 480 };
enum { SKY = 0xEEF1F5, PALE = 0xF6F6F4, INK = 0x1D2530, OURS_COLOUR = 0x56B4E9, THEIRS_COLOUR = 0xE69F00 };
/* In pixels. An object that is smaller than a ring gets one, unless there are too many. */
enum { RING_RADIUS = 7, MOST_RINGS = 200 };

/* Two faces whose nearness differs by less than this share are in one place. */
#define SAME_DEPTH 0.0005F

/*
 * The ids of `first` and `second` index the highlights, plus one. `first` has each as it is in new or ours,
 * and `second` as it is in old or theirs, if that differs. What a diff has removed is in `first`.
 */
struct layers {
	const struct viewpoint *viewpoint;
	const struct scene *scene;
	struct raster around, first, second;
};

/* `share` is out of 256. */
static uint32_t mixed(uint32_t from, uint32_t to, uint32_t share)
{
	uint32_t red_and_blue = (from & 0xFF00FF) * (256 - share) + (to & 0xFF00FF) * share;
	uint32_t green = (from & 0xFF00) * (256 - share) + (to & 0xFF00) * share;

	return (red_and_blue >> 8 & 0xFF00FF) | (green >> 8 & 0xFF00);
}

static bool is_merge(const struct layers *layers)
{
	return layers->scene->version_count == SIDES;
}

static const struct highlight *highlight_of(const struct layers *layers, uint32_t id)
{
	return &layers->viewpoint->highlights.items[id - 1];
}

static void draw_highlight(struct layers *layers, uint32_t id)
{
	const struct scene_object *object = &layers->scene->objects.items[highlight_of(layers, id)->object];
	const struct figure *first = viewpoint_figure(layers->viewpoint, object, NEW);
	const struct figure *second =
	        viewpoint_figure(layers->viewpoint, object, is_merge(layers) ? THEIRS : OLD);

	if (!first && !is_merge(layers))
		first = second;
	if (first)
		raster_draw_boldly(&layers->first, first, id);
	if (second && (second != first || is_merge(layers)))
		raster_draw_boldly(&layers->second, second, id);
}

static uint32_t shaded(const struct raster *raster, size_t at, uint32_t colour, uint32_t depth_of_shade)
{
	return mixed(colour, 0, (255U - raster->lights[at]) * depth_of_shade / 256);
}

/* In a conflict, a surface has a side's colour where only that side has it. */
static uint32_t colour_at(const struct layers *layers, const struct raster *front, size_t at)
{
	float ours = layers->first.nearness[at], theirs = layers->second.nearness[at];

	if (!is_merge(layers) || fabsf(ours - theirs) < SAME_DEPTH * ours)
		return tone_colour(highlight_of(layers, front->ids[at])->tone);
	return ours > theirs ? OURS_COLOUR : THEIRS_COLOUR;
}

/* A line keeps the hue of what it bounds, since a rail or a pipe may be nothing but lines from afar. */
static uint32_t line_colour(const struct layers *layers, const struct raster *front, size_t at)
{
	size_t inside = front->ids[at] ? at : front->ids[at + 1] ? at + 1 : at + WIDTH;

	return mixed(colour_at(layers, front, inside), 0, 110);
}

static uint32_t paint(const struct layers *layers, int x, int y)
{
	const struct raster *around = &layers->around, *front = &layers->first, *back = &layers->second;
	size_t at = (size_t)y * WIDTH + (size_t)x;
	uint32_t pixel = around->ids[at] ? shaded(around, at, PALE, 64) : SKY;

	if (raster_is_edge(around, x, y))
		pixel = mixed(pixel, INK, 80);
	if (is_merge(layers) && back->nearness[at] > front->nearness[at]) {
		back = front;
		front = &layers->second;
	}
	if (front->ids[at]) {
		uint32_t colour = shaded(front, at, colour_at(layers, front, at), 96);
		bool is_covered = around->nearness[at] > front->nearness[at] * (1 + SAME_DEPTH);

		pixel = is_covered ? mixed(pixel, colour, 110) : colour;
	} else if (back->ids[at]) {
		pixel = mixed(pixel, tone_colour(highlight_of(layers, back->ids[at])->tone), 40);
	}
	if (raster_is_edge(front, x, y))
		return line_colour(layers, front, at);
	return raster_is_edge(back, x, y) ? mixed(pixel, INK, 110) : pixel;
}

static void draw_ring(uint32_t *pixels, struct vec centre, uint32_t colour)
{
	for (int down = -RING_RADIUS - 2; down <= RING_RADIUS + 2; down++) {
		for (int across = -RING_RADIUS - 2; across <= RING_RADIUS + 2; across++) {
			double off = fabs(sqrt(down * down + across * across) - RING_RADIUS);
			double x = centre.x + across, y = centre.y + down;

			if (off < 1.8 && x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT)
				pixels[(size_t)y * WIDTH + (size_t)x] = off < 1.1 ? colour : INK;
		}
	}
}

static void ring_what_is_small(uint32_t *pixels, const struct layers *layers)
{
	ARRAY_EACH (each, layers->viewpoint->highlights) {
		const struct scene_object *object = &layers->scene->objects.items[each->object];
		const struct figure *figure =
		        viewpoint_figure(layers->viewpoint, object, scene_version(object));
		struct box extent = figure ? raster_extent(&layers->first, figure->bounds) : BOX_EMPTY;

		if (figure && vec_length(box_size(extent)) < 2 * RING_RADIUS)
			draw_ring(pixels, box_centre(extent), tone_colour(each->tone));
	}
}

static void ring_spots(uint32_t *pixels, const struct layers *layers)
{
	ARRAY_EACH (spot, layers->viewpoint->first->spots)
		draw_ring(pixels, raster_extent(&layers->first, box_with(BOX_EMPTY, spot->point)).min,
		          spot->side == OURS ? OURS_COLOUR : THEIRS_COLOUR);
}

struct text viewpoint_snapshot(struct arena *arena, const struct viewpoint *viewpoint,
                               const struct scene *scene)
{
	const struct camera *camera = &viewpoint->camera;
	struct layers layers = { viewpoint, scene, raster_new(arena, camera, WIDTH, HEIGHT),
		                 raster_new(arena, camera, WIDTH, HEIGHT),
		                 raster_new(arena, camera, WIDTH, HEIGHT) };
	uint32_t *pixels = ARENA_ARRAY(arena, uint32_t, (size_t)WIDTH * HEIGHT);

	ARRAY_EACH (index, viewpoint->surroundings)
		if (scene->objects.items[*index].kind != SCENE_VOID)
			raster_draw(&layers.around, scene_figure(&scene->objects.items[*index], NEW),
			            *index + 1);
	for (uint32_t id = 1; id <= viewpoint->highlights.count; id++)
		draw_highlight(&layers, id);
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			pixels[y * WIDTH + x] = paint(&layers, x, y);
	if (viewpoint->highlights.count <= MOST_RINGS)
		ring_what_is_small(pixels, &layers);
	ring_spots(pixels, &layers);
	return png_encode(arena, pixels, WIDTH, HEIGHT);
}
