#include "diff/versions.h"

#include "diff/differ.h"

typedef ARRAY(const char *) phrases;

static void add_phrase(struct arena *arena, phrases *list, const char *phrase)
{
	ARRAY_EACH (known, *list)
		if (strcmp(*known, phrase) == 0)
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

/* A size says nothing more where a dimension tells of the same change. */
static bool has_dimension(const struct change *change)
{
	ARRAY_EACH (detail, change->details)
		if (detail->kind == FACET_SHAPE && detail->part && !detail->sentence)
			return true;
	return false;
}

static void phrase_details(struct differ *differ, struct facet_pair pair, uint32_t node,
                           phrases *lists[VERSIONS])
{
	struct arena *arena = differ->results;
	struct change change = { .nodes = { NONE, node } };

	details_of_facet(differ, &change, pair);

	bool skips_size = has_dimension(&change);

	ARRAY_EACH (detail, change.details) {
		if (detail_reads_the_same(detail) && detail->sentence) {
			size_t name = strlen(detail->name);
			bool is_named = strncmp(detail->sentence, detail->name, name) == 0 &&
			                detail->sentence[name] == ':';

			add_phrase(arena, lists[NEW],
			           detail->sentence + (is_named ? name + strlen(": ") : 0));
			continue;
		}
		for (int side = OLD; side < VERSIONS && !(skips_size && detail->sentence); side++) {
			const char *words = detail->values[side].words;

			if (detail->part)
				add_phrase(arena, lists[side],
				           arena_format(arena, "%s %s", detail->part,
				                        detail_words(detail, side)));
			else if (words)
				add_phrase(arena, lists[side], words);
		}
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
		add_phrase(arena, lists[NEW], motion);
}

void describe_versions(const char **out, struct arena *arena, const struct facet_version *versions,
                       size_t count, double tolerance)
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
	for (size_t i = 0; i < count; i++) {
		struct buffer joined = { .arena = scratch };

		ARRAY_EACH (phrase, lists[i]) {
			buffer_add_string(&joined, joined.length ? ", " : "");
			buffer_add_string(&joined, *phrase);
		}
		out[i] = joined.length ? describe_cut_short(arena, buffer_text(&joined))
		                       : describe_facet(arena, versions[i].view, versions[i].facet);
	}
	arena_free(scratch);
}
