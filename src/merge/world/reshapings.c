/* Which side gave an object another shape: in its own representations, in what they share, or by openings. */
#include "merge/world/world.h"
#include "model/referrers.h"

struct climb {
	struct plan *plan;
	enum side side;
	struct table seen;
	id_list users;
};

static bool visit_user(void *context, step_id id)
{
	static const enum ifc_class ways[] = { IfcRepresentationItem, IfcProfileDef, IfcRepresentation,
		                               IfcRepresentationMap, IfcProductRepresentation };
	struct climb *climb = context;
	const struct model *model = climb->plan->views[climb->side]->model;
	uint32_t user = model_is(model, id, IfcProduct) ? plan_entity_of(climb->plan, climb->side, id) : NONE;

	if (user != NONE &&
	    table_intern(&climb->seen, table_key(user), (uint32_t)climb->users.count) == climb->users.count)
		ARRAY_PUSH(climb->plan->arena, climb->users, user);
	for (size_t i = 0; i < COUNT_OF(ways); i++)
		if (model_is(model, id, ways[i]))
			return true;
	return false;
}

/* The objects in whose shapes ours or theirs has the definition. */
static id_list users_of(struct plan *plan, const struct entity *definition)
{
	struct climb climb = { plan, .seen = { plan->arena } };

	for (climb.side = OURS; climb.side < SIDES; climb.side++)
		referrers_climb(plan_referrers(plan, climb.side),
		                plan_node(plan, definition, climb.side)->copies, visit_user, &climb);
	return climb.users;
}

static bool redraws(struct world *world, const struct entity *definition, enum side side)
{
	struct plan *plan = world->plan;
	struct transform motion;

	if (!definition->changed[side])
		return false;
	arena_clear(world->scratch);
	return shape_motion(&motion, world->scratch,
	                    geometry_shape(world->scratch, plan->geometries[BASE],
	                                   plan_instance(plan, definition, BASE)),
	                    geometry_shape(world->scratch, plan->geometries[side],
	                                   plan_instance(plan, definition, side)),
	                    plan->tolerance) != SHAPE_EQUAL;
}

static void follow_definition(struct world *world, uint32_t index)
{
	const struct entity *definition = &world->plan->entities.items[index];
	bool is_redrawn[SIDES] = { false, redraws(world, definition, OURS),
		                   redraws(world, definition, THEIRS) };

	if (!is_redrawn[OURS] && !is_redrawn[THEIRS])
		return;
	id_list users = users_of(world->plan, definition);

	ARRAY_EACH (user, users)
		for (enum side side = OURS; side < SIDES; side++)
			world->reshapings[side][*user] |= is_redrawn[side] ? RESHAPED_BY_DEFINITION : 0;
	if (is_redrawn[OURS] && is_redrawn[THEIRS])
		ARRAY_PUSH(world->plan->arena, world->shared_shapes, (struct shared_shape){ index, users });
}

static void follow_opening(struct world *world, uint32_t index, enum side side)
{
	const struct plan *plan = world->plan;
	const struct entity *opening = &plan->entities.items[index];
	enum side holder = opening->nodes[side] == NONE ? BASE : side;

	if (opening->nodes[holder] == NONE ||
	    (holder == side && opening->nodes[BASE] != NONE && !world_changes_geometry(world, index, side)))
		return;
	uint32_t host =
	        plan_entity_of(plan, holder,
	                       model_relating_by(plan->views[holder]->model,
	                                         plan_instance(plan, opening, holder), IfcRelVoidsElement));

	if (host != NONE)
		world->reshapings[side][host] |= RESHAPED_BY_OPENING;
}

void find_reshapings(struct world *world)
{
	struct plan *plan = world->plan;

	for (uint32_t i = 0; i < plan->entities.count && !plan->two_way; i++) {
		const struct entity *entity = &plan->entities.items[i];

		if (entity->decision_count == 0)
			continue;
		if (entity->kind == NODE_DEFINITION && entity->nodes[BASE] != NONE &&
		    !entity_is_one_sided(entity) &&
		    (plan_is(plan, entity, IfcRepresentationMap) || plan_is(plan, entity, IfcProfileDef) ||
		     plan_is(plan, entity, IfcRepresentationItem)))
			follow_definition(world, i);
		for (enum side side = OURS; side < SIDES && plan_is(plan, entity, IfcOpeningElement); side++)
			follow_opening(world, i, side);
	}
}

static bool reshapes_own(struct world *world, uint32_t index, enum side side)
{
	struct decisions decisions = plan_decisions(world->plan, &world->plan->entities.items[index]);
	const struct motion_evidence *evidence = world_evidence(world, index, side);

	if (evidence && evidence->body != BODY_NONE && world->plan->entities.items[index].nodes[BASE] != NONE)
		return evidence->body == BODY_RESHAPED || evidence->body == BODY_UNSEEN;
	ARRAY_EACH (decision, decisions)
		if (decision->changed[side] && decision_facet(decision)->kind == FACET_SHAPE)
			return true;
	return false;
}

bool world_reshapes(struct world *world, uint32_t entity, enum side side, unsigned ways)
{
	return world->reshapings[side][entity] & ways ||
	       (ways & RESHAPED_ITSELF && reshapes_own(world, entity, side));
}
