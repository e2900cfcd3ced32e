#include "diff/lines.h"

/* Of the quantities that follow a shape, so many are given with their values. */
#define MOST_QUANTITIES 3
/* A shorter number at the end of a name is more likely a size than a serial number. */
#define LEAST_SERIAL_DIGITS 4

/* The length of the number that two quoted texts both end in, after a separator. */
static size_t common_serial(struct text old, struct text new)
{
	size_t length = 0;

	if (old.start[0] != '"' || new.start[0] != '"')
		return 0;
	for (; length + 2 < old.length && length + 2 < new.length; length++) {
		char c = old.start[old.length - 2 - length];

		if (c != new.start[new.length - 2 - length])
			return 0;
		if (c < '0' || c > '9')
			return length >= LEAST_SERIAL_DIGITS && strchr(":#-_ ", c) ? length : 0;
	}
	return 0;
}

static const char *gist_of(struct arena *arena, struct detail detail)
{
	const char *old = detail.values[OLD].words, *new = detail.values[NEW].words;

	if (detail.sentence)
		return detail.gist;
	if (!old || !new) {
		detail.values[old ? OLD : NEW].words = "a value for each";
		return detail.kind == FACET_QUANTITY ? detail_text(arena, &detail) : NULL;
	}

	size_t serial = common_serial(text_of(old), text_of(new));

	if (!serial)
		return NULL;
	detail.values[OLD].words = arena_format(arena, "%.*s...\"", (int)(strlen(old) - 1 - serial), old);
	detail.values[NEW].words = arena_format(arena, "%.*s...\"", (int)(strlen(new) - 1 - serial), new);
	return detail_text(arena, &detail);
}

static struct line line_of(struct arena *arena, struct detail detail, const char *gist)
{
	struct digest exact = digest_of_text(text_of(detail_text(arena, &detail)));

	return (struct line){ detail, gist, exact, gist ? digest_of_text(text_of(gist)) : exact };
}

static bool follows_shape(const struct change *change, const struct detail *detail)
{
	return change->reshaped && detail->kind == FACET_QUANTITY && !detail->sentence && !detail->part &&
	       detail->values[OLD].unit && detail->values[NEW].unit;
}

/* What people look for first: net before gross, and a volume before an area before the rest. */
static int interest_in(const struct detail *detail)
{
	const char *name = detail_own_name(detail);

	return (strstr(name, "Gross") ? 0 : 3) + (strstr(name, "Volume") ? 2 : strstr(name, "Area") != NULL);
}

static int by_interest(const void *left, const void *right)
{
	const struct detail *a = *(const struct detail *const *)left,
	                    *b = *(const struct detail *const *)right;
	int order = ORDER(interest_in(b), interest_in(a));

	return order ? order : ORDER(a, b);
}

static void add_quantities(struct arena *arena, line_list *lines, const struct change *change)
{
	ARRAY(const struct detail *) quantities = { 0 };
	struct buffer text = { .arena = arena };

	ARRAY_EACH (detail, change->details)
		if (follows_shape(change, detail))
			ARRAY_PUSH(arena, quantities, detail);
	if (quantities.count == 0)
		return;
	array_sort((void *)quantities.items, quantities.count, sizeof *quantities.items, by_interest);
	for (size_t i = 0; i < quantities.count && i < MOST_QUANTITIES; i++)
		buffer_format(&text, "%s%s %s -> %s",
		              i ? ", " : "quantities follow: ", detail_own_name(quantities.items[i]),
		              quantities.items[i]->values[OLD].words, quantities.items[i]->values[NEW].words);
	if (quantities.count > MOST_QUANTITIES)
		buffer_format(&text, " and %zu more", quantities.count - MOST_QUANTITIES);

	struct detail detail = { FACET_QUANTITY, .name = "Quantities", .sentence = buffer_string(&text) };

	ARRAY_PUSH(arena, *lines, line_of(arena, detail, "quantities follow, with values for each"));
}

/* Where an exporter puts the origin of a new shape is its own business. */
static bool is_new_origin(const struct change *change, const struct detail *detail)
{
	return change->reshaped && !change->moved && detail->kind == FACET_PLACEMENT && detail->sentence &&
	       detail->values[NEW].words;
}

line_list lines_of(struct arena *arena, const struct change *change)
{
	line_list lines = { 0 };
	const struct detail *last_of_shape = NULL;

	ARRAY_EACH (detail, change->details)
		if (detail->kind == FACET_SHAPE)
			last_of_shape = detail;
	ARRAY_EACH (detail, change->details) {
		if (!last_of_shape || (!follows_shape(change, detail) && !is_new_origin(change, detail)))
			ARRAY_PUSH(arena, lines, line_of(arena, *detail, gist_of(arena, *detail)));
		if (detail == last_of_shape)
			add_quantities(arena, &lines, change);
	}
	return lines;
}

const struct line *lines_find(line_list lines, const struct line *line)
{
	ARRAY_EACH (candidate, lines)
		if (digest_equal(candidate->key, line->key))
			return candidate;
	return NULL;
}
