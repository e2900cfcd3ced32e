#include "repo/agreement.h"

#include "diff/diff.h"
#include "match/definitions.h"

/* One side of the merge against the other version. */
struct confrontation {
	const struct view *merged;
	/* It is from the side's model to the version, and NULL until it is needed. */
	struct match *match;
};

static bool is_contested(const struct conflict *conflict, const struct detail *detail)
{
	bool has_facet = false;

	if (conflict->kind == CONFLICT_DELETED || conflict->kind == CONFLICT_BUILT_UPON)
		return conflict->kind == CONFLICT_DELETED;
	for (enum side side = BASE; side < SIDES; side++) {
		if (conflict->facets[side] && digest_equal(conflict->facets[side]->key, detail->key))
			return true;
		has_facet |= conflict->facets[side] != NULL;
	}
	return detail->kind == conflict->facet_kind &&
	       (!has_facet || (detail->kind != FACET_ATTRIBUTE && detail->kind != FACET_PROPERTY &&
	                       detail->kind != FACET_QUANTITY));
}

static bool has_definitions(const struct view *view)
{
	ARRAY_EACH (node, view->nodes)
		if (node->kind == NODE_DEFINITION)
			return true;
	return false;
}

/* The merge's definitions are those that its own sides edited, so against another version they are found
 * anew. */
static struct match *match_with(struct arena *arena, struct view *merged, const struct model *version,
                                double tolerance)
{
	struct view *own = has_definitions(merged) ? view_new(arena, merged->model) : merged;
	struct match *match = match_views(arena, own, view_new(arena, version),
	                                  &(struct match_options){ .tolerance = tolerance });

	match_share_labels(match);
	if (own != merged)
		match_definitions(arena, &match, 1);
	return match;
}

static step_id instance_of(const struct confrontation *side, uint32_t node)
{
	return side->merged->nodes.items[node].instance;
}

/* Whether the version has what is a node of the merge. A value that is no node here must be there unedited.
 */
static bool has_node(const struct confrontation *side, uint32_t merged)
{
	struct view *const *views = side->match->views;
	uint32_t node = view_node_of(views[OLD], instance_of(side, merged));

	if (node != NONE)
		return side->match->partners[OLD][node] != NONE;
	for (step_id id = 0; id < views[NEW]->model->file->count; id++)
		if (digest_equal(views[NEW]->digests->of[id],
		                 views[OLD]->digests->of[instance_of(side, merged)]))
			return true;
	return false;
}

static bool keeps_value(struct arena *arena, const struct confrontation *with,
                        const struct conflict *conflict, enum side side, double tolerance)
{
	uint32_t node = view_node_of(with->match->views[OLD], instance_of(with, conflict->about.nodes[side]));

	if (!has_node(with, conflict->about.nodes[side]))
		return false;
	ARRAY_EACH (other, conflict->involved)
		if (other->nodes[side] != NONE && !has_node(with, other->nodes[side]))
			return false;
	if (node == NONE)
		return true;

	struct change change =
	        diff_nodes(arena, with->match, node, with->match->partners[OLD][node], tolerance);

	ARRAY_EACH (detail, change.details)
		if (change.status == CHANGE_MODIFIED && is_contested(conflict, detail))
			return false;
	return true;
}

void agreement_find(bool *out, struct arena *arena, const struct merge *merge, enum side side,
                    const struct model *version, double tolerance)
{
	struct confrontation sides[SIDES] = { { NULL } };

	ARRAY_EACH (conflict, merge->conflicts) {
		/* What the side deleted can be looked for only by the base's node. */
		enum side known = conflict->about.nodes[side] != NONE ? side : BASE;
		uint32_t node = conflict->about.nodes[known];

		if (!sides[known].match)
			sides[known] = (struct confrontation){ merge->views[known],
				                               match_with(arena, merge->views[known], version,
				                                          tolerance) };
		*out++ = known == BASE ? node == NONE || !has_node(&sides[BASE], node)
		                       : keeps_value(arena, &sides[known], conflict, side, tolerance);
	}
}
