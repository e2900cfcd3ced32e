#include "diff/entries.h"
#include "report/scene/followers.h"

/* An entry lists so many of its variants, and as many of its consequences. */
#define MOST_BELOW 12

static void add_remark(struct arena *arena, agenda_rows *rows, const char *text, unsigned depth)
{
	ARRAY_PUSH(arena, *rows, (struct agenda_row){ .name = text, .depth = depth });
}

static void add_details(struct arena *arena, agenda_rows *rows, detail_list details, unsigned depth)
{
	ARRAY_EACH (detail, details) {
		const char *name = detail->part ? arena_format(arena, "%s: %s", detail->name, detail->part)
		                                : detail->name;

		if (detail->sentence)
			add_remark(arena, rows, detail_text(arena, detail), depth);
		else
			ARRAY_PUSH(
			        arena, *rows,
			        (struct agenda_row){ name,
			                             { detail->values[OLD].words, detail->values[NEW].words },
			                             depth });
	}
}

/* A new axis line or footprint counts as a reshaping, but gives it no other body. */
static bool keeps_its_body(const struct scene *scene, const struct agenda_item *item)
{
	uint32_t index = scene_find(scene, item->about.nodes);
	const struct scene_object *object = index == NONE ? NULL : &scene->objects.items[index];
	const struct figure *figure = object ? scene_figure(object, NEW) : NULL;

	return figure && !figure->incomplete && figure == object->figures[OLD];
}

static enum tone tone_of(const struct scene *scene, const struct agenda_item *item,
                         const struct change *change)
{
	if (change->status != CHANGE_MODIFIED)
		return change->status == CHANGE_ADDED     ? TONE_ADDED
		       : change->status == CHANGE_REMOVED ? TONE_REMOVED
		                                          : TONE_EQUIVALENT;
	if (change->reshaped && !keeps_its_body(scene, item))
		return TONE_RESHAPED;
	return change->moved ? TONE_MOVED : TONE_DATA;
}

static struct agenda_item item_of(struct arena *arena, const struct scene *scene, const struct change *change)
{
	const struct description *about = &change->about;
	struct agenda_item item = {
		.about = { .nodes = { change->nodes[OLD], change->nodes[NEW], NONE },
		           .class = about->class,
		           .name = change->count > 1 ? arena_format(arena, "%zu instances", change->count)
		                                     : about->name,
		           .guid = about->guid,
		           .storey = change->group,
		           .title = change_title(arena, change) },
		.moves = change->moved,
		.has_definition = change->kind == NODE_DEFINITION || change->definitions.count,
	};

	item.tone = tone_of(scene, &item, change);
	if (change->host)
		add_remark(arena, &item.rows, arena_format(arena, "in %s", change->host), 0);
	add_details(arena, &item.rows, change->details, 0);
	ARRAY_EACH (user, change->users) {
		uint32_t object = scene_object_of(scene, NEW, *user);

		if (object != NONE && scene->objects.items[object].number != NONE)
			ARRAY_PUSH(arena, item.users, object);
	}
	return item;
}

static void add_below(struct arena *arena, agenda_rows *rows, diff_entries below, const char *heading)
{
	if (below.count)
		add_remark(arena, rows, heading, 0);
	for (size_t i = 0; i < below.count && i < MOST_BELOW; i++) {
		const struct diff_entry *entry = &below.items[i];

		add_remark(arena, rows,
		           entry->status == CHANGE_MODIFIED ? entry->title
		                                            : arena_format(arena, "%s, %s", entry->title,
		                                                           change_status_name(entry->status)),
		           1);
		add_details(arena, rows, entry->details, 2);
	}
	if (below.count > MOST_BELOW)
		add_remark(arena, rows, arena_format(arena, "and %zu more", below.count - MOST_BELOW), 1);
}

static void add_members(struct arena *arena, struct agenda_entry *entry, const struct diff *diff,
                        change_list changes)
{
	ARRAY_EACH (change, changes)
		ARRAY_PUSH(arena, entry->items, (uint32_t)(*change - diff->changes.items));
}

static struct agenda_entry entry_of(struct arena *arena, const struct diff *diff,
                                    const struct diff_entry *told)
{
	struct agenda_entry entry = { .title = told->title,
		                      .heading = told->group,
		                      .own_count = told->changes.count };

	if (told->where)
		add_remark(arena, &entry.rows, told->where, 0);
	add_details(arena, &entry.rows, told->details, 0);
	if (told->used_by)
		add_remark(arena, &entry.rows, arena_format(arena, "used by %s", told->used_by), 0);
	add_below(arena, &entry.rows, told->variants, "Among them:");
	add_below(arena, &entry.rows, told->consequences, "What follows from it:");
	add_members(arena, &entry, diff, told->changes);
	ARRAY_EACH (consequence, told->consequences)
		add_members(arena, &entry, diff, consequence->changes);
	return entry;
}

static enum tone first_tone(const struct agenda *agenda, const struct agenda_entry *entry)
{
	enum tone first = TONE_EQUIVALENT;

	for (size_t i = 0; i < entry->own_count; i++)
		if (agenda->items.items[entry->items.items[i]].tone < first)
			first = agenda->items.items[entry->items.items[i]].tone;
	return first;
}

static void add_entries(struct arena *arena, struct agenda *agenda, const struct diff *diff,
                        diff_entries entries)
{
	ARRAY_EACH (told, entries) {
		struct agenda_entry entry = entry_of(arena, diff, told);

		entry.tone = first_tone(agenda, &entry);
		ARRAY_PUSH(arena, agenda->entries, entry);
	}
}

struct agenda *agenda_of_diff(struct arena *arena, const struct diff *diff, const char *path,
                              const char *const labels[VERSIONS], bool spelled_out)
{
	struct agenda *agenda = ARENA_NEW(arena, struct agenda);

	*agenda = (struct agenda){ path, labels, scene_new(arena, diff->match->views, VERSIONS) };
	ARRAY_EACH (change, diff->changes)
		ARRAY_PUSH(arena, agenda->items, item_of(arena, agenda->scene, change));
	followers_attach(arena, agenda);
	if (!spelled_out)
		add_entries(arena, agenda, diff, entries_grouped(arena, diff));
	ARRAY_EACH (change, diff->changes)
		if (spelled_out || change->status == CHANGE_EQUIVALENT)
			add_entries(arena, agenda, diff, entries_spelled_out(arena, diff, change, 1));
	return agenda;
}
