#include "report/changes_parts.h"

#include "describe/crowd.h"

static int by_class(const void *a, const void *b)
{
	return strcmp(((const struct class_tally *)a)->class, ((const struct class_tally *)b)->class);
}

class_tallies changes_by_class(struct arena *arena, const struct diff *diff)
{
	struct table by_name = { .arena = arena };
	class_tallies tallies = { 0 };

	ARRAY_EACH (change, diff->changes) {
		uint32_t index = table_intern(&by_name, digest_of_text(text_of(change->about.class)),
		                              (uint32_t)tallies.count);

		if (index == tallies.count)
			ARRAY_PUSH(arena, tallies, (struct class_tally){ .class = change->about.class });
		tallies.items[index].counts[change->status]++;
	}
	ARRAY_SORT(tallies, by_class);
	return tallies;
}

const char *changes_path(struct arena *arena, const struct changes_options *options)
{
	return options->old_path ? arena_format(arena, "%s -> %s", options->old_path, options->path)
	                         : options->path;
}

static void add_counts(struct buffer *out, const size_t counts[CHANGE_STATUSES])
{
	for (enum change_status status = 0; status < CHANGE_UNCHANGED; status++)
		if (counts[status])
			buffer_format(out, "%s%zu %s", out->length ? ", " : "", counts[status],
			              change_status_name(status));
}

const char *changes_summary(struct arena *arena, const struct diff *diff)
{
	struct buffer out = { .arena = arena }, left_out = { .arena = arena };
	size_t details = diff->left_out.details;

	add_counts(&left_out, diff->left_out.changes);
	if (details)
		buffer_format(&left_out, "%s%zu detail%s of those shown", left_out.length ? ", " : "",
		              details, details == 1 ? "" : "s");
	if (!diff_has_changes(diff))
		buffer_add_string(&out, left_out.length ? "no changes to show" : "no changes");
	add_counts(&out, diff->counts);
	if (left_out.length)
		buffer_format(&out, "; left out: %s", buffer_string(&left_out));
	return buffer_string(&out);
}

bool changes_has_incidental(const struct diff *diff)
{
	return diff->incidental.count && diff->match->views[OLD]->nodes.count &&
	       diff->match->views[NEW]->nodes.count;
}

const char *changes_incidental(struct arena *arena, const struct diff *diff)
{
	static const char *const kinds[] = { "geometry that nothing uses",
		                             "relationships that relate nothing", "who saved them" };
	bool has[COUNT_OF(kinds)] = { false };
	ARRAY(const char *) found = { 0 };

	ARRAY_EACH (change, diff->incidental) {
		int side = change_side(change);

		has[change->kind != NODE_LOOSE ? 2
		                               : node_has_class(diff->match->views[side], change->nodes[side],
		                                                IfcRelationship)] = true;
	}
	for (size_t i = 0; i < COUNT_OF(kinds); i++)
		if (has[i])
			ARRAY_PUSH(arena, found, arena_format(arena, "in %s", kinds[i]));
	return arena_format(arena, "The files also differ %s; `git ifc diff --all` shows how.",
	                    crowd_listed(arena, found.items, found.count));
}

diff_entries changes_entries(struct arena *arena, const struct diff *diff,
                             const struct changes_options *options)
{
	return options->all ? entries_spelled_out(arena, diff, diff->changes.items, diff->changes.count)
	                    : entries_grouped(arena, diff);
}

char change_sign(enum change_status status)
{
	return "+-~= "[status];
}

const char *entry_with_it(const struct diff_entry *entry)
{
	return entry->changes.count == 1 ? "with it: " : "with them: ";
}
