/*
 * A spatial index over boxes, which are known by their position in the array given. A search costs about
 * the logarithm of their number for each box that it returns, also where they all coincide.
 */
#ifndef GEOMETRY_BOX_INDEX_H
#define GEOMETRY_BOX_INDEX_H

#include "base/table.h"
#include "geometry/space.h"

struct box_index;

/* Copies the boxes. Those that are empty or not finite are never found. */
struct box_index *box_index_new(struct arena *arena, const struct box *boxes, size_t count);
/* Later searches pass over it. Searches alone change nothing, so threads may share the index. */
void box_index_remove(struct box_index *index, uint32_t which);

/* These store at most `most` boxes, and return how many. Ask for two to learn whether one is alone. */

size_t box_index_overlapping(uint32_t *out, size_t most, const struct box_index *index, struct box box);
/* Those whose box_difference() from `box` is at most `tolerance`. */
size_t box_index_alike(uint32_t *out, size_t most, const struct box_index *index, struct box box,
                       double tolerance);
/* Those with the least box_difference() from `box`, the least first. */
size_t box_index_nearest(uint32_t *out, size_t most, const struct box_index *index, struct box box);

/*
 * Any other search. `rank` gives a lower bound for everything inside a box; the search goes to the lower
 * ranks first, and skips those above `limit`. `visit` may lower the limit, and ends the search by making it
 * negative.
 */
struct box_search {
	double (*rank)(const struct box_search *search, const struct box *box);
	void (*visit)(struct box_search *search, uint32_t which);
	double limit;
	size_t steps; /* counts the boxes that were ranked */
};

void box_index_search(const struct box_index *index, struct box_search *search);

#endif
