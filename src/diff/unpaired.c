/* What was added and removed. */
#include "diff/copies.h"
#include "diff/gathering.h"

/* Of the loose instances of one class, so many are shown. */
#define MOST_SHOWN 3

struct unpaired {
	struct gathering *gathering;
	const bool *is_copy[VERSIONS]; /* NULL until needed */
	struct table loose_changes;    /* by side and class */
};

static bool is_copy(struct unpaired *unpaired, int side, uint32_t node)
{
	struct view *const *views = unpaired->gathering->match->views;

	if (!unpaired->is_copy[side])
		unpaired->is_copy[side] =
		        copies_find(unpaired->gathering->scratch, views[side], views[!side]);
	return unpaired->is_copy[side][node];
}

/* A material or style that comes or goes with its users shows in their changes. Owner history never shows. */
static bool shows_in_its_users(const struct model *model, const struct node *node)
{
	if (model_is(model, node->instance, IfcPerson) || model_is(model, node->instance, IfcOrganization))
		return false;
	ARRAY_EACH (copy, node->copies)
		if (model->uses[*copy] || model_subjects(model, *copy).count)
			return true;
	return false;
}

static void add_change(struct gathering *gathering, int side, uint32_t node)
{
	ARRAY_PUSH(gathering->arena, gathering->diff->changes,
	           change_begin(gathering->arena, gathering->match, side == OLD ? node : NONE,
	                        side == NEW ? node : NONE));
}

static void speak_instance(struct words *words, const void *id)
{
	words_instance(words, *(const step_id *)id, IFC_NO_ATTRIBUTE);
}

/* The heading has the class already. */
static const char *without_class(struct arena *arena, const char *words, const char *class)
{
	const char *opening = arena_format(arena, "%s (", class);
	struct text text = text_of(words);

	return text_starts_with(text, opening) && text_ends_with(text, ")")
	               ? arena_string(arena, text_between(words + strlen(opening), text_end(text) - 1))
	               : words;
}

static void add_loose(struct unpaired *unpaired, int side, uint32_t node)
{
	struct gathering *gathering = unpaired->gathering;
	const struct view *view = gathering->match->views[side];
	step_id id = view->nodes.items[node].instance;
	uint32_t next = (uint32_t)gathering->diff->changes.count;
	uint32_t index =
	        table_intern(&unpaired->loose_changes,
	                     table_key((uint64_t)model_class(view->model, id) * VERSIONS + side), next);

	if (index == next)
		add_change(gathering, side, node);

	struct change *change = &gathering->diff->changes.items[index];

	if (index != next) {
		change->count++;
		change->about.name = change->about.guid = NULL;
	}
	if (change->count > MOST_SHOWN)
		return;

	struct detail detail = { FACET_OTHER, .name = change->about.class };

	arena_clear(gathering->differ->scratch);
	detail.values[side] = differ_value(gathering->differ, side, speak_instance, &id);
	detail.sentence = without_class(gathering->arena, detail.values[side].words, detail.name);
	ARRAY_PUSH(gathering->arena, change->details, detail);
}

void gather_unpaired(struct gathering *gathering)
{
	struct unpaired unpaired = { gathering, .loose_changes = { .arena = gathering->scratch } };

	ARRAY_EACH (change, gathering->diff->changes)
		if (change->kind == NODE_LOOSE && change->status != CHANGE_UNCHANGED &&
		    is_copy(&unpaired, OLD, change->nodes[OLD]) &&
		    is_copy(&unpaired, NEW, change->nodes[NEW]) && gathering->differ->by_digests)
			change->status = CHANGE_UNCHANGED;
	for (int side = OLD; side < VERSIONS; side++) {
		const struct view *view = gathering->match->views[side];

		for (uint32_t i = 0; i < view->nodes.count; i++) {
			const struct node *node = &view->nodes.items[i];

			if (gathering->match->partners[side][i] != NONE)
				continue;
			if (node->kind == NODE_LOOSE && !is_copy(&unpaired, side, i))
				add_loose(&unpaired, side, i);
			else if (node->kind == NODE_OBJECT ||
			         (node->kind != NODE_LOOSE && !shows_in_its_users(view->model, node)))
				add_change(gathering, side, i);
		}
	}
}
