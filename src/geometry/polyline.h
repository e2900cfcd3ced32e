/* Curves, once they are divided into chords. */
#ifndef GEOMETRY_POLYLINE_H
#define GEOMETRY_POLYLINE_H

#include "geometry/mesher.h"

struct station {
	struct vec at;
	double parameter; /* the curve's own, in the file's units; it rises */
	float radius;     /* of the bend that the chord ending here stands for; 0 if straight */
};

/* No two stations in a row coincide. */
struct polyline {
	struct station *items;
	size_t count, capacity;
};

/* The ellipse centre + x cos t + y sin t. */
struct conic {
	struct vec centre, x, y;
};

/* A corner of a polygon, and the radius with which it is rounded off. */
struct fillet {
	struct vec at;
	double radius;
};

static inline struct station polyline_last(const struct polyline *line)
{
	return line->items[line->count - 1];
}

/* These three advance the parameter by `advance`, and the last two add their start too. */
void polyline_add(struct mesher *mesher, struct polyline *line, struct vec at, float radius, double advance);
void polyline_add_arc(struct mesher *mesher, struct polyline *line, struct conic conic, double from,
                      double angle, double advance);
/* The circular arc through three points, or straight lines if there is none. */
void polyline_add_arc_through(struct mesher *mesher, struct polyline *line, const struct vec points[3],
                              double advance);
void polyline_append(struct mesher *mesher, struct polyline *line, const struct polyline *more);

struct polyline polyline_of_conic(struct mesher *mesher, struct conic conic);
struct polyline polyline_of_fillets(struct mesher *mesher, const struct fillet *corners, size_t count,
                                    bool closed);

bool polyline_is_closed(const struct polyline *line);
void polyline_close(struct mesher *mesher, struct polyline *line);
/* Twice the area that it encloses, along its normal. */
struct vec polyline_normal(const struct polyline *line);
void polyline_reverse(struct polyline *line);
void polyline_transform(struct polyline *line, const struct transform *transform);
/* The parameter of its point nearest to `point`. */
double polyline_parameter_at(const struct polyline *line, struct vec point);
/* Between two parameters. Where `from` is not the lower, that is over the end of a closed line. */
struct polyline polyline_cut(struct mesher *mesher, const struct polyline *line, double from, double to);
/* The unit tangents with which the curve reaches a station and leaves it. The line needs two stations. */
void polyline_headings(const struct polyline *line, size_t station, struct vec *in, struct vec *out);
/* Moved to its left in the xy plane, with mitred corners. */
struct polyline polyline_offset(struct mesher *mesher, const struct polyline *line, double distance);

#endif
