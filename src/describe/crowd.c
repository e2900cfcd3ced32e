#include "describe/crowd.h"

#include "base/buffer.h"

#define MOST_NOUNS 4

static void count_many(struct crowd *crowd, const char *name, size_t count)
{
	uint32_t row =
	        table_intern(&crowd->by_name, digest_of_text(text_of(name)), (uint32_t)crowd->rows.count);

	if (row == crowd->rows.count)
		ARRAY_PUSH(crowd->by_name.arena, crowd->rows, (struct crowd_row){ name, 0 });
	crowd->rows.items[row].count += count;
	crowd->total += count;
}

void crowd_count(struct crowd *crowd, const char *name)
{
	count_many(crowd, name, 1);
}

static int by_count(const void *left, const void *right)
{
	const struct crowd_row *a = left, *b = right;

	return a->count != b->count ? ORDER(b->count, a->count) : strcmp(a->name, b->name);
}

void crowd_rank(struct crowd *crowd)
{
	ARRAY_SORT(crowd->rows, by_count);
}

const char *crowd_noun(struct arena *arena, const char *class)
{
	static const char *const variants[] = { "StandardCase", "ElementedCase" };
	struct text name = text_of(class);
	struct buffer noun = { .arena = arena };

	if (strncmp(class, "Ifc", strlen("Ifc")) != 0)
		return "object";
	for (size_t i = 0; i < COUNT_OF(variants); i++)
		if (text_ends_with(name, variants[i]))
			name.length -= strlen(variants[i]);
	for (size_t i = strlen("Ifc"); i < name.length; i++) {
		bool is_capital = class[i] >= 'A' && class[i] <= 'Z';

		buffer_add_string(&noun, is_capital && noun.length ? " " : "");
		buffer_add_char(&noun, (char)(is_capital ? class[i] - 'A' + 'a' : class[i]));
	}
	return buffer_string(&noun);
}

static void add_counted(struct buffer *out, const struct crowd_row *row)
{
	struct text noun = text_of(row->name);
	const char *ending = "s";

	if (text_ends_with(noun, "y") && !text_ends_with(noun, "ey") && !text_ends_with(noun, "ay"))
		ending = "ies";
	else if (text_ends_with(noun, "s") || text_ends_with(noun, "x") || text_ends_with(noun, "sh"))
		ending = "es";
	if (row->count == 1)
		ending = "";
	noun.length -= *ending == 'i';
	buffer_format(out, "%zu %.*s%s", row->count, TEXT_ARGS(noun), ending);
}

const char *crowd_of_classes_in_words(const struct crowd *classes)
{
	struct arena *arena = classes->by_name.arena;
	struct crowd nouns = crowd_new(arena);
	struct buffer out = { .arena = arena };
	size_t rest = classes->total;

	ARRAY_EACH (row, classes->rows)
		count_many(&nouns, crowd_noun(arena, row->name), row->count);
	crowd_rank(&nouns);
	for (size_t i = 0; i < nouns.rows.count && i < MOST_NOUNS; i++) {
		rest -= nouns.rows.items[i].count;
		buffer_add_string(&out, i == 0 ? "" : rest ? ", " : " and ");
		add_counted(&out, &nouns.rows.items[i]);
	}
	if (rest) {
		buffer_add_string(&out, " and ");
		add_counted(&out, &(struct crowd_row){ "other object", rest });
	}
	return buffer_string(&out);
}

const char *crowd_listed(struct arena *arena, const char *const *words, size_t count)
{
	struct buffer out = { .arena = arena };

	for (size_t i = 0; i < count; i++) {
		buffer_add_string(&out, i == 0 ? "" : i + 1 < count ? ", " : " and ");
		buffer_add_string(&out, words[i]);
	}
	return buffer_string(&out);
}
