#include "diff/copies.h"

#define SIEVE_SIZE 65536

/* The loose nodes by their content. The sieve spares most instances a look into the table. */
struct loose {
	struct table nodes;
	bool *sieve;
};

static uint32_t loose_node(const struct loose *loose, struct digest content)
{
	return loose->sieve[content.low % SIEVE_SIZE] ? table_get(&loose->nodes, content) : NONE;
}

const bool *copies_find(struct arena *arena, const struct view *view, const struct view *other)
{
	bool *is_copy = ARENA_ARRAY(arena, bool, view->nodes.count);
	struct loose loose = { { .arena = arena }, ARENA_ARRAY(arena, bool, SIEVE_SIZE) };

	for (uint32_t node = 0; node < view->nodes.count; node++) {
		if (view->nodes.items[node].kind != NODE_LOOSE)
			continue;

		struct digest content = digests_get(view->digests, view->nodes.items[node].instance);

		table_set(&loose.nodes, content, node);
		loose.sieve[content.low % SIEVE_SIZE] = true;
	}
	if (loose.nodes.count == 0)
		return is_copy;
	for (step_id id = 0; id < view->model->file->count; id++) {
		uint32_t node = loose_node(&loose, view->digests->of[id]);

		if (node != NONE && !is_copy[node] && view_node_of(view, id) != node)
			is_copy[node] = true;
	}
	for (step_id id = 0; other && id < other->model->file->count; id++) {
		uint32_t node = loose_node(&loose, other->digests->of[id]);

		if (node != NONE)
			is_copy[node] = true;
	}
	return is_copy;
}
