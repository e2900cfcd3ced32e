#include "report/html/followers.h"

enum listing { LISTED = 1, MOVES = 2 };

struct search {
	const struct html_scene *scene;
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
		object = html_scene_object(search->scene, search->version, node);
		if (object == NONE || search->listings[object] & way->listing)
			return object;
	}
	return NONE;
}

static bool looks_different(const struct html_object *object, size_t version)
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

static uint32_t leader_of(const struct search *search, const struct html_object *object)
{
	bool different = looks_different(object, search->version);
	uint32_t leader = NONE;

	for (const struct way *way = ways; way < ways + COUNT_OF(ways) && leader == NONE; way++)
		if (different || !way->only_if_different)
			leader = nearest(search, object->nodes[search->version], way);
	return leader;
}

struct html_followers html_followers_of(struct arena *arena, const struct html_scene *scene,
                                        const struct html_file *file)
{
	size_t count = scene->objects.count;
	struct html_followers followers = { ARENA_ARRAY(arena, uint32_t, count),
		                            ARENA_ARRAY(arena, uint32_t, count) };
	struct search search = { .scene = scene, .listings = ARENA_ARRAY(arena, uint8_t, count) };

	ARRAY_EACH (entry, file->entries) {
		uint32_t object = html_scene_find(scene, entry->about.nodes);

		if (object != NONE && !entry->is_noise)
			search.listings[object] |= LISTED | (entry->moves ? MOVES : 0);
	}
	for (size_t index = 0; index < count; index++)
		followers.first[index] = NONE;
	for (uint32_t index = 0; index < count; index++) {
		const struct html_object *object = &scene->objects.items[index];
		uint32_t leader;

		if (object->number == NONE || search.listings[index])
			continue;
		search.version = html_scene_version(object);
		leader = leader_of(&search, object);
		if (leader != NONE) {
			followers.next[index] = followers.first[leader];
			followers.first[leader] = index;
		}
	}
	return followers;
}
