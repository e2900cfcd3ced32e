/* Cutting costs far more than comparing, so what it cannot make equal is ruled out first. */
#ifndef GEOMETRY_CUTTING_H
#define GEOMETRY_CUTTING_H

#include "geometry/shape.h"

/* False if the two shapes are seen to differ at a place that none of the openings reaches. */
bool cutting_may_equate(struct arena *arena, const struct shape *const shapes[2],
                        const struct shape *openings, double tolerance);

#endif
