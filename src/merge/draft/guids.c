/* Keeping GlobalIds unique in a draft. A new one is derived from the old, so that a merge is repeatable. */
#include "merge/draft/draft.h"

#define GUID_LENGTH 22

static struct text guid_of(const struct draft *draft, step_id id)
{
	const struct sheet *sheet = draft->sheets[id];
	const struct step_value *values = sheet && sheet->opened ? &sheet->opened->values : NULL;

	if (values && values->count > 0 && values->items[0].kind == STEP_STRING)
		return (struct text){ values->items[0].source.start + 1, values->items[0].source.length - 2 };
	const struct model *model = draft_origin(&id, draft, id);

	return model_guid(model, id);
}

static struct step_value guid_from(struct arena *arena, struct digest bits)
{
	static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
	char *quoted = ARENA_ARRAY(arena, char, GUID_LENGTH + 2);

	quoted[0] = quoted[GUID_LENGTH + 1] = '\'';
	for (int i = GUID_LENGTH; i > 0; i--) {
		quoted[i] = digits[bits.low & 63];
		bits = (struct digest){ bits.low >> 6 | bits.high << 58, bits.high >> 6 };
	}
	return (struct step_value){ .kind = STEP_STRING, .source = { quoted, GUID_LENGTH + 2 } };
}

/*
 * Where theirs itself repeats an object's GlobalId, that is a fault to carry along, not one to mend
 * unasked.
 */
static bool may_renew(const struct draft *draft, step_id id)
{
	const struct view *view = draft->origins->views[THEIRS];
	const struct sheet *sheet = draft->sheets[id];

	return draft_role(draft, id) != ROLE_OBJECT ||
	       view->nodes.items[view_node_of(view, sheet->origin)].key_is_unique;
}

static bool is_newcomer(const struct draft *draft, step_id id)
{
	return draft_is_new(draft, id) && draft_is_live(draft, id) && draft_is_rooted(draft, id);
}

void draft_renew_guids(struct draft *draft)
{
	id_list newcomers = { 0 };

	ARRAY_EACH (id, draft->touched)
		if (is_newcomer(draft, *id))
			ARRAY_PUSH(draft->arena, newcomers, *id);
	if (newcomers.count == 0)
		return;
	struct arena *scratch = arena_new(draft->arena);
	struct table owners = { .arena = scratch };
	const struct model *ours = draft->models[OURS];

	for (step_id id = 0; id < ours->file->count; id++)
		if (ours->traits[model_class(ours, id)].rooted && draft_is_live(draft, id))
			table_intern(&owners, digest_of_text(guid_of(draft, id)), id);
	ARRAY_EACH (id, newcomers) {
		struct digest guid = digest_of_text(guid_of(draft, *id));

		while (table_intern(&owners, guid, *id) != *id && may_renew(draft, *id)) {
			draft_set((struct editor){ draft, NONE }, *id, 0,
			          guid_from(draft->arena, digest_chain(guid, digest_of_number(*id))));
			guid = digest_of_text(guid_of(draft, *id));
		}
	}
	arena_free(scratch);
}
