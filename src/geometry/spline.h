/* B-spline and Bézier curves and surfaces, rational or not. */
#ifndef GEOMETRY_SPLINE_H
#define GEOMETRY_SPLINE_H

#include "geometry/surface.h"

struct polyline spline_curve(struct mesher *mesher, step_id id);
struct surface spline_surface(struct mesher *mesher, step_id id);

#endif
