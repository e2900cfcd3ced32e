/* The headings of the changes, and their order: the project, the storeys from the bottom up, the rest. */
#include "diff/gathering.h"

#include "describe/crowd.h"

enum group_rank {
	GROUP_PROJECT,
	GROUP_SITE,
	GROUP_STOREY,
	GROUP_OTHER,
	GROUP_PLACELESS,
	GROUP_TYPES,
	GROUP_RESOURCES,
	GROUP_LOOSE
};

struct group {
	enum group_rank rank;
	double elevation; /* in metres */
	const char *name;
};

struct entry {
	struct group group;
	const struct change *change;
};

/* A heading such as "1" or "IfcBuilding" would not look like one. */
static const char *heading_of(struct arena *arena, const struct model *model, step_id id)
{
	const char *name = words_name_of(arena, model, id), *class = model_class_name(model, id);

	if (!name || !*name)
		return arena_format(arena, "Unnamed %s", crowd_noun(arena, class));
	if (!name[strspn(name, "0123456789+-., ")] && model_is(model, id, IfcBuildingStorey))
		return arena_format(arena, "Storey %s", name);
	return name;
}

/* What was removed stands under its storey as that is now. */
static struct group storey_group(struct gathering *gathering, int side, uint32_t storey)
{
	if (side == OLD && gathering->match->partners[OLD][storey] != NONE) {
		storey = gathering->match->partners[OLD][storey];
		side = NEW;
	}

	const struct view *view = gathering->match->views[side];
	step_id id = view->nodes.items[storey].instance;
	double elevation = model_number(gathering->scratch, view->model, id, Attr_Elevation, 0);

	return (struct group){ model_is(view->model, id, IfcBuildingStorey) ? GROUP_STOREY : GROUP_SITE,
		               isfinite(elevation) ? elevation * view->model->units.length : 0,
		               heading_of(gathering->arena, view->model, id) };
}

static struct group plain_group(const struct model *model, const struct node *node)
{
	if (node->kind == NODE_LOOSE)
		return (struct group){ GROUP_LOOSE, 0, "Other instances, which no object uses" };
	if (node->instance == model->project || model_is(model, node->instance, IfcRepresentationContext))
		return (struct group){ GROUP_PROJECT, 0, "Project" };
	if (node->kind != NODE_OBJECT)
		return (struct group){ GROUP_RESOURCES, 0, "Materials, styles and other resources" };
	if (model_is(model, node->instance, IfcTypeObject))
		return (struct group){ GROUP_TYPES, 0, "Types" };
	if (!model_is(model, node->instance, IfcProduct))
		return (struct group){ GROUP_PLACELESS, 0, "Groups, tasks, costs and the like" };
	return (struct group){ GROUP_OTHER, 0, "Not in a storey" };
}

static int order_strings(const char *a, const char *b)
{
	return strcmp(a ? a : "", b ? b : "");
}

static int order_changes(const struct change *a, const struct change *b)
{
	int order = ORDER(a->status, b->status);

	if (!order)
		order = order_strings(a->about.class, b->about.class);
	if (!order)
		order = order_strings(a->about.name, b->about.name);
	if (!order)
		order = order_strings(a->about.guid, b->about.guid);
	return order ? order : ORDER(a, b);
}

static int by_group(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;
	int order = ORDER(a->group.rank, b->group.rank);

	if (!order)
		order = ORDER(a->group.elevation, b->group.elevation);
	if (!order)
		order = strcmp(a->group.name, b->group.name);
	return order ? order : order_changes(a->change, b->change);
}

void gather_groups(struct gathering *gathering)
{
	struct diff *diff = gathering->diff;
	size_t count = diff->changes.count;
	struct change *unsorted = ARENA_ARRAY(gathering->scratch, struct change, count);
	struct entry *entries = ARENA_ARRAY(gathering->scratch, struct entry, count);
	struct table first_in_storey = { .arena = gathering->scratch };

	for (uint32_t i = 0; i < count; i++) {
		const struct change *change = &diff->changes.items[i];
		int side = change_side(change);
		const struct view *view = gathering->match->views[side];
		uint32_t storey = view_storey(view, change->nodes[side]);
		uint32_t first =
		        table_intern(&first_in_storey, table_key((uint64_t)storey * VERSIONS + side), i);

		unsorted[i] = *change;
		entries[i].change = &unsorted[i];
		if (storey == NONE)
			entries[i].group = plain_group(view->model, &view->nodes.items[change->nodes[side]]);
		else
			entries[i].group =
			        first == i ? storey_group(gathering, side, storey) : entries[first].group;
	}
	array_sort(entries, count, sizeof *entries, by_group);
	for (size_t i = 0; i < count; i++) {
		diff->changes.items[i] = *entries[i].change;
		diff->changes.items[i].group = entries[i].group.name;
		diff->changes.items[i].is_in_building =
		        entries[i].group.rank == GROUP_SITE || entries[i].group.rank == GROUP_STOREY;
	}
}
