#include "cli/filtering.h"

#include "base/suggest.h"

struct diff_filter *filter_from_config(const struct cli *cli)
{
	struct diff_filter *filter = ARENA_NEW(cli->arena, struct diff_filter);
	config_values patterns = config_strings(cli->arena, cli->config, "ifc.ignore");

	ARRAY_EACH (pattern, patterns)
		ARRAY_PUSH(cli->arena, filter->ignored, *pattern);
	return filter;
}

struct unknown_names unknown_names_of(struct cli *cli, const struct diff_filter *filter)
{
	struct unknown_names unknown = { 0 };

	ARRAY_EACH (name, filter->classes)
		if (schema_find_class(text_of(*name)) == IFC_NO_CLASS)
			ARRAY_PUSH(cli->arena, unknown.classes, *name);
	ARRAY_EACH (name, filter->storeys)
		ARRAY_PUSH(cli->arena, unknown.storeys, *name);
	return unknown;
}

static bool has_class(const struct view *view, const char *name)
{
	ARRAY_EACH (node, view->nodes)
		if (text_is(text_of(model_class_name(view->model, node->instance)), name))
			return true;
	return false;
}

static void strike_off(filter_words *names, const char *name)
{
	size_t kept = 0;

	ARRAY_EACH (other, *names)
		if (!text_is(text_of(*other), name))
			names->items[kept++] = *other;
	names->count = kept;
}

static void look_up_storeys(struct unknown_names *unknown, struct cli *cli, const struct view *view)
{
	for (uint32_t node = 0; node < view->nodes.count && unknown->storeys.count; node++) {
		if (!node_has_class(view, node, IfcSpatialStructureElement) ||
		    view_storey(view, node) != node)
			continue;

		const char *name = describe_node(cli->arena, view, node).storey;

		strike_off(&unknown->storeys, name);
		strike_off(&unknown->seen_storeys, name);
		ARRAY_PUSH(cli->arena, unknown->seen_storeys, name);
	}
}

bool unknown_names_look_up(struct unknown_names *unknown, struct cli *cli, const struct diff *diff)
{
	unknown->has_seen_models = true;
	for (int side = OLD; side < VERSIONS; side++) {
		const struct view *view = diff->match->views[side];

		while (unknown->classes.count && has_class(view, *unknown->classes.items))
			strike_off(&unknown->classes, *unknown->classes.items);
		look_up_storeys(unknown, cli, view);
	}
	return !unknown->classes.count && !unknown->storeys.count;
}

static int refuse_class(struct cli *cli, const char *name)
{
	bool has_prefix = text_starts_with(text_of(name), "Ifc");
	struct suggestions near = { .given = has_prefix ? name : arena_format(cli->arena, "Ifc%s", name) };

	for (int i = IFC_NO_CLASS + 1; i < IFC_CLASS_COUNT; i++)
		suggest_consider(&near, cli->arena, schema_class_name(i));
	return error_set(cli->error, "there is no class '%s'%s", name,
	                 suggest_phrase(&near, cli->arena, "; classes have names such as IfcWall"));
}

static int refuse_storey(struct cli *cli, const char *name, filter_words seen)
{
	const size_t most = 12;
	struct suggestions near = { .given = name };
	struct buffer all = { .arena = cli->arena };

	for (size_t i = 0; i < seen.count; i++) {
		suggest_consider(&near, cli->arena, seen.items[i]);
		if (i < most)
			buffer_format(&all, "%s'%s'", i ? ", " : "; there are ", seen.items[i]);
	}
	buffer_add_string(&all, seen.count > most ? " and more" : "");
	return error_set(cli->error, "none of the models compared has a storey '%s'%s", name,
	                 suggest_phrase(&near, cli->arena, buffer_string(&all)));
}

int unknown_names_refuse(const struct unknown_names *unknown, struct cli *cli)
{
	if (unknown->classes.count)
		return refuse_class(cli, *unknown->classes.items);
	if (unknown->storeys.count && unknown->has_seen_models)
		return refuse_storey(cli, *unknown->storeys.items, unknown->seen_storeys);
	return 0;
}
