/*
 * Pairs objects that nothing tells apart, in the order of their list or else of the files. Any pairing of
 * them is as good as another, but the choices must fit together: each of two equal walls keeps its own door.
 */
#include "match/objects.h"

/* For each old node: whether it is one of several interchangeable ones, and if so whether it has chosen. */
enum choice_state { CHOICE_NEEDLESS, CHOICE_PENDING, CHOICE_MADE };

static bool is_single(const struct bucket *bucket)
{
	return bucket->members[OLD].count == 1 && bucket->members[NEW].count == 1;
}

static bool are_interchangeable(struct objects *objects, const struct bucket *bucket)
{
	for (int side = OLD; side < VERSIONS; side++) {
		const struct fingerprint *first =
		        objects_fingerprint(objects, side, *bucket->members[side].items);

		if (first->parent != NONE && matcher_is_free(objects->matcher, side, first->parent) &&
		    !objects->is_lenient)
			return false;
		ARRAY_EACH (member, bucket->members[side])
			if (objects_fingerprint(objects, side, *member)->traits[TRAIT_CONTENT] !=
			    first->traits[TRAIT_CONTENT])
				return false;
	}
	return true;
}

/* A choice among these objects decides among those next to them. Returns false if an earlier one has. */
static bool claim_neighbours(struct objects *objects, const struct bucket *bucket, uint8_t *states,
                             struct arena *arena)
{
	node_list claimed = { 0 };

	ARRAY_EACH (member, bucket->members[OLD]) {
		neighbour_list neighbours = objects_neighbours(arena, objects, OLD, *member);

		ARRAY_PUSH(arena, claimed, *member);
		ARRAY_EACH (neighbour, neighbours)
			if (states[neighbour->node] != CHOICE_NEEDLESS)
				ARRAY_PUSH(arena, claimed, neighbour->node);
	}
	ARRAY_EACH (node, claimed)
		if (states[*node] == CHOICE_MADE)
			return false;
	ARRAY_EACH (node, claimed)
		states[*node] = CHOICE_MADE;
	return true;
}

static void pair_in_order(const struct join *join, const struct bucket *bucket, struct arena *arena)
{
	ARRAY(uint64_t) places[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++) {
		ARRAY_EACH (member, bucket->members[side])
			ARRAY_PUSH(arena, places[side],
			           (uint64_t)objects_list_place(join->context, side, *member).number << 32 |
			                   *member);
		ARRAY_SORT(places[side], array_by_uint64);
	}
	for (size_t i = 0; i < places[OLD].count && i < places[NEW].count; i++)
		matcher_pair(join->matcher, (uint32_t)places[OLD].items[i], (uint32_t)places[NEW].items[i],
		             join->rung);
}

static bool is_accepted(const struct join *join, const struct bucket *bucket)
{
	return join->accept(join, *bucket->members[OLD].items, *bucket->members[NEW].items);
}

bool objects_pair_interchangeable(struct objects *objects, const struct join *join)
{
	struct matcher *matcher = objects->matcher;
	struct arena *arena = arena_new(matcher->arena);
	struct buckets buckets = join_buckets(arena, join);
	uint8_t *states = ARENA_ARRAY(arena, uint8_t, matcher->views[OLD]->nodes.count);
	size_t before = matcher->pair_count;

	/* Those that their neighbours tell apart go first, since they may tell others apart in turn. */
	ARRAY_EACH (bucket, buckets)
		if (is_single(bucket) && is_accepted(join, bucket))
			pair_in_order(join, bucket, arena);
	if (matcher->pair_count > before)
		buckets.count = 0;
	ARRAY_EACH (bucket, buckets)
		if (!is_single(bucket))
			ARRAY_EACH (member, bucket->members[OLD])
				states[*member] = CHOICE_PENDING;
	ARRAY_EACH (bucket, buckets)
		if (!is_single(bucket) && are_interchangeable(objects, bucket) && is_accepted(join, bucket) &&
		    claim_neighbours(objects, bucket, states, arena))
			pair_in_order(join, bucket, arena);
	arena_free(arena);
	return matcher->pair_count > before;
}
