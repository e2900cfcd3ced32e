/* Draws figures in perspective into a depth buffer. It gives the same pixels on every processor. */
#ifndef REPORT_BCF_RASTER_H
#define REPORT_BCF_RASTER_H

#include "report/scene/figure.h"

/* In degrees, from the top of the picture to its bottom; and the tangent of half of that. */
#define CAMERA_FIELD 45
#define CAMERA_SLOPE 0.41421356237309503

/* In the world and in metres. The three directions have length 1 and stand at right angles. */
struct camera {
	struct vec eye, forward, right, up;
};

/* The arrays are by pixel, row by row from the top left. */
struct raster {
	int width, height;
	struct transform view; /* from the world to right, up and forward of the eye */
	float *nearness;       /* one over the depth, which is linear across a plane; 0 where nothing is */
	uint32_t *ids;         /* of what is in front; 0 where nothing is */
	uint8_t *lights;       /* how much its face is turned to the light */
	struct arena *scratch;
};

struct raster raster_new(struct arena *arena, const struct camera *camera, int width, int height);

static inline size_t raster_size(const struct raster *raster)
{
	return (size_t)raster->width * (size_t)raster->height;
}

/* `id` must not be 0. */
void raster_draw(struct raster *raster, const struct figure *figure, uint32_t id);
/* The same, but a figure that is thinner than a pixel becomes a line or a dot, and does not vanish. */
void raster_draw_boldly(struct raster *raster, const struct figure *figure, uint32_t id);
/*
 * Gives `id` to the pixels in which the figure would cover what has been drawn, and returns how many those
 * are. The depths stay as they are.
 */
size_t raster_cover(struct raster *raster, const struct figure *figure, uint32_t id);

/* The rectangle that a box takes, as x and y in pixels. It is endless if the box reaches behind the eye. */
struct box raster_extent(const struct raster *raster, struct box box);
/* Whether a line belongs at the pixel: where what is drawn ends, folds or steps. */
bool raster_is_edge(const struct raster *raster, int x, int y);

#endif
