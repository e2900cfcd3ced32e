#include "step/edit.h"

#include "step/token.h"

#include <stdlib.h>

uint64_t step_name_as_written(const struct step_value *reference)
{
	uint64_t name = 0;

	for (const char *c = reference->source.start; c < text_end(reference->source); c++)
		if (*c >= '0' && *c <= '9')
			name = name * 10 + (uint64_t)(*c - '0');
	return name;
}

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

const char *step_line_start(const char *at)
{
	while (is_blank(at[-1]))
		at--;
	return token_is_line_end(at[-1]) ? at : NULL;
}

/* The instance with its line's indent and line end, if it has the line to itself; else as it is. */
static struct text own_line(const struct step_file *file, struct text source)
{
	const char *start = step_line_start(source.start), *end = text_end(source);

	while (is_blank(*end))
		end++;
	if (!start || !token_is_line_end(*end))
		return source;
	end += end[0] == '\r' && end + 1 < text_end(file->text) && end[1] == '\n' ? 2 : 1;
	return text_between(start, end);
}

struct copier {
	const struct step_file *file;
	step_edits edits;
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
	if (!token_is_line_end(text_end(copier->pieces.items[copier->pieces.count - 1])[-1]))
		add_piece(copier, text_of(copier->file->newline));
}

static int by_id(const void *id, const void *edit)
{
	return ORDER(*(const step_id *)id, ((const struct step_edit *)edit)->id);
}

/* Copies the text up to `end`, without the repeats of edited instances, which would no longer be equal. */
static void copy_up_to(struct copier *copier, const char *end)
{
	const struct step_file *file = copier->file;

	for (; copier->repeat < file->repeat_count && file->repeats[copier->repeat].source.start < end;
	     copier->repeat++) {
		const struct step_repeat *repeat = &file->repeats[copier->repeat];

		if (!bsearch(&repeat->of, copier->edits.items, copier->edits.count, sizeof(struct step_edit),
		             by_id))
			continue;
		struct text line = own_line(file, repeat->source);

		add_piece(copier, text_between(copier->copied, line.start));
		copier->copied = text_end(line);
	}
	add_piece(copier, text_between(copier->copied, end));
}

struct text step_apply_edits(struct arena *arena, const struct runtime *runtime, const struct step_file *file,
                             step_edits edits)
{
	const char *data_end = file->text.start + file->data_end;

	if (edits.count == 0)
		return file->text;
	struct copier copier = { file, edits, arena_new(arena), file->text.start };

	ARRAY_EACH (edit, edits) {
		bool appended = edit->id >= file->count;
		struct text replaced = appended ? (struct text){ data_end, 0 } : step_source(file, edit->id);

		if (!appended && (edit->whole_lines || edit->text.length == 0))
			replaced = own_line(file, replaced);
		copy_up_to(&copier, replaced.start);
		copier.copied = text_end(replaced);
		if (appended || edit->whole_lines)
			start_line(&copier);
		add_piece(&copier, edit->text);
		if (appended || edit->whole_lines)
			start_line(&copier);
	}
	copy_up_to(&copier, text_end(file->text));
	struct text text = runtime_concatenate(runtime, arena, copier.pieces.items, copier.pieces.count);

	arena_free(copier.scratch);
	return text;
}
