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

/* Gives `id` one of theirs' attachments or relationships, unless that relates it to an object that is gone.
 */
void splice_attach(struct splice *splice, struct editor editor, step_id id, step_id attachment);

/* What building the fields of one decision needs. `choice` settles those that are contested. */
struct field_splice {
	struct splice *splice;
	struct editor editor;
	enum choice choice;
};

/* Fills in `how`, and returns the decision's fields if they count, or else NULL. */
const struct field *splice_fields_of(struct field_splice *how, struct splice *splice,
                                     const struct decision *decision);

/* fields.c: a field's value in the draft. `holder_is_own` says that nothing else has the instance that gets
 * it. */
struct step_value splice_field(const struct field_splice *how, const struct field *field, bool holder_is_own);
/* Makes `id`, which is ours' instance or a bare copy, what an instance's field says. */
void splice_field_into(const struct field_splice *how, const struct field *field, step_id id);
/* Gives a subject the attachments of a list's field. `in_place` says that it has ours' now. */
void splice_field_attachments(const struct field_splice *how, const struct field *list, step_id subject,
                              bool in_place);
/* Theirs' value, for the place of ours'. Either may be NULL. */
struct step_value splice_replacement(struct editor editor, const struct step_value *ours,
                                     const struct step_value *theirs);
/* Whether both are lists of references to the same instances. */
bool splice_is_same_list(const struct step_value *a, const struct step_value *b);

/* placements.c: gives each object its merged placement, on the merged placement of its parent. */
void splice_placements(struct splice *splice);
/* occurrences.c: the representations that occurrences gain or lose with their types. */
void splice_handed_shapes(struct splice *splice);
/* collections.c: the properties, quantities, representations and units that an entity takes from theirs. */
void splice_collections(struct splice *splice, const struct entity *entity, step_id id);

#endif
