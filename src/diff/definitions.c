/*
 * Makes one change of an edit of a shared definition, and none of its users.
 *
 * A diff compares its pairs before the definitions become nodes, so it knows what the edit did to each user.
 * That is kept where it helps a reader: for the object that the definition is part of, and for the shape of a
 * user that changed in other ways too.
 */
#include "diff/gathering.h"

/* What has become of a node in this phase. */
enum standing { UNSEEN, RECONSIDERED, HOME };

struct edit {
	uint32_t node;
	node_list users;
};

struct sorting {
	struct gathering *gathering;
	const struct view *view;
	ARRAY(struct edit) edits;
	uint8_t *standings; /* by new node */
};

static bool is_a(const struct view *view, uint32_t node, enum ifc_class class)
{
	return model_is(view->model, view->nodes.items[node].instance, class);
}

static bool is_definition(const struct view *view, uint32_t node)
{
	return view->nodes.items[node].kind == NODE_DEFINITION;
}

/* A cost item only points at a slab's area, and a member only ends at a joint's point. */
static bool may_be_home(const struct view *view, uint32_t definition, uint32_t user)
{
	if (is_a(view, definition, IfcVertex))
		return is_a(view, user, IfcStructuralConnection);
	return !is_a(view, definition, IfcPhysicalQuantity) || !is_a(view, user, IfcControl);
}

/* The node that people take a definition to be part of: its owner, or its only user. NONE if there is none.
 */
static uint32_t find_home(const struct sorting *sorting, const struct edit *edit)
{
	uint32_t home = sorting->view->nodes.items[edit->node].owner;
	size_t count = 0;

	if (home == NONE) {
		ARRAY_EACH (user, edit->users)
			if (edit->users.count == 1 || may_be_home(sorting->view, edit->node, *user))
				home = count++ ? NONE : *user;
	}
	return home != NONE && sorting->gathering->match->partners[NEW][home] != NONE ? home : NONE;
}

static bool is_shifted(const struct placing *placing)
{
	return placing && placing->is_known && placing->evidence->body == BODY_SHIFTED;
}

/* A move has no status until the motions have been gathered. */
static bool shows_an_edit(const struct gathering *gathering, uint32_t node)
{
	return node != NONE && gathering->change_of[node] != NONE &&
	       (gathering->diff->changes.items[gathering->change_of[node]].status == CHANGE_MODIFIED ||
	        is_shifted(gathering->placings[node]));
}

static struct change compare_afresh(struct gathering *gathering, uint32_t node, struct placing *placing)
{
	struct change change =
	        change_begin(gathering->arena, gathering->match, gathering->match->partners[NEW][node], node);

	differ_compare(gathering->differ, gathering->match, &change, placing);
	return change;
}

/* Tells the edit at its home, or else as a change of its own. Returns false if it is only noise. */
static bool tell_edit(struct sorting *sorting, const struct edit *edit)
{
	struct gathering *gathering = sorting->gathering;
	uint32_t home = find_home(sorting, edit);

	if (gathering->only_counts || !shows_an_edit(gathering, home)) {
		struct change change = compare_afresh(gathering, edit->node, &(struct placing){ 0 });

		if (change.status != CHANGE_MODIFIED)
			return false;
		if (!gathering->only_counts || home == NONE) {
			*change_for(gathering, edit->node) = change;
			return true;
		}
	}

	struct change *change = change_for(gathering, home);

	if (gathering->only_counts)
		change->status = CHANGE_MODIFIED;
	ARRAY_PUSH(gathering->arena, change->definitions, edit->node);
	sorting->standings[home] = HOME;
	return true;
}

static bool is_geometry(const struct detail *detail)
{
	return detail->kind == FACET_SHAPE || detail->kind == FACET_PLACEMENT || detail->kind == FACET_STYLE;
}

/* Leaves a user what it has changed by itself. How it moved can be told only in view of its real shape. */
static void reconsider(struct gathering *gathering, uint32_t node)
{
	struct placing *placing = ARENA_NEW(gathering->scratch, struct placing);
	struct change own = compare_afresh(gathering, node, placing), *change = change_for(gathering, node);
	detail_list details = { 0 };

	if (own.status != CHANGE_MODIFIED && placing->frame_changed)
		return;
	if (own.status != CHANGE_MODIFIED || own.kind != NODE_OBJECT) {
		*change = own;
		gathering->placings[node] = placing;
		return;
	}
	ARRAY_EACH (detail, change->details)
		if (is_geometry(detail) && change->status == CHANGE_MODIFIED)
			ARRAY_PUSH(gathering->arena, details, *detail);

	bool has_geometry = details.count > 0;

	ARRAY_EACH (detail, own.details)
		if (!has_geometry || !is_geometry(detail))
			ARRAY_PUSH(gathering->arena, details, *detail);
	change->status = CHANGE_MODIFIED;
	change->details = details;
	differ_sort_details(gathering->differ, change);
}

static void excuse_users(struct sorting *sorting, const struct edit *edit)
{
	ARRAY_EACH (user, edit->users)
		if (sorting->standings[*user] == UNSEEN && sorting->gathering->change_of[*user] != NONE) {
			reconsider(sorting->gathering, *user);
			sorting->standings[*user] = RECONSIDERED;
		}
}

/* A definition that nothing uses was a loose node before, and may have had another partner. */
static void forget_loose_pairs(struct gathering *gathering)
{
	struct view *const *views = gathering->match->views;

	ARRAY_EACH (change, gathering->diff->changes)
		if (is_definition(views[OLD], change->nodes[OLD]) ||
		    is_definition(views[NEW], change->nodes[NEW])) {
			change->status = CHANGE_UNCHANGED;
			gathering->change_of[change->nodes[NEW]] = NONE;
		}
}

void gather_definitions(struct gathering *gathering)
{
	struct sorting sorting = { gathering, gathering->match->views[NEW] };

	sorting.standings = ARENA_ARRAY(gathering->scratch, uint8_t, sorting.view->nodes.count);
	forget_loose_pairs(gathering);
	for (uint32_t node = 0; node < sorting.view->nodes.count; node++) {
		const uint32_t nodes[VERSIONS] = { gathering->match->partners[NEW][node], node };

		if (!is_definition(sorting.view, node) || nodes[OLD] == NONE ||
		    differ_is_settled(gathering->differ, nodes))
			continue;

		struct edit edit = { node, users_find_direct(&gathering->user_finder, node) };

		if (tell_edit(&sorting, &edit) && !gathering->only_counts)
			ARRAY_PUSH(gathering->scratch, sorting.edits, edit);
	}
	ARRAY_EACH (edit, sorting.edits)
		excuse_users(&sorting, edit);
}
