#include "describe/namesakes.h"

#include "describe/words.h"

static struct digest digest_of_words(struct words *words)
{
	struct digest digest = digest_of_text(buffer_text(words->out));

	words->out->length = 0;
	arena_clear(words->scratch);
	return digest;
}

/* An edit of one namesake should leave the lines that refer to it alone, so a place is better than content.
 */
static struct digest mark_of(struct words *words, uint32_t node)
{
	step_id placement = view_placement(words->view, node);
	struct transform frame;

	if (placement == NONE || !geometry_placement(&frame, words->geometry, placement))
		return view_own_content(words->scratch, words->view, node);
	words_vector(words, frame.origin);
	words_direction(words, frame.x);
	return digest_of_words(words);
}

static bool has_guid(const struct view *view, uint32_t node)
{
	const struct node *own = &view->nodes.items[node];

	return own->kind == NODE_OBJECT ||
	       (own->kind != NODE_LOOSE && model_guid(view->model, own->instance).length);
}

void namesakes_relabel(struct view *view)
{
	struct arena *arena = arena_new(view->arena);
	struct words *words = words_new(arena, view, NULL, DEFAULT_TOLERANCE);
	struct digest *labels = ARENA_ARRAY(arena, struct digest, view->nodes.count);
	struct table first_by_title = { .arena = arena };
	struct node *nodes = view->nodes.items;

	words->scratch = arena_new(arena);
	for (uint32_t node = 0; node < view->nodes.count; node++) {
		labels[node] = nodes[node].label;
		if (!has_guid(view, node))
			continue;
		words_title(words, nodes[node].instance);
		labels[node] = digest_of_words(words);

		uint32_t first = table_intern(&first_by_title, labels[node], node);

		nodes[node].key_is_unique = nodes[first].key_is_unique = first == node;
	}
	/* Content may refer to other objects, which must have lost their GlobalIds by then. */
	view_relabel(view, labels);
	for (uint32_t node = 0; node < view->nodes.count; node++)
		if (has_guid(view, node) && !nodes[node].key_is_unique)
			labels[node] = digest_chain(labels[node], mark_of(words, node));
	view_relabel(view, labels);
	arena_free(arena);
}
