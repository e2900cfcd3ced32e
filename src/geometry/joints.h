/* A solid is equal to the same solid in touching pieces, although the pieces have faces along their joints.
 */
#ifndef GEOMETRY_JOINTS_H
#define GEOMETRY_JOINTS_H

#include "geometry/overlay.h"

/* Whether the overlay's witness lies inside its own shape, and that is the one which may be in pieces. */
bool joints_hide_witness(const struct overlay *overlay, double tolerance);
/*
 * Whether joints are all that overlay_compare() has just found different. Only the larger shape may have
 * them, so that a joint which moves, such as that between two layers, stays a difference.
 */
bool joints_explain(struct overlay *overlay, double tolerance);

#endif
