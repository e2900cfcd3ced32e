/* What the phases that gather a change set share. */
#ifndef DIFF_GATHERING_H
#define DIFF_GATHERING_H

#include "diff/differ.h"

struct gathering {
	struct arena *arena; /* of the results */
	struct arena *scratch;
	struct diff *diff;
	const struct match *match;
	struct differ *differ; /* for the work that is done on one thread */

	/* By new node: the index of its change and of its placing, or NONE if it needed no look. */
	uint32_t *change_of;
	struct placing *placings;
	size_t compared;
};

/* With its nodes and their description, and unchanged if it has both. */
struct change change_begin(struct arena *arena, const struct match *match, uint32_t old, uint32_t new);

/* Tells each move once: at the object that the others moved with. */
void gather_motions(struct gathering *gathering);
/* The nodes that only one version has. */
void gather_unpaired(struct gathering *gathering);
/* Tells a change in a layer that only one shape is on with the object that has the shape, if that changed. */
void gather_own_layers(struct gathering *gathering);
/* Moves the incidental changes to their own list. */
void gather_incidental(struct gathering *gathering);
/* Gives each change its group, and puts them in order. */
void gather_groups(struct gathering *gathering);

#endif
