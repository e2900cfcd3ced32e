#include "report/scene/spots.h"

#include "diff/deviation.h"
#include "geometry/geometry.h"

struct finder {
	struct arena *arena, *scratch;
	const struct scene *scene;
	struct geometry *geometries[SIDES];
};

static const struct shape *body_of(const struct finder *finder, const struct scene_object *object,
                                   enum side side)
{
	return geometry_body(finder->scratch, finder->geometries[side],
	                     scene_instance(finder->scene, object, side), GEOMETRY_CUT);
}

/* An object that both sides added has no base, so there theirs is held against ours. */
static void find_spots(const struct finder *finder, struct agenda_item *item,
                       const struct scene_object *object)
{
	enum side start = scene_figure(object, BASE) ? BASE : OURS;

	if (!scene_figure(object, start) || object->figures[OURS] == object->figures[THEIRS])
		return;

	const struct shape *from = body_of(finder, object, start);

	for (enum side side = OURS; side < SIDES; side++) {
		if (!scene_figure(object, side) || object->figures[side] == object->figures[start])
			continue;

		struct deviation deviation =
		        deviation_between(finder->scratch, from, body_of(finder, object, side));

		if (deviation.distance > SCENE_INVISIBLE)
			ARRAY_PUSH(finder->arena, item->spots, (struct agenda_spot){ side, deviation.point });
	}
}

void spots_attach(struct arena *arena, struct agenda *agenda)
{
	const struct scene *scene = agenda->scene;
	struct arena *meshes = arena_new(arena);
	struct finder finder = { arena, arena_new(meshes), scene };

	for (enum side side = BASE; side < SIDES; side++)
		finder.geometries[side] = geometry_new(meshes, scene->views[side]->model);
	ARRAY_EACH (item, agenda->items) {
		uint32_t object = scene_find(scene, item->about.nodes);

		if (object != NONE && item->conflict->facet_kind == FACET_SHAPE)
			find_spots(&finder, item, &scene->objects.items[object]);
		arena_clear(finder.scratch);
	}
	arena_free(meshes);
}
