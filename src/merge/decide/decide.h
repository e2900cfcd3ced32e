/* The phases that fill in a plan once its entities are known. */
#ifndef MERGE_DECIDE_DECIDE_H
#define MERGE_DECIDE_DECIDE_H

#include "merge/plan/plan.h"

/* decide.c: which side each facet comes from, and a dispute where both changed it. */
void decide_facets(struct plan *plan);
/* conflicts.c: runs the phases below in this order, and then makes conflicts of the disputes. */
void find_conflicts(struct plan *plan, const struct merge_options *options);

/* combinations.c: disputes a shape that merged by its fields but does not mesh soundly. */
void veto_unsound_shapes(struct plan *plan);
/* consequences.c: a change that only follows from deleting something shared clashes with nothing. */
void discount_consequences(struct plan *plan);
/* leftovers.c: what one side only left behind does not undo the other's deletion. */
void drop_leftovers(struct plan *plan);
/* coupling.c: ties the facets that make sense only together, and has merge/world rule on places. */
void couple_facets(struct plan *plan);
/* collections.c: one side deleted a property set that the other put something into. */
void find_collection_conflicts(struct plan *plan);
/* relations.c: both sides claim what has room for one, such as a port. */
void find_relation_conflicts(struct plan *plan);
/* cycles.c: together the sides would put an object inside itself, or a task after itself. */
void find_cycle_conflicts(struct plan *plan);
/* deletions.c: one side deleted what the other changed or built upon. */
void find_deletion_conflicts(struct plan *plan);
/* combinations.c: tells the user of each shape that has both sides' edits. */
void note_combined_shapes(struct plan *plan);
/* occurrences.c: a type's new or removed representation reaches the occurrences that the other side made. */
void hand_down_type_shapes(struct plan *plan);

/* The rest of occurrences.c. */

/* Whether the object's facet on side `with` maps a representation that its type lacks on side `without`. */
bool comes_or_goes_with_type(const struct plan *plan, const struct entity *object, enum side with,
                             enum side without, const struct facet *facet);
/* What overrules the entity's facet with that key, or NULL. */
const struct handed_shape *plan_handed_shape(const struct plan *plan, const struct entity *entity,
                                             struct digest key);

#endif
