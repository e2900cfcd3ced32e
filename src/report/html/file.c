#include "report/html/file.h"

#include "report/html/followers.h"
#include "report/json.h"

struct writer {
	struct json json;
	struct arena *arena, *scratch;
	const struct html_file *file;
	const struct html_scene *scene;
	struct html_followers followers;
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

static void write_rows(struct writer *writer, const struct html_entry *entry)
{
	json_begin_array(&writer->json, "rows");
	ARRAY_EACH (row, entry->rows) {
		json_begin_object(&writer->json, NULL);
		json_string(&writer->json, "name", row->name);
		write_strings(&writer->json, "values", row->values, writer->file->version_count);
		json_end_object(&writer->json);
	}
	json_end_array(&writer->json);
}

/* The numbers of an object and its followers. Returns whether all of them were meshed in full. */
static bool write_numbers(struct writer *writer, const struct merge_node *about, bool with_followers)
{
	uint32_t leader = html_scene_find(writer->scene, about->nodes);
	bool complete = true;

	for (uint32_t index = leader; index != NONE;) {
		const struct html_object *object = &writer->scene->objects.items[index];

		if (object->number != NONE)
			json_unsigned(&writer->json, NULL, object->number);
		for (size_t version = 0; version < SIDES; version++)
			complete &= !object->figures[version] || !object->figures[version]->incomplete;
		if (!with_followers)
			break;
		index = index == leader ? writer->followers.first[leader] : writer->followers.next[index];
	}
	return complete;
}

static void write_entry(struct writer *writer, const struct html_entry *entry)
{
	struct json *json = &writer->json;
	const struct conflict *conflict = entry->conflict;
	bool complete;

	json_begin_object(json, NULL);
	json_string(json, "status", entry->status);
	json_string(json, "class", entry->about.class);
	json_string(json, "name", entry->about.name);
	json_string(json, "guid", entry->about.guid);
	json_string(json, "storey", entry->about.storey);
	write_rows(writer, entry);

	json_begin_array(json, "objects");
	complete = write_numbers(writer, &entry->about, !entry->is_noise);
	for (size_t i = 0; conflict && i < conflict->involved.count; i++)
		write_numbers(writer, &conflict->involved.items[i], false);
	json_end_array(json);
	json_bool(json, "unmeshed", !complete);

	if (conflict) {
		write_strings(json, "choices", &choice_words[CHOICE_OURS], conflict->allows_both ? 3 : 2);
		json_string(json, "choice", choice_words[conflict->choice]);
	}
	json_end_object(json);
}

static void write_storeys(struct writer *writer)
{
	json_begin_array(&writer->json, "storeys");
	for (uint32_t i = 0; i < writer->scene->storeys.count; i++) {
		const struct html_storey *storey = &writer->scene->storeys.items[i];

		table_set(&writer->storey_by_object, table_key(storey->object), i);
		json_begin_object(&writer->json, NULL);
		json_string(&writer->json, "name", storey->name ? storey->name : "IfcBuildingStorey");
		json_number(&writer->json, "elevation", storey->elevation, 3);
		json_end_object(&writer->json);
	}
	json_end_array(&writer->json);
}

static const char *kind_of(const struct model *model, step_id product)
{
	if (model_is(model, product, IfcSite) || model_is(model, product, IfcGeographicElement))
		return "ground";
	if (model_is(model, product, IfcSpatialStructureElement) ||
	    model_is(model, product, IfcSpatialElement) ||
	    model_is(model, product, IfcFeatureElementSubtraction) ||
	    model_is(model, product, IfcVirtualElement))
		return "void";
	return "solid";
}

static void write_object(struct writer *writer, const struct html_object *object)
{
	size_t version = html_scene_version(object);
	const struct view *view = writer->scene->views[version];
	step_id id = view->nodes.items[object->nodes[version]].instance;
	uint32_t around =
	        html_scene_object(writer->scene, version, view_storey(view, object->nodes[version]));
	uint32_t storey = table_get(&writer->storey_by_object, table_key(around));

	json_begin_object(&writer->json, NULL);
	json_string(&writer->json, "class", model_class_name(view->model, id));
	json_string(&writer->json, "name", model_string(writer->scratch, view->model, id, Attr_Name));
	json_string(&writer->json, "kind", kind_of(view->model, id));
	if (storey != NONE)
		json_unsigned(&writer->json, "storey", storey);
	json_end_object(&writer->json);
	arena_clear(writer->scratch);
}

/* One part for each distinct figure. */
static void add_parts(struct html_geometry *geometry, const struct html_object *object)
{
	unsigned added = 0;

	for (size_t version = 0; version < SIDES; version++) {
		const struct html_figure *figure = object->figures[version];
		unsigned versions = 0;

		if (!figure || figure->pieces.count == 0 || added & 1U << version)
			continue;
		for (size_t other = version; other < SIDES; other++)
			versions |= object->figures[other] == figure ? 1U << other : 0;
		html_geometry_add(geometry, figure, object->number, versions);
		added |= versions;
	}
}

static void write_objects(struct writer *writer)
{
	struct html_geometry *geometry = html_geometry_new(writer->arena);
	struct buffer encoded = { .arena = writer->arena };

	json_begin_array(&writer->json, "objects");
	ARRAY_EACH (object, writer->scene->objects) {
		if (object->number != NONE) {
			write_object(writer, object);
			add_parts(geometry, object);
		}
	}
	json_end_array(&writer->json);
	html_geometry_write(&encoded, geometry);
	json_string(&writer->json, "geometry", buffer_string(&encoded));
}

void html_add_file(struct html_page *page, struct arena *scratch, const struct html_file *file)
{
	const struct html_scene *scene = html_scene_new(scratch, file->views, file->version_count);
	struct writer writer = {
		.json.out = &page->files,
		.arena = scratch,
		.scratch = arena_new(scratch),
		.file = file,
		.scene = scene,
		.followers = html_followers_of(scratch, scene, file),
		.storey_by_object.arena = scratch,
	};
	struct json *json = &writer.json;

	if (page->files.length > 0)
		buffer_add_char(&page->files, ',');
	json_begin_object(json, NULL);
	json_string(json, "kind", file->version_count == SIDES ? "merge" : "diff");
	json_string(json, "path", file->path);
	write_strings(json, "labels", file->labels, file->version_count);
	json_string(json, "summary", file->summary);
	json_number(json, "similarity", file->similarity, 1);
	json_begin_array(json, "entries");
	ARRAY_EACH (entry, file->entries)
		write_entry(&writer, entry);
	json_end_array(json);
	write_storeys(&writer);
	write_objects(&writer);
	json_end_object(json);
}
