/* Numbers points so that those within a tolerance of each other get the same number, which can be hashed. */
#ifndef MATCH_POINT_NUMBERS_H
#define MATCH_POINT_NUMBERS_H

#include "base/array.h"
#include "base/table.h"
#include "geometry/space.h"

struct numbered_point {
	struct vec point; /* the first that got this number */
	uint32_t next;    /* in the same cell */
};

struct point_numbers {
	double tolerance;
	struct table first_by_cell;
	ARRAY(struct numbered_point) list;
};

struct point_numbers point_numbers_new(struct arena *arena, double tolerance);
/*
 * Unlike rounding, this does not part two near points that lie on either side of a boundary. NONE for a point
 * that is absurdly far out.
 */
uint32_t point_number(struct point_numbers *numbers, struct vec point);

#endif
