/*
 * The three-way merge of motions. A side has moved an object if none of its carriers accounts for its motion.
 * What stands at one place on both sides stays there, and what both sides moved differently is disputed.
 */
#include "describe/describe.h"
#include "diff/motion_words.h"
#include "merge/world/world.h"

/* Further up than any carrier: the object made a move of its own. */
#define OWN_MOVE VIEW_MAX_STEPS

/* What accounts for an object's motion on one side. */
struct cause_of_motion {
	uint32_t carrier; /* an entity, or NONE for the world */
	int level;        /* how many nearer carriers moved without it, or OWN_MOVE */
};

static const struct entity *entity_at(const struct world *world, uint32_t index)
{
	return &world->plan->entities.items[index];
}

/* The nearest carrier on that side that the other side has too, or NONE. */
static uint32_t shared_carrier(struct world *world, uint32_t index, enum side side)
{
	for (int step = 0; step < VIEW_MAX_STEPS; step++) {
		index = world_carrier(world, index, side);
		if (index == NONE || !entity_is_one_sided(entity_at(world, index)))
			return index;
	}
	return NONE;
}

static struct cause_of_motion find_cause(struct world *world, uint32_t index, enum side side)
{
	const struct motion *motion = world_motion(world, index, side);
	const struct motion_evidence *evidence = world_evidence(world, index, side);
	uint32_t carrier = index;

	if (entity_at(world, index)->nodes[BASE] == NONE || motion->is_doubtful)
		return (struct cause_of_motion){ NONE, OWN_MOVE };
	for (int level = 0, step = 0; step < VIEW_MAX_STEPS && carrier != NONE; step++) {
		carrier = shared_carrier(world, carrier, side);
		if (carrier != NONE && entity_at(world, carrier)->nodes[BASE] == NONE)
			continue;
		const struct motion *carried = carrier == NONE ? NULL : world_motion(world, carrier, side);

		if (motion_agrees(evidence, &motion->transform,
		                  carried ? &carried->transform : &TRANSFORM_IDENTITY,
		                  world->plan->tolerance))
			return (struct cause_of_motion){ carrier, level };
		level++;
	}
	return (struct cause_of_motion){ NONE, OWN_MOVE };
}

struct stance *stance_new(struct world *world, uint32_t entity)
{
	struct stance *stance = ARENA_NEW(world->plan->arena, struct stance);
	bool is_placed[SIDES] = { [OURS] = world_is_placed(world, entity, OURS),
		                  [THEIRS] = world_is_placed(world, entity, THEIRS) };
	struct ruling ruling = { is_placed[OURS] ? CHOICE_OURS : CHOICE_THEIRS, NONE };

	if (!is_placed[OURS] && !is_placed[THEIRS])
		return NULL;
	*stance = (struct stance){ .carriers = { NONE, NONE, NONE },
		                   .mover = ruling,
		                   .shaper = ruling,
		                   .placement_dispute = NONE,
		                   .doubt = NONE };
	for (enum choice choice = CHOICE_OURS; choice <= CHOICE_BOTH; choice++)
		stance->offsets[choice] = TRANSFORM_IDENTITY;
	for (enum side side = OURS; side < SIDES; side++)
		if (is_placed[side] && !world_frame(&stance->anchors[side], world, entity, side))
			return NULL;
	return world->stances[entity] = stance;
}

static const struct transform *transformed(struct arena *arena, const struct transform *motion,
                                           const struct transform *frame)
{
	struct transform *result = ARENA_NEW(arena, struct transform);

	*result = transform_compose(motion, frame);
	return result;
}

/* Until this has run, the anchors are the sides' frames. Returns false if a motion is not known. */
static bool find_anchors(struct world *world, uint32_t index, struct stance *stance)
{
	enum side first = entity_at(world, index)->nodes[BASE] == NONE ? THEIRS : OURS;

	for (enum side side = first; side < SIDES; side++)
		if (!world_motion(world, index, side))
			return false;
	for (enum side side = first; side < SIDES; side++) {
		const struct motion *motion = world_motion(world, index, side);
		const struct transform *frames = world_evidence(world, index, side)->frames;
		struct transform anchor = transform_compose(&motion->transform, &frames[OLD]);

		if (motion->is_doubtful)
			stance->rival_anchors[side] =
			        transformed(world->plan->arena, &motion->rival, &frames[OLD]);
		if (motion_same_frame(&anchor, &frames[NEW], BOX_EMPTY, world->plan->tolerance))
			continue;
		stance->anchors[side] = anchor;
		stance->offsets[choice_of_side(side)] = motion_seen_from(&anchor, &frames[NEW]);
	}
	return true;
}

static bool are_one_place(struct world *world, uint32_t index, const struct transform frames[SIDES])
{
	struct box box = BOX_EMPTY;

	for (enum side side = OURS; side < SIDES; side++) {
		const struct motion_evidence *evidence = world_evidence(world, index, side);

		if (evidence && evidence->body != BODY_KEPT)
			box = box_union(box, evidence->boxes[OLD]);
	}
	return motion_same_frame(&frames[OURS], &frames[THEIRS], box, world->plan->tolerance);
}

/* Whether both sides have it at one place on one carrier. */
static bool moved_alike(struct world *world, uint32_t index, const struct stance *stance)
{
	uint32_t carrier = shared_carrier(world, index, OURS);
	struct transform relative[SIDES];

	if (carrier == NONE || carrier != shared_carrier(world, index, THEIRS) || !world->stances[carrier])
		return false;
	for (enum side side = OURS; side < SIDES; side++)
		relative[side] =
		        motion_seen_from(&world->stances[carrier]->anchors[side], &stance->anchors[side]);
	return are_one_place(world, index, relative);
}

static uint32_t worded_dispute(struct world *world, uint32_t entity, const char *base, const char *ours,
                               const char *theirs)
{
	struct plan *plan = world->plan;
	const struct decision *placement = world_placement(plan, entity);
	uint32_t dispute = plan_add_dispute(plan, CONFLICT_EDITED, entity, NONE);
	struct conflict *wording = ARENA_NEW(plan->arena, struct conflict);

	*wording = (struct conflict){ CONFLICT_EDITED, plan_describe(plan, entity_at(world, entity)),
		                      FACET_PLACEMENT, "Placement", .values = { base, ours, theirs } };
	if (placement)
		memcpy((void *)wording->facets, (const void *)placement->facets, sizeof wording->facets);
	plan->disputes.items[dispute].wording = wording;
	return dispute;
}

static const char *words_for_place(struct world *world, uint32_t entity, enum side side)
{
	const struct plan *plan = world->plan;
	struct facets facets = entity_at(world, entity)->facets[side];
	struct transform frame;

	if (!world_frame(&frame, world, entity, side))
		return "none";
	ARRAY_EACH (facet, facets)
		if (facet->form == FORM_PLACEMENT && side == BASE)
			return describe_facet(plan->arena, plan->views[side], facet);
	return describe_position(plan->arena, plan->views[side], &frame, plan->tolerance);
}

/* As the diff tells it, but for what its carrier did. */
static const char *words_for_move(struct world *world, uint32_t index, enum side side)
{
	const struct plan *plan = world->plan;
	const struct motion *motion =
	        entity_at(world, index)->nodes[BASE] == NONE ? NULL : world_motion(world, index, side);

	if (!motion)
		return words_for_place(world, index, side);
	uint32_t carrier = shared_carrier(world, index, side);
	const struct motion *carried = carrier == NONE || carrier != shared_carrier(world, index, BASE)
	                                       ? NULL
	                                       : world_motion(world, carrier, side);
	struct transform own = motion->is_doubtful ? motion->rival : motion->transform;

	if (carried)
		own = motion_seen_from(&carried->transform, &own);
	return describe_motion(plan->arena, plan->views[side], world_evidence(world, index, side), &own,
	                       plan->tolerance);
}

uint32_t stance_dispute(struct world *world, uint32_t entity)
{
	return worded_dispute(world, entity, words_for_place(world, entity, BASE),
	                      words_for_move(world, entity, OURS), words_for_move(world, entity, THEIRS));
}

/* Asks about all that `side` put on an object whose motion on the other side cannot be told. */
static void raise_doubt(struct world *world, uint32_t index, struct stance *stance, enum side side)
{
	struct plan *plan = world->plan;
	uint32_t carrier = stance->carriers[side];
	struct stance *host = carrier == NONE ? NULL : world->stances[carrier];
	const char *words[SIDES];

	if (!host || !host->rival_anchors[other_side(side)] ||
	    entity_at(world, carrier)->nodes[BASE] == NONE ||
	    (host->rival_anchors[side] && host->mover.dispute == NONE))
		return;
	struct merge_node about = plan_describe(plan, entity_at(world, index));

	stance->is_in_doubt = true;
	if (host->mover.dispute != NONE && !host->offers_both) {
		host->doubt = host->mover.dispute;
	} else if (host->doubt == NONE) {
		words[side] = "stays where it was put";
		words[other_side(side)] =
		        arena_format(plan->arena, "goes with %s, which was reshaped and may have %s",
		                     plan_describe(plan, entity_at(world, carrier)).title,
		                     words_for_move(world, carrier, other_side(side)));
		host->doubt = worded_dispute(world, index, words_for_place(world, index, BASE), words[OURS],
		                             words[THEIRS]);
	} else {
		struct conflict *wording = plan->disputes.items[host->doubt].wording;

		ARRAY_PUSH(plan->arena, wording->dependents,
		           arena_format(plan->arena, "Placement of %s", about.title));
		ARRAY_PUSH(plan->arena, wording->involved, about);
	}
}

/* A carrier that the side moved without the object, and whose own move is disputed; else NONE. */
static uint32_t dispute_between(struct world *world, uint32_t index, enum side side, int level)
{
	for (; level > 0 && (index = shared_carrier(world, index, side)) != NONE; level--)
		if (world->stances[index] && world->stances[index]->mover.dispute != NONE)
			return world->stances[index]->mover.dispute;
	return NONE;
}

static bool has_new_carrier(struct world *world, uint32_t index, enum side side)
{
	return entity_at(world, index)->nodes[BASE] != NONE &&
	       world_carrier(world, index, side) != world_carrier(world, index, BASE);
}

/* What seems to have gone along with a carrier whose motion is in doubt may have moved by itself. */
static bool may_be_own_move(struct world *world, struct cause_of_motion cause, enum side side)
{
	const struct motion *carried =
	        cause.carrier == NONE ? NULL : world_motion(world, cause.carrier, side);

	return cause.level == OWN_MOVE || (carried && carried->is_doubtful);
}

/* Sets the mover and the carriers. Returns false if both sides moved the object, and differently. */
static bool find_mover(struct world *world, uint32_t index, struct stance *stance)
{
	struct cause_of_motion causes[SIDES] = {
		[OURS] = find_cause(world, index, OURS), [THEIRS] = find_cause(world, index, THEIRS)
	};
	bool is_theirs =
	        causes[THEIRS].level != causes[OURS].level
	                ? causes[THEIRS].level > causes[OURS].level
	                : has_new_carrier(world, index, THEIRS) && !has_new_carrier(world, index, OURS);
	enum side mover = is_theirs ? THEIRS : OURS, other = other_side(mover);

	stance->mover.choice = choice_of_side(mover);
	if (are_one_place(world, index, stance->anchors)) {
		if (causes[mover].level == OWN_MOVE && causes[other].level == 0 &&
		    !stance->rival_anchors[mover] &&
		    !motion_agrees(world_evidence(world, index, other),
		                   &world_motion(world, index, other)->transform, &TRANSFORM_IDENTITY,
		                   world->plan->tolerance))
			plan_note(world->plan, NOTE_DECISION, entity_at(world, index),
			          "stays where both sides have it: %s moved it, and %s moved what carries it",
			          side_name(mover), side_name(other));
		stance->carriers[OURS] = stance->carriers[THEIRS] = NONE;
		return true;
	}
	if (causes[mover].level == OWN_MOVE && may_be_own_move(world, causes[other], other))
		return moved_alike(world, index, stance);
	if (causes[mover].level < OWN_MOVE)
		stance->mover.dispute = dispute_between(world, index, mover, causes[mover].level);
	if (stance->mover.dispute != NONE)
		for (enum side side = OURS; side < SIDES; side++)
			stance->carriers[side] = causes[side].carrier;
	else if (!has_new_carrier(world, index, mover))
		stance->carriers[mover] = causes[other].carrier;
	else
		raise_doubt(world, index, stance, mover);
	return true;
}

static bool hangs_elsewhere(const struct plan *plan, uint32_t index, enum side side)
{
	return plan->entities.items[index].nodes[BASE] != NONE &&
	       plan_placed_on(plan, index, side) != plan_placed_on(plan, index, BASE);
}

static bool sets_parent(const struct plan *plan, const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);

	return facet->form == FORM_ATTACHED &&
	       view_is_parent_relationship(model_class(plan_model_of(plan, decision), facet->items->holder));
}

/* A side that moved an object into another storey or wall gets both the place and the parent, or neither. */
static void dispute_move(struct world *world, uint32_t index, struct stance *stance,
                         struct decision *placement)
{
	struct plan *plan = world->plan;
	struct decisions decisions = plan_decisions(plan, entity_at(world, index));
	uint32_t dispute = stance->mover.dispute = stance_dispute(world, index);

	if (placement)
		plan_govern(plan, &placement->dispute, dispute);
	ARRAY_EACH (decision, decisions)
		for (enum side side = OURS; side < SIDES; side++)
			if (sets_parent(plan, decision) && decision->changed[side] &&
			    has_new_carrier(world, index, side))
				plan_govern(plan, &decision->dispute, dispute);
}

/* The stance says where the object is, so all that is left to the placement is what it hangs on. */
static void pick_placement(struct plan *plan, struct stance *stance, struct decision *placement)
{
	struct decisions decisions = plan_decisions(plan, &plan->entities.items[placement->entity]);
	bool ours = hangs_elsewhere(plan, placement->entity, OURS),
	     theirs = hangs_elsewhere(plan, placement->entity, THEIRS);

	placement->take = ours != theirs ? choice_of_side(ours ? OURS : THEIRS) : stance->mover.choice;
	ARRAY_EACH (decision, decisions) {
		if (ours == theirs && decision->dispute != NONE && sets_parent(plan, decision))
			plan_govern(plan, &placement->dispute, decision->dispute);
	}
}

static void rule_on_both(struct world *world, uint32_t index, struct stance *stance)
{
	struct plan *plan = world->plan;
	struct decision *placement = world_placement(plan, index);
	bool was_disputed = placement && placement->dispute != NONE;

	if (was_disputed)
		plan_settle(plan, placement, CHOICE_OURS);
	if (!find_mover(world, index, stance))
		dispute_move(world, index, stance, placement);
	else if (was_disputed)
		pick_placement(plan, stance, placement);
	rule_on_shapes(world, index, stance, true);
	stance->placement_dispute = placement ? placement->dispute : NONE;
}

static void rule_as_written(struct world *world, uint32_t index, struct stance *stance)
{
	const struct decision *placement = world_placement(world->plan, index);

	if (placement)
		stance->mover = (struct ruling){ placement->take, placement->dispute };
	rule_on_shapes(world, index, stance, false);
	stance->placement_dispute = placement ? placement->dispute : NONE;
}

/* A placement on a grid or along a curve says more than where the object is, so it is merged as written. */
static bool is_freely_placed(const struct world *world, uint32_t index)
{
	for (enum side side = BASE; side < SIDES; side++) {
		const struct view *view = world->plan->views[side];
		uint32_t node = entity_at(world, index)->nodes[side];

		if (node != NONE && !model_is(view->model, view_placement(view, node), IfcLocalPlacement))
			return false;
	}
	return true;
}

static struct stance *stance_of(struct world *world, uint32_t index, int depth)
{
	if (index == NONE || world->stances[index] || depth > VIEW_MAX_STEPS)
		return NULL;
	const struct entity *entity = entity_at(world, index);
	struct stance *stance = stance_new(world, index);

	if (!stance || (!entity_is_one_sided(entity) && !find_anchors(world, index, stance)))
		return world->stances[index] = NULL;
	for (enum side side = OURS; side < SIDES; side++) {
		if (entity->nodes[side] == NONE)
			continue;
		stance->carriers[side] = world_carrier(world, index, side);
		stance_of(world, stance->carriers[side], depth + 1);
	}
	if (entity_is_one_sided(entity))
		raise_doubt(world, index, stance, entity_side(entity));
	else if (is_freely_placed(world, index))
		rule_on_both(world, index, stance);
	else
		rule_as_written(world, index, stance);
	return stance;
}

/* A side that only made up for a parent's new origin has done nothing that a deletion would undo. */
static void excuse_unmoved(struct world *world, uint32_t index)
{
	struct entity *entity = &world->plan->entities.items[index];
	struct decisions decisions = plan_decisions(world->plan, entity);
	enum side side = entity_side(entity);
	const struct motion *motion = world_motion(world, index, side);
	uint32_t carrier = world_carrier(world, index, side);
	const struct motion *carried = carrier == NONE ? NULL : world_motion(world, carrier, side);

	if (!motion || motion->is_doubtful || !is_freely_placed(world, index) ||
	    world_evidence(world, index, side)->body == BODY_NONE || !keeps_shapes(world, index, side))
		return;
	if (find_cause(world, index, side).level == OWN_MOVE &&
	    !(carried && motion_agrees(world_evidence(world, index, side), &motion->transform,
	                               &carried->transform, world->plan->tolerance)))
		return;
	entity->changed[side] = false;
	ARRAY_EACH (decision, decisions) {
		decision->changed[side] &= !decision_is_geometry(decision);
		entity->changed[side] |=
		        decision->changed[side] &&
		        (decision->facets[side] || decision->facets[BASE]->kind != FACET_RELATION);
	}
}

void find_stances(struct plan *plan)
{
	struct world *world = plan->world = world_new(plan);

	find_reshapings(world);
	ARRAY_EACH (shape, world->shared_shapes)
		tie_shared_measures(world, shape);
	for (uint32_t index = 0; index < plan->entities.count; index++) {
		const struct entity *entity = entity_at(world, index);
		enum side side = entity_side(entity);

		if (entity->kind != NODE_OBJECT || side == BASE)
			continue;
		if (entity_is_one_sided(entity) && entity->nodes[BASE] != NONE &&
		    world_changes_geometry(world, index, side))
			excuse_unmoved(world, index);
		if (world_is_touched(world, index, other_side(side)) &&
		    (entity_is_one_sided(entity) || world_is_touched(world, index, side)))
			stance_of(world, index, 0);
	}
}
