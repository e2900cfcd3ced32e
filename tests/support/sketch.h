/*
 * Writes geometry for tests as nested calls. Each adds instances to the current sketch, and returns a
 * reference such as "#12". Lengths are in metres and angles in radians, unless the sketch gets a project with
 * units.
 */
#ifndef SUPPORT_SKETCH_H
#define SUPPORT_SKETCH_H

#include "geometry/geometry.h"
#include "support/models.h"

/* Begins a new sketch. The first is IFC4 without this. */
void sketch_begin(const char *schema);
const char *entity(const char *format, ...) PRINTF_LIKE(1, 2);
/* What entity() will return this many calls from now, for cycles. */
const char *next_entity(int ahead);

const char *point(double x, double y, double z);
const char *direction(double x, double y, double z);
const char *axes_at(double x, double y, double z);
const char *axes(struct vec origin, struct vec z, struct vec x);
/* From pairs of coordinates: "0 0, 1 0, 1 1"; or triples. The second closes it. */
const char *line_through(const char *points);
const char *outline_profile(const char *points);
const char *rectangle_profile(double x, double y);
const char *circle_profile(double radius);
/* Along z. `position` may be "$". */
const char *extrusion(const char *profile, const char *position, double depth);
const char *block_between(struct vec min, struct vec max);
const char *boolean_of(const char *operation, const char *first, const char *second);
const char *body_of(const char *items);
const char *mapped(const char *items, const char *target);
const char *placed(const char *parent, const char *position);
/* `class` is an element with one attribute after its tag, such as "IFCWALL". */
const char *product_of(const char *class, const char *placement, const char *items);

/* These read the sketch as it is now. */
struct geometry *sketch_geometry(void);
const struct model *sketch_model(void);
step_id sketch_id(const char *reference);
const struct shape *sketch_shape(const char *reference);

#define assert_near(value, expected, within) check_near(value, expected, within, #value, __FILE__, __LINE__)
void check_near(double value, double expected, double within, const char *what, const char *file, int line);
#define assert_at(value, ...) assert_near(vec_distance(value, VEC(__VA_ARGS__)), 0, 1e-9)

#endif
