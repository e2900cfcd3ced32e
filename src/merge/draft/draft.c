#include "merge/draft/draft.h"

#include "model/roles.h"

/* Counting on from a higher name could pass the highest that a file may have. */
#define HIGHEST_START ((uint64_t)1 << 62)

struct origins *origins_new(struct arena *arena, struct view *const *views)
{
	struct origins *origins = ARENA_NEW(arena, struct origins);

	*origins = (struct origins){
		.arena = arena,
		.views = views,
		/* Above 0 even where ours is empty, since 0 marks an instance as not imported. */
		.first = views[OURS]->model->file->count + 1,
		.imports = ARENA_ARRAY(arena, step_id, views[THEIRS]->model->file->count),
		.copies = { .arena = arena },
		.given_names = { .arena = arena },
	};
	for (enum side side = BASE; side < SIDES; side++) {
		uint64_t highest = views[side]->model->file->highest_name;

		if (highest > origins->last_name && highest < HIGHEST_START)
			origins->last_name = highest;
	}
	return origins;
}

static void make_room(struct draft *draft, size_t count)
{
	if (count <= draft->capacity)
		return;
	size_t capacity = count + (count - draft->origins->first) + 1024;

	draft->sheets =
	        arena_grow(draft->arena, (void *)draft->sheets, draft->capacity * sizeof(struct sheet *),
	                   capacity * sizeof(struct sheet *));
	draft->flags = arena_grow(draft->arena, draft->flags, draft->capacity, capacity);
	draft->capacity = capacity;
}

struct draft *draft_new(struct arena *arena, struct origins *origins)
{
	struct draft *draft = ARENA_NEW(arena, struct draft);

	*draft = (struct draft){
		.arena = arena,
		.scratch = arena_new(arena),
		.origins = origins,
		.models = { [OURS] = origins->views[OURS]->model, [THEIRS] = origins->views[THEIRS]->model },
		.departed = { .arena = arena },
		.offered = { .arena = arena },
		.pairs = { .arena = arena },
		.first_cause = { .arena = arena },

	};
	make_room(draft, draft_count(draft));
	return draft;
}

uint32_t draft_count(const struct draft *draft)
{
	return draft->origins->first + (uint32_t)draft->origins->list.count;
}

bool draft_is_new(const struct draft *draft, step_id id)
{
	return id >= draft->models[OURS]->file->count;
}

bool draft_has(const struct draft *draft, step_id id, enum draft_flag flag)
{
	return id < draft->capacity && (draft->flags[id] & flag);
}

bool draft_is_live(const struct draft *draft, step_id id)
{
	return id < draft->capacity && !(draft->flags[id] & DRAFT_DEAD) &&
	       (draft->sheets[id] || !draft_is_new(draft, id));
}

const struct model *draft_origin(step_id *origin, const struct draft *draft, step_id id)
{
	const struct sheet *sheet = id == NONE ? NULL : draft->sheets[id];

	*origin = sheet ? sheet->origin : id;
	return draft->models[sheet ? sheet->side : OURS];
}

uint32_t draft_class(const struct draft *draft, step_id id)
{
	const struct model *model = draft_origin(&id, draft, id);

	return model_class(model, id);
}

enum role draft_role(const struct draft *draft, step_id id)
{
	const struct model *model = draft_origin(&id, draft, id);

	return model_role(model, id);
}

bool draft_is_rooted(const struct draft *draft, step_id id)
{
	const struct model *model = draft_origin(&id, draft, id);

	return model->traits[model_class(model, id)].rooted;
}

int draft_subject_position(const struct draft *draft, step_id id)
{
	const struct model *model = draft_origin(&id, draft, id);

	return model_subject_position(model, id);
}

int draft_position(const struct draft *draft, step_id id, enum ifc_attribute attribute)
{
	return schema_position(draft->models[OURS]->family, draft_class(draft, id), attribute);
}

bool draft_is_bounded(const struct draft *draft, step_id id, const struct link *link)
{
	return roles_is_bounded(draft->models[OURS]->family, draft_class(draft, id), link->position,
	                        draft_class(draft, *link->target));
}

static void add_links(link_list *out, struct arena *arena, struct step_value *value, int position)
{
	if (value->kind == STEP_REF)
		ARRAY_PUSH(arena, *out, (struct link){ &value->ref, position });
	for (uint32_t i = 0; i < value->count; i++)
		add_links(out, arena, &value->items[i], position);
}

void draft_links(link_list *out, const struct draft *draft, step_id id)
{
	const struct sheet *sheet = draft->sheets[id];

	out->count = 0;
	if (sheet && sheet->opened) {
		for (uint32_t i = 0; i < sheet->opened->values.count; i++)
			add_links(out, draft->arena, &sheet->opened->values.items[i], (int)i);
		return;
	}
	const struct step_file *file = draft_origin(&id, draft, id)->file;
	uint32_t first = file->first_ref[id];
	step_id *refs = sheet ? sheet->refs : file->refs + first;

	for (uint32_t i = 0; first + i < file->first_ref[id + 1]; i++)
		ARRAY_PUSH(draft->arena, *out, (struct link){ refs + i, file->ref_positions[first + i] });
}

void draft_blame(struct editor editor, step_id id)
{
	struct draft *draft = editor.draft;
	if (editor.cause == NONE)
		return;
	uint32_t latest = table_get(&draft->first_cause, table_key(id));

	if (latest != NONE && draft->causes.items[latest].conflict == editor.cause)
		return;
	table_set(&draft->first_cause, table_key(id), (uint32_t)draft->causes.count);
	ARRAY_PUSH(draft->arena, draft->causes, (struct cause){ editor.cause, latest });
}

struct editor draft_editor_of(struct draft *draft, step_id id)
{
	uint32_t cause = table_get(&draft->first_cause, table_key(id));

	return (struct editor){ draft, cause == NONE ? NONE : draft->causes.items[cause].conflict };
}

struct sheet *draft_add_sheet(struct editor editor, step_id id, enum side side, step_id origin)
{
	struct draft *draft = editor.draft;
	make_room(draft, (size_t)id + 1);
	if (!draft->sheets[id]) {
		draft->sheets[id] = ARENA_NEW(draft->arena, struct sheet);
		ARRAY_PUSH(draft->arena, draft->touched, id);
	}
	*draft->sheets[id] = (struct sheet){ .side = side, .origin = origin };
	draft_blame(editor, id);
	return draft->sheets[id];
}

static void replace_refs(struct step_value *value, const step_id **next)
{
	if (value->kind == STEP_REF)
		value->ref = *(*next)++;
	for (uint32_t i = 0; i < value->count; i++)
		replace_refs(&value->items[i], next);
}

struct step_value draft_values(struct arena *arena, const struct draft *draft, step_id id)
{
	const struct sheet *sheet = draft->sheets[id];

	if (sheet && sheet->opened)
		return sheet->opened->values;
	const struct model *model = draft_origin(&id, draft, id);
	struct step_value values = step_decode(arena, model->file, id);
	const step_id *next = sheet ? sheet->refs : NULL;

	if (next)
		replace_refs(&values, &next);
	return values;
}

struct opened *draft_open(struct editor editor, step_id id)
{
	struct draft *draft = editor.draft;
	if (draft->sheets[id])
		draft_expand(editor, id);
	else
		draft_add_sheet(editor, id, OURS, id);
	struct sheet *sheet = draft->sheets[id];

	if (!sheet->opened) {
		struct opened *opened = ARENA_NEW(draft->arena, struct opened);

		opened->values = draft_values(draft->arena, draft, id);
		sheet->opened = opened;
	}
	return sheet->opened;
}

struct step_value draft_list_of(struct draft *draft, const struct step_value *items, uint32_t count)
{
	struct step_value list = { .kind = STEP_LIST,
		                   .count = count,
		                   .items = ARENA_ARRAY(draft->arena, struct step_value, count) };

	memcpy(list.items, items, count * sizeof *items);
	return list;
}

struct step_value draft_list(struct draft *draft, id_list ids)
{
	struct step_value list = { .kind = STEP_LIST, .count = (uint32_t)ids.count };

	list.items = ARENA_ARRAY(draft->arena, struct step_value, ids.count);
	for (size_t i = 0; i < ids.count; i++)
		list.items[i] = draft_reference(ids.items[i]);
	return list;
}

struct step_value draft_get(struct editor editor, step_id id, int position)
{
	if (!editor.draft->sheets[id])
		return step_attribute(editor.draft->arena, editor.draft->models[OURS]->file, id, position);
	const struct step_value *values = &draft_open(editor, id)->values;

	return position >= 0 && (uint32_t)position < values->count ? values->items[position]
	                                                           : draft_reference(NONE);
}

static bool may_refer(const struct step_value *value)
{
	return value->kind == STEP_REF || value->kind == STEP_LIST || value->kind == STEP_TYPED;
}

void draft_set(struct editor editor, step_id id, int position, struct step_value value)
{
	if (position < 0)
		return;
	struct opened *opened = draft_open(editor, id);
	struct step_value *values = &opened->values;

	if ((uint32_t)position >= values->count) {
		struct step_value *longer =
		        ARENA_ARRAY(editor.draft->arena, struct step_value, (size_t)position + 1);

		for (uint32_t i = 0; i < values->count; i++)
			longer[i] = values->items[i];
		values->items = longer;
		values->count = (uint32_t)position + 1;
	}
	editor.draft->relinked |= may_refer(&value) || may_refer(&values->items[position]);
	values->items[position] = value;
	draft_note_rewritten(editor, id, position);
}

void draft_note_rewritten(struct editor editor, step_id id, int position)
{
	struct opened *opened = editor.draft->sheets[id]->opened;

	if (opened)
		opened->rewritten |= (uint64_t)1
		                     << (position < STEP_LAST_POSITION ? position : STEP_LAST_POSITION);
	draft_blame(editor, id);
}

void draft_overwrite(struct editor editor, step_id id, step_id theirs)
{
	struct draft *draft = editor.draft;
	bool rooted = draft_is_rooted(draft, id);
	struct step_value before = draft_open(editor, id)->values;
	id_list joined = draft->sheets[id]->opened->joined;
	int subject = draft_subject_position(draft, id);

	draft_offer(draft, id);
	draft_add_sheet(editor, id, THEIRS, theirs);
	draft->relinked = true;
	draft_open(editor, id)->joined = joined;
	for (uint32_t i = 0; i < before.count; i++)
		if ((rooted && i < 2) || (int)i == subject)
			draft_set(editor, id, (int)i, before.items[i]);
}

void draft_mark(struct editor editor, step_id id, enum draft_flag flag)
{
	struct draft *draft = editor.draft;
	bool drops = (flag == DRAFT_DEAD || flag == DRAFT_RELEASED) && !draft_has(draft, id, flag);

	draft->flags[id] |= flag;
	draft_blame(editor, id);
	if (drops) {
		ARRAY_PUSH(draft->arena, draft->dropped, id);
		draft->relinked = true;
	}
}

void draft_finish(struct draft *draft)
{
	draft_expand_all(draft);
	draft_settle_subjects(draft);
	draft_reuse_equals(draft);
	draft_remove_orphans(draft);
	draft_renew_guids(draft);
}
