#include "match/matcher.h"

void matcher_pair(struct matcher *matcher, uint32_t old, uint32_t new, enum rung rung)
{
	match_set_partners(matcher->match, old, new, rung);
	matcher->pair_count++;
}

struct digest matcher_identity(const struct matcher *matcher, int side, uint32_t node)
{
	uint32_t partner = side == NEW ? matcher->match->partners[NEW][node] : NONE;

	return (partner == NONE ? matcher_node(matcher, side, node) : matcher_node(matcher, OLD, partner))
	        ->label;
}

bool matcher_list_free(node_list out[VERSIONS], const struct matcher *matcher, enum node_kind kind)
{
	for (int side = OLD; side < VERSIONS; side++) {
		out[side] = (node_list){ 0 };
		for (uint32_t node = 0; node < matcher->views[side]->nodes.count; node++)
			if (matcher_node(matcher, side, node)->kind == kind &&
			    matcher_is_free(matcher, side, node))
				ARRAY_PUSH(matcher->arena, out[side], node);
	}
	return out[OLD].count && out[NEW].count;
}

bool matcher_keep_free(node_list lists[VERSIONS], const struct matcher *matcher)
{
	for (int side = OLD; side < VERSIONS; side++) {
		size_t kept = 0;

		ARRAY_EACH (node, lists[side])
			if (matcher_is_free(matcher, side, *node))
				lists[side].items[kept++] = *node;
		lists[side].count = kept;
	}
	return lists[OLD].count && lists[NEW].count;
}

static const struct digests *digests_under(struct arena *arena, const struct matcher *matcher, int side,
                                           node_list nodes)
{
	const struct view *view = matcher->views[side];
	struct digests *digests = digests_new(arena, view->model, DIGESTS_WITH_ATTACHMENTS);
	step_id *roots = ARENA_ARRAY(arena, step_id, nodes.count);

	for (uint32_t i = 0; i < view->nodes.count && view->nodes.items[i].kind < NODE_LOOSE; i++) {
		struct digest identity = matcher_identity(matcher, side, i);
		step_id placement = view_placement(view, i);

		ARRAY_EACH (copy, view->nodes.items[i].copies)
			digests_pin(digests, *copy, identity);
		if (placement != NONE && view_placement_owner(view, placement) == i)
			digests_pin(digests, placement, digest_chain(identity, identity));
	}
	for (size_t i = 0; i < nodes.count; i++)
		roots[i] = view->nodes.items[nodes.items[i]].instance;
	digests_compute_under(digests, (struct step_ids){ roots, nodes.count });
	return digests;
}

void matcher_digest(struct arena *arena, struct matcher *matcher, const node_list nodes[VERSIONS])
{
	for (int side = OLD; side < VERSIONS; side++)
		matcher->digests[side] = digests_under(arena, matcher, side, nodes[side]);
}

void match_grow(struct arena *arena, struct match *match)
{
	match->rungs = arena_grow(arena, match->rungs, match->counts[OLD], match->views[OLD]->nodes.count);
	for (int side = OLD; side < VERSIONS; side++) {
		uint32_t *partners = indices_new(arena, match->views[side]->nodes.count);

		if (match->counts[side])
			memcpy(partners, match->partners[side], match->counts[side] * sizeof *partners);
		match->partners[side] = partners;
		match->counts[side] = match->views[side]->nodes.count;
	}
}

static struct match *match_new(struct arena *arena, struct view *old, struct view *new,
                               const struct match_options *options)
{
	struct match *match = ARENA_NEW(arena, struct match);

	*match = (struct match){ { old, new },
		                 .excluded = { options->excluded[OLD], options->excluded[NEW] } };
	match_grow(arena, match);
	return match;
}

struct match *match_views(struct arena *arena, struct view *old, struct view *new,
                          const struct match_options *options)
{
	struct arena *work = arena_new(arena);
	struct matcher matcher = {
		.arena = work,
		.scratch = arena_new(work),
		.match = match_new(arena, old, new, options),
		.options = options,
		.views = { old, new },
		.models = { old->model, new->model },
		.comparer = comparer_new(work, old, new, options->tolerance),
	};

	match_objects(&matcher);
	match_resources(&matcher);
	match_loose(&matcher);
	arena_free(work);
	return matcher.match;
}

static bool keeps_label(const struct match *match, uint32_t node)
{
	return match->excluded[NEW] && match->excluded[NEW][node];
}

/* Gives each unmatched node the first label, starting from its own, that nothing else has. */
static void label_unmatched(struct digest *labels, struct arena *scratch, const struct match *match)
{
	const struct view *old = match->views[OLD], *new = match->views[NEW];
	struct table taken = { .arena = scratch };

	table_reserve(&taken, old->nodes.count);
	ARRAY_EACH (node, old->nodes)
		table_set(&taken, node->label, NONE - 1);
	for (uint32_t node = 0; node < new->nodes.count; node++)
		if (keeps_label(match, node))
			table_set(&taken, labels[node], NONE - 1);
	for (uint32_t node = 0; node < new->nodes.count; node++)
		if (match->partners[NEW][node] == NONE && !keeps_label(match, node))
			while (table_intern(&taken, labels[node], node) != node)
				labels[node] = digest_chain(labels[node], new->nodes.items[node].key);
}

void match_unpair(struct match *match, uint32_t old)
{
	match->partners[NEW][match->partners[OLD][old]] = NONE;
	match->partners[OLD][old] = NONE;
}

void match_set_partners(struct match *match, uint32_t old, uint32_t new, enum rung rung)
{
	if (old != NONE && match->partners[OLD][old] != NONE)
		match_unpair(match, old);
	if (new != NONE && match->partners[NEW][new] != NONE)
		match_unpair(match, match->partners[NEW][new]);
	if (old == NONE || new == NONE)
		return;
	match->partners[OLD][old] = new;
	match->partners[NEW][new] = old;
	match->rungs[old] = (uint8_t)rung;
}

void match_share_labels(const struct match *match)
{
	struct view *old = match->views[OLD], *new = match->views[NEW];
	struct arena *scratch = arena_new(new->arena);
	struct digest *labels = ARENA_ARRAY(scratch, struct digest, new->nodes.count);
	bool has_unmatched = false;

	for (uint32_t node = 0; node < new->nodes.count; node++) {
		uint32_t partner = match->partners[NEW][node];

		labels[node] =
		        partner == NONE ? new->nodes.items[node].label : old->nodes.items[partner].label;
		has_unmatched |= partner == NONE && !keeps_label(match, node);
	}
	if (has_unmatched)
		label_unmatched(labels, scratch, match);
	view_relabel(new, labels);
	arena_free(scratch);
}

const char *rung_name(enum rung rung)
{
	static const char *const names[] = { "none", "guid", "content", "context", "geometry", "similarity" };

	return names[rung];
}
