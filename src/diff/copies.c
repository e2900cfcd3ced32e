#include "diff/copies.h"

const bool *copies_find(struct arena *arena, const struct view *view, const struct view *other)
{
	bool *is_copy = ARENA_ARRAY(arena, bool, view->nodes.count);
	struct table loose = { .arena = arena };

	for (uint32_t node = 0; node < view->nodes.count; node++)
		if (view->nodes.items[node].kind == NODE_LOOSE)
			table_set(&loose, digests_get(view->digests, view->nodes.items[node].instance), node);
	if (loose.count == 0)
		return is_copy;
	for (step_id id = 0; id < view->model->file->count; id++) {
		uint32_t node = table_get(&loose, view->digests->of[id]);

		if (node != NONE && view_node_of(view, id) != node)
			is_copy[node] = true;
	}
	for (step_id id = 0; other && id < other->model->file->count; id++) {
		uint32_t node = table_get(&loose, other->digests->of[id]);

		if (node != NONE)
			is_copy[node] = true;
	}
	return is_copy;
}
