#include "report/scene/followers.h"

enum listing { LISTED = 1, MOVES = 2, FOLLOWS = 4 };

typedef ARRAY(uint32_t) object_list;

struct search {
	const struct scene *scene;
	uint8_t *listings; /* by object */
	size_t version;    /* of the follower in question */
};

struct way {
	uint32_t (*step)(const struct view *view, uint32_t node);
	enum listing listing;   /* that a leader must have */
	bool only_if_different; /* the follower must look different between versions */
};

static uint32_t type_of(const struct view *view, uint32_t node)
{
	return view_relating_by(view, node, IfcRelDefinesByType);
}

static uint32_t assembly_of(const struct view *view, uint32_t node)
{
	uint32_t whole = view_relating_by(view, node, IfcRelAggregates);

	return whole != NONE && model_is(view->model, view->nodes.items[whole].instance, IfcElement) ? whole
	                                                                                             : NONE;
}

static uint32_t nearest(const struct search *search, uint32_t node, const struct way *way)
{
	for (int depth = 0; depth < VIEW_MAX_STEPS; depth++) {
		uint32_t object;

		node = way->step(search->scene->views[search->version], node);
		object = scene_object_of(search->scene, search->version, node);
		if (object == NONE || search->listings[object] & way->listing)
			return object;
	}
	return NONE;
}

static bool looks_different(const struct scene_object *object, size_t version)
{
	for (size_t other = 0; other < SIDES; other++)
		if (object->figures[other] && object->figures[other] != object->figures[version])
			return true;
	return false;
}

/* The ways to a leader, the most telling first. */
static const struct way ways[] = {
	{ .step = view_placed_on, .listing = MOVES, .only_if_different = true },
	{ .step = view_parent, .listing = MOVES, .only_if_different = true },
	{ .step = assembly_of, .listing = LISTED },
	{ .step = type_of, .listing = LISTED, .only_if_different = true },
};

static uint32_t leader_of(const struct search *search, const struct scene_object *object)
{
	bool different = looks_different(object, search->version);
	uint32_t leader = NONE;

	for (const struct way *way = ways; way < ways + COUNT_OF(ways) && leader == NONE; way++)
		if (different || !way->only_if_different)
			leader = nearest(search, object->nodes[search->version], way);
	return leader;
}

static void add_object(struct arena *arena, struct agenda_item *item, uint32_t object)
{
	if (object != NONE)
		ARRAY_PUSH(arena, item->objects, object);
}

static bool is_same_size(const struct scene_object *object)
{
	return object->figures[OLD] && object->figures[NEW] &&
	       vec_distance(box_size(object->figures[OLD]->bounds), box_size(object->figures[NEW]->bounds)) <
	               SCENE_INVISIBLE;
}

/* What a profile or a grid's axis has reshaped or moved has no change of its own, and is drawn with that. */
static void attach_users(struct arena *arena, struct agenda_item *item, const struct search *search)
{
	ARRAY_EACH (user, item->users) {
		const struct scene_object *object = &search->scene->objects.items[*user];

		if (!item->has_definition || search->listings[*user] & LISTED ||
		    !looks_different(object, scene_version(object)))
			continue;
		if (!search->listings[*user])
			add_object(arena, item, *user);
		search->listings[*user] = FOLLOWS;
		if (!item->conflict && item->tone > TONE_RESHAPED)
			item->tone = is_same_size(object) ? TONE_MOVED : TONE_RESHAPED;
	}
}

void followers_attach(struct arena *arena, struct agenda *agenda)
{
	const struct scene *scene = agenda->scene;
	size_t count = scene->objects.count;
	struct search search = { .scene = scene, .listings = ARENA_ARRAY(arena, uint8_t, count) };
	object_list *followers = ARENA_ARRAY(arena, object_list, count); /* by leader */

	ARRAY_EACH (item, agenda->items) {
		uint32_t object = scene_find(scene, item->about.nodes);

		add_object(arena, item, object);
		if (object != NONE && item->tone != TONE_EQUIVALENT)
			search.listings[object] |= LISTED | (item->moves ? MOVES : 0);
	}
	for (uint32_t index = 0; index < count; index++) {
		const struct scene_object *object = &scene->objects.items[index];
		uint32_t leader;

		if (object->number == NONE || search.listings[index])
			continue;
		search.version = scene_version(object);
		leader = leader_of(&search, object);
		if (leader == NONE)
			continue;
		ARRAY_PUSH(arena, followers[leader], index);
		search.listings[index] = FOLLOWS;
	}
	ARRAY_EACH (item, agenda->items) {
		if (item->objects.count)
			ARRAY_EACH (follower, followers[item->objects.items[0]])
				add_object(arena, item, *follower);
		attach_users(arena, item, &search);
		for (size_t i = 0; item->conflict && i < item->conflict->involved.count; i++)
			add_object(arena, item, scene_find(scene, item->conflict->involved.items[i].nodes));
	}
}
