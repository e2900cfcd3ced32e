#include "report/html/file.h"

#include <math.h>

static struct html_entry entry_of(struct arena *arena, const struct conflict *conflict)
{
	struct html_entry entry = {
		.status = "conflict",
		.about = conflict->about,
		.moves = conflict->facet_kind == FACET_PLACEMENT,
		.conflict = conflict,
	};
	struct html_row row = { .name = conflict->facet ? conflict->facet : conflict->about.class };

	memcpy(row.values, conflict->values, sizeof row.values);
	ARRAY_PUSH(arena, entry.rows, row);
	if (conflict->dependents.count > 0)
		ARRAY_PUSH(arena, entry.rows, (struct html_row){ .name = "The choice also decides:" });
	ARRAY_EACH (dependent, conflict->dependents)
		ARRAY_PUSH(arena, entry.rows,
		           (struct html_row){ .name = arena_format(arena, "- %s", *dependent) });
	return entry;
}

void html_add_merge(struct html_page *page, const struct merge *merge, const char *path,
                    const char *const labels[SIDES])
{
	struct arena *scratch = arena_new(page->arena);
	size_t count = merge->conflicts.count;
	struct html_file file = {
		.path = path,
		.views = merge->views,
		.labels = labels,
		.version_count = SIDES,
		.similarity = NAN,
		.summary = arena_format(scratch, "%zu conflict%s", count, count == 1 ? "" : "s"),
	};

	ARRAY_EACH (conflict, merge->conflicts)
		ARRAY_PUSH(scratch, file.entries, entry_of(scratch, conflict));
	html_add_file(page, scratch, &file);
	arena_free(scratch);
}
