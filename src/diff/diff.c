/* Gathers the change set. */
#include "diff/gathering.h"

#include "convert/lift.h"
#include "match/definitions.h"

/* Each task has its own judge, whose memory and bounds must not depend on the number of threads. */
#define LEAST_PER_TASK 8
#define MOST_TASKS 64
#define MOST_LEFT_OVER 64

static const char *host_of(struct arena *arena, const struct view *view, uint32_t node)
{
	uint32_t host = view_parent(view, node);

	if (host != NONE && model_is(view->model, view->nodes.items[host].instance, IfcOpeningElement))
		host = view_parent(view, host);
	if (host == NONE || host == view_storey(view, host) || view_storey(view, node) == node)
		return NULL;
	return describe_title(arena, view, host);
}

struct change change_begin(struct arena *arena, const struct match *match, uint32_t old, uint32_t new)
{
	int side = new == NONE ? OLD : NEW;
	const struct view *view = match->views[side];
	struct change change = { .nodes = { old, new }, .count = 1 };

	change.status = old == NONE ? CHANGE_ADDED : new == NONE ? CHANGE_REMOVED : CHANGE_UNCHANGED;
	change.kind = view->nodes.items[change.nodes[side]].kind;
	change.about = describe_node(arena, view, change.nodes[side]);
	if (change.status != CHANGE_UNCHANGED) {
		change.host = host_of(arena, view, change.nodes[side]);
		return change;
	}

	struct text old_guid =
	        model_guid(match->views[OLD]->model, match->views[OLD]->nodes.items[old].instance);

	change.old_guid = old_guid.length ? arena_string(arena, old_guid) : NULL;
	change.rung = match->rungs[old];
	return change;
}

struct change *change_for(struct gathering *gathering, uint32_t node)
{
	struct diff *diff = gathering->diff;

	if (gathering->change_of[node] == NONE) {
		gathering->change_of[node] = (uint32_t)diff->changes.count;
		ARRAY_PUSH(gathering->arena, diff->changes,
		           change_begin(gathering->arena, gathering->match,
		                        gathering->match->partners[NEW][node], node));
	}
	return &diff->changes.items[gathering->change_of[node]];
}

static bool needs_a_look(const struct gathering *gathering, const uint32_t nodes[VERSIONS])
{
	const struct node *old = &gathering->match->views[OLD]->nodes.items[nodes[OLD]];
	const struct node *new = &gathering->match->views[NEW]->nodes.items[nodes[NEW]];

	if (new->kind == NODE_DEFINITION)
		return false;
	return !differ_is_settled(gathering->differ, nodes) ||
	       (new->kind == NODE_OBJECT && !digest_equal(old->key, new->key));
}

static size_t task_count(const struct gathering *gathering)
{
	size_t count = (gathering->compared + LEAST_PER_TASK - 1) / LEAST_PER_TASK;

	return count < MOST_TASKS ? count : MOST_TASKS;
}

/* The first of the representation maps that a type has or a product shows; or else the instance itself. */
static step_id shared_shape_of(const struct model *model, step_id id)
{
	struct step_ids maps = model_refs(model, id, Attr_RepresentationMaps);
	struct step_ids shown =
	        model_refs(model, model_ref(model, id, Attr_Representation), Attr_Representations);
	step_id first = NONE;

	ARRAY_EACH (map, maps)
		first = *map < first ? *map : first;
	ARRAY_EACH (representation, shown) {
		step_id map =
		        model_ref(model, model_ref(model, *representation, Attr_Items), Attr_MappingSource);

		first = map < first ? map : first;
	}
	return first == NONE ? id : first;
}

/* A judge compares a shared shape only once, so a type and its occurrences go to the same task. */
static void order_by_shape(struct gathering *gathering)
{
	const struct view *view = gathering->match->views[NEW];

	gathering->order = ARENA_ARRAY(gathering->scratch, uint64_t, gathering->compared);
	for (size_t i = 0; i < gathering->compared; i++) {
		step_id instance = view->nodes.items[gathering->diff->changes.items[i].nodes[NEW]].instance;

		gathering->order[i] = (uint64_t)shared_shape_of(view->model, instance) << 32 | i;
	}
	array_sort(gathering->order, gathering->compared, sizeof *gathering->order, array_by_uint64);
}

static void compare_one(const struct gathering *gathering, struct differ *differ, uint32_t index)
{
	struct change *change = &gathering->diff->changes.items[index];
	struct placing *placing = ARENA_NEW(differ->results, struct placing);

	*change = change_begin(differ->results, gathering->match, change->nodes[OLD], change->nodes[NEW]);
	differ_compare(differ, gathering->match, change, placing);
	gathering->placings[change->nodes[NEW]] = placing;
}

/* Where a task begins in `order`. It leaves the task before it the rest of a shape's users, if those are few.
 */
static size_t start_of_task(const struct gathering *gathering, size_t task)
{
	size_t even = gathering->compared * task / task_count(gathering), start = even;

	while (start > 0 && start < gathering->compared && start < even + MOST_LEFT_OVER &&
	       gathering->order[start] >> 32 == gathering->order[start - 1] >> 32)
		start++;
	return start;
}

static void compare_some(void *context, size_t task, unsigned worker)
{
	const struct gathering *gathering = context;
	struct view *const *views = gathering->match->views;
	struct arena *results = arena_new(gathering->arena), *own = arena_new(gathering->scratch);
	struct differ *differ = differ_new(own, results, views[OLD], views[NEW], gathering->diff->tolerance);
	size_t end = start_of_task(gathering, task + 1);

	(void)worker;
	for (size_t i = start_of_task(gathering, task); i < end; i++)
		compare_one(gathering, differ, (uint32_t)gathering->order[i]);
	arena_free(own);
}

/* Makes the arrays by node as long as the new view is now. They had room for `had` nodes. */
static void make_room(struct gathering *gathering, size_t had)
{
	size_t count = gathering->match->views[NEW]->nodes.count;
	uint32_t *change_of = ARENA_ARRAY(gathering->scratch, uint32_t, count);
	struct placing **placings = ARENA_ARRAY(gathering->scratch, struct placing *, count);

	for (size_t node = 0; node < count; node++) {
		change_of[node] = node < had ? gathering->change_of[node] : NONE;
		placings[node] = node < had ? gathering->placings[node] : NULL;
	}
	gathering->change_of = change_of;
	gathering->placings = placings;
}

/* Gives a change, as yet only with its nodes, to each pair that needs a look. */
static void list_pairs(struct gathering *gathering)
{
	struct diff *diff = gathering->diff;

	make_room(gathering, 0);
	for (uint32_t node = 0; node < gathering->match->views[NEW]->nodes.count; node++) {
		struct change change = { .nodes = { gathering->match->partners[NEW][node], node } };

		if (change.nodes[OLD] == NONE || !needs_a_look(gathering, change.nodes))
			continue;
		gathering->change_of[node] = (uint32_t)diff->changes.count;
		ARRAY_PUSH(gathering->arena, diff->changes, change);
	}
	gathering->compared = diff->changes.count;
}

static void drop_unchanged_and_count(struct diff *diff)
{
	const struct view *view = diff->match->views[NEW];
	size_t kept = 0, unchanged = 0;

	for (size_t node = 0; node < view->nodes.count; node++)
		unchanged += view->nodes.items[node].kind == NODE_OBJECT;
	ARRAY_EACH (change, diff->changes) {
		if (change->status == CHANGE_UNCHANGED)
			continue;
		unchanged -= change->kind == NODE_OBJECT && change->nodes[NEW] != NONE;
		diff->counts[change->status]++;
		diff->changes.items[kept++] = *change;
	}
	diff->changes.count = kept;
	diff->counts[CHANGE_UNCHANGED] = unchanged;
}

static struct gathering gathering_begin(struct arena *arena, const struct match *match, double tolerance)
{
	struct gathering gathering = { arena, arena_new(arena), ARENA_NEW(arena, struct diff), match };

	*gathering.diff = (struct diff){ .match = match, .tolerance = tolerance };
	gathering.user_finder =
	        (struct user_finder){ arena, gathering.scratch, match->views[NEW],
		                      referrers_new(gathering.scratch, match->views[NEW]->model) };
	return gathering;
}

/* The phases after the pairs have been compared, up to where each change has its status. */
static void gather_statuses(struct gathering *gathering)
{
	gather_definitions(gathering);
	gather_motions(gathering);
	gather_unpaired(gathering);
	gather_own_layers(gathering);
	gather_incidental(gathering);
	drop_unchanged_and_count(gathering->diff);
}

static void compare_pairs(struct gathering *gathering)
{
	struct view *const *views = gathering->match->views;

	/* This one compares nothing here, so it outlasts new labels. */
	gathering->differ = differ_new(gathering->scratch, gathering->arena, views[OLD], views[NEW],
	                               gathering->diff->tolerance);
	list_pairs(gathering);
	order_by_shape(gathering);
	runtime_parallel(views[NEW]->model->runtime, "Comparing", task_count(gathering), compare_some,
	                 gathering);
}

static struct diff *gathering_finish(struct gathering *gathering)
{
	gather_statuses(gathering);
	ARRAY_EACH (change, gathering->diff->changes)
		if (change->status == CHANGE_MODIFIED)
			change->users =
			        users_find(&gathering->user_finder, change->nodes[NEW], change->definitions);
	gather_groups(gathering);
	arena_free(gathering->scratch);
	return gathering->diff;
}

struct diff *diff_match(struct arena *arena, const struct match *match, double tolerance)
{
	struct gathering gathering = gathering_begin(arena, match, tolerance);

	compare_pairs(&gathering);
	return gathering_finish(&gathering);
}

void diff_count(size_t counts[CHANGE_STATUSES], struct arena *arena, const struct match *match,
                struct judge *judge, double tolerance)
{
	struct arena *own = arena_new(arena);
	struct gathering gathering = gathering_begin(own, match, tolerance);

	gathering.only_counts = true;
	gathering.differ = differ_new_mute(own, judge, match->views[OLD], match->views[NEW], tolerance);
	list_pairs(&gathering);
	for (uint32_t i = 0; i < gathering.compared; i++)
		compare_one(&gathering, gathering.differ, i);
	gather_statuses(&gathering);
	memcpy(counts, gathering.diff->counts, sizeof gathering.diff->counts);
	arena_free(own);
}

struct diff *diff_models(struct arena *arena, const struct model *old, const struct model *new,
                         double tolerance)
{
	const struct model *models[] = { old ? old : model_empty(arena, new),
		                         new ? new : model_empty(arena, old) };
	struct view *views[VERSIONS];

	lift_for_comparison(models, arena);
	views_new(views, arena, models, VERSIONS);

	struct match *match =
	        match_views(arena, views[OLD], views[NEW], &(struct match_options){ .tolerance = tolerance });
	struct gathering gathering = gathering_begin(arena, match, tolerance);
	size_t node_count = views[NEW]->nodes.count;

	match_share_labels(match);
	compare_pairs(&gathering);
	if (match_definitions(arena, &match, 1).list.count)
		make_room(&gathering, node_count);
	return gathering_finish(&gathering);
}

struct change diff_nodes(struct arena *arena, const struct match *match, uint32_t old, uint32_t new,
                         double tolerance)
{
	struct change change = change_begin(arena, match, old, new);

	if (change.status != CHANGE_UNCHANGED)
		return change;

	struct arena *own = arena_new(arena);
	struct differ *differ = differ_new(own, arena, match->views[OLD], match->views[NEW], tolerance);
	struct placing placing = { 0 };

	differ_compare(differ, match, &change, &placing);
	if (change.kind == NODE_OBJECT)
		placing_tell(&placing, differ, motions_new(own, differ->judge, match->partners[NEW]), new);
	if (placing_moves(&placing))
		differ_add_motion(differ, &change, &placing);
	arena_free(own);
	return change;
}

bool diff_has_changes(const struct diff *diff)
{
	return diff->counts[CHANGE_ADDED] || diff->counts[CHANGE_REMOVED] || diff->counts[CHANGE_MODIFIED];
}

const char *change_status_name(enum change_status status)
{
	static const char *const names[CHANGE_STATUSES] = { "added", "removed", "modified", "equivalent",
		                                            "unchanged" };

	return names[status];
}
