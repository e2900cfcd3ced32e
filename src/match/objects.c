/* The ladder on which objects are matched. docs/matching.md gives its rules. */
#include "match/objects.h"

#include "model/families.h"

/* Each round of the last rung goes one level down the hierarchy, or up. */
#define MOST_SIMILARITY_ROUNDS 6
/* With fewer objects of a kind than this, that all have new GlobalIds says nothing of the exporter. */
#define FEWEST_TO_JUDGE 5

static bool sign_guid(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = matcher_node(join->matcher, side, node)->key;
	return matcher_node(join->matcher, side, node)->key_is_unique;
}

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* Returns whether both sides have objects left. */
static bool match_by_guid(struct objects *objects)
{
	struct matcher *matcher = objects->matcher;

	matcher_list_free(objects->free, matcher, NODE_OBJECT);

	size_t count = least(objects->free[OLD].count, objects->free[NEW].count);

	if (matcher_may_use(matcher, RUNG_GUID))
		join_pair(&(struct join){ sign_guid, .matcher = matcher, .rung = RUNG_GUID,
		                          .nodes = objects->free });
	matcher->match->guids_survived = matcher->pair_count * 2 >= count;
	return matcher_keep_free(objects->free, matcher);
}

bool objects_is(const struct objects *objects, int side, uint32_t node, enum ifc_class class)
{
	return node != NONE && model_is(objects->matcher->models[side],
	                                matcher_instance(objects->matcher, side, node), class);
}

bool objects_is_hosted(struct objects *objects, int side, uint32_t node)
{
	return objects_is(objects, side, objects_fingerprint(objects, side, node)->parent, IfcElement);
}

struct kind *objects_kind(const struct objects *objects, int side, uint32_t node)
{
	step_id id = matcher_instance(objects->matcher, side, node);

	return &objects->kinds
	                .items[objects->kind_by_class[side][model_class(objects->matcher->models[side], id)] -
	                       1];
}

bool objects_keep_guids(const struct objects *objects, const struct kind *kind)
{
	size_t count = least(kind->counts[OLD], kind->counts[NEW]);

	return objects->matcher->match->guids_survived &&
	       (count < FEWEST_TO_JUDGE || kind->matched_by_guid > 0);
}

static struct digest kind_key(const struct matcher *matcher, int side, step_id id)
{
	const struct model *model = matcher->models[side];
	uint32_t class = families_common_class(model, id, matcher->models[!side]->family);

	return digest_of_text(
	        text_of(class < IFC_CLASS_COUNT ? schema_class_name(class) : model_class_name(model, id)));
}

static size_t count_objects(const struct view *view)
{
	size_t count = 0;

	while (count < view->nodes.count && view->nodes.items[count].kind == NODE_OBJECT)
		count++;
	return count;
}

static void find_kinds(struct objects *objects, int side, struct table *kinds_by_key)
{
	const struct matcher *matcher = objects->matcher;
	uint32_t *by_class = ARENA_ARRAY(matcher->arena, uint32_t, matcher->models[side]->file->class_count);
	size_t count = count_objects(matcher->views[side]);

	objects->kind_by_class[side] = by_class;
	for (uint32_t node = 0; node < count; node++) {
		step_id id = matcher_instance(matcher, side, node);
		uint32_t *number = &by_class[model_class(matcher->models[side], id)];

		if (!*number)
			*number = table_intern(kinds_by_key, kind_key(matcher, side, id),
			                       (uint32_t)objects->kinds.count + 1);
		if (*number > objects->kinds.count)
			ARRAY_PUSH(matcher->arena, objects->kinds, (struct kind){ 0 });

		struct kind *kind = objects_kind(objects, side, node);

		objects->has_repeated_guids |= !matcher_node(matcher, side, node)->key_is_unique;
		kind->counts[side]++;
		kind->matched_by_guid += side == OLD && matcher->match->partners[OLD][node] != NONE;
	}
}

void objects_sort_by_kind(struct objects *objects)
{
	matcher_keep_free(objects->free, objects->matcher);
	for (int side = OLD; side < VERSIONS; side++) {
		ARRAY_EACH (kind, objects->kinds)
			kind->free[side].count = 0;
		ARRAY_EACH (node, objects->free[side]) {
			struct kind *kind = objects_kind(objects, side, *node);

			ARRAY_PUSH(objects->matcher->arena, kind->free[side], *node);
		}
	}
}

static void list_peers(struct objects *objects, int side)
{
	size_t count = count_objects(objects->matcher->views[side]);

	for (uint32_t node = 0; node < count; node++) {
		const struct kind *kind = objects_kind(objects, side, node);

		if (kind->free[OLD].count && kind->free[NEW].count)
			ARRAY_PUSH(objects->matcher->arena, objects->peers[side], node);
	}
}

static void prepare(struct objects *objects)
{
	/* Far more than a direction's noise: this only says which objects are worth a look. */
	const double direction_tolerance = 1e-4;
	const struct matcher *matcher = objects->matcher;
	struct table kinds_by_key = { .arena = matcher->arena };

	objects->points = point_numbers_new(matcher->arena, matcher->options->tolerance);
	objects->directions = point_numbers_new(matcher->arena, direction_tolerance);
	objects->own_contents.arena = matcher->arena;
	objects->neighbours = arena_new(matcher->arena);
	for (int side = OLD; side < VERSIONS; side++) {
		objects->fingerprints[side] =
		        ARENA_ARRAY(matcher->arena, struct fingerprint *, matcher->views[side]->nodes.count);
		objects->geometries[side] = geometry_new(matcher->arena, matcher->models[side]);
		objects->census[side].arena = matcher->arena;
		find_kinds(objects, side, &kinds_by_key);
	}
	objects_sort_by_kind(objects);
	list_peers(objects, OLD);
	list_peers(objects, NEW);
}

static void match_by_similarity(struct objects *objects)
{
	if (!matcher_may_use(objects->matcher, RUNG_SIMILARITY))
		return;
	for (int round = 0; round < MOST_SIMILARITY_ROUNDS && objects_pair_most_similar(objects); round++)
		objects_settle(objects);
}

void match_objects(struct matcher *matcher)
{
	struct objects objects = { .matcher = matcher };

	if (!match_by_guid(&objects) || matcher->options->rungs == 1U << RUNG_GUID)
		return;
	prepare(&objects);
	objects_settle(&objects);
	if (matcher_may_use(matcher, RUNG_GEOMETRY)) {
		objects_compare_bodies(&objects);
		objects_settle(&objects);
	}
	match_by_similarity(&objects);
	objects.is_lenient = true;
	objects_settle(&objects);
	match_by_similarity(&objects);
}
