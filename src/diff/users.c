#include "diff/users.h"

#include "describe/crowd.h"
#include "describe/words.h"

struct search {
	struct arena *arena;
	const struct view *view;
	/* Whether it ends at whatever has a label of its own, and not only at objects. */
	bool is_direct;
	/* The nodes that have been found, and the same as a set. */
	node_list found;
	struct table seen;
};

static void add_user(struct search *search, step_id id)
{
	uint32_t node = view_node_of(search->view, id), next = (uint32_t)search->found.count;

	if (node != NONE && table_intern(&search->seen, table_key(node), next) == next)
		ARRAY_PUSH(search->arena, search->found, node);
}

/* An occurrence without a material of its own has that of its type, and is then its heir. */
static void add_occurrences(struct search *search, step_id type, bool only_heirs)
{
	const struct model *model = search->view->model;
	struct step_ids relationships = model_relationships_from(model, type);

	ARRAY_EACH (relationship, relationships) {
		struct step_ids related = model_related(model, *relationship);

		if (!model_is(model, *relationship, IfcRelDefinesByType))
			continue;
		ARRAY_EACH (occurrence, related)
			if (*occurrence != NONE &&
			    (!only_heirs ||
			     model_relating_by(model, *occurrence, IfcRelAssociatesMaterial) == NONE))
				add_user(search, *occurrence);
	}
}

static bool visit(void *context, step_id id)
{
	struct search *search = context;
	const struct model *model = search->view->model;
	uint32_t node = view_node_of(search->view, id);

	if (node != NONE &&
	    (search->view->nodes.items[node].kind == NODE_OBJECT ||
	     (search->is_direct && search->view->nodes.items[node].kind != NODE_DEFINITION))) {
		add_user(search, id);
		return false;
	}
	if (!search->is_direct && model_is(model, id, IfcRelAssociatesMaterial)) {
		struct step_ids types = model_related(model, id);

		ARRAY_EACH (type, types)
			if (*type != NONE)
				add_occurrences(search, *type, true);
	}
	return true;
}

node_list users_find(const struct user_finder *finder, uint32_t node, node_list parts)
{
	struct search search = { finder->arena, finder->view, false, .seen = { .arena = finder->scratch } };
	const struct node *nodes = finder->view->nodes.items;

	table_set(&search.seen, table_key(node), NONE - 1);
	ARRAY_EACH (part, parts)
		referrers_climb(finder->referrers, nodes[*part].copies, visit, &search);
	if (nodes[node].kind == NODE_OBJECT)
		add_occurrences(&search, nodes[node].instance, false);
	else if (nodes[node].kind != NODE_LOOSE &&
	         !model_is(finder->view->model, nodes[node].instance, IfcRepresentationContext))
		referrers_climb(finder->referrers, nodes[node].copies, visit, &search);
	return search.found;
}

node_list users_find_direct(const struct user_finder *finder, uint32_t definition)
{
	struct search search = { finder->arena, finder->view, true, .seen = { .arena = finder->scratch } };

	referrers_climb(finder->referrers, finder->view->nodes.items[definition].copies, visit, &search);
	return search.found;
}

const char *users_in_words(struct arena *arena, const struct view *view, node_list users)
{
	struct crowd classes = crowd_new(arena);
	struct buffer out = { .arena = arena };

	if (users.count == 0)
		return NULL;
	ARRAY_EACH (user, users)
		crowd_count(&classes, model_class_name(view->model, view->nodes.items[*user].instance));

	const char *name =
	        users.count == 1 ? words_name_of(arena, view->model, view->nodes.items[*users.items].instance)
	                         : NULL;

	buffer_format(&out, "%s%s", crowd_of_classes_in_words(&classes), name ? ": " : "");
	if (name)
		words_quote(&out, name);
	return buffer_string(&out);
}
