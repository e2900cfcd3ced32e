#include "repo/conflict_keys.h"

struct keying {
	const struct merge *merge;
	enum side order[SIDES];
};

/* By its position in each file, since the numbering of nodes may change with the program. */
static struct digest key_of_node(const struct keying *keying, const struct merge_node *node)
{
	struct digest key = { 0 };

	for (size_t i = 0; i < SIDES; i++) {
		enum side side = keying->order[i];
		uint32_t index = node->nodes[side];

		key = digest_chain(
		        key,
		        digest_of_number(index == NONE
		                                 ? NONE
		                                 : keying->merge->views[side]->nodes.items[index].instance));
	}
	return key;
}

/* By where its values are written. Its own key would not do, since that depends on the matching. */
static struct digest key_of_facet(const struct facet *facet)
{
	struct digest key = digest_of_number(facet != NULL);

	if (facet)
		ARRAY_EACH (item, *facet)
			key = digest_sum(key, digest_chain(digest_of_number(item->holder),
			                                   digest_of_number((uint64_t)item->position)));
	return key;
}

static struct digest key_of_conflict(const struct keying *keying, const struct conflict *conflict)
{
	struct digest key =
	        digest_chain(digest_of_number(conflict->kind), key_of_node(keying, &conflict->about));
	struct digest involved = digest_of_number(conflict->dependents.count);

	for (size_t i = 0; i < SIDES; i++)
		key = digest_chain(key, key_of_facet(conflict->facets[keying->order[i]]));
	ARRAY_EACH (node, conflict->involved)
		involved = digest_sum(involved, key_of_node(keying, node));
	return digest_chain(key, involved);
}

const struct digest *conflict_keys(struct arena *arena, const struct merge *merge, enum side first)
{
	struct keying keying = { merge, { BASE, first, first == OURS ? THEIRS : OURS } };
	struct digest *keys = ARENA_ARRAY(arena, struct digest, merge->conflicts.count + 1);
	struct table first_with_key = { .arena = arena };
	bool *is_shared = ARENA_ARRAY(arena, bool, merge->conflicts.count + 1);

	for (uint32_t i = 0; i < merge->conflicts.count; i++) {
		keys[i] = key_of_conflict(&keying, &merge->conflicts.items[i]);

		uint32_t earlier = table_intern(&first_with_key, keys[i], i);

		if (earlier != i)
			is_shared[earlier] = is_shared[i] = true;
	}
	/* Two conflicts in one value, such as in two of its fields, differ only in what they are called. */
	for (uint32_t i = 0; i < merge->conflicts.count; i++) {
		if (!is_shared[i])
			continue;
		do
			keys[i] = digest_chain(keys[i],
			                       digest_of_text(text_of(merge->conflicts.items[i].facet)));
		while (table_intern(&first_with_key, keys[i], i) != i);
	}
	return keys;
}
