/*
 * Mutation for models with one instance to a line. Changing bytes at random nearly always breaks the syntax,
 * and so tests only the reader; these edits make cycles, wrong types and absurd numbers instead.
 */
#include "fuzz/fuzz.h"

#include "base/buffer.h"

#include <stdlib.h>

typedef ARRAY(struct text) texts;

struct editor {
	struct arena *arena;
	texts lines; /* the instances of the model being edited */
	struct text line;
	uint64_t state;
};

static size_t below(struct editor *editor, size_t bound)
{
	editor->state = digest_of_number(editor->state).low;
	return editor->state % bound;
}

static struct text any_of(struct editor *editor, texts choices)
{
	return choices.count ? choices.items[below(editor, choices.count)]
	                     : (struct text){ editor->line.start, 0 };
}

static struct text name_of(struct text line)
{
	return (struct text){ line.start, strcspn(line.start, "=\n") };
}

static struct text class_of(struct text line)
{
	const char *start = text_end(name_of(line));

	return (struct text){ start + (*start == '='), strcspn(start + (*start == '='), "(\n") };
}

/* The scalars of a line that start with one of `initials`. */
static texts scalars_of(struct editor *editor, struct text line, const char *initials)
{
	texts found = { 0 };

	for (const char *at = text_end(class_of(line)); at < text_end(line);) {
		size_t length = *at == '\'' ? strcspn(at + 1, "'\n") + 2 : strcspn(at, "(),;\n");

		if (length > 0 && at + length < text_end(line) && strchr(initials, *at))
			ARRAY_PUSH(editor->arena, found, (struct text){ at, length });
		at += length ? length : 1;
	}
	return found;
}

#define NUMBERS "-0123456789"
#define SCALARS "#'.$" NUMBERS

static struct text any_scalar(struct editor *editor, const char *initials)
{
	return any_of(editor, scalars_of(editor, editor->line, initials));
}

static const char *swapped(struct editor *editor, struct text old, struct text new)
{
	return arena_format(editor->arena, "%.*s%.*s%.*s",
	                    TEXT_ARGS(text_between(editor->line.start, old.start)),
	                    TEXT_ARGS(old.length ? new : old),
	                    TEXT_ARGS(text_between(text_end(old), text_end(editor->line))));
}

static struct text line_of_class(struct editor *editor, struct text class)
{
	texts alike = { 0 };

	ARRAY_EACH (line, editor->lines)
		if (text_equal(class_of(*line), class))
			ARRAY_PUSH(editor->arena, alike, *line);
	return any_of(editor, alike.count ? alike : editor->lines);
}

static struct text line_named(struct editor *editor, struct text name)
{
	ARRAY_EACH (line, editor->lines)
		if (text_equal(name_of(*line), name))
			return *line;
	return editor->line;
}

static const char *refer_to_any(struct editor *editor)
{
	return swapped(editor, any_scalar(editor, "#$"), name_of(any_of(editor, editor->lines)));
}

static const char *refer_to_alike(struct editor *editor)
{
	struct text old = any_scalar(editor, "#");

	return swapped(editor, old, name_of(line_of_class(editor, class_of(line_named(editor, old)))));
}

static const char *refer_to_copy(struct editor *editor)
{
	struct text old = any_scalar(editor, "#"), original = line_named(editor, old);
	const char *name = arena_format(editor->arena, "#%zu", 5000 + below(editor, 5000));
	const char *both = arena_format(editor->arena, "%.*s,%s", TEXT_ARGS(old), name);

	return arena_format(editor->arena, "%s%s%.*s",
	                    swapped(editor, old, text_of(below(editor, 3) ? name : both)), name,
	                    TEXT_ARGS(text_between(text_end(name_of(original)), text_end(original))));
}

static const char *scale_number(struct editor *editor)
{
	static const double factors[] = { -1, 0, 0.5, 0.999999, 1.01, 2, 1000, 1e-3 };
	struct text old = any_scalar(editor, NUMBERS);
	double number = strtod(old.start, NULL) * factors[below(editor, COUNT_OF(factors))];

	return swapped(editor, old, text_of(arena_format(editor->arena, "%.9E", number)));
}

static const char *use_odd_value(struct editor *editor)
{
	static const char *const values[] = { "$",       "*",     "()",         "(())", "''",
		                              ".T.",     ".F.",   "0",          "1",    "2",
		                              "3",       "-1",    "4294967296", "0.",   "1.",
		                              "360.",    "1.E-9", "1.E-300",    "1.E9", "1.E19",
		                              "-1.E308", "nan.",  "inf.",       "#0",   "IFCREAL(1.)" };

	return swapped(editor, any_scalar(editor, SCALARS), text_of(values[below(editor, COUNT_OF(values))]));
}

static const char *borrow_value(struct editor *editor)
{
	struct text old = any_scalar(editor, SCALARS), other = line_of_class(editor, class_of(editor->line));
	const char initial[] = { old.start[0], '\0' };

	return swapped(editor, old, any_of(editor, scalars_of(editor, other, initial)));
}

static const char *change_string(struct editor *editor)
{
	struct text old = any_scalar(editor, "'");
	size_t kept = old.length > 2 ? old.length - 2 : 1;

	return swapped(
	        editor, old,
	        text_of(arena_format(editor->arena, "%.*s%zu'", (int)kept, old.start, below(editor, 4))));
}

static const char *drop_member(struct editor *editor)
{
	struct text old = any_scalar(editor, SCALARS);

	return swapped(editor, (struct text){ old.start, old.length + (*text_end(old) == ',') }, text_of(""));
}

static const char *change_class(struct editor *editor)
{
	enum ifc_class above = schema_supertype(SCHEMA_IFC4, schema_find_class(class_of(editor->line)));
	enum ifc_class class;

	do
		class = (enum ifc_class)(1 + below(editor, IFC_CLASS_COUNT - 1));
	while (above != IFC_NO_CLASS && !schema_is(SCHEMA_IFC4, class, above));
	return swapped(editor, class_of(editor->line), text_of(schema_class_keyword(class)));
}

static const char *delete_instance(struct editor *editor)
{
	(void)editor;
	return "";
}

static texts instance_lines(struct arena *arena, struct text text)
{
	texts lines = { 0 };

	for (const char *end; (end = memchr(text.start, '\n', text.length));
	     text = text_between(end + 1, text_end(text)))
		if (*text.start == '#')
			ARRAY_PUSH(arena, lines, text_between(text.start, end + 1));
	return lines;
}

struct text fuzz_edit_model(struct arena *arena, struct text input, unsigned seed)
{
	static const char *(*const edits[])(struct editor *) = {
		refer_to_any, refer_to_alike, refer_to_copy, scale_number, use_odd_value,
		borrow_value, change_string,  drop_member,   change_class, delete_instance,
	};
	struct editor editor = { .arena = arena, .state = seed };
	struct buffer out = { .arena = arena };
	struct text parts[3];

	input.start = arena_string(arena, input);
	fuzz_split(parts, COUNT_OF(parts), input);
	editor.lines = instance_lines(arena, parts[below(&editor, COUNT_OF(parts))]);
	if (editor.lines.count == 0)
		return input;
	editor.line = any_of(&editor, editor.lines);

	const char *edited = edits[below(&editor, COUNT_OF(edits))](&editor), *copied = input.start;
	bool in_every_model = below(&editor, 3) == 0;
	texts all = instance_lines(arena, input);

	ARRAY_EACH (line, all)
		if (line->start == editor.line.start || (in_every_model && text_equal(*line, editor.line))) {
			buffer_add(&out, text_between(copied, line->start));
			buffer_add_string(&out, edited);
			copied = text_end(*line);
		}
	buffer_add(&out, text_between(copied, text_end(input)));
	return buffer_text(&out);
}
