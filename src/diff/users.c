/* Finds the objects that use a modified type, material, style or other definition. */
#include "diff/gathering.h"

struct search {
	struct gathering *gathering;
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
		ARRAY_PUSH(search->gathering->arena, search->found, node);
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

static struct search search_begin(struct gathering *gathering, bool is_direct)
{
	return (struct search){ gathering, gathering->match->views[NEW], is_direct,
		                .seen = { .arena = gathering->scratch } };
}

node_list users_direct(struct gathering *gathering, uint32_t node)
{
	struct search search = search_begin(gathering, true);

	referrers_climb(gathering->referrers, search.view->nodes.items[node].copies, visit, &search);
	return search.found;
}

void gather_users(struct gathering *gathering)
{
	ARRAY_EACH (change, gathering->diff->changes) {
		if (change->status != CHANGE_MODIFIED || change->kind == NODE_LOOSE)
			continue;

		struct search search = search_begin(gathering, false);
		const struct node *nodes = search.view->nodes.items, *node = &nodes[change->nodes[NEW]];

		table_set(&search.seen, table_key(change->nodes[NEW]), NONE - 1);
		ARRAY_EACH (definition, change->definitions)
			referrers_climb(gathering->referrers, nodes[*definition].copies, visit, &search);
		if (change->kind == NODE_OBJECT)
			add_occurrences(&search, node->instance, false);
		else if (!model_is(search.view->model, node->instance, IfcRepresentationContext))
			referrers_climb(gathering->referrers, node->copies, visit, &search);
		change->users = search.found;
	}
}
