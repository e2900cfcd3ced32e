/* Numbers points so that those within a tolerance of each other get the same number, which can be hashed. */
#ifndef MATCH_SPOTS_H
#define MATCH_SPOTS_H

#include "base/array.h"
#include "base/table.h"
#include "geometry/space.h"

struct spot {
	struct vec point; /* the first that got this number */
	uint32_t next;    /* in the same cell */
};

struct spots {
	double tolerance;
	struct table first_by_cell;
	ARRAY(struct spot) list;
};

struct spots spots_new(struct arena *arena, double tolerance);
/* Unlike rounding, this does not part two near points that lie on either side of a boundary. NONE for a point
 * that is absurdly far out. */
uint32_t spots_number(struct spots *spots, struct vec point);

#endif
