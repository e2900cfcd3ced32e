#include "merge/print.h"

#include "step/write.h"

#include <stdlib.h>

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
		if (origin->side == THEIRS)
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

uint64_t print_name_as_written(const struct step_value *reference)
{
	uint64_t name = 0;

	for (const char *c = reference->source.start; c < text_end(reference->source); c++)
		if (*c >= '0' && *c <= '9')
			name = name * 10 + (uint64_t)(*c - '0');
	return name;
}

/* A reference to nothing must stay one, though ours may have an instance of the name that theirs wrote. */
static uint64_t name_reference(void *context, const struct step_value *reference)
{
	const struct draft *draft = context;

	if (reference->ref != NONE)
		return print_name(draft, reference->ref);
	uint64_t name = print_name_as_written(reference);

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

/* Keeps the text between the attributes and of those that were not set. Returns false if they no longer fit.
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

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static bool is_line_end(char c)
{
	return c == '\n' || c == '\r';
}

/* The instance with its line's indent and line end, if it has the line to itself; else as it is. */
static struct text own_line(const struct step_file *file, struct text source)
{
	const char *start = source.start, *end = text_end(source);

	while (is_blank(start[-1]))
		start--;
	while (is_blank(*end))
		end++;
	if (!is_line_end(start[-1]) || !is_line_end(*end))
		return source;
	end += end[0] == '\r' && end + 1 < text_end(file->text) && end[1] == '\n' ? 2 : 1;
	return text_between(start, end);
}

struct copier {
	const struct step_file *file;
	patch_list patches;
	struct arena *scratch;
	const char *copied;
	size_t repeat; /* the next in the file */
	ARRAY(struct text) pieces;
};

static void add_piece(struct copier *copier, struct text piece)
{
	if (piece.length)
		ARRAY_PUSH(copier->scratch, copier->pieces, piece);
}

static void start_line(struct copier *copier)
{
	if (!is_line_end(text_end(copier->pieces.items[copier->pieces.count - 1])[-1]))
		add_piece(copier, text_of(copier->file->newline));
}

static int by_id(const void *id, const void *patch)
{
	return ORDER(*(const step_id *)id, ((const struct patch *)patch)->id);
}

/* Copies ours' text up to `end`, without the repeats of patched instances, which would no longer be equal. */
static void copy_up_to(struct copier *copier, const char *end)
{
	const struct step_file *file = copier->file;

	for (; copier->repeat < file->repeat_count && file->repeats[copier->repeat].source.start < end;
	     copier->repeat++) {
		const struct step_repeat *repeat = &file->repeats[copier->repeat];

		if (!bsearch(&repeat->of, copier->patches.items, copier->patches.count, sizeof(struct patch),
		             by_id))
			continue;
		struct text line = own_line(file, repeat->source);

		add_piece(copier, text_between(copier->copied, line.start));
		copier->copied = text_end(line);
	}
	add_piece(copier, text_between(copier->copied, end));
}

struct text print_patched(struct arena *arena, const struct model *model, patch_list patches)
{
	const struct step_file *ours = model->file;
	const char *data_end = ours->text.start + ours->data_end;

	if (patches.count == 0)
		return ours->text;
	struct copier copier = { ours, patches, arena_new(arena), ours->text.start };

	ARRAY_EACH (patch, patches) {
		bool appended = patch->id >= ours->count;
		struct text replaced = appended ? (struct text){ data_end, 0 } : step_source(ours, patch->id);

		if (!appended && (patch->whole_lines || patch->text.length == 0))
			replaced = own_line(ours, replaced);
		copy_up_to(&copier, replaced.start);
		copier.copied = text_end(replaced);
		if (appended || patch->whole_lines)
			start_line(&copier);
		add_piece(&copier, patch->text);
		if (appended || patch->whole_lines)
			start_line(&copier);
	}
	copy_up_to(&copier, text_end(ours->text));
	struct text text =
	        runtime_concatenate(model->runtime, arena, copier.pieces.items, copier.pieces.count);

	arena_free(copier.scratch);
	return text;
}

struct text print_draft(struct arena *arena, const struct draft *draft)
{
	struct arena *scratch = arena_new(arena);
	patch_list patches = { 0 };

	print_give_names(draft);
	id_list ids = print_changed_ids(scratch, &draft, 1);

	ARRAY_EACH (id, ids)
		ARRAY_PUSH(scratch, patches,
		           (struct patch){ *id, print_instance(scratch, draft, *id), false });
	struct text text = print_patched(arena, draft->models[OURS], patches);

	arena_free(scratch);
	return text;
}
