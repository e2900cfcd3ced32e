/* One diff or merge as the JSON that the page reads. page/report.d.ts gives its fields. */
#include "match/similarity.h"
#include "report/html/page.h"
#include "report/json.h"
#include "report/scene/agenda.h"

struct writer {
	struct json json;
	struct arena *arena, *scratch;
	const struct scene *scene;
	struct table storey_by_object; /* an index into the scene's storeys */
};

static const char *const choice_words[] = {
	[CHOICE_OPEN] = NULL,
	[CHOICE_OURS] = "ours",
	[CHOICE_THEIRS] = "theirs",
	[CHOICE_BOTH] = "both",
};

static void write_strings(struct json *json, const char *key, const char *const *strings, size_t count)
{
	json_begin_array(json, key);
	for (size_t i = 0; i < count; i++)
		json_string(json, NULL, strings[i]);
	json_end_array(json);
}

static void write_rows(struct writer *writer, agenda_rows rows)
{
	json_begin_array(&writer->json, "rows");
	ARRAY_EACH (row, rows) {
		json_begin_object(&writer->json, NULL);
		json_string(&writer->json, "name", row->name);
		write_strings(&writer->json, "values", row->values, writer->scene->version_count);
		if (row->depth)
			json_unsigned(&writer->json, "depth", row->depth);
		json_end_object(&writer->json);
	}
	json_end_array(&writer->json);
}

static void write_objects_of(struct writer *writer, const struct agenda_item *item)
{
	bool incomplete = false, unplaced = false;

	json_begin_array(&writer->json, "objects");
	ARRAY_EACH (index, item->objects) {
		const struct scene_object *object = &writer->scene->objects.items[*index];

		if (object->number != NONE)
			json_unsigned(&writer->json, NULL, object->number);
		for (size_t version = 0; version < SIDES; version++) {
			incomplete |= object->figures[version] && object->figures[version]->incomplete;
			unplaced |= object->figures[version] && object->figures[version]->unplaced;
		}
	}
	json_end_array(&writer->json);
	if (unplaced || incomplete)
		json_string(&writer->json, "flaw", unplaced ? "unplaced" : "unmeshed");
}

static void write_users(struct writer *writer, const struct agenda_item *item)
{
	json_begin_array(&writer->json, "users");
	ARRAY_EACH (user, item->users)
		json_unsigned(&writer->json, NULL, writer->scene->objects.items[*user].number);
	json_end_array(&writer->json);
}

static void write_spots(struct json *json, const struct agenda_item *item)
{
	json_begin_array(json, "spots");
	ARRAY_EACH (spot, item->spots) {
		json_begin_object(json, NULL);
		json_string(json, "side", side_name(spot->side));
		json_begin_array(json, "point");
		json_number(json, NULL, spot->point.x, 3);
		json_number(json, NULL, spot->point.y, 3);
		json_number(json, NULL, spot->point.z, 3);
		json_end_array(json);
		json_end_object(json);
	}
	json_end_array(json);
}

static void write_item(struct writer *writer, const struct agenda_item *item)
{
	struct json *json = &writer->json;
	const struct conflict *conflict = item->conflict;

	json_begin_object(json, NULL);
	json_string(json, "status", tone_name(item->tone));
	json_string(json, "class", item->about.class);
	json_string(json, "name", item->about.name);
	json_string(json, "guid", item->about.guid);
	json_string(json, "storey", item->about.storey);
	write_rows(writer, item->rows);
	write_objects_of(writer, item);
	if (item->users.count)
		write_users(writer, item);
	if (conflict) {
		write_spots(json, item);
		write_strings(json, "choices", &choice_words[CHOICE_OURS], conflict->allows_both ? 3 : 2);
		json_string(json, "choice", choice_words[conflict->choice]);
	}
	json_end_object(json);
}

/* An entry of one item has nothing to add to it. */
static void write_entry(struct writer *writer, const struct agenda_entry *entry)
{
	struct json *json = &writer->json;

	json_begin_object(json, NULL);
	json_string(json, "heading", entry->heading);
	json_begin_array(json, "items");
	ARRAY_EACH (item, entry->items)
		json_unsigned(json, NULL, *item);
	json_end_array(json);
	json_unsigned(json, "own", entry->own_count);
	if (entry->items.count > 1) {
		json_string(json, "status", tone_name(entry->tone));
		json_string(json, "title", entry->title);
		write_rows(writer, entry->rows);
	}
	json_end_object(json);
}

static void write_storeys(struct writer *writer)
{
	json_begin_array(&writer->json, "storeys");
	for (uint32_t i = 0; i < writer->scene->storeys.count; i++) {
		const struct scene_storey *storey = &writer->scene->storeys.items[i];

		table_set(&writer->storey_by_object, table_key(storey->object), i);
		json_begin_object(&writer->json, NULL);
		json_string(&writer->json, "name", storey->name ? storey->name : "IfcBuildingStorey");
		json_number(&writer->json, "elevation", storey->elevation, 3);
		json_end_object(&writer->json);
	}
	json_end_array(&writer->json);
}

static void write_object(struct writer *writer, const struct scene_object *object)
{
	static const char *const kinds[] = {
		[SCENE_SOLID] = "solid", [SCENE_VOID] = "void", [SCENE_GROUND] = "ground"
	};
	size_t version = scene_version(object);
	const struct view *view = writer->scene->views[version];
	step_id id = view->nodes.items[object->nodes[version]].instance;
	uint32_t around = scene_object_of(writer->scene, version, view_storey(view, object->nodes[version]));
	uint32_t storey = table_get(&writer->storey_by_object, table_key(around));

	json_begin_object(&writer->json, NULL);
	json_string(&writer->json, "class", model_class_name(view->model, id));
	json_string(&writer->json, "name", model_string(writer->scratch, view->model, id, Attr_Name));
	json_string(&writer->json, "kind", kinds[object->kind]);
	if (object->figures[version] && object->figures[version]->incomplete)
		json_bool(&writer->json, "incomplete", true);
	if (storey != NONE)
		json_unsigned(&writer->json, "storey", storey);
	json_end_object(&writer->json);
	arena_clear(writer->scratch);
}

/* One part for each distinct figure. */
static void add_parts(struct figure_stream *geometry, const struct scene_object *object)
{
	unsigned added = 0;

	for (size_t version = 0; version < SIDES; version++) {
		const struct figure *figure = scene_figure(object, version);
		unsigned versions = 0;

		if (!figure || added & 1U << version)
			continue;
		for (size_t other = version; other < SIDES; other++)
			versions |= object->figures[other] == figure ? 1U << other : 0;
		figure_stream_add(geometry, figure, object->number, versions);
		added |= versions;
	}
}

static void write_objects(struct writer *writer)
{
	struct figure_stream *geometry = figure_stream_new(writer->arena);
	struct buffer encoded = { .arena = writer->arena };

	json_begin_array(&writer->json, "objects");
	ARRAY_EACH (object, writer->scene->objects) {
		if (object->number != NONE) {
			write_object(writer, object);
			add_parts(geometry, object);
		}
	}
	json_end_array(&writer->json);
	figure_stream_write(&encoded, geometry);
	json_string(&writer->json, "geometry", buffer_string(&encoded));
}

/* Leaves the file's object open for the figures that only a diff has. */
static struct json begin_file(struct html_page *page, struct arena *scratch, const struct agenda *agenda)
{
	struct writer writer = {
		.json.out = &page->files,
		.arena = scratch,
		.scratch = arena_new(scratch),
		.scene = agenda->scene,
		.storey_by_object.arena = scratch,
	};
	struct json *json = &writer.json;

	if (page->files.length > 0)
		buffer_add_char(&page->files, ',');
	json_begin_object(json, NULL);
	json_string(json, "kind", agenda->scene->version_count == SIDES ? "merge" : "diff");
	json_string(json, "path", agenda->path);
	write_strings(json, "labels", agenda->labels, agenda->scene->version_count);
	json_begin_array(json, "items");
	ARRAY_EACH (item, agenda->items)
		write_item(&writer, item);
	json_end_array(json);
	json_begin_array(json, "entries");
	ARRAY_EACH (entry, agenda->entries)
		write_entry(&writer, entry);
	json_end_array(json);
	write_storeys(&writer);
	write_objects(&writer);
	return writer.json;
}

void html_add_diff(struct html_page *page, const struct diff *diff, const char *path,
                   const char *const labels[VERSIONS])
{
	struct arena *scratch = arena_new(page->arena);
	struct view *const *views = diff->match->views;
	double similarity = similarity_measure(scratch, views[OLD]->model, views[NEW]->model, NULL).rate;
	struct json json = begin_file(page, scratch, agenda_of_diff(scratch, diff, path, labels, false));

	json_number(&json, "similarity", similarity, 1);
	json_unsigned(&json, "unchanged", diff->counts[CHANGE_UNCHANGED]);
	json_unsigned(&json, "leftOut",
	              diff->left_out.changes[CHANGE_ADDED] + diff->left_out.changes[CHANGE_REMOVED] +
	                      diff->left_out.changes[CHANGE_MODIFIED]);
	json_end_object(&json);
	arena_free(scratch);
}

void html_add_merge(struct html_page *page, const struct merge *merge, const char *path,
                    const char *const labels[SIDES])
{
	struct arena *scratch = arena_new(page->arena);
	struct json json = begin_file(page, scratch, agenda_of_merge(scratch, merge, path, labels));

	json_end_object(&json);
	arena_free(scratch);
}
