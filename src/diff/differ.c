/* The making of a detail. */
#include "diff/differ.h"

#include "describe/lists.h"

/* In bytes. */
#define LONGEST_INSTANCE 160

static struct differ *differ_with(struct arena *arena, struct arena *results, struct judge *judge,
                                  const struct view *old, const struct view *new, double tolerance)
{
	struct differ *differ = ARENA_NEW(arena, struct differ);

	*differ = (struct differ){
		.results = results,
		.scratch = arena_new(arena),
		.views = { old, new },
		.judge = judge,
		.tolerance = tolerance,
		.told_by_digests = { .arena = arena },
		.by_digests = compare_by_digests(old->model, new->model),
	};
	for (int side = OLD; side < VERSIONS; side++) {
		differ->words[side] =
		        words_new(arena, differ->views[side], judge_geometry(differ->judge, side), tolerance);
		differ->words[side]->scratch = differ->scratch;
		differ->words[side]->brief = true;
	}
	return differ;
}

struct differ *differ_new(struct arena *arena, struct arena *results, const struct view *old,
                          const struct view *new, double tolerance)
{
	return differ_with(arena, results, judge_new(arena, old, new, tolerance), old, new, tolerance);
}

struct differ *differ_new_mute(struct arena *arena, struct judge *judge, const struct view *old,
                               const struct view *new, double tolerance)
{
	struct differ *differ = differ_with(arena, arena, judge, old, new, tolerance);

	differ->is_mute = true;
	return differ;
}

/* Valid until that side next speaks. */
static struct text say(struct words *words, differ_speaker *speak, const void *topic)
{
	words->out->length = 0;
	words->unit = NULL;
	speak(words, topic);
	return buffer_text(words->out);
}

const char *differ_say(struct differ *differ, int side, differ_speaker *speak, const void *topic)
{
	return arena_string(differ->results, say(differ->words[side], speak, topic));
}

/* NULL unless the words are one quoted string. */
static const char *unquoted(struct arena *arena, struct text words)
{
	if (words.length < 2 || words.start[0] != '"')
		return NULL;

	char *plain = ARENA_ARRAY(arena, char, words.length), *end = plain;
	size_t i = 1;

	for (; i < words.length - 1 && words.start[i] != '"'; i++) {
		i += words.start[i] == '\\';
		*end++ = words.start[i];
	}
	return i == words.length - 1 ? plain : NULL;
}

/* What stands before the unit, if that is only numbers. */
static const char *without_unit(struct arena *arena, const char *words, const char *unit)
{
	size_t length = strspn(words, "0123456789-.e(), x");

	if (length == 0 || strcmp(words + length, unit) != 0)
		return NULL;
	return arena_string(arena, (struct text){ words, length - (words[length - 1] == ' ') });
}

static struct detail_value keep_value(struct arena *arena, const struct words *words)
{
	struct text text = buffer_text(words->out);
	struct detail_value value = { arena_string(arena, text), unquoted(arena, text), NULL };

	if (!value.plain && words->unit &&
	    (value.plain = without_unit(arena, value.words, words->unit->symbol)))
		value.unit = arena_string(arena, text_of(words->unit->symbol));
	if (!value.plain)
		value.plain = value.words;
	return value;
}

struct detail_value differ_value(struct differ *differ, int side, differ_speaker *speak, const void *topic)
{
	say(differ->words[side], speak, topic);
	return keep_value(differ->results, differ->words[side]);
}

/* Ever fuller ways to say a value, for two that differ and read the same. */
static const struct wording {
	bool brief, qualified;
	int extra_places;
} wordings[] = {
	{ true, false, 0 },  { false, false, 0 }, { true, true, 0 },    { false, true, 0 },
	{ false, false, 3 }, { false, false, 6 }, { false, false, 15 },
};

static void use_wording(struct words *words, const struct wording *wording)
{
	words->brief = wording->brief;
	words->with_types = words->with_guids = wording->qualified;
	words->extra_places = wording->extra_places;
}

/* Returns whether the words differ. */
static bool say_both(struct differ *differ, differ_speaker *speak, const void *const topics[VERSIONS],
                     size_t attempt)
{
	struct text said[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++) {
		use_wording(differ->words[side], &wordings[attempt]);
		if (topics[side])
			said[side] = say(differ->words[side], speak, topics[side]);
		use_wording(differ->words[side], &wordings[0]);
	}
	return !text_equal(said[OLD], said[NEW]);
}

bool differ_set_values(struct differ *differ, struct detail *detail, differ_speaker *speak,
                       const void *const topics[VERSIONS])
{
	size_t attempt = 0;

	while (attempt < COUNT_OF(wordings) && !say_both(differ, speak, topics, attempt))
		attempt++;
	if (attempt == COUNT_OF(wordings))
		say_both(differ, speak, topics, 0);
	for (int side = OLD; side < VERSIONS; side++)
		detail->values[side] = topics[side] ? keep_value(differ->results, differ->words[side])
		                                    : (struct detail_value){ 0 };
	return attempt < COUNT_OF(wordings) && wordings[attempt].extra_places == 0;
}

static void speak_facet_name(struct words *words, const void *facet)
{
	words_facet_name(words, facet);
}

struct detail differ_detail(struct differ *differ, struct facet_pair pair)
{
	int side = pair.of[NEW] ? NEW : OLD;
	const struct facet *facet = pair.of[side];
	const struct model *model = differ->views[side]->model;
	bool is_style = facet->kind == FACET_ATTRIBUTE &&
	                (model_is(model, facet->items->holder, IfcPresentationStyle) ||
	                 model_is(model, facet->items->holder, IfcPresentationLayerAssignment));
	bool is_section =
	        facet->kind == FACET_ATTRIBUTE && model_is(model, facet->items->holder, IfcProfileDef);

	return (struct detail){ .kind = is_style     ? FACET_STYLE
		                        : is_section ? FACET_SHAPE
		                                     : facet->kind,
		                .key = facet->key,
		                .set = facet->group && facet->form != FORM_ATTACHED
		                               ? arena_string(differ->results, text_of(facet->group))
		                               : NULL,
		                .name = differ_say(differ, side, speak_facet_name, facet) };
}

/* Each part of a shape may say the same of its profile. */
static void add_unless_repeated(struct differ *differ, struct change *change, struct detail detail)
{
	for (size_t i = change->details.count;
	     i-- > 0 && strcmp(change->details.items[i].name, detail.name) == 0;)
		if (strcmp(detail_text(differ->scratch, &change->details.items[i]),
		           detail_text(differ->scratch, &detail)) == 0)
			return;
	ARRAY_PUSH(differ->results, change->details, detail);
}

void differ_add_remark(struct differ *differ, struct change *change, struct detail detail, const char *remark)
{
	detail.sentence = arena_format(differ->results, "%s: %s%s%s", detail.name,
	                               detail.part ? detail.part : "", detail.part ? " " : "", remark);
	add_unless_repeated(differ, change, detail);
}

bool detail_reads_the_same(const struct detail *detail)
{
	const char *old = detail->values[OLD].words, *new = detail->values[NEW].words;

	return old && new ? strcmp(old, new) == 0 : old == new;
}

/* "none -> empty" would leave a reader no wiser. */
static const char *word_emptiness(struct arena *arena, const struct detail *detail)
{
	int side = detail->values[NEW].words ? NEW : OLD;

	if (detail->kind == FACET_RELATION && !detail->part && detail->values[OLD].words && side == NEW &&
	    strcmp(detail->values[NEW].words, WORDS_EMPTY) == 0)
		return arena_format(arena, "led to %s, and now leads nowhere", detail->values[OLD].words);
	if (detail->values[!side].words || strcmp(detail->values[side].words, WORDS_EMPTY) != 0)
		return NULL;
	if (detail->kind == FACET_RELATION && !detail->part)
		return side == NEW ? "now leads nowhere" : "led nowhere, and is removed";
	return side == NEW ? "added, and empty" : "was empty, and is removed";
}

/* An instance with all that it holds may fill a screen, where its class would do. Text stays whole. */
static const char *abridged(struct arena *arena, const char *words)
{
	const char *rest = strlen(words) > LONGEST_INSTANCE && *words == 'I' ? strstr(words, " (") : NULL;

	return rest ? arena_format(arena, "%.*s (...)", (int)(rest - words), words) : words;
}

static const char *word_abridged(struct arena *arena, const struct detail *detail)
{
	const char *const whole[VERSIONS] = { detail_words(detail, OLD), detail_words(detail, NEW) };
	const char *old = abridged(arena, whole[OLD]), *new = abridged(arena, whole[NEW]);

	if (old == whole[OLD] && new == whole[NEW])
		return NULL;
	return strcmp(old, new) == 0 ? arena_format(arena, "%s differs in detail", new)
	                             : arena_format(arena, "%s -> %s", old, new);
}

void differ_add_values(struct differ *differ, struct change *change, struct detail detail)
{
	const char *words = detail.values[NEW].words;

	if (detail_reads_the_same(&detail))
		differ_add_remark(differ, change, detail,
		                  words ? arena_format(differ->scratch, "%s differs in detail", words)
		                        : "changed");
	else if ((words = word_emptiness(differ->scratch, &detail)) ||
	         (words = lists_difference(differ->scratch, detail.values[OLD].words,
	                                   detail.values[NEW].words)) ||
	         (words = word_abridged(differ->scratch, &detail)))
		differ_add_remark(differ, change, detail, words);
	else
		add_unless_repeated(differ, change, detail);
}

const char *detail_words(const struct detail *detail, enum version side)
{
	return detail->values[side].words ? detail->values[side].words : "none";
}

const char *detail_text(struct arena *arena, const struct detail *detail)
{
	struct buffer out = { .arena = arena };

	if (detail->sentence)
		return detail->sentence;
	buffer_add_string(&out, detail->name);
	buffer_add_string(&out, ": ");
	if (detail->part) {
		buffer_add_string(&out, detail->part);
		buffer_add_char(&out, ' ');
	}
	for (int side = OLD; side < VERSIONS; side++) {
		buffer_add_string(&out, side == NEW ? " -> " : "");
		buffer_add_string(&out, detail_words(detail, side));
	}
	return buffer_string(&out);
}
