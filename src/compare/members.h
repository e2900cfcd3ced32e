/* Which member of a set or list became which in another version of it. */
#ifndef COMPARE_MEMBERS_H
#define COMPARE_MEMBERS_H

#include "compare/pairing.h"

/*
 * Pairs equal members first, and then those that one of them plainly is an edit of: by GlobalId, by name, by
 * all but the name, by the place in an ordered list, and last the most alike of one class. Members may be
 * NONE.
 */
struct pairing members_pair(struct arena *arena, const struct view *const views[VERSIONS],
                            const struct step_ids ids[VERSIONS], bool is_ordered);

/* The name that a member has among the others. A relationship's is its class and its relating end. */
bool members_key(struct digest *out, struct arena *scratch, const struct view *view, step_id id);

#endif
