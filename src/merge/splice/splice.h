/* Carrying out a plan under one set of choices: ours' model, with what comes from theirs spliced in. */
#ifndef MERGE_SPLICE_SPLICE_H
#define MERGE_SPLICE_SPLICE_H

#include "merge/draft/draft.h"
#include "merge/plan/plan.h"

struct splice {
	const struct plan *plan;
	struct outcome outcome;
	struct draft *draft;
	/* By entity: its placement in the draft, or NONE. splice_placements() fills it before other edits. */
	step_id *placements;
	/* Where each object is to stand. splice_placements() makes it, and the check asks it too. */
	struct places *places;
	/* By content: the copies made of shared collections, so that objects with the same edit share one. */
	struct table shared_collections;
};

struct splice *splice_plan(struct arena *arena, const struct plan *plan, struct origins *origins,
                           enum choice open);

/* An editor whose edits are put down to the conflict of this dispute, which may be NONE. */
struct editor splice_editor(const struct splice *splice, uint32_t dispute);
/* The instance that stands for an entity in the draft; a dead one if the outcome lacks the entity. */
step_id splice_instance(struct splice *splice, struct editor editor, uint32_t index);

/* placements.c: gives each object its merged placement, on the merged placement of its parent. */
void splice_placements(struct splice *splice);
/* collections.c: the properties, quantities, representations and units that an entity takes from theirs. */
void splice_collections(struct splice *splice, const struct entity *entity, step_id id);

#endif
