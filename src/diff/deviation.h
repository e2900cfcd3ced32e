/* Where two shapes lie farthest apart. */
#ifndef DIFF_DEVIATION_H
#define DIFF_DEVIATION_H

#include "geometry/shape.h"

struct deviation {
	struct vec point; /* on one of the shapes */
	double distance;  /* from there to the other */
};

/* It tries a bounded number of points, so the true distance may be greater. It is 0 if they show none. */
struct deviation deviation_between(struct arena *arena, const struct shape *a, const struct shape *b);

#endif
