/* What keeps equal instances apart. */
#ifndef COMPACT_FOLD_RULES_H
#define COMPACT_FOLD_RULES_H

#include "base/array.h"
#include "compact/fold.h"

typedef ARRAY(step_id) fold_list;

/* By instance: whether it must stay, for its class or for the way that it is used. */
bool *fold_rules_pinned(struct arena *arena, const struct model *model, const struct fold_options *options);

/* Adds those members of the instance's sets and lists that would become one with another member. */
void fold_rules_find_collisions(fold_list *out, struct arena *arena, struct arena *scratch,
                                const struct folding *folding, step_id id);

/*
 * Whether two instances have the same values, given that what they refer to is folded. It uses no digest.
 * `known_alike` says that they passed under an earlier folding, so that only their references are in doubt.
 */
bool fold_same_values(struct arena *scratch, const struct folding *folding, step_id a, step_id b,
                      bool known_alike);
/* Whether two lists have the same members once folded, whatever their order and repeats. */
bool fold_same_members(struct arena *scratch, const struct folding *folding, struct step_ids a,
                       struct step_ids b);

#endif
