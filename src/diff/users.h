/* The objects that use a type, material, style or other definition. */
#ifndef DIFF_USERS_H
#define DIFF_USERS_H

#include "diff/diff.h"
#include "model/referrers.h"

/* `referrers` are of the view's model. Results live in `arena`, and all else in `scratch`. */
struct user_finder {
	struct arena *arena, *scratch;
	const struct view *view;
	struct referrers *referrers;
};

/* The other objects that use a node or any of `parts`, which are definitions that belong to it. */
node_list users_find(const struct user_finder *finder, uint32_t node, node_list parts);
/* The objects, resources and loose instances whose digests would change with a definition. */
node_list users_find_direct(const struct user_finder *finder, uint32_t definition);
/* "12 walls and 1 wall type", or 1 door: "D1". NULL if there are none. */
const char *users_in_words(struct arena *arena, const struct view *view, node_list users);

#endif
