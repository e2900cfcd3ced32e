/* A change set for programs. Its fields are kept for ever; docs/diff.md lists them. */
#include "report/changes.h"
#include "report/totals.h"

static void add_optional(struct json *json, const char *key, const char *value)
{
	if (value)
		json_string(json, key, value);
}

static void add_detail(struct json *json, struct arena *scratch, const struct detail *detail)
{
	const char *old_unit = detail->values[OLD].unit, *new_unit = detail->values[NEW].unit;
	const char *unit = detail->values[NEW].words ? new_unit : old_unit;

	json_begin_object(json, NULL);
	json_string(json, "facet", facet_kind_name(detail->kind));
	json_string(json, "name", detail->name);
	add_optional(json, "part", detail->part);
	json_string(json, "old", detail->values[OLD].plain);
	json_string(json, "new", detail->values[NEW].plain);
	add_optional(json, "unit", unit);
	if (detail->values[OLD].words && strcmp(old_unit ? old_unit : "", unit ? unit : "") != 0)
		json_string(json, "old_unit", old_unit);
	json_string(json, "text", detail_text(scratch, detail));
	json_end_object(json);
}

static void add_users(struct json *json, struct arena *scratch, const struct view *view, node_list users)
{
	json_unsigned(json, "users", users.count);
	if (!view)
		return;
	json_begin_array(json, "user_guids");
	ARRAY_EACH (user, users)
		json_string(
		        json, NULL,
		        arena_string(scratch, model_guid(view->model, view->nodes.items[*user].instance)));
	json_end_array(json);
}

/* Without the new `view`, its users are only counted. */
static void add_change(struct json *json, struct arena *scratch, const char *key, const struct change *change,
                       const struct view *view)
{
	json_begin_object(json, key);
	json_string(json, "status", change_status_name(change->status));
	json_string(json, "class", change->about.class);
	json_string(json, "guid", change->about.guid);
	json_string(json, "old_guid",
	            change->status == CHANGE_REMOVED ? change->about.guid : change->old_guid);
	json_string(json, "name", change->about.name);
	json_string(json, "matched_by", change->rung == RUNG_NONE ? NULL : rung_name(change->rung));
	json_string(json, "storey", change->about.storey);
	if (change->count > 1)
		json_unsigned(json, "count", change->count);
	if (change->followers)
		json_unsigned(json, "followers", change->followers);
	if (change->users.count)
		add_users(json, scratch, view, change->users);
	json_begin_array(json, "details");
	ARRAY_EACH (detail, change->details)
		add_detail(json, scratch, detail);
	json_end_array(json);
	json_end_object(json);
}

void change_write_json(struct json *json, const char *key, const struct change *change)
{
	struct arena *scratch = arena_new(json->out->arena);

	add_change(json, scratch, key, change, NULL);
	arena_free(scratch);
}

static void add_left_out(struct json *json, const struct diff *diff)
{
	json_begin_object(json, "left_out");
	for (enum change_status status = 0; status < CHANGE_UNCHANGED; status++)
		json_unsigned(json, change_status_name(status), diff->left_out.changes[status]);
	json_unsigned(json, "details", diff->left_out.details);
	json_end_object(json);
}

void changes_write_json(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	struct arena *scratch = arena_new(out->arena);
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	json_unsigned(&json, "format", JSON_FORMAT);
	json_string(&json, "path", options->path);
	add_optional(&json, "old_path", options->old_path);
	json_begin_object(&json, "summary");
	for (enum change_status status = 0; status < CHANGE_STATUSES; status++)
		json_unsigned(&json, change_status_name(status), diff->counts[status]);
	json_end_object(&json);
	if (diff->filter)
		add_left_out(&json, diff);
	json_begin_array(&json, "changes");
	ARRAY_EACH (change, diff->changes) {
		add_change(&json, scratch, NULL, change, diff->match->views[NEW]);
		arena_clear(scratch);
	}
	json_end_array(&json);
	json_begin_array(&json, "incidental");
	ARRAY_EACH (change, diff->incidental)
		add_change(&json, scratch, NULL, change, diff->match->views[NEW]);
	json_end_array(&json);
	if (options->totals)
		totals_write_json(&json, diff);
	json_end_object(&json);
	arena_free(scratch);
}
