#include "diff/causes.h"

#include "diff/neighbours.h"

struct inquiry {
	const struct diff *diff;
	const line_list *lines;
	/* For each version, from a node to the index of its change. Equivalent changes are not in it. */
	struct table changes[VERSIONS];
	/* From a new node to the change of the first definition that it uses and that can give it a shape. */
	struct table definitions;
	/* The elements that came, went or moved, by the indices of their changes. */
	struct neighbours *neighbours;
};

static uint32_t change_at(const struct inquiry *inquiry, int side, uint32_t node, enum change_status status)
{
	uint32_t index = table_get(&inquiry->changes[side], table_key(node));

	return index != NONE && inquiry->diff->changes.items[index].status == status ? index : NONE;
}

static bool is_only_geometry(const struct change *change)
{
	ARRAY_EACH (detail, change->details)
		if (detail->kind != FACET_PLACEMENT && detail->kind != FACET_SHAPE &&
		    detail->kind != FACET_QUANTITY)
			return false;
	return true;
}

static bool has_geometry(const struct change *change)
{
	return change->status != CHANGE_MODIFIED || change->moved || change->reshaped;
}

/* The change of the type of an object, if that has reshaped it. */
static uint32_t find_reshaped_type(const struct inquiry *inquiry, uint32_t node)
{
	uint32_t type = view_relating_by(inquiry->diff->match->views[NEW], node, IfcRelDefinesByType);
	uint32_t cause = change_at(inquiry, NEW, type, CHANGE_MODIFIED);

	return cause != NONE && inquiry->diff->changes.items[cause].reshaped ? cause : NONE;
}

/* The change of the door or window in an opening, or of the type that gave that its new size. */
static uint32_t find_filling(const struct inquiry *inquiry, const struct change *change)
{
	int side = change_side(change);
	uint32_t node = node_filling(inquiry->diff->match->views[side], change->nodes[side]);
	uint32_t filling = change_at(inquiry, side, node, change->status);

	if (filling == NONE && node != NONE && change->reshaped)
		return find_reshaped_type(inquiry, node);
	return filling != NONE && has_geometry(&inquiry->diff->changes.items[filling]) && has_geometry(change)
	               ? filling
	               : NONE;
}

/* The change of what an object came or went with. What stands in a storey has that for a heading already. */
static uint32_t find_whole(const struct inquiry *inquiry, const struct change *change)
{
	int side = change_side(change);
	const struct view *view = inquiry->diff->match->views[side];
	uint32_t whole = view_parent(view, change->nodes[side]);

	if (node_has_class(view, whole, IfcOpeningElement))
		whole = view_parent(view, whole);
	if (whole == NONE || node_has_class(view, whole, IfcSpatialStructureElement) ||
	    view->nodes.items[whole].instance == view->model->project)
		return NONE;
	return change_at(inquiry, side, whole, change->status);
}

/* The change of its type, if that says all that its own does. */
static uint32_t find_type(const struct inquiry *inquiry, uint32_t index)
{
	const struct change *change = &inquiry->diff->changes.items[index];
	uint32_t type =
	        view_relating_by(inquiry->diff->match->views[NEW], change->nodes[NEW], IfcRelDefinesByType);
	uint32_t cause = change_at(inquiry, NEW, type, CHANGE_MODIFIED);

	if (cause == NONE ||
	    (change->reshaped && inquiry->diff->changes.items[cause].reshaped && !change->moved))
		return cause;
	/* An occurrence that moved although its placement is the same was moved by the shape of its type. */
	if (change->only_moved && inquiry->diff->changes.items[cause].details.items->kind == FACET_SHAPE &&
	    digest_equal(view_placement_digest(inquiry->diff->match->views[OLD], change->nodes[OLD]),
	                 view_placement_digest(inquiry->diff->match->views[NEW], change->nodes[NEW])))
		return cause;
	ARRAY_EACH (line, inquiry->lines[index])
		if (!lines_find(inquiry->lines[cause], line))
			return NONE;
	return cause;
}

/* Whether all that it gained or lost, as `side` says, are relations; a type may take its shape along too. */
static bool only_relates(const struct change *change, int side, bool is_type)
{
	ARRAY_EACH (detail, change->details)
		if (detail->values[!side].words ||
		    (!is_type && (detail->kind != FACET_RELATION || change->details.count > 1)))
			return false;
	return true;
}

/* The change of a group, a type or the like that came or went, and took its relation to this object along. */
static uint32_t find_relating(const struct inquiry *inquiry, const struct change *change, int side)
{
	const struct view *view = inquiry->diff->match->views[side];
	struct step_ids relationships =
	        model_attachments(view->model, view->nodes.items[change->nodes[side]].instance);

	if (!only_relates(change, side, true))
		return NONE;
	ARRAY_EACH (relationship, relationships) {
		uint32_t cause = change_at(inquiry, side,
		                           view_node_of(view, model_relating(view->model, *relationship)),
		                           side == OLD ? CHANGE_REMOVED : CHANGE_ADDED);
		bool is_type = side == OLD && model_is(view->model, *relationship, IfcRelDefinesByType);

		if (cause != NONE && (is_type || model_is(view->model, *relationship, IfcRelAssigns)) &&
		    only_relates(change, side, is_type))
			return cause;
	}
	return NONE;
}

/* The change of the element that a part was reshaped with. */
static uint32_t find_reshaped_whole(const struct inquiry *inquiry, const struct change *change)
{
	const struct view *view = inquiry->diff->match->views[NEW];
	uint32_t whole = view_relating_by(view, change->nodes[NEW], IfcRelAggregates);
	uint32_t cause = node_has_class(view, whole, IfcElement)
	                         ? change_at(inquiry, NEW, whole, CHANGE_MODIFIED)
	                         : NONE;

	return cause != NONE && inquiry->diff->changes.items[cause].reshaped ? cause : NONE;
}

/* A wall that grows may have been drawn up to a new neighbour, and is then an act of its own. */
static uint32_t find_neighbour(const struct inquiry *inquiry, const struct change *change)
{
	const struct diff *diff = inquiry->diff;

	if (!change->reshaped || change->moved)
		return NONE;

	uint32_t cause = neighbours_find_cause(inquiry->neighbours, change->nodes, diff->tolerance);

	if (cause == NONE || diff->changes.items[cause].status == CHANGE_MODIFIED ||
	    node_has_class(diff->match->views[NEW], change->nodes[NEW], IfcSpace))
		return cause;
	ARRAY_EACH (detail, change->details)
		if (detail->rank == DETAIL_SIZE && !detail_reads_the_same(detail))
			return NONE;
	return cause;
}

static uint32_t find_cause(const struct inquiry *inquiry, uint32_t index)
{
	const struct change *change = &inquiry->diff->changes.items[index];

	if (change->kind != NODE_OBJECT || change->status == CHANGE_EQUIVALENT)
		return NONE;

	uint32_t cause = find_filling(inquiry, change);

	if (cause != NONE)
		return cause;
	if (change->status != CHANGE_MODIFIED)
		return find_whole(inquiry, change);

	bool is_reshaping = has_geometry(change) && is_only_geometry(change);

	if (is_reshaping)
		cause = table_get(&inquiry->definitions, table_key(change->nodes[NEW]));
	if (cause == NONE)
		cause = find_type(inquiry, index);
	for (int side = OLD; side < VERSIONS && cause == NONE; side++)
		cause = find_relating(inquiry, change, side);
	if (cause == NONE && is_reshaping)
		cause = find_reshaped_whole(inquiry, change);
	return cause == NONE && is_reshaping ? find_neighbour(inquiry, change) : cause;
}

/* A new name or colour gives no user another shape or place, but a new length may. */
static bool can_shape(const struct diff *diff, const struct change *change)
{
	const struct units *units = &diff->match->views[NEW]->model->units;

	if (change->kind == NODE_OBJECT)
		return false;
	ARRAY_EACH (detail, change->details)
		if (detail->kind == FACET_SHAPE ||
		    (detail->kind != FACET_PROPERTY && detail->kind != FACET_QUANTITY &&
		     detail->values[NEW].unit &&
		     strcmp(detail->values[NEW].unit, units->by_type[Type_IfcLengthMeasure].symbol) == 0))
			return true;
	return false;
}

/* Of two walls that were only reshaped where they meet, nothing says which came first. */
static bool can_shape_neighbours(const struct change *change)
{
	if (change->status != CHANGE_MODIFIED || change->moved)
		return change->status != CHANGE_EQUIVALENT;
	ARRAY_EACH (detail, change->details)
		if (detail->kind == FACET_SHAPE)
			return !change->reshaped || !is_only_geometry(change);
	return false;
}

const uint32_t *causes_find(struct arena *arena, const struct diff *diff, const line_list *lines)
{
	struct inquiry inquiry = { diff,
		                   lines,
		                   { { .arena = arena }, { .arena = arena } },
		                   { .arena = arena },
		                   neighbours_new(arena, diff->match->views[OLD], diff->match->views[NEW]) };
	uint32_t count = (uint32_t)diff->changes.count;
	uint32_t *direct = ARENA_ARRAY(arena, uint32_t, count), *causes = ARENA_ARRAY(arena, uint32_t, count);

	for (uint32_t i = 0; i < count; i++) {
		const struct change *change = &diff->changes.items[i];
		int side = change_side(change);

		if (change->status != CHANGE_EQUIVALENT)
			table_set(&inquiry.changes[side], table_key(change->nodes[side]), i);
		if (can_shape_neighbours(change))
			neighbours_add(inquiry.neighbours, change->nodes, i);
		if (change->users.count && can_shape(diff, change))
			ARRAY_EACH (user, change->users)
				table_intern(&inquiry.definitions, table_key(*user), i);
	}
	for (uint32_t i = 0; i < count; i++)
		direct[i] = find_cause(&inquiry, i);
	/* Changes that would cause each other in a circle have no cause. */
	for (uint32_t i = 0; i < count; i++) {
		uint32_t cause = direct[i];

		for (int step = 0; step < VIEW_MAX_STEPS && cause != NONE && direct[cause] != NONE; step++)
			cause = direct[cause];
		causes[i] = cause != NONE && direct[cause] == NONE ? cause : NONE;
	}
	return causes;
}
