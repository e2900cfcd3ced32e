/* A solid is equal to the same solid in touching pieces, although the pieces have faces along their joints.
 */
#ifndef GEOMETRY_JOINTS_H
#define GEOMETRY_JOINTS_H

#include "geometry/overlay.h"

/* Replaces a witness that lies on a joint, and so proves nothing, by one on the other shape, or by none. */
void joints_check_witness(struct overlay *overlay, double tolerance, double leeway);
/*
 * Whether joints are all that overlay_compare() has just found different. Only the larger shape may have
 * them, so that a joint which moves, such as that between two layers, stays a difference.
 */
bool joints_explain(struct overlay *overlay, double tolerance);

#endif
