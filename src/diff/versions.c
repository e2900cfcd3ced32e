#include "diff/versions.h"

#include "diff/differ.h"

/* `part` is what in the facet it tells of, or NULL. */
struct phrase {
	const char *words, *part;
	/* Whether it is the facet's whole value. */
	bool is_whole;
};

typedef ARRAY(struct phrase) phrases;

static void add_phrase(struct arena *arena, phrases *list, struct phrase phrase)
{
	ARRAY_EACH (known, *list)
		if (strcmp(known->words, phrase.words) == 0)
			return;
	ARRAY_PUSH(arena, *list, phrase);
}

/* Only the step from what the object is placed on counts, since that is all that the facet holds. */
static const char *phrase_motion(struct differ *differ, struct facet_pair pair)
{
	struct transform frames[VERSIONS], base = TRANSFORM_IDENTITY;
	struct digest bases[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++) {
		const struct view *view = differ->views[side];
		uint32_t node = view_node_of(view, pair.of[side]->items->holder),
		         on = view_placed_on(view, node);

		if (!words_relative_frame(&frames[side], differ->words[side], node))
			return NULL;
		if (on != NONE)
			bases[side] = view->nodes.items[on].label;
		if (on != NONE && side == OLD)
			geometry_placement(&base, differ->words[OLD]->geometry, view_placement(view, on));
		frames[side] = transform_compose(&base, &frames[side]);
	}

	struct told_motion motion = motion_between(frames, differ->tolerance);

	if (!digest_equal(bases[OLD], bases[NEW]) || (!motion.moved && !motion.rotated))
		return NULL;
	return differ_say(differ, NEW, speak_motion, &motion);
}

/* A size says nothing more where a dimension tells of the same change, and a point says less than either. */
static bool is_worth_a_phrase(const struct change *change, const struct detail *detail)
{
	if (detail->kind != FACET_SHAPE || detail->rank == DETAIL_DIMENSION)
		return true;
	ARRAY_EACH (other, change->details)
		if (other->rank == DETAIL_DIMENSION ||
		    (other->rank == DETAIL_SIZE && detail->rank == DETAIL_POINT))
			return detail->rank == DETAIL_PLAIN;
	return true;
}

static const char *without_name(const struct detail *detail)
{
	size_t name = strlen(detail->name);

	return strncmp(detail->sentence, detail->name, name) == 0 && detail->sentence[name] == ':'
	               ? detail->sentence + name + strlen(": ")
	               : detail->sentence;
}

static void phrase_details(struct differ *differ, struct facet_pair pair, uint32_t node,
                           phrases *lists[VERSIONS])
{
	struct arena *arena = differ->results;
	struct change change = { .nodes = { NONE, node } };

	details_of_facet(differ, &change, pair);
	ARRAY_EACH (detail, change.details) {
		if (!is_worth_a_phrase(&change, detail))
			continue;
		if (detail->sentence) {
			if (detail->rank == DETAIL_SIZE)
				add_phrase(arena, lists[OLD], (struct phrase){ detail->values[OLD].words });
			add_phrase(arena, lists[NEW], (struct phrase){ without_name(detail), detail->part });
			continue;
		}
		for (int side = OLD; side < VERSIONS; side++)
			if (detail->part)
				add_phrase(arena, lists[side],
				           (struct phrase){ arena_format(arena, "%s %s", detail->part,
				                                         detail_words(detail, side)),
				                            detail->part });
			else if (detail->values[side].words)
				add_phrase(arena, lists[side],
				           (struct phrase){ detail->values[side].words, .is_whole = true });
	}
}

static void phrase_pair(struct arena *arena, struct facet_version old, struct facet_version new,
                        phrases *lists[VERSIONS], double tolerance)
{
	struct differ *differ = differ_new(arena, arena, old.view, new.view, tolerance);
	struct facet_pair pair = { { old.facet, new.facet } };

	if (judge_facets(differ->judge, old.facet, new.facet) != LIKE_DIFFERENT)
		return;
	if (new.facet->form != FORM_PLACEMENT) {
		phrase_details(differ, pair, new.node, lists);
		return;
	}

	const char *motion = phrase_motion(differ, pair);

	if (motion)
		add_phrase(arena, lists[NEW], (struct phrase){ motion });
}

static const char *joined(struct arena *arena, phrases list)
{
	struct buffer text = { .arena = arena };
	bool has_whole = false;

	ARRAY_EACH (phrase, list)
		has_whole |= phrase->is_whole;
	/* A whole value has all its parts. */
	ARRAY_EACH (phrase, list) {
		if (has_whole && !phrase->is_whole)
			continue;
		buffer_add_string(&text, text.length ? ", " : "");
		buffer_add_string(&text, phrase->words);
	}
	return describe_cut_short(arena, buffer_text(&text));
}

/* Two versions that differ from the first in the same words are told by how they differ from each other. */
static void tell_apart(const char **out, struct arena *arena, const struct facet_version versions[VERSIONS],
                       double tolerance)
{
	phrases lists[VERSIONS] = { 0 };

	if (!versions[OLD].facet || !versions[NEW].facet || strcmp(out[OLD], out[NEW]) != 0)
		return;
	phrase_pair(arena, versions[OLD], versions[NEW], (phrases *[]){ &lists[OLD], &lists[NEW] },
	            tolerance);
	if (lists[NEW].count)
		out[NEW] = arena_format(arena, "%s; compared with the other side, %s", out[NEW],
		                        joined(arena, lists[NEW]));
}

static const struct phrase *find_part(phrases list, const char *part)
{
	ARRAY_EACH (phrase, list)
		if (part && phrase->part && strcmp(phrase->part, part) == 0)
			return phrase;
	return NULL;
}

/* Leaves each of three lists the parts that the last two have changed in different ways, if there are any. */
static void keep_contested(struct arena *arena, phrases lists[3])
{
	phrases kept[3] = { 0 };

	ARRAY_EACH (phrase, lists[1]) {
		const struct phrase *rival = find_part(lists[2], phrase->part),
		                    *base = find_part(lists[0], phrase->part);

		if (!rival || strcmp(rival->words, phrase->words) == 0)
			continue;
		if (base)
			ARRAY_PUSH(arena, kept[0], *base);
		ARRAY_PUSH(arena, kept[1], *phrase);
		ARRAY_PUSH(arena, kept[2], *rival);
	}
	if (kept[1].count)
		memcpy(lists, kept, sizeof kept);
}

/* Beside "Name none", a bare "none" would not say that the whole facet is gone. */
static bool is_told_by_parts(phrases list)
{
	ARRAY_EACH (phrase, list)
		if (phrase->is_whole)
			return false;
	return list.count > 0;
}

void describe_versions(const char **out, struct arena *arena, const struct facet_version *versions,
                       size_t count, bool only_contested, double tolerance)
{
	struct arena *scratch = arena_new(arena);
	phrases *lists = ARENA_ARRAY(scratch, phrases, count);
	size_t first = 0;

	while (first < count && !versions[first].facet)
		first++;
	for (size_t i = first + 1; i < count; i++)
		if (versions[i].facet)
			phrase_pair(scratch, versions[first], versions[i],
			            (phrases *[]){ &lists[first], &lists[i] }, tolerance);
	if (only_contested && count == 3)
		keep_contested(scratch, lists);
	for (size_t i = 0; i < count; i++)
		if (lists[i].count)
			out[i] = joined(scratch, lists[i]);
		else if (!versions[i].facet && is_told_by_parts(lists[0]))
			out[i] = "removed";
		else
			out[i] = describe_facet(scratch, versions[i].view, versions[i].facet);
	for (size_t i = first + 1; i + 1 < count; i++)
		tell_apart(out + i, scratch, versions + i, tolerance);
	for (size_t i = 0; i < count; i++)
		out[i] = arena_string(arena, text_of(out[i]));
	arena_free(scratch);
}
