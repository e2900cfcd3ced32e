#include "report/changes_parts.h"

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

const char *changes_summary(struct arena *arena, const size_t counts[CHANGE_STATUSES])
{
	struct buffer out = { .arena = arena };

	if (!counts[CHANGE_ADDED] && !counts[CHANGE_REMOVED] && !counts[CHANGE_MODIFIED])
		buffer_add_string(&out, "no changes");
	for (enum change_status status = 0; status < CHANGE_UNCHANGED; status++)
		if (counts[status])
			buffer_format(&out, "%s%zu %s", out.length ? ", " : "", counts[status],
			              change_status_name(status));
	return buffer_string(&out);
}

const char *changes_incidental(struct arena *arena, const struct diff *diff)
{
	bool has_geometry = false, has_names = false;

	ARRAY_EACH (change, diff->incidental) {
		has_geometry |= change->kind == NODE_LOOSE;
		has_names |= change->kind != NODE_LOOSE;
	}
	return arena_format(arena, "The files also differ in %s%s%s; `git ifc diff --all` shows how.",
	                    has_geometry ? "geometry that nothing uses" : "",
	                    has_geometry && has_names ? " and in " : "", has_names ? "who saved them" : "");
}

bool change_is_listed(const struct change *change, const struct changes_options *options)
{
	return options->all || change->status != CHANGE_EQUIVALENT;
}

char change_sign(enum change_status status)
{
	return "+-~= "[status];
}

const char *change_title(struct arena *arena, const struct change *change)
{
	if (change->count > 1)
		return arena_format(arena, "%zu x %s", change->count, change->about.class);
	return describe_named(arena, change->about.class, change->about.name);
}
