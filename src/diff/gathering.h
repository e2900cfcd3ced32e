/* What the phases that gather a change set share. */
#ifndef DIFF_GATHERING_H
#define DIFF_GATHERING_H

#include "diff/differ.h"
#include "diff/users.h"

/* This lives while one change set is gathered. The phases run in turn, and each may change any change. */
struct gathering {
	/* The first holds the change set, and the second dies with the gathering. */
	struct arena *arena, *scratch;
	struct diff *diff;
	const struct match *match;
	/* This one serves the phases that run on one thread. */
	struct differ *differ;
	/* It searches the new view. */
	struct user_finder user_finder;
	/* Whether only the statuses are wanted. The definitions are then nodes from the start. */
	bool only_counts;

	/*
	 * For each new node, the index of its change in `diff->changes`, or NONE if it has none so far. It is
	 * valid until the unchanged ones are dropped.
	 */
	uint32_t *change_of;
	/* For each new node, what comparing it has shown of its place, or NULL if it was not compared. */
	struct placing **placings;
	/* The first `compared` changes are of pairs that needed a look. */
	size_t compared;
	/* The low halves are the indices of those changes, in the order in which the tasks take them. */
	uint64_t *order;
};

/* With its nodes and their description, and unchanged if it has both. */
struct change change_begin(struct arena *arena, const struct match *match, uint32_t old, uint32_t new);

/* That of a new node with a partner. It is added, as unchanged, if the node has none so far. */
struct change *change_for(struct gathering *gathering, uint32_t node);

/* Tells each edit of a shared definition once, and takes it from the definition's users. */
void gather_definitions(struct gathering *gathering);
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
