#include "report/html/file.h"

#include "diff/diff.h"
#include "match/similarity.h"

static struct html_row row_of(struct arena *arena, const struct detail *detail)
{
	struct html_row row = { .values = { detail->values[OLD].words, detail->values[NEW].words } };

	if (detail->sentence)
		row.name = detail_text(arena, detail);
	else
		row.name = detail->part ? arena_format(arena, "%s: %s", detail->name, detail->part)
		                        : detail->name;
	return row;
}

static struct html_entry entry_of(struct arena *arena, const struct change *change)
{
	const struct description *about = &change->about;
	struct html_entry entry = {
		.status = change->only_moved ? "moved" : change_status_name(change->status),
		.about = { .nodes = { change->nodes[OLD], change->nodes[NEW], NONE },
		           .class = about->class,
		           .name = change->count > 1 ? arena_format(arena, "%zu instances", change->count)
		                                     : about->name,
		           .guid = about->guid,
		           .storey = change->group },
		.is_noise = change->status == CHANGE_EQUIVALENT,
		.moves = change->moved,
	};

	if (change->host)
		ARRAY_PUSH(arena, entry.rows,
		           (struct html_row){ .name = arena_format(arena, "in %s", change->host) });
	ARRAY_EACH (detail, change->details)
		ARRAY_PUSH(arena, entry.rows, row_of(arena, detail));
	return entry;
}

static const char *summary_of(struct arena *arena, const struct diff *diff)
{
	struct buffer out = { .arena = arena };
	size_t moved = 0;

	ARRAY_EACH (change, diff->changes)
		moved += change->only_moved;
	for (enum change_status status = 0; status < CHANGE_STATUSES; status++) {
		if (diff->counts[status] > 0)
			buffer_format(&out, "%s%zu %s", out.length > 0 ? ", " : "", diff->counts[status],
			              change_status_name(status));
		if (status == CHANGE_MODIFIED && moved > 0)
			buffer_format(&out, " (%zu only moved)", moved);
	}
	return buffer_string(&out);
}

void html_add_diff(struct html_page *page, const struct diff *diff, const char *path,
                   const char *const labels[VERSIONS])
{
	struct arena *scratch = arena_new(page->arena);
	struct view *const *views = diff->match->views;
	struct html_file file = {
		.path = path,
		.views = views,
		.labels = labels,
		.version_count = VERSIONS,
		.summary = summary_of(scratch, diff),
		.similarity = similarity_measure(scratch, views[OLD]->model, views[NEW]->model, NULL).rate,
	};

	ARRAY_EACH (change, diff->changes)
		ARRAY_PUSH(scratch, file.entries, entry_of(scratch, change));
	html_add_file(page, scratch, &file);
	arena_free(scratch);
}
