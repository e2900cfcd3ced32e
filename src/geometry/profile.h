/* Cross-sections, in the xy plane. */
#ifndef GEOMETRY_PROFILE_H
#define GEOMETRY_PROFILE_H

#include "geometry/polyline.h"

enum contour_kind { CONTOUR_OUTER, CONTOUR_VOID, CONTOUR_OPEN };

struct contour {
	struct polyline line; /* an outer one runs counter-clockwise and a void clockwise; both are closed */
	enum contour_kind kind;
};

/* Voids follow the contour that they are in. */
struct profile {
	struct contour *items;
	size_t count, capacity;
};

/* Closes and turns the line as its kind demands. */
void profile_add(struct mesher *mesher, struct profile *profile, struct polyline line,
                 enum contour_kind kind);
/* An `inner` radius of 0 makes no void. */
void profile_add_ring(struct mesher *mesher, struct profile *profile, double outer, double inner);

/* The farthest that it gets from the origin. */
double profile_reach(const struct profile *profile);

struct profile profile_read(struct mesher *mesher, step_id id);
/* Of an IfcParameterizedProfileDef, before its Position is applied. */
struct profile profile_parametric(struct mesher *mesher, step_id id);

#endif
