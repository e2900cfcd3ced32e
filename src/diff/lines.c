#include "diff/lines.h"

#include "describe/crowd.h"

/* Of the quantities that follow a shape, so many are given with their values. */
#define MOST_QUANTITIES 3
/* A shorter number at the end of a name is more likely a size than a serial number. */
#define LEAST_SERIAL_DIGITS 4
/* So many values, each of so many bytes, must repeat a type's name to be told in one line. */
#define FEWEST_ECHOES 3
#define LEAST_ECHO 4
/* Each line is tried against all others, so longer changes are not searched for renamed sets. */
#define MOST_REHOUSED 200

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
	bool has_one_value = !detail.sentence && (!detail.values[OLD].words || !detail.values[NEW].words);

	return (struct line){ detail, gist, has_one_value ? detail.values[NEW].words : NULL, exact,
		              gist ? digest_of_text(text_of(gist)) : exact };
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

/* An axis or a footprint that changes with the body says nothing new. */
static bool is_outline(const struct detail *body, const struct detail *detail)
{
	return body && detail->rank != DETAIL_PLAIN && strcmp(detail->name, body->name) != 0;
}

/* Revit works out each material's fraction from the body. */
static bool is_fraction(const struct detail *body, const struct detail *detail)
{
	return body && detail->kind == FACET_RELATION && detail->part &&
	       text_ends_with(text_of(detail->part), "Fraction");
}

static const char *between_quotes(struct arena *arena, const char *words)
{
	const char *first = words ? strchr(words, '"') : NULL, *last = words ? strrchr(words, '"') : NULL;

	return first < last ? arena_string(arena, text_between(first + 1, last)) : "";
}

/* Revit writes the type's name, or a part of it, into each occurrence half a dozen times. */
static bool echoes_type(const char *const names[VERSIONS], const struct detail *detail)
{
	if (detail->sentence || (detail->kind != FACET_ATTRIBUTE && detail->kind != FACET_PROPERTY))
		return false;
	for (int side = OLD; side < VERSIONS; side++) {
		const struct detail_value *value = &detail->values[side];

		if (!*names[side] || !value->words || *value->words != '"' ||
		    strlen(value->plain) < LEAST_ECHO ||
		    (!strstr(value->plain, names[side]) &&
		     !text_ends_with(text_of(names[side]), value->plain)))
			return false;
	}
	return true;
}

typedef ARRAY(const char *) name_list;

static void add_name(struct arena *arena, name_list *names, const char *name)
{
	ARRAY_EACH (known, *names)
		if (strcmp(*known, name) == 0)
			return;
	ARRAY_PUSH(arena, *names, name);
}

static void add_sentence(struct arena *arena, line_list *lines, struct detail detail, const char *sentence)
{
	ARRAY_PUSH(arena, *lines,
	           line_of(arena, (struct detail){ detail.kind, .name = detail.name, .sentence = sentence },
	                   NULL));
}

/* What in a change only follows from its new body or its new type. */
struct following {
	const struct detail *body, *last_of_shape, *type;
	const char *type_names[VERSIONS];
	name_list outlines, echoes;
	bool has_fractions;
};

static struct following following_of(struct arena *arena, const struct change *change)
{
	struct following found = { .type_names = { "", "" } };
	size_t echoes = 0;

	ARRAY_EACH (detail, change->details) {
		if (detail->kind == FACET_SHAPE)
			found.last_of_shape = detail;
		if (detail->rank == DETAIL_SIZE && strcmp(detail->name, "Body") == 0)
			found.body = detail;
		if (detail->kind == FACET_RELATION && strcmp(detail->name, "Type") == 0 && !detail->sentence)
			found.type = detail;
	}
	for (int side = OLD; side < VERSIONS && found.type; side++)
		found.type_names[side] = between_quotes(arena, found.type->values[side].words);
	ARRAY_EACH (detail, change->details) {
		if (is_outline(found.body, detail))
			add_name(arena, &found.outlines, detail->name);
		found.has_fractions |= is_fraction(found.body, detail);
		if (echoes_type(found.type_names, detail)) {
			add_name(arena, &found.echoes, detail_own_name(detail));
			echoes++;
		}
	}
	if (echoes < FEWEST_ECHOES)
		found.type = NULL;
	return found;
}

static bool only_follows(const struct change *change, const struct following *following,
                         const struct detail *detail)
{
	return (following->last_of_shape &&
	        (follows_shape(change, detail) || is_new_origin(change, detail))) ||
	       is_outline(following->body, detail) || is_fraction(following->body, detail) ||
	       (following->type && (detail == following->type || echoes_type(following->type_names, detail)));
}

static bool is_only_on(const struct detail *detail, int side)
{
	return detail->set && !detail->sentence && !detail->part && detail->values[side].words &&
	       !detail->values[!side].words;
}

/* The line that has the same property and value in another set of the new version, or NULL. */
static struct line *find_rehoused(line_list lines, const struct detail *gone)
{
	ARRAY_EACH (line, lines)
		if (is_only_on(&line->detail, NEW) &&
		    strcmp(detail_own_name(&line->detail), detail_own_name(gone)) == 0 &&
		    strcmp(line->detail.values[NEW].words, gone->values[OLD].words) == 0)
			return line;
	return NULL;
}

/* A set with a new name would otherwise lose all its properties, and gain them again. */
static line_list with_sets_renamed(struct arena *arena, line_list lines)
{
	struct crowd moves = crowd_new(arena);
	line_list kept = { 0 };

	ARRAY_EACH (line, lines) {
		struct line *now = is_only_on(&line->detail, OLD) && lines.count <= MOST_REHOUSED
		                           ? find_rehoused(lines, &line->detail)
		                           : NULL;

		if (!now)
			continue;
		crowd_count(&moves, arena_format(arena, "from %s to %s", line->detail.set, now->detail.set));
		line->detail = now->detail = (struct detail){ 0 };
	}
	if (moves.total == 0)
		return lines;
	ARRAY_EACH (line, lines)
		if (line->detail.name)
			ARRAY_PUSH(arena, kept, *line);
	ARRAY_EACH (move, moves.rows)
		add_sentence(arena, &kept, (struct detail){ FACET_PROPERTY, .name = "Properties" },
		             arena_format(arena, "%zu %s unchanged %s", move->count,
		                          move->count == 1 ? "property goes" : "properties go", move->name));
	return kept;
}

line_list lines_of(struct arena *arena, const struct change *change)
{
	struct following following = following_of(arena, change);
	name_list outlines = following.outlines, echoes = following.echoes;
	line_list lines = { 0 };

	if (following.type) {
		ARRAY_PUSH(arena, lines, line_of(arena, *following.type, NULL));
		add_sentence(arena, &lines, *following.type,
		             arena_format(arena, "the type's name follows in %s",
		                          crowd_listed(arena, echoes.items, echoes.count)));
	}
	ARRAY_EACH (detail, change->details) {
		if (!only_follows(change, &following, detail))
			ARRAY_PUSH(arena, lines, line_of(arena, *detail, gist_of(arena, *detail)));
		if (detail != following.last_of_shape)
			continue;
		if (outlines.count)
			add_sentence(arena, &lines, *detail,
			             arena_format(arena, "%s follow%s",
			                          crowd_listed(arena, outlines.items, outlines.count),
			                          outlines.count == 1 ? "s" : ""));
		if (following.has_fractions)
			add_sentence(arena, &lines, *detail, "the fractions of its materials follow");
		add_quantities(arena, &lines, change);
	}
	return with_sets_renamed(arena, lines);
}

const struct line *lines_find(line_list lines, const struct line *line)
{
	ARRAY_EACH (candidate, lines)
		if (digest_equal(candidate->key, line->key))
			return candidate;
	return NULL;
}

void lines_generalise(struct arena *arena, struct line *line)
{
	line->gist = arena_format(arena, "%s: a change for each", line->detail.name);
	line->example = arena_format(arena, "%s -> %s", detail_words(&line->detail, OLD),
	                             detail_words(&line->detail, NEW));
	line->key = digest_of_text(text_of(line->gist));
}

const char *lines_sum_up(struct arena *arena, const struct line *first)
{
	return first->example ? arena_format(arena, "%s, such as %s", first->gist, first->example)
	                      : first->gist;
}
