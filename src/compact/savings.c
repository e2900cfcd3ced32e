/* Where the redundancy of a model lies. */
#include "compact/compact.h"

static int by_bytes(const void *left, const void *right)
{
	const struct saving *a = left, *b = right;

	if (a->bytes != b->bytes)
		return ORDER(b->bytes, a->bytes);
	return strcmp(a->name ? a->name : "", b->name ? b->name : "");
}

/* `owners` has a class for each instance to count under. NULL counts it under its own. */
static savings add_up(struct arena *arena, const struct folding *folding, const uint16_t *owners)
{
	const struct step_file *file = folding->model->file;
	struct saving *by_class = ARENA_ARRAY(arena, struct saving, file->class_count);
	savings found = { 0 };

	for (step_id id = 0; id < file->count; id++) {
		struct saving *saving = &by_class[owners ? owners[id] : step_class_of(file, id)];
		bool removed = folding->kept[id] != id;

		saving->instances++;
		saving->removed += removed;
		saving->bytes += removed * rewrite_line(file, id).length;
	}
	for (uint32_t class = 0; class < file->class_count; ++class) {
		if (!by_class[class].removed)
			continue;
		if (class != IFC_NO_CLASS)
			by_class[class].name = class < IFC_CLASS_COUNT ? schema_class_name(class)
			                                               : file->classes[class].name;
		ARRAY_PUSH(arena, found, by_class[class]);
	}
	ARRAY_SORT(found, by_bytes);
	return found;
}

savings compact_savings_by_class(struct arena *arena, const struct folding *folding)
{
	return add_up(arena, folding, NULL);
}

struct claim {
	const struct model *model;
	struct arena *arena;
	uint16_t *owners;
	ARRAY(step_id) waiting;
};

/* Objects own themselves, and resources and owner history belong to all. */
static void take(struct claim *claim, step_id id, uint16_t owner)
{
	if (id == NONE || claim->owners[id])
		return;
	enum role role = claim->model->traits[step_class_of(claim->model->file, id)].role;

	if (role == ROLE_OBJECT || role == ROLE_HISTORY ||
	    (role == ROLE_RESOURCE && !model_is(claim->model, id, IfcPresentationStyle)))
		return;
	claim->owners[id] = owner;
	ARRAY_PUSH(claim->arena, claim->waiting, id);
}

static void claim_for(struct claim *claim, step_id object)
{
	const struct model *model = claim->model;
	uint16_t owner = claim->owners[object] = (uint16_t)model_class(model, object);

	ARRAY_PUSH(claim->arena, claim->waiting, object);
	while (claim->waiting.count) {
		step_id id = claim->waiting.items[--claim->waiting.count];
		struct step_ids targets = step_refs(model->file, id),
		                attachments = model_attachments(model, id);

		ARRAY_EACH (target, targets)
			take(claim, *target, owner);
		ARRAY_EACH (attachment, attachments)
			take(claim, *attachment, owner);
	}
}

savings compact_savings_by_element(struct arena *arena, const struct folding *folding)
{
	const struct model *model = folding->model;
	struct claim claim = { .model = model, .arena = arena_new(arena) };

	claim.owners = ARENA_ARRAY(claim.arena, uint16_t, model->file->count);
	for (step_id id = 0; id < model->file->count; id++)
		if (model->traits[model_class(model, id)].rooted && model_is(model, id, IfcProduct))
			claim_for(&claim, id);
	savings found = add_up(arena, folding, claim.owners);

	arena_free(claim.arena);
	return found;
}
