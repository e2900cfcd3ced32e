#include "match/matcher.h"

/* How many comparisons a search for close content may make. */
#define TRIES_PER_BUCKET 20000
#define TRIES_PER_NODE 8

bool join_sign_content(struct digest *out, const struct join *join, int side, uint32_t node)
{
	arena_clear(join->matcher->scratch);
	*out = digests_of_content(join->matcher->scratch, join->matcher->digests[side],
	                          join_instance(join, side, node));
	return true;
}

static void find_rivals(const struct join *join, const struct table *by_signature, struct bucket *buckets)
{
	struct digest signature;

	for (int side = OLD; side < VERSIONS; side++)
		ARRAY_EACH (node, join->rivals[side]) {
			if (matcher_is_free(join->matcher, side, *node) ||
			    !join->sign(&signature, join, side, *node))
				continue;

			uint32_t index = table_get(by_signature, signature);

			if (index != NONE)
				buckets[index].has_rival = true;
		}
}

/* Returns each node's bucket or NONE, and counts the members. Only an old node opens a bucket. */
static uint32_t *sign_all(struct arena *arena, const struct join *join, int side, struct table *by_signature,
                          struct bucket *buckets)
{
	const node_list *nodes = &join->nodes[side];
	uint32_t *homes = ARENA_ARRAY(arena, uint32_t, nodes->count);
	struct digest signature;

	for (size_t i = 0; i < nodes->count; i++) {
		homes[i] = NONE;
		if ((side == NEW && by_signature->count == 0) ||
		    !matcher_is_free(join->matcher, side, nodes->items[i]) ||
		    !join->sign(&signature, join, side, nodes->items[i]))
			continue;
		homes[i] = side == OLD ? table_intern(by_signature, signature, (uint32_t)by_signature->count)
		                       : table_get(by_signature, signature);
		if (homes[i] != NONE)
			buckets[homes[i]].members[side].capacity++;
	}
	return homes;
}

static void fill(struct arena *arena, struct bucket *buckets, int side, const node_list *nodes,
                 const uint32_t *homes)
{
	uint32_t *room = ARENA_ARRAY(arena, uint32_t, nodes->count);

	for (size_t i = 0; i < nodes->count; i++) {
		if (homes[i] == NONE)
			continue;

		node_list *members = &buckets[homes[i]].members[side];

		if (!members->items) {
			members->items = room;
			room += members->capacity;
		}
		members->items[members->count++] = nodes->items[i];
	}
}

struct buckets join_buckets(struct arena *arena, const struct join *join)
{
	struct table by_signature = { .arena = arena };
	struct buckets buckets = { ARENA_ARRAY(arena, struct bucket, join->nodes[OLD].count), 0 };
	bool has_pair = false;

	for (int side = OLD; side < VERSIONS; side++)
		fill(arena, buckets.items, side, &join->nodes[side],
		     sign_all(arena, join, side, &by_signature, buckets.items));
	for (size_t i = 0; i < by_signature.count; i++)
		has_pair |=
		        buckets.items[i].members[OLD].count == 1 && buckets.items[i].members[NEW].count == 1;
	if (has_pair && join->rivals)
		find_rivals(join, &by_signature, buckets.items);
	for (size_t i = 0; i < by_signature.count; i++)
		if (buckets.items[i].members[NEW].count)
			buckets.items[buckets.count++] = buckets.items[i];
	return buckets;
}

bool join_pair(const struct join *join)
{
	struct arena *arena = arena_new(join->matcher->arena);
	struct buckets buckets = join_buckets(arena, join);
	size_t count = 0;

	/* All are judged before any is paired, so that the order of the file has no say. */
	ARRAY_EACH (bucket, buckets) {
		const node_list *old = &bucket->members[OLD], *new = &bucket->members[NEW];

		if (old->count == 1 && new->count == 1 && !bucket->has_rival &&
		    (!join->accept || join->accept(join, *old->items, *new->items)))
			buckets.items[count++] = *bucket;
	}
	for (size_t i = 0; i < count; i++)
		matcher_pair(join->matcher, *buckets.items[i].members[OLD].items,
		             *buckets.items[i].members[NEW].items, join->rung);
	arena_free(arena);
	return count > 0;
}

static bool pair_if_close(const struct join *join, uint32_t old, uint32_t new)
{
	struct matcher *matcher = join->matcher;

	if (!matcher_is_free(matcher, NEW, new) ||
	    compare_instances(NULL, matcher->comparer, matcher_instance(matcher, OLD, old),
	                      matcher_instance(matcher, NEW, new), IFC_NO_ATTRIBUTE) == COMPARE_DIFFERENT)
		return false;
	matcher_pair(matcher, old, new, join->rung);
	return true;
}

static void search_bucket(const struct join *join, const struct bucket *bucket)
{
	const node_list *candidates = &bucket->members[NEW];
	size_t tries_left = TRIES_PER_BUCKET, next = 0;

	ARRAY_EACH (old, bucket->members[OLD]) {
		tries_left += TRIES_PER_NODE;
		for (size_t step = 0; step < candidates->count && tries_left > 0; step++, tries_left--)
			if (pair_if_close(join, *old, candidates->items[(next + step) % candidates->count])) {
				next += step + 1;
				break;
			}
	}
}

bool join_pair_close(const struct join *join)
{
	struct arena *arena = arena_new(join->matcher->arena);
	struct buckets buckets = join_buckets(arena, join);
	size_t before = join->matcher->pair_count;

	ARRAY_EACH (bucket, buckets)
		search_bucket(join, bucket);
	arena_free(arena);
	return join->matcher->pair_count > before;
}
