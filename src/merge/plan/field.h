/* A value that was merged in parts: a tree that says where each comes from. merge/fields builds it. */
#ifndef MERGE_PLAN_FIELD_H
#define MERGE_PLAN_FIELD_H

#include "merge/plan/account.h"

enum field_kind {
	FIELD_TAKEN,     /* it is the value that `side` has */
	FIELD_CONTESTED, /* it is the value of the side that the user chooses */
	FIELD_INSTANCE,  /* it refers to an instance like that of `side`, but for `parts` and `attachments` */
	FIELD_LIST,      /* it is a set or list of the `parts` */
};

/* The same three instances give the same field wherever they are met, so a field may have several parents. */
struct field {
	enum field_kind kind;
	enum side side;
	/* By side. A value is unset where the side lacks it, and a member that is taken unset is left out. */
	struct step_value values[SIDES];
	/* An instance's are by position, and NULL for an attribute that stays as `side` has it. */
	ARRAY(const struct field *) parts;
	/* An instance's, as a FIELD_LIST or as FIELD_CONTESTED. */
	const struct field *attachments;
	bool is_set;
	/* Whether it is contested, or has a part that is. */
	bool has_contest;
	/* Tells an instance's field from all others of the plan. */
	uint32_t number;
};

/* The side whose value a field that is taken or contested has, where `choice` settles the contests. */
static inline enum side field_side(const struct field *field, enum choice choice)
{
	return field->kind != FIELD_CONTESTED ? field->side : choice == CHOICE_THEIRS ? THEIRS : OURS;
}

static inline step_id field_instance(const struct field *field, enum side side)
{
	return field->values[side].kind == STEP_REF ? field->values[side].ref : NONE;
}

#endif
