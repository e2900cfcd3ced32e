#include "diff/titles.h"

#include "describe/crowd.h"
#include "describe/words.h"
#include "diff/users.h"

#define MOST_NAMES 3
#define MOST_CLASSES 4
#define MOST_STOREYS 6
/* In bytes. No further name is added to a title of this length. */
#define LONG_TITLE 80

const char *change_title(struct arena *arena, const struct change *change)
{
	if (change->count > 1)
		return arena_format(arena, "%zu x %s", change->count, change->about.class);
	return describe_named(arena, change->about.class, change->about.name);
}

/* 12 x IfcWall, 3 x IfcSlab */
static void add_classes(struct buffer *out, const struct crowd *classes)
{
	size_t told = 0;

	for (size_t i = 0; i < classes->rows.count && i < MOST_CLASSES; i++) {
		buffer_format(out, "%s%zu x %s", i ? ", " : "", classes->rows.items[i].count,
		              classes->rows.items[i].name);
		told += classes->rows.items[i].count;
	}
	if (told < classes->total)
		buffer_format(out, ", %zu others", classes->total - told);
}

static const char *title_of(struct arena *arena, change_list changes)
{
	struct crowd classes = crowd_new(arena), names = crowd_new(arena);
	struct buffer out = { .arena = arena };
	size_t told = 0;

	ARRAY_EACH (change, changes) {
		crowd_count(&classes, (*change)->about.class);
		if ((*change)->about.name)
			crowd_count(&names, (*change)->about.name);
	}
	crowd_rank(&classes);
	crowd_rank(&names);
	add_classes(&out, &classes);
	for (size_t i = 0; i < names.rows.count && i < MOST_NAMES && (i == 0 || out.length < LONG_TITLE);
	     i++) {
		const struct crowd_row *row = &names.rows.items[i];

		buffer_add_string(&out, i ? ", " : classes.rows.count > 1 ? ": " : " ");
		words_quote(&out, row->name);
		if (row->count > 1 && row->count < changes.count)
			buffer_format(&out, " (%zu)", row->count);
		told += row->count;
	}
	if (told && told < changes.count)
		buffer_format(&out, " and %zu more", changes.count - told);
	return buffer_string(&out);
}

static const char *storeys_of(struct arena *arena, const struct crowd *groups)
{
	struct buffer out = { .arena = arena };

	for (size_t i = 0; i < groups->rows.count && i < MOST_STOREYS; i++)
		buffer_format(&out, "%s%s (%zu)", i ? ", " : "on ", groups->rows.items[i].name,
		              groups->rows.items[i].count);
	if (groups->rows.count > MOST_STOREYS)
		buffer_format(&out, " and %zu more storeys", groups->rows.count - MOST_STOREYS);
	return buffer_string(&out);
}

static const char *common_host(change_list changes)
{
	const char *host = changes.items[0]->host;

	ARRAY_EACH (change, changes)
		if (!host || !(*change)->host || strcmp(host, (*change)->host) != 0)
			return NULL;
	return host;
}

static const char *users_of(struct arena *arena, const struct view *view, change_list changes)
{
	struct table seen = { .arena = arena };
	node_list users = { 0 };

	ARRAY_EACH (change, changes)
		ARRAY_EACH (user, (*change)->users)
			if (table_intern(&seen, table_key(*user), (uint32_t)users.count) == users.count)
				ARRAY_PUSH(arena, users, *user);
	return users_in_words(arena, view, users);
}

void entry_name(struct diff_entry *entry, struct arena *arena, const struct diff *diff)
{
	const struct change *first = entry->changes.items[0];
	const char *host = common_host(entry->changes);
	struct crowd groups = crowd_new(arena);

	entry->status = first->status;
	entry->group = first->group;
	entry->title =
	        entry->changes.count == 1 ? change_title(arena, first) : title_of(arena, entry->changes);
	entry->where = host ? arena_format(arena, "in %s", host) : NULL;
	entry->used_by = diff ? users_of(arena, diff->match->views[NEW], entry->changes) : NULL;
	for (size_t i = 0; entry->changes.count > 1 && i < entry->changes.count; i++)
		crowd_count(&groups, entry->changes.items[i]->group);
	if (groups.rows.count > 1) {
		entry->group = "Several storeys";
		entry->where = storeys_of(arena, &groups);
	}
}
