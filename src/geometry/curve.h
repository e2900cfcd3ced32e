/* Reads curves and edges. What is returned has at least two stations, unless the mesher has failed. */
#ifndef GEOMETRY_CURVE_H
#define GEOMETRY_CURVE_H

#include "geometry/polyline.h"

/* Of a bounded or closed curve, an edge, a loop or a path. An endless line fails. */
struct polyline curve_read(struct mesher *mesher, step_id id);
/* As curve_read(), but it may shrink to one station. */
struct polyline curve_read_or_point(struct mesher *mesher, step_id id);
/* Of a sweep's Directrix, between its StartParam and EndParam. */
struct polyline curve_directrix(struct mesher *mesher, step_id sweep);
/* As curve_read(), but gives a piece of an endless line. */
struct polyline curve_read_any(struct mesher *mesher, step_id id);

#endif
