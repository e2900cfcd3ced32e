/* Matching the three sides, so that each thing is one entity with one label. */
#include "merge/plan/plan.h"

struct matching {
	struct plan *plan;
	struct match *matches[SIDES];
};

static void match_to_base(void *context, size_t index, unsigned worker)
{
	struct matching *matching = context;
	struct plan *plan = matching->plan;
	enum side side = index == 0 ? OURS : THEIRS;
	struct match_options options = { .tolerance = plan->tolerance };

	(void)worker;
	matching->matches[side] =
	        match_views(arena_new(plan->arena), plan->views[BASE], plan->views[side], &options);
	match_share_labels(matching->matches[side]);
}

/*
 * The matcher takes two resources with like content or like users for one that was renamed. Two that the
 * sides added apart have no such history: only the name, or equal content, makes them one.
 */
static bool is_one_addition(const struct match *match, uint32_t old)
{
	const struct node *ours = &match->views[OLD]->nodes.items[old];
	const struct node *theirs = &match->views[NEW]->nodes.items[match->partners[OLD][old]];

	if (ours->kind == NODE_OBJECT)
		return true;
	return digest_equal(ours->key, theirs->key) &&
	       ((ours->key_is_unique && theirs->key_is_unique) || match->rungs[old] <= RUNG_CONTENT);
}

static void join_additions(struct match *match)
{
	for (uint32_t node = 0; node < match->views[OLD]->nodes.count; node++)
		if (match->partners[OLD][node] != NONE && !is_one_addition(match, node))
			match_unpair(match, node);
	match_share_labels(match);
}

/* The type of what a node of the base became on that side, or NONE. */
static uint32_t type_after(const struct match *match, uint32_t base)
{
	uint32_t node = match->partners[OLD][base];

	return node == NONE ? NONE : view_relating_by(match->views[NEW], node, IfcRelDefinesByType);
}

/* Two people may each add a column in one place, or a type like the other's, and mean two things. */
static void keep_lookalikes_apart(struct plan *plan, struct match *match, struct match *const *matches)
{
	const struct view *ours = plan->views[OURS];
	bool *given_by_both = ARENA_ARRAY(plan->arena, bool, ours->nodes.count);

	for (uint32_t node = 0; node < plan->views[BASE]->nodes.count; node++) {
		uint32_t type = type_after(matches[OURS], node);

		if (type != NONE && match->partners[OLD][type] != NONE)
			given_by_both[type] |=
			        match->partners[OLD][type] == type_after(matches[THEIRS], node);
	}
	for (uint32_t node = 0; node < ours->nodes.count; node++)
		if (match->partners[OLD][node] != NONE && ours->nodes.items[node].kind == NODE_OBJECT &&
		    match->rungs[node] != RUNG_GUID && !given_by_both[node])
			match_unpair(match, node);
}

/*
 * Added objects are one by their GlobalId. Where an exporter does not keep those, equal types are one too if
 * both sides give them to the same object. Returns NULL where a side added nothing.
 */
static struct match *match_additions(struct plan *plan, struct match *const *matches)
{
	struct match_options options = { .tolerance = plan->tolerance, .rungs = 1 << RUNG_GUID };
	bool renews_guids = !matches[OURS]->guids_survived || !matches[THEIRS]->guids_survived;

	if (renews_guids)
		options.rungs |= 1 << RUNG_CONTENT;
	for (enum side side = OURS; side < SIDES; side++) {
		bool *excluded = ARENA_ARRAY(plan->arena, bool, plan->views[side]->nodes.count);
		size_t added = 0;

		for (size_t node = 0; node < plan->views[side]->nodes.count; node++) {
			excluded[node] = matches[side]->partners[NEW][node] != NONE;
			added += !excluded[node];
		}
		if (added == 0)
			return NULL;
		options.excluded[side == OURS ? OLD : NEW] = excluded;
	}
	struct match *match = match_views(plan->arena, plan->views[OURS], plan->views[THEIRS], &options);

	if (renews_guids)
		keep_lookalikes_apart(plan, match, matches);
	join_additions(match);
	return match;
}

static void add_entity(struct plan *plan, uint32_t base, uint32_t ours, uint32_t theirs)
{
	struct entity entity = { .nodes = { base, ours, theirs }, .dispute = NONE };

	for (enum side side = BASE; side < SIDES; side++) {
		if (entity.nodes[side] == NONE)
			continue;
		entity.kind = plan_node(plan, &entity, side)->kind;
		plan->entity_of[side][entity.nodes[side]] = (uint32_t)plan->entities.count;
	}
	ARRAY_PUSH(plan->arena, plan->entities, entity);
}

/* Where an exporter keeps GlobalIds, a new one is an edit like any other; where it does not, it is noise. */
static void find_new_guids(struct plan *plan)
{
	struct table ours_keys = { .arena = plan->arena };

	ARRAY_EACH (entity, plan->entities) {
		const struct node *base = plan_node(plan, entity, BASE),
		                  *ours = plan_node(plan, entity, OURS);
		const struct node *theirs = plan_node(plan, entity, THEIRS);

		if (entity->kind != NODE_OBJECT || !base || !ours || !theirs || !theirs->key_is_unique ||
		    digest_equal(base->key, theirs->key) || !digest_equal(base->key, ours->key))
			continue;
		if (ours_keys.count == 0)
			ARRAY_EACH (node, plan->views[OURS]->nodes)
				table_set(&ours_keys, node->key, 1);
		entity->takes_guid = table_get(&ours_keys, theirs->key) == NONE;
	}
}

/* Of the nodes that are in no entity yet. `match` may be NULL. */
static void add_additions(struct plan *plan, const struct match *match)
{
	for (uint32_t node = 0; node < plan->views[OURS]->nodes.count; node++)
		if (plan->entity_of[OURS][node] == NONE)
			add_entity(plan, NONE, node, match ? match->partners[OLD][node] : NONE);
	for (uint32_t node = 0; node < plan->views[THEIRS]->nodes.count; node++)
		if (plan->entity_of[THEIRS][node] == NONE)
			add_entity(plan, NONE, NONE, node);
}

/* This is where definitions enter the merge: as nodes of all three views, and so as entities. One may take
 * the place of a loose node that seemed to be an addition. `additions` may be NULL. */
static void add_definitions(struct plan *plan, struct match *const *matches, struct match *additions)
{
	struct definitions definitions = match_definitions(plan->arena, matches + OURS, 2);

	plan->new_uses = definitions.new_uses;
	if (definitions.list.count == 0)
		return;
	for (enum side side = BASE; side < SIDES; side++)
		plan->entity_of[side] = indices_new(plan->arena, plan->views[side]->nodes.count);
	if (!additions)
		return;
	match_grow(plan->arena, additions);
	ARRAY_EACH (definition, definitions.list) {
		match_set_partners(additions, definition->nodes[OURS], NONE, RUNG_NONE);
		match_set_partners(additions, NONE, definition->nodes[THEIRS], RUNG_NONE);
	}
}

void entities_match(struct plan *plan)
{
	struct matching matching = { .plan = plan };
	struct match *const *matches = matching.matches;

	runtime_parallel(plan->views[OURS]->model->runtime, NULL, 2, match_to_base, &matching);
	struct match *additions = match_additions(plan, matches);

	add_definitions(plan, matches, additions);
	for (uint32_t node = 0; node < plan->views[BASE]->nodes.count; node++)
		add_entity(plan, node, matches[OURS]->partners[OLD][node],
		           matches[THEIRS]->partners[OLD][node]);
	add_additions(plan, additions);
	if (matches[THEIRS]->guids_survived)
		find_new_guids(plan);
}

void entities_unify(struct plan *plan, struct match *match)
{
	join_additions(match);
	add_additions(plan, match);
}
