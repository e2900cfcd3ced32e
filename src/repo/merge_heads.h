/* The commits that Git is merging into HEAD. */
#ifndef REPO_MERGE_HEADS_H
#define REPO_MERGE_HEADS_H

#include "base/array.h"

struct merge_heads {
	/* There are none outside a merge, and several in an octopus merge. */
	const char **items;
	size_t count, capacity;
	/* `git merge` is still at work and has called us, so nobody has had a hand in the result. */
	bool is_running;
};

struct merge_heads merge_heads_find(struct arena *arena);

#endif
