/*
 * Remembers what came of comparing two shapes. A key covers their meshes and how those lie to each other, but
 * not where they are in the world. So the thousand doors of one type cost one comparison.
 *
 * The verdicts are kept by the geometry that made the first shape. For a shape without one, nothing is kept.
 */
#ifndef GEOMETRY_VERDICTS_H
#define GEOMETRY_VERDICTS_H

#include "geometry/shape.h"

/* For a question about the shapes as they lie. Both must have parts. */
struct digest verdicts_key(const struct shape *a, const struct shape *b, double tolerance);
/* For one whose answer stays if either shape is moved. */
struct digest verdicts_key_anywhere(const struct shape *a, const struct shape *b, double tolerance);

bool verdicts_recall(enum shape_verdict *out, const struct shape *a, struct digest key);
void verdicts_keep(const struct shape *a, struct digest key, enum shape_verdict verdict);

#endif
