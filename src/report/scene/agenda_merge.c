#include "report/merge.h"
#include "report/scene/followers.h"
#include "report/scene/spots.h"

static void add_remark(struct arena *arena, struct agenda_item *item, const char *text, unsigned depth)
{
	ARRAY_PUSH(arena, item->rows, (struct agenda_row){ .name = text, .depth = depth });
}

static void add_origins(struct arena *arena, struct agenda_item *item, const struct conflict *conflict)
{
	struct agenda_row row = { .name = "Commit" };

	for (enum side side = OURS; side < SIDES; side++) {
		const struct conflict_origin *origin = &conflict->origins[side];

		if (origin->commit)
			row.values[side] = arena_format(arena, "%.7s by %s, %s: %s", origin->commit,
			                                origin->author, origin->date, origin->title);
	}
	if (row.values[OURS] || row.values[THEIRS])
		ARRAY_PUSH(arena, item->rows, row);
}

static struct agenda_item item_of(struct arena *arena, const struct scene *scene,
                                  const struct conflict *conflict)
{
	struct agenda_item item = {
		.tone = TONE_CONFLICT,
		.about = conflict->about,
		.moves = conflict->facet_kind == FACET_PLACEMENT,
		.has_definition = conflict->users.count > 0,
		.conflict = conflict,
	};
	struct agenda_row row = { .name = report_conflict_headline(arena, conflict) };

	item.about.storey = report_heading(arena, &conflict->about);
	memcpy(row.values, conflict->values, sizeof row.values);
	ARRAY_PUSH(arena, item.rows, row);
	if (conflict->causes[OURS] || conflict->causes[THEIRS])
		ARRAY_PUSH(arena, item.rows,
		           (struct agenda_row){
		                   .name = "Likely because",
		                   .values = { NULL, conflict->causes[OURS], conflict->causes[THEIRS] } });
	add_origins(arena, &item, conflict);
	if (conflict->used_by)
		add_remark(arena, &item, arena_format(arena, "used by %s", conflict->used_by), 0);
	ARRAY_EACH (user, conflict->users) {
		uint32_t object = scene_object_of(scene, user->side, user->node);

		if (object != NONE && scene->objects.items[object].number != NONE)
			ARRAY_PUSH(arena, item.users, object);
	}
	if (conflict->dependents.count > 0)
		add_remark(arena, &item, "The choice also decides:", 0);
	ARRAY_EACH (dependent, conflict->dependents)
		add_remark(arena, &item, *dependent, 1);
	return item;
}

struct agenda *agenda_of_merge(struct arena *arena, const struct merge *merge, const char *path,
                               const char *const labels[SIDES])
{
	struct agenda *agenda = ARENA_NEW(arena, struct agenda);

	*agenda = (struct agenda){ path, labels, scene_new(arena, merge->views, SIDES) };
	for (uint32_t i = 0; i < merge->conflicts.count; i++) {
		struct agenda_item item = item_of(arena, agenda->scene, &merge->conflicts.items[i]);
		struct agenda_entry entry = { item.about.title, item.about.storey, item.rows, .own_count = 1,
			                      .tone = TONE_CONFLICT };

		ARRAY_PUSH(arena, entry.items, i);
		ARRAY_PUSH(arena, agenda->items, item);
		ARRAY_PUSH(arena, agenda->entries, entry);
	}
	followers_attach(arena, agenda);
	spots_attach(arena, agenda);
	return agenda;
}
