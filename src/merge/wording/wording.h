/* Conflicts in the model's words: what each side did, why it likely did, and what else the choice decides. */
#ifndef MERGE_WORDING_WORDING_H
#define MERGE_WORDING_WORDING_H

#include "merge/plan/plan.h"

/* The conflict for a group of disputes, from the dispute that stands for it. */
struct conflict word_conflict(struct plan *plan, const struct dispute *dispute);
/* These add what a conflict also governs to its dependents. */
void word_dependent_entity(struct plan *plan, struct conflict *conflict, const struct entity *entity);
/* Takes all the decisions of one entity that are under the conflict. */
void word_dependent_decisions(struct plan *plan, struct conflict *conflict,
                              const struct decision *const *decisions, size_t count);

/* causes.c: sets the `causes` of all conflicts, once they are numbered. */
void word_causes(struct plan *plan);

/* What each side has of the facet, by side. */
void word_values(const char **out, const struct plan *plan, const struct decision *decision);

/* definitions.c: notes what became of the shared things that one side edited or dropped and the other newly
 * uses. */
void note_definitions(struct plan *plan);

#endif
