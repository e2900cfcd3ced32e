#include "diff/storage.h"

#include "model/families.h"
#include "step/zip.h"

bool storage_is_told_at(const struct differ *differ, uint32_t node)
{
	const struct model *old = differ->views[OLD]->model, *new = differ->views[NEW]->model;

	return differ->views[NEW]->nodes.items[node].instance == new->project &&
	       (families_differ(old, new) || old->file->archive || new->file->archive);
}

static void add_schema(struct differ *differ, struct change *change)
{
	struct detail detail = { FACET_OTHER, .name = "Schema" };

	for (int side = OLD; side < VERSIONS; side++)
		detail.values[side].words = detail.values[side].plain = arena_string(
		        differ->results, families_source(differ->views[side]->model)->file->schema);
	ARRAY_PUSH(differ->results, change->details, detail);
}

static void add_file(struct differ *differ, struct change *change, const struct zip_versions *file)
{
	struct detail detail = { FACET_OTHER, .name = arena_format(differ->results, "File \"%s\"",
		                                                   zip_file_name(differ->scratch, file)) };

	for (int side = OLD; side < VERSIONS; side++)
		if (file->entries[side])
			detail.values[side].words = detail.values[side].plain =
			        zip_describe(differ->results, file->entries[side]);
	ARRAY_PUSH(differ->results, change->details, detail);
}

void storage_add_details(struct differ *differ, struct change *change)
{
	const struct model *old = differ->views[OLD]->model, *new = differ->views[NEW]->model;
	const struct zip_archive *archives[] = { old->file->archive, new->file->archive };

	if (!storage_is_told_at(differ, change->nodes[NEW]))
		return;
	zip_comparison files = zip_compare(differ->scratch, archives, VERSIONS);

	if (families_differ(old, new))
		add_schema(differ, change);
	ARRAY_EACH (file, files)
		if (!zip_same_content(file->entries[OLD], file->entries[NEW]))
			add_file(differ, change, file);
}
