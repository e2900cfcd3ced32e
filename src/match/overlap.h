/* How much room two boxes have in common. */
#ifndef MATCH_OVERLAP_H
#define MATCH_OVERLAP_H

#include "geometry/space.h"

/* 0 for an empty box. */
static inline double overlap_volume_of(struct box box)
{
	struct vec size = box_size(box);

	return greater(size.x, 0) * greater(size.y, 0) * greater(size.z, 0);
}

static inline double overlap_volume(struct box a, struct box b)
{
	return overlap_volume_of((struct box){
	        { greater(a.min.x, b.min.x), greater(a.min.y, b.min.y), greater(a.min.z, b.min.z) },
	        { lesser(a.max.x, b.max.x), lesser(a.max.y, b.max.y), lesser(a.max.z, b.max.z) } });
}

#endif
