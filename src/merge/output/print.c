#include "merge/output/print.h"

#include "step/write.h"

static bool is_taken(const struct origins *origins, uint64_t name, enum side last)
{
	for (enum side side = BASE; side <= last; side++)
		if (step_name_taken(origins->views[side]->model->file, name))
			return true;
	return table_get(&origins->given_names, table_key(name)) != NONE;
}

static uint64_t fresh_name(struct origins *origins)
{
	do
		origins->last_name++;
	while (is_taken(origins, origins->last_name, THEIRS));
	return origins->last_name;
}

/* An import keeps theirs' name where the other inputs do not use it, so that a line diff with theirs is
 * short. */
void print_give_names(const struct draft *draft)
{
	struct origins *origins = draft->origins;

	for (size_t i = 0; i < origins->list.count; i++) {
		struct origin *origin = &origins->list.items[i];

		if (origin->name || !draft_is_live(draft, origins->first + (step_id)i))
			continue;
		if (origin->kind == ORIGIN_THEIRS)
			origin->name = step_name(draft->models[THEIRS]->file, origin->id);
		if (!origin->name || is_taken(origins, origin->name, OURS))
			origin->name = fresh_name(origins);
		else
			table_set(&origins->given_names, table_key(origin->name), 1);
	}
}

uint64_t print_name(const struct draft *draft, step_id id)
{
	if (draft_is_new(draft, id))
		return draft->origins->list.items[id - draft->origins->first].name;
	return step_name(draft->models[OURS]->file, id);
}

/* A reference to nothing must stay one, though ours may have an instance of the name that theirs wrote. */
static uint64_t name_reference(void *context, const struct step_value *reference)
{
	const struct draft *draft = context;

	if (reference->ref != NONE)
		return print_name(draft, reference->ref);
	uint64_t name = step_name_as_written(reference);

	if (step_find(draft->models[OURS]->file, name) == NONE &&
	    table_get(&draft->origins->given_names, table_key(name)) == NONE)
		return name;
	if (!draft->origins->name_of_nothing)
		draft->origins->name_of_nothing = fresh_name(draft->origins);
	return draft->origins->name_of_nothing;
}

static void write_value(struct buffer *out, const struct draft *draft, const struct step_value *value)
{
	step_write_value(out, value, name_reference, (void *)draft);
}

static void write_anew(struct buffer *out, struct arena *scratch, const struct draft *draft, step_id id)
{
	step_id origin;
	const struct step_file *file = draft_origin(&origin, draft, id)->file;
	const char *keyword =
	        file->classes[origin == NONE ? draft->sheets[id]->opened->class : step_class_of(file, origin)]
	                .name;
	struct step_value values = draft_values(scratch, draft, id);

	buffer_add_char(out, '#');
	buffer_add_unsigned(out, print_name(draft, id));
	buffer_add_char(out, '=');
	if (!values.is_complex)
		buffer_add_string(out, keyword);
	write_value(out, draft, &values);
	buffer_add_char(out, ';');
}

/*
 * Keeps the text between the attributes and of those that were not set. Returns false if they no
 * longer fit.
 */
static bool write_edited(struct buffer *out, struct arena *scratch, const struct draft *draft, step_id id)
{
	const struct step_file *file = draft->models[OURS]->file;
	const struct opened *opened = draft->sheets[id]->opened;
	struct step_value before = step_decode(scratch, file, id);
	struct text source = step_source(file, id);
	const char *copied = source.start;

	if (before.count != opened->values.count)
		return false;
	for (uint32_t i = 0; i < before.count; i++) {
		if (!(opened->rewritten >> (i < STEP_LAST_POSITION ? i : STEP_LAST_POSITION) & 1))
			continue;
		buffer_add(out, text_between(copied, before.items[i].source.start));
		write_value(out, draft, &opened->values.items[i]);
		copied = text_end(before.items[i].source);
	}
	buffer_add(out, text_between(copied, text_end(source)));
	return true;
}

static void write_instance(struct buffer *out, struct arena *scratch, const struct draft *draft, step_id id)
{
	const struct sheet *sheet = draft->sheets[id];

	if (!sheet)
		buffer_add(out, step_source(draft->models[OURS]->file, id));
	else if (draft_is_new(draft, id) || sheet->side != OURS || !write_edited(out, scratch, draft, id))
		write_anew(out, scratch, draft, id);
}

struct text print_instance(struct arena *arena, const struct draft *draft, step_id id)
{
	struct buffer out = { .arena = draft->scratch };

	if (!draft_is_live(draft, id))
		return text_of("");
	arena_clear(draft->scratch);
	write_instance(&out, draft->scratch, draft, id);
	return (struct text){ arena_string(arena, buffer_text(&out)), out.length };
}

struct ranked {
	uint64_t rank;
	step_id id;
};

static int by_rank(const void *a, const void *b)
{
	return ORDER(((const struct ranked *)a)->rank, ((const struct ranked *)b)->rank);
}

id_list print_changed_ids(struct arena *arena, const struct draft *const *drafts, size_t count)
{
	struct arena *scratch = arena_new(arena);
	ARRAY(struct ranked) changed = { 0 };
	id_list ids = { 0 };

	for (size_t i = 0; i < count; i++) {
		const struct draft *draft = drafts[i];
		const id_list lists[] = { draft->touched, draft->dropped };

		for (size_t list = 0; list < COUNT_OF(lists); list++) {
			ARRAY_EACH (id, lists[list]) {
				if (!draft_is_new(draft, *id))
					ARRAY_PUSH(scratch, changed, (struct ranked){ *id, *id });
				else if (draft_is_live(draft, *id))
					ARRAY_PUSH(scratch, changed,
					           (struct ranked){ draft->origins->first +
					                                    print_name(draft, *id),
					                            *id });
			}
		}
	}
	ARRAY_SORT(changed, by_rank);
	ARRAY_EACH (each, changed)
		if (ids.count == 0 || ids.items[ids.count - 1] != each->id)
			ARRAY_PUSH(arena, ids, each->id);
	arena_free(scratch);
	return ids;
}

struct text print_draft(struct arena *arena, const struct draft *draft)
{
	struct arena *scratch = arena_new(arena);
	step_edits edits = { 0 };

	print_give_names(draft);
	id_list ids = print_changed_ids(scratch, &draft, 1);

	ARRAY_EACH (id, ids)
		ARRAY_PUSH(scratch, edits,
		           (struct step_edit){ *id, print_instance(scratch, draft, *id), false });
	struct text text =
	        step_apply_edits(arena, draft->models[OURS]->runtime, draft->models[OURS]->file, edits);

	arena_free(scratch);
	return text;
}
