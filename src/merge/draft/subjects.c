/* The subjects of a draft's attachments, layers and relationships. */
#include "merge/draft/draft.h"

static struct digest pair_key(step_id attachment, step_id subject)
{
	return table_key((uint64_t)attachment << 32 | subject);
}

void draft_join(struct editor editor, step_id attachment, step_id subject)
{
	struct opened *opened = draft_open(editor, attachment);

	ARRAY_PUSH(editor.draft->arena, opened->joined, subject);
	draft_blame(editor, attachment);
	editor.draft->relinked = true;
}

void draft_leave(struct editor editor, step_id attachment, step_id subject)
{
	draft_open(editor, attachment);
	table_set(&editor.draft->departed, pair_key(attachment, subject), 1);
	draft_blame(editor, attachment);
	editor.draft->relinked = true;
}

void draft_order(struct editor editor, step_id attachment, const struct table *ranks)
{
	draft_open(editor, attachment)->ranks = ranks;
	draft_blame(editor, attachment);
}

/* Returns whether any moved. */
static bool sort_subjects(struct arena *arena, struct step_value *subjects, size_t count,
                          const struct table *ranks)
{
	uint64_t *ranked = ARENA_ARRAY(arena, uint64_t, count);
	struct step_value *before = ARENA_ARRAY(arena, struct step_value, count);
	bool moved = false;

	for (size_t i = 0; i < count; i++) {
		before[i] = subjects[i];
		ranked[i] = (uint64_t)table_get(ranks, table_key(subjects[i].ref)) << 32 | i;
	}
	array_sort(ranked, count, sizeof *ranked, array_by_uint64);
	for (size_t i = 0; i < count; i++) {
		moved |= (uint32_t)ranked[i] != i;
		subjects[i] = before[(uint32_t)ranked[i]];
	}
	return moved;
}

/* Joins and departures wait for this, so that a relationship with many members is rewritten once. */
static void settle_subjects(struct editor editor, step_id id, const struct opened *opened)
{
	struct draft *draft = editor.draft;
	enum { JOINING, PRESENT };
	int position = draft_subject_position(draft, id);
	struct step_value old = draft_get(editor, id, position);
	const struct step_value *members = old.kind == STEP_LIST ? old.items : &old;
	uint32_t count = old.kind == STEP_LIST ? old.count : old.kind == STEP_REF;
	struct table states = { .arena = draft->arena };
	ARRAY(struct step_value) kept = { 0 };

	ARRAY_EACH (subject, opened->joined)
		table_set(&states, table_key(*subject), JOINING);
	for (uint32_t i = 0; i < count; i++) {
		step_id subject = members[i].kind == STEP_REF ? members[i].ref : NONE;

		if (table_get(&states, table_key(subject)) != NONE)
			table_set(&states, table_key(subject), PRESENT);
		else if (table_get(&draft->departed, pair_key(id, subject)) != NONE)
			continue;
		ARRAY_PUSH(draft->arena, kept, members[i]);
	}
	bool changed = kept.count != count;

	ARRAY_EACH (subject, opened->joined) {
		if (table_get(&states, table_key(*subject)) == PRESENT)
			continue;
		table_set(&states, table_key(*subject), PRESENT);
		ARRAY_PUSH(draft->arena, kept, draft_reference(*subject));
		changed = true;
	}
	if (opened->ranks)
		changed |= sort_subjects(draft->arena, kept.items, kept.count, opened->ranks);
	if (changed && old.kind == STEP_LIST)
		draft_set(editor, id, position,
		          (struct step_value){
		                  .kind = STEP_LIST, .count = (uint32_t)kept.count, .items = kept.items });
	else if (changed)
		draft_set(editor, id, position,
		          kept.count ? kept.items[kept.count - 1] : draft_reference(NONE));
}

void draft_settle_subjects(struct draft *draft)
{

	ARRAY_EACH (id, draft->touched) {
		struct opened *opened = draft->sheets[*id]->opened;

		if (opened && draft_subject_position(draft, *id) >= 0)
			settle_subjects((struct editor){ draft, NONE }, *id, opened);
	}
}
