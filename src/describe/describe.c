#include "describe/describe.h"

#include "describe/words.h"
#include "model/families.h"

/* In bytes. A conflict shows several values on one line. */
#define LONGEST_VALUE 240

uint32_t node_filling(const struct view *view, uint32_t node)
{
	if (!node_has_class(view, node, IfcOpeningElement))
		return NONE;

	struct step_ids relationships =
	        model_relationships_from(view->model, view->nodes.items[node].instance);

	ARRAY_EACH (relationship, relationships) {
		struct step_ids related = model_related(view->model, *relationship);

		if (model_is(view->model, *relationship, IfcRelFillsElement) && related.count == 1 &&
		    *related.items != NONE)
			return view_node_of(view, *related.items);
	}
	return NONE;
}

static const char *name_or_class(struct arena *arena, const struct view *view, uint32_t node)
{
	step_id id = view->nodes.items[node].instance;
	const char *name = words_name_of(arena, view->model, id);

	return name ? name : model_class_name(view->model, id);
}

struct description describe_node(struct arena *arena, const struct view *view, uint32_t node)
{
	step_id id = view->nodes.items[node].instance;
	struct text guid = model_guid(view->model, id);
	uint32_t storey = view_storey(view, node);

	return (struct description){
		.class = families_class_name(view->model, id),
		.name = words_name_of(arena, view->model, id),
		.guid = guid.length ? arena_string(arena, guid) : NULL,
		.storey = storey == NONE ? NULL : name_or_class(arena, view, storey),
	};
}

const char *describe_named(struct arena *arena, const char *class, const char *name)
{
	struct buffer out = { .arena = arena };

	words_named(&out, class, name);
	return buffer_string(&out);
}

const char *describe_title(struct arena *arena, const struct view *view, uint32_t node)
{
	step_id id = view->nodes.items[node].instance;

	return describe_named(arena, families_class_name(view->model, id),
	                      words_name_of(arena, view->model, id));
}

const char *describe_cut_short(struct arena *arena, struct text text)
{
	if (text.length <= LONGEST_VALUE)
		return arena_string(arena, text);
	for (text.length = LONGEST_VALUE; text.length && (text.start[text.length] & 0xC0) == 0x80;)
		text.length--;
	return arena_format(arena, "%.*s...", TEXT_ARGS(text));
}

static const char *describe_with(struct arena *arena, const struct view *view, const struct facet *facet,
                                 void (*write)(struct words *, const struct facet *))
{
	struct arena *scratch = arena_new(arena);
	struct words *words = words_new(scratch, view, NULL, DEFAULT_TOLERANCE);

	words->brief = true;
	write(words, facet);

	const char *string = describe_cut_short(arena, buffer_text(words->out));

	arena_free(scratch);
	return string;
}

const char *describe_facet_name(struct arena *arena, const struct view *view, const struct facet *facet)
{
	return describe_with(arena, view, facet, words_facet_name);
}

const char *describe_facet_in_full(struct arena *arena, const struct view *view, const struct facet *facet)
{
	const char *name = describe_facet_name(arena, view, facet);

	if (facet->form != FORM_ATTACHED || facet->kind != FACET_RELATION || facet->exclusive)
		return name;

	uint32_t other = view_node_of(view, model_relating(view->model, facet->items->holder));

	return other == NONE ? name : arena_format(arena, "%s %s", name, describe_title(arena, view, other));
}

const char *describe_facet(struct arena *arena, const struct view *view, const struct facet *facet)
{
	return facet ? describe_with(arena, view, facet, words_facet) : "none";
}
