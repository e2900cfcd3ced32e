/* Building a value that was merged field by field. What the facet has to itself is edited in place. */
#include "merge/fields/fields.h"
#include "merge/splice/splice.h"

/* Keeps these copies apart from those that are salted with an id or an entity. */
#define FIELD_SALT 0x80000000U

static void offer(struct draft *draft, const struct step_value *value)
{
	if (value->kind == STEP_REF && value->ref != NONE &&
	    model_role(draft->models[OURS], value->ref) == ROLE_VALUE &&
	    view_node_of(draft->origins->views[OURS], value->ref) == NONE)
		draft_offer(draft, value->ref);
	for (uint32_t i = 0; i < value->count; i++)
		offer(draft, &value->items[i]);
}

struct step_value splice_replacement(struct editor editor, const struct step_value *ours,
                                     const struct step_value *theirs)
{
	if (ours)
		offer(editor.draft, ours);
	return theirs ? draft_adopt(editor, THEIRS, theirs) : draft_reference(NONE);
}

static bool is_own(const struct field_splice *how, step_id ours, bool holder_is_own)
{
	const struct model *model = how->editor.draft->models[OURS];

	return holder_is_own && ours != NONE && model->uses[ours] + model_subjects(model, ours).count == 1;
}

static void set_attributes(const struct field_splice *how, const struct field *field, step_id id,
                           bool in_place)
{
	struct draft *draft = how->editor.draft;

	draft_open(how->editor, id);
	for (int i = 0; i < (int)field->parts.count; i++) {
		const struct field *part = field->parts.items[i];
		bool is_whole = part && (part->kind == FIELD_TAKEN || part->kind == FIELD_CONTESTED);

		if (!part || (is_whole && field_side(part, how->choice) == field->side &&
		              field_instance(field, other_side(field->side)) != NONE))
			continue;
		struct step_value value = splice_field(how, part, in_place);

		/* Most often the part itself was edited in place. */
		if (in_place && value.kind == STEP_REF && value.ref == field_instance(part, OURS))
			continue;
		for (uint32_t j = 0; !in_place && j < value.count; j++)
			if (value.items[j].kind == STEP_REF && !draft_is_new(draft, value.items[j].ref))
				value.items[j].ref = draft_share(how->editor, id,
				                                 &(struct link){ &value.items[j].ref, i });
		if (!in_place || !splice_is_same_list(&value, &part->values[OURS]))
			draft_set(how->editor, id, i, value);
	}
}

void splice_field_into(const struct field_splice *how, const struct field *field, step_id id)
{
	bool in_place = !draft_is_new(how->editor.draft, id);

	set_attributes(how, field, id, in_place);
	splice_field_attachments(how, field->attachments, id, in_place);
}

static step_id instance_for(const struct field_splice *how, const struct field *field, bool holder_is_own)
{
	step_id id = field_instance(field, OURS);

	if (field->side != OURS || !is_own(how, id, holder_is_own)) {
		offer(how->editor.draft, &field->values[OURS]);
		id = draft_copy(how->editor, field->side, field_instance(field, field->side),
		                FIELD_SALT | field->number << 1 |
		                        (field->has_contest && how->choice == CHOICE_THEIRS));
		draft_mark(how->editor, id, DRAFT_BARE);
	}
	splice_field_into(how, field, id);
	return id;
}

struct step_value splice_field(const struct field_splice *how, const struct field *field, bool holder_is_own)
{
	struct draft *draft = how->editor.draft;
	ARRAY(struct step_value) members = { 0 };

	if (field->kind == FIELD_INSTANCE)
		return draft_reference(instance_for(how, field, holder_is_own));
	if (field->kind != FIELD_LIST)
		return field_side(field, how->choice) == OURS
		               ? draft_adopt(how->editor, OURS, &field->values[OURS])
		               : splice_replacement(how->editor, &field->values[OURS],
		                                    &field->values[THEIRS]);
	ARRAY_EACH (part, field->parts) {
		struct step_value member = splice_field(how, *part, holder_is_own);

		if (member.kind != STEP_UNSET)
			ARRAY_PUSH(draft->arena, members, member);
	}
	bool was_empty = false;

	for (enum side side = OURS; side < SIDES; side++)
		was_empty |= field->values[side].kind == STEP_LIST && field->values[side].count == 0;
	return members.count || was_empty ? (struct step_value){ .kind = STEP_LIST,
		                                                 .count = (uint32_t)members.count,
		                                                 .items = members.items }
	                                  : draft_reference(NONE);
}

bool splice_is_same_list(const struct step_value *a, const struct step_value *b)
{
	bool same = a->kind == STEP_LIST && b->kind == STEP_LIST && a->count == b->count;

	for (uint32_t i = 0; same && i < a->count; i++)
		same = a->items[i].kind == STEP_REF && b->items[i].kind == STEP_REF &&
		       a->items[i].ref == b->items[i].ref;
	return same;
}

static void attach(const struct field_splice *how, step_id subject, bool in_place, enum side side,
                   step_id attachment, struct table *kept)
{
	if (attachment == NONE)
		return;
	if (side == OURS && in_place)
		table_set(kept, table_key(attachment), 1);
	else if (side == OURS)
		draft_attach(how->editor, subject, OURS, attachment);
	else
		splice_attach(how->splice, how->editor, subject, attachment);
}

void splice_field_attachments(const struct field_splice *how, const struct field *list, step_id subject,
                              bool in_place)
{
	struct table kept = { how->editor.draft->arena };
	enum side whole = field_side(list, how->choice);

	for (uint32_t i = 0; list->kind != FIELD_LIST && i < list->values[whole].count; i++)
		attach(how, subject, in_place, whole, list->values[whole].items[i].ref, &kept);
	ARRAY_EACH (each, list->parts) {
		const struct field *part = *each;

		if (part->kind != FIELD_INSTANCE) {
			attach(how, subject, in_place, field_side(part, how->choice),
			       field_instance(part, field_side(part, how->choice)), &kept);
			continue;
		}
		step_id id = instance_for(how, part, in_place);

		table_set(&kept, table_key(id), 1);
		if (draft_is_new(how->editor.draft, id))
			draft_join(how->editor, id, subject);
	}
	for (uint32_t i = 0; in_place && i < list->values[OURS].count; i++) {
		step_id attachment = list->values[OURS].items[i].ref;

		if (table_get(&kept, table_key(attachment)) != NONE)
			continue;
		draft_offer(how->editor.draft, attachment);
		draft_leave(how->editor, attachment, subject);
	}
}
