/*
 * Giving shared definitions an identity across versions: layer sets, profiles, grid axes, the maps of types,
 * references, cost values, shared property sets and the like.
 *
 * A value that no version has edited is compared by content, and needs no identity. So definitions are looked
 * for after matching, and only where digests differ. Each that is found becomes a node in all the views, with
 * one label. Its users then no longer differ by it, and whoever refers to it refers to the merged one.
 *
 * Where the identity is in doubt, as when a version has parted the users, it stays a value.
 */
#ifndef MATCH_DEFINITIONS_H
#define MATCH_DEFINITIONS_H

#include "match/match.h"

#define MOST_VIEWS 3

/* One version has edited or deleted a value that another has given new users. */
struct new_use {
	uint32_t view,
	        changer; /* these index the views: the one with the new users, and the one with the edit */
	/* The value in the first view, in `view` and in `changer`. The last is NONE for a deletion. */
	step_id base, used, edited;
	/* The first new user, as a node of `view`, and how many there are. */
	uint32_t user, user_count;
	/* Whether the value has become a definition, so that the edit reaches them. */
	bool is_defined;
};

struct new_uses {
	struct new_use *items;
	size_t count, capacity;
};

struct definitions {
	/* By view: each definition's node, or NONE where that version has deleted it. */
	ARRAY(struct definition { uint32_t nodes[MOST_VIEWS]; }) list;
	struct new_uses new_uses;
};

/*
 * `matches` are of one view, the base, with one or two others, and have shared their labels. This adds the
 * definitions to the views, and pairs them in the matches.
 */
struct definitions match_definitions(struct arena *arena, struct match *const *matches, size_t count);

#endif
