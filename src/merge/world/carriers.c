/* What each side did to the objects' places, and which object carries which. */
#include "merge/world/world.h"

/* The first two are shifted by the side. */
enum world_mark {
	MARK_ASKED = 1 << 0,
	MARK_TOUCHED = 1 << 3,
	/* Where a side moved this object, a part or filling that is not placed on it went along, or did not.
	 */
	MARK_FOLLOWED = 1 << 6,
	MARK_LEFT = 1 << 7,
};

struct world *world_new(struct plan *plan)
{
	struct world *world = ARENA_NEW(plan->arena, struct world);

	*world = (struct world){ .plan = plan,
		                 .scratch = arena_new(plan->arena),
		                 .stances = ARENA_ARRAY(plan->arena, struct stance *, plan->entities.count),
		                 .marks = ARENA_ARRAY(plan->arena, uint16_t, plan->entities.count) };
	for (enum side side = OURS; side < SIDES; side++)
		world->reshapings[side] = ARENA_ARRAY(plan->arena, uint8_t, plan->entities.count);
	return world;
}

static step_id placement_on(const struct plan *plan, uint32_t entity, enum side side)
{
	uint32_t node = plan->entities.items[entity].nodes[side];

	return node == NONE ? NONE : view_placement(plan->views[side], node);
}

bool world_is_placed(const struct world *world, uint32_t entity, enum side side)
{
	return placement_on(world->plan, entity, side) != NONE;
}

bool world_frame(struct transform *out, const struct world *world, uint32_t entity, enum side side)
{
	step_id placement = placement_on(world->plan, entity, side);

	return geometry_placement(out, world->plan->geometries[side], placement) && placement != NONE;
}

struct decision *world_placement(const struct plan *plan, uint32_t entity)
{
	struct decisions decisions = plan_decisions(plan, &plan->entities.items[entity]);

	ARRAY_EACH (decision, decisions)
		if (decision_facet(decision)->form == FORM_PLACEMENT)
			return decision;
	return NULL;
}

bool world_changes_geometry(const struct world *world, uint32_t entity, enum side side)
{
	struct decisions decisions = plan_decisions(world->plan, &world->plan->entities.items[entity]);

	ARRAY_EACH (decision, decisions)
		if (decision->changed[side] && decision_is_geometry(decision))
			return true;
	return false;
}

static uint32_t parent_on(const struct plan *plan, uint32_t entity, enum side side)
{
	return plan_entity_of_node(plan, side,
	                           view_parent(plan->views[side], plan->entities.items[entity].nodes[side]));
}

static struct digest geometry_digest(struct facets facets)
{
	struct digest digest = { 0 };

	ARRAY_EACH (facet, facets)
		if (facet->kind == FACET_PLACEMENT || facet->kind == FACET_SHAPE)
			digest = digest_sum(digest, facet->digest);
	return digest;
}

/* One side's change of geometry may fall with a dispute over a quantity, or over the parent that it chose. */
static bool may_be_overruled(const struct plan *plan, uint32_t index)
{
	const struct entity *entity = &plan->entities.items[index];
	struct decisions decisions = plan_decisions(plan, entity);
	bool has_geometry = false, has_dispute = false;

	ARRAY_EACH (decision, decisions) {
		has_geometry |= decision_is_geometry(decision);
		has_dispute |= decision->dispute != NONE;
	}
	return has_geometry && !entity_is_one_sided(entity) &&
	       (has_dispute || plan_placed_on(plan, index, OURS) != plan_placed_on(plan, index, THEIRS));
}

static bool is_touched(struct world *world, uint32_t index, enum side side, int depth)
{
	const struct entity *entity = index == NONE ? NULL : &world->plan->entities.items[index];

	if (!entity || depth > VIEW_MAX_STEPS || entity->nodes[side] == NONE)
		return false;
	if (!(world->marks[index] & MARK_ASKED << side)) {
		uint32_t parent = parent_on(world->plan, index, side);

		world->marks[index] |= MARK_ASKED << side;
		if (!digest_equal(geometry_digest(entity->facets[BASE]),
		                  geometry_digest(entity->facets[side])) ||
		    may_be_overruled(world->plan, index) ||
		    is_touched(world, plan_placed_on(world->plan, index, side), side, depth + 1) ||
		    is_touched(world, parent, side, depth + 1))
			world->marks[index] |= MARK_TOUCHED << side;
	}
	return world->marks[index] & MARK_TOUCHED << side;
}

bool world_is_touched(struct world *world, uint32_t index, enum side side)
{
	const struct plan *plan = world->plan;

	/* What only the other side has is touched through the nearest of its supports that this side has. */
	for (int step = 0; step < VIEW_MAX_STEPS && index != NONE; step++) {
		if (plan->entities.items[index].nodes[side] != NONE)
			return is_touched(world, index, side, 0);
		uint32_t on = plan_placed_on(plan, index, other_side(side));

		if (on != NONE && is_touched(world, on, side, 0))
			return true;
		index = on != NONE && plan->entities.items[on].nodes[side] == NONE
		                ? on
		                : parent_on(plan, index, other_side(side));
	}
	return false;
}

static struct motions *motions_for(struct world *world, uint32_t index, enum side side)
{
	struct plan *plan = world->plan;
	bool has_base = plan->entities.items[index].nodes[BASE] != NONE;
	enum side old = has_base ? BASE : OURS;
	struct motions **motions = &world->motions[has_base ? side : BASE];

	if (!*motions) {
		uint32_t *old_nodes = ARENA_ARRAY(plan->arena, uint32_t, plan->views[side]->nodes.count);

		for (uint32_t node = 0; node < plan->views[side]->nodes.count; node++)
			old_nodes[node] = plan->entities.items[plan->entity_of[side][node]].nodes[old];
		*motions = motions_new(plan->arena, plan_judge_of(plan, old, side), old_nodes);
	}
	return *motions;
}

static bool has_two_versions(const struct world *world, uint32_t index, enum side side)
{
	enum side old = world->plan->entities.items[index].nodes[BASE] != NONE ? BASE : OURS;

	return old != side && placement_on(world->plan, index, old) != NONE &&
	       placement_on(world->plan, index, side) != NONE;
}

const struct motion *world_motion(struct world *world, uint32_t entity, enum side side)
{
	if (!has_two_versions(world, entity, side))
		return NULL;
	return motions_of(motions_for(world, entity, side), world->plan->entities.items[entity].nodes[side]);
}

const struct motion_evidence *world_evidence(struct world *world, uint32_t entity, enum side side)
{
	if (!has_two_versions(world, entity, side))
		return NULL;
	return motions_evidence(motions_for(world, entity, side),
	                        world->plan->entities.items[entity].nodes[side]);
}

static bool is_placed_under(const struct plan *plan, uint32_t entity, uint32_t ancestor, enum side side)
{
	for (int step = 0; step < VIEW_MAX_STEPS && (entity = plan_placed_on(plan, entity, side)) != NONE;
	     step++)
		if (entity == ancestor)
			return true;
	return false;
}

/* What it fills, voids, is part of or stands in, if its placement does not hang on that; else NONE. */
static uint32_t loose_host(const struct plan *plan, uint32_t entity, enum side side)
{
	uint32_t host = parent_on(plan, entity, side);

	if (host == NONE || placement_on(plan, host, side) == NONE ||
	    is_placed_under(plan, entity, host, side) || is_placed_under(plan, host, entity, side))
		return NONE;
	uint32_t on = plan_placed_on(plan, entity, side);

	/* A lamp that is placed on a ceiling goes with that, whichever room it is listed in. */
	if (on != NONE && plan_is(plan, &plan->entities.items[on], IfcElement) &&
	    !is_placed_under(plan, host, on, side))
		return NONE;
	return host;
}

static void watch_loose_part(struct world *world, uint32_t index, enum side side)
{
	const struct plan *plan = world->plan;
	uint32_t host = loose_host(plan, index, side), on = plan_placed_on(plan, index, side);

	if (host == NONE || host != parent_on(plan, index, BASE) || !is_touched(world, host, side, 0))
		return;
	const struct motion *own = world_motion(world, index, side), *hosts = world_motion(world, host, side);
	const struct motion *below = on == NONE ? NULL : world_motion(world, on, side);
	const struct transform *unhosted = below ? &below->transform : &TRANSFORM_IDENTITY;
	const struct motion_evidence *evidence = world_evidence(world, index, side);

	if (!own || !hosts || motion_agrees(evidence, &hosts->transform, unhosted, plan->tolerance))
		return;
	if (motion_agrees(evidence, &own->transform, &hosts->transform, plan->tolerance))
		world->marks[host] |= MARK_FOLLOWED;
	else if (motion_agrees(evidence, &own->transform, unhosted, plan->tolerance))
		world->marks[host] |= MARK_LEFT;
}

/*
 * Some exporters place a window on its storey, or everything in the world. It still goes with its wall,
 * unless the side that moved the wall left the others behind. A storey must be seen to take its contents.
 */
uint32_t world_carrier(struct world *world, uint32_t entity, enum side side)
{
	const struct plan *plan = world->plan;
	uint32_t host = loose_host(plan, entity, side);

	for (uint32_t i = 0; host != NONE && !world->knows_hosts && i < plan->entities.count; i++) {
		const struct entity *part = &plan->entities.items[i];

		for (enum side on = OURS; on < SIDES; on++)
			if (part->kind == NODE_OBJECT && part->nodes[BASE] != NONE &&
			    placement_on(plan, i, on) != NONE)
				watch_loose_part(world, i, on);
	}
	world->knows_hosts |= host != NONE;
	if (host != NONE &&
	    (world->marks[host] & MARK_FOLLOWED ||
	     (!(world->marks[host] & MARK_LEFT) && plan_is(plan, &plan->entities.items[host], IfcElement))))
		return host;
	return plan_placed_on(plan, entity, side);
}
