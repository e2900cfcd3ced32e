/* Gathers the change set. */
#include "diff/gathering.h"

/* Each task has its own judge, whose memory and bounds must not depend on the number of threads. */
#define LEAST_PER_TASK 32
#define MOST_TASKS 64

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

static bool needs_a_look(const struct gathering *gathering, const uint32_t nodes[VERSIONS])
{
	const struct node *old = &gathering->match->views[OLD]->nodes.items[nodes[OLD]];
	const struct node *new = &gathering->match->views[NEW]->nodes.items[nodes[NEW]];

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

static void compare_some(void *context, size_t task, unsigned worker)
{
	const struct gathering *gathering = context;
	const struct match *match = gathering->match;
	struct arena *results = arena_new(gathering->arena), *own = arena_new(gathering->scratch);
	struct differ *differ =
	        differ_new(own, results, match->views[OLD], match->views[NEW], gathering->diff->tolerance);
	size_t tasks = task_count(gathering);

	(void)worker;
	for (size_t i = gathering->compared * task / tasks; i < gathering->compared * (task + 1) / tasks;
	     i++) {
		uint32_t which = (uint32_t)gathering->order[i];
		struct change *change = &gathering->diff->changes.items[which];

		*change = change_begin(results, match, change->nodes[OLD], change->nodes[NEW]);
		differ_compare(differ, match, change, &gathering->placings[which]);
	}
	arena_free(own);
}

static void gather_pairs(struct gathering *gathering)
{
	const struct view *view = gathering->match->views[NEW];
	struct diff *diff = gathering->diff;

	gathering->change_of = ARENA_ARRAY(gathering->scratch, uint32_t, view->nodes.count);
	for (uint32_t node = 0; node < view->nodes.count; node++) {
		struct change change = { .nodes = { gathering->match->partners[NEW][node], node } };

		gathering->change_of[node] = NONE;
		if (change.nodes[OLD] == NONE || !needs_a_look(gathering, change.nodes))
			continue;
		gathering->change_of[node] = (uint32_t)diff->changes.count;
		ARRAY_PUSH(gathering->arena, diff->changes, change);
	}
	gathering->compared = diff->changes.count;
	gathering->placings = ARENA_ARRAY(gathering->scratch, struct placing, gathering->compared);
	order_by_shape(gathering);
	runtime_parallel(view->model->runtime, "Comparing", task_count(gathering), compare_some, gathering);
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

struct diff *diff_match(struct arena *arena, const struct match *match, double tolerance)
{
	struct diff *diff = ARENA_NEW(arena, struct diff);
	struct gathering gathering = {
		.arena = arena, .scratch = arena_new(arena), .diff = diff, .match = match
	};

	*diff = (struct diff){ .match = match, .tolerance = tolerance };
	gathering.differ =
	        differ_new(gathering.scratch, arena, match->views[OLD], match->views[NEW], tolerance);
	gather_pairs(&gathering);
	gather_motions(&gathering);
	gather_unpaired(&gathering);
	gather_own_layers(&gathering);
	gather_incidental(&gathering);
	drop_unchanged_and_count(diff);
	gather_users(&gathering);
	gather_groups(&gathering);
	arena_free(gathering.scratch);
	return diff;
}

struct diff *diff_models(struct arena *arena, const struct model *old, const struct model *new,
                         double tolerance)
{
	const struct model *models[] = { old ? old : model_empty(arena, new),
		                         new ? new : model_empty(arena, old) };
	struct view *views[VERSIONS];

	views_new(views, arena, models, VERSIONS);

	struct match *match =
	        match_views(arena, views[OLD], views[NEW], &(struct match_options){ .tolerance = tolerance });

	match_share_labels(match);
	return diff_match(arena, match, tolerance);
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
