/* What other searches need of a comparison, beyond its verdict. */
#ifndef GEOMETRY_COMPARE_H
#define GEOMETRY_COMPARE_H

#include "geometry/overlay.h"

/* How far a point of either mesh may be from the other, if the shapes are equal. Joints may be farther. */
double shape_leeway(const struct shape *a, const struct shape *b, double tolerance);

/* Meshed again, if that is needed for its chord error to be small beside the tolerance. */
const struct shape *shape_refined(struct arena *arena, const struct shape *shape, double tolerance);

/* Like shape_compare(), but never from memory. It gives a witness where it has one that is on no joint. */
enum shape_verdict shape_compare_with_proof(struct witness *out, struct arena *arena, const struct shape *a,
                                            const struct shape *b, double tolerance);

#endif
