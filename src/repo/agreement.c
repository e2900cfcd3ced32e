#include "repo/agreement.h"

#include "diff/diff.h"

static bool is_contested(const struct conflict *conflict, const struct detail *detail)
{
	if (conflict->kind == CONFLICT_DELETED)
		return true;
	if (conflict->kind == CONFLICT_BUILT_UPON || detail->kind != conflict->facet_kind)
		return false;
	if (detail->kind != FACET_ATTRIBUTE && detail->kind != FACET_PROPERTY &&
	    detail->kind != FACET_QUANTITY)
		return true;
	for (enum side side = BASE; side < SIDES; side++)
		if (conflict->facets[side])
			return digest_equal(conflict->facets[side]->key, detail->key);
	return true;
}

/* `match` is from the side's model to the other version. */
static bool keeps_value(struct arena *arena, const struct match *match, const struct conflict *conflict,
                        enum side side, double tolerance)
{
	uint32_t node = conflict->about.nodes[side];

	if (match->partners[OLD][node] == NONE)
		return false;
	ARRAY_EACH (other, conflict->involved)
		if (other->nodes[side] != NONE && match->partners[OLD][other->nodes[side]] == NONE)
			return false;

	struct change change = diff_nodes(arena, match, node, match->partners[OLD][node], tolerance);

	ARRAY_EACH (detail, change.details)
		if (change.status == CHANGE_MODIFIED && is_contested(conflict, detail))
			return false;
	return true;
}

void agreement_find(bool *out, struct arena *arena, const struct merge *merge, enum side side,
                    const struct model *version, double tolerance)
{
	struct match *matches[SIDES] = { NULL };

	ARRAY_EACH (conflict, merge->conflicts) {
		/* What the side deleted can be looked for only by the base's node. */
		enum side known = conflict->about.nodes[side] != NONE ? side : BASE;
		uint32_t node = conflict->about.nodes[known];

		if (!matches[known]) {
			matches[known] = match_views(arena, merge->views[known], view_new(arena, version),
			                             &(struct match_options){ .tolerance = tolerance });
			match_share_labels(matches[known]);
		}
		*out++ = known == BASE ? node == NONE || matches[BASE]->partners[OLD][node] == NONE
		                       : keeps_value(arena, matches[known], conflict, side, tolerance);
	}
}
