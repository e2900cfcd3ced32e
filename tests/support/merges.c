#include "support/merges.h"

#include "match/match.h"
#include "model/faults.h"

struct merge *merge_of(const char *base, const char *ours, const char *theirs)
{
	const struct model *models[SIDES] = { base ? model_of(base) : NULL, model_of(ours),
		                              model_of(theirs) };
	struct merge *merge;
	struct error error;

	if (merge_plan(&merge, test_arena(), models,
	               &(struct merge_options){ .tolerance = DEFAULT_TOLERANCE }, &error) < 0)
		fail_because("%s", error.message);
	return merge;
}

const char *text_of_merge(const struct merge *merge)
{
	struct text text;
	struct error error;

	if (merge_write(&text, test_arena(), merge, NULL, &error) < 0)
		fail_because("%s", error.message);
	return arena_string(test_arena(), text);
}

const char *settled_as(struct merge *merge, enum choice choice)
{
	ARRAY_EACH (conflict, merge->conflicts)
		conflict->choice = choice;
	const char *text = text_of_merge(merge);

	ARRAY_EACH (conflict, merge->conflicts)
		conflict->choice = CHOICE_OPEN;
	return text;
}

static struct merge *merge_with(const char *base, const char *ours, const char *theirs, size_t count)
{
	struct merge *merge = merge_of(base, ours, theirs);

	if (merge->conflicts.count != count)
		fail_because("%zu conflicts, not %zu%s", merge->conflicts.count, count,
		             merge->conflicts.count
		                     ? formatted("; the first is %s, %s", merge->conflicts.items->about.title,
		                                 merge->conflicts.items->facet)
		                     : "");
	return merge;
}

const char *clean_merge(const char *base, const char *ours, const char *theirs)
{
	const char *result = text_of_merge(merge_with(base, ours, theirs, 0));

	assert_same_objects(text_of_merge(merge_with(base, theirs, ours, 0)), result);
	return result;
}

const char *marked_half(const char *text, enum side side)
{
	struct buffer out = { .arena = test_arena() };
	enum side within = BASE;

	for (const char *line = text, *end; *line; line = end) {
		end = line + strcspn(line, "\n");
		end += *end != '\0';
		if (strncmp(line, "<<<<<<<", 7) == 0)
			within = OURS;
		else if (strncmp(line, "=======", 7) == 0)
			within = THEIRS;
		else if (strncmp(line, ">>>>>>>", 7) == 0)
			within = BASE;
		else if (within == BASE || within == side)
			buffer_add(&out, text_between(line, end));
	}
	return buffer_string(&out);
}

static void assert_sound(const char *text)
{
	const struct model *model = model_of(text);
	step_id *all = ARENA_ARRAY(test_arena(), step_id, model->file->count);

	for (step_id id = 0; id < model->file->count; id++)
		all[id] = id;
	fault_list faults = faults_of_identity(test_arena(), model);

	if (faults.count == 0)
		faults = faults_of_instances(test_arena(), model,
		                             (struct step_ids){ all, model->file->count });
	if (faults.count)
		fail_because("%s", fault_describe(test_arena(), model, faults.items));
}

struct merge *conflicting_merge(const char *base, const char *ours, const char *theirs, size_t count)
{
	struct merge *merge = merge_with(base, ours, theirs, count),
	             *swapped = merge_with(base, theirs, ours, count);
	const char *marked = text_of_merge(merge);

	assert_contains(marked, "\n<<<<<<< ours");
	for (enum side side = OURS; side < SIDES; side++) {
		const char *settled = settled_as(merge, side == OURS ? CHOICE_OURS : CHOICE_THEIRS);

		assert_sound(marked_half(marked, side));
		assert_same_objects(marked_half(marked, side), settled);
		assert_same_objects(settled_as(swapped, side == OURS ? CHOICE_THEIRS : CHOICE_OURS), settled);
	}
	return merge;
}

static void assert_same_facets(struct arena *scratch, struct view *const views[2], const uint32_t nodes[2])
{
	struct facets lists[] = { facets_of(scratch, views[0], nodes[0]),
		                  facets_of(scratch, views[1], nodes[1]) };
	const struct facet *facets[2], *any;
	step_id id = views[1]->nodes.items[nodes[1]].instance;

	while ((any = facets_next(facets, lists, 2)))
		if (!facet_equal(facets[0], facets[1]))
			fail_because("%s %s of %.*s is %s", facet_kind_name(any->kind), any->name,
			             TEXT_ARGS(step_source(views[1]->model->file, id)),
			             !facets[0]  ? "missing"
			             : facets[1] ? "different"
			                         : "extra");
}

void assert_same_objects(const char *actual, const char *expected)
{
	struct view *views[] = { view_of(actual), view_of(expected) };
	struct arena *scratch = arena_new(test_arena());
	struct table nodes[] = { { .arena = scratch }, { .arena = scratch } };

	for (int i = 0; i < 2; i++)
		for (uint32_t node = 0; node < views[i]->nodes.count; node++)
			table_set(&nodes[i], views[i]->nodes.items[node].label, node);
	for (int i = 0; i < 2; i++) {
		ARRAY_EACH (node, views[i]->nodes) {
			const uint32_t both[] = { table_get(&nodes[0], node->label),
				                  table_get(&nodes[1], node->label) };

			if (node->kind != NODE_LOOSE && both[!i] == NONE)
				fail_because("%.*s is %s",
				             TEXT_ARGS(step_source(views[i]->model->file, node->instance)),
				             i ? "missing" : "extra");
			if (node->kind != NODE_LOOSE && i == 0 &&
			    !digest_equal(node->summary, views[1]->nodes.items[both[1]].summary))
				assert_same_facets(scratch, views, both);
		}
	}
	arena_free(scratch);
}

size_t loose_count(const char *text)
{
	const struct view *view = view_of(text);
	size_t count = 0;

	ARRAY_EACH (node, view->nodes)
		count += node->kind == NODE_LOOSE ? node->copies.count : 0;
	return count;
}
