/*
 * An object's shapes, and the frame that they are drawn in. Shapes from two sides fit together only if they
 * are drawn in one frame, or if what one side did to them does not depend on the frame.
 */
#include "merge/fields/field_rules.h"
#include "merge/world/specimen.h"
#include "merge/world/world.h"

static bool is_shape(const struct decision *decision)
{
	return decision_facet(decision)->kind == FACET_SHAPE;
}

static struct decisions decisions_on(const struct world *world, uint32_t index)
{
	return plan_decisions(world->plan, &world->plan->entities.items[index]);
}

static bool is_one_representation(const struct facet *facet)
{
	return facet && facet->form == FORM_MEMBER && facet->count == 1;
}

bool keeps_shapes(struct world *world, uint32_t index, enum side side)
{
	const struct motion_evidence *evidence = world_evidence(world, index, side);
	enum side old = world->plan->entities.items[index].nodes[BASE] == NONE ? OURS : BASE;
	struct decisions decisions = decisions_on(world, index);

	if (!evidence || evidence->body == BODY_RESHAPED || evidence->body == BODY_UNSEEN)
		return false;
	struct transform anchor =
	        transform_compose(&world_motion(world, index, side)->transform, &evidence->frames[OLD]);
	struct transform shift = motion_seen_from(&evidence->frames[NEW], &anchor);

	ARRAY_EACH (decision, decisions) {
		const struct facet *was = decision->facets[old], *is = decision->facets[side];

		if (!is_shape(decision) ||
		    plan_judge(world->plan, decision->facets, old, side) != LIKE_DIFFERENT)
			continue;
		if (!is_one_representation(was) || !is_one_representation(is) ||
		    !judge_moved_shape(plan_judge_of(world->plan, old, side), was->items->value.ref,
		                       is->items->value.ref, &shift))
			return false;
	}
	return true;
}

static bool is_offset(const struct world *world, const struct stance *stance, enum side side)
{
	return !motion_same_frame(&stance->offsets[choice_of_side(side)], &TRANSFORM_IDENTITY, BOX_EMPTY,
	                          world->plan->tolerance);
}

static struct box box_of_body(struct world *world, uint32_t index, enum side side)
{
	struct geometry *geometry = world->plan->geometries[side];
	step_id body = geometry_body_representation(
	        geometry, plan_instance(world->plan, &world->plan->entities.items[index], side));

	return body == NONE ? BOX_EMPTY : geometry_shape(world->scratch, geometry, body)->box;
}

static const struct decision *body_decision(struct world *world, uint32_t index)
{
	struct decisions decisions = decisions_on(world, index);
	step_id body = geometry_body_representation(
	        world->plan->geometries[OURS],
	        plan_instance(world->plan, &world->plan->entities.items[index], OURS));

	ARRAY_EACH (decision, decisions)
		if (is_one_representation(decision->facets[OURS]) &&
		    decision->facets[OURS]->items->value.ref == body)
			return decision;
	return NULL;
}

/* Whether each side of the box went as far as the two sides' edits took it. */
static bool body_follows_from_both(struct world *world, uint32_t index, const struct stance *stance)
{
	const struct decision *body = body_decision(world, index);
	struct box base = box_of_body(world, index, BASE), boxes[CHOICE_BOTH + 1];

	boxes[CHOICE_OURS] = box_of_body(world, index, OURS);
	boxes[CHOICE_THEIRS] = box_of_body(world, index, THEIRS);
	boxes[CHOICE_BOTH] =
	        body ? specimen_shape(world->scratch, world->plan, body)->box : boxes[CHOICE_OURS];
	for (enum choice choice = CHOICE_OURS; choice <= CHOICE_BOTH; choice++) {
		if (box_is_empty(boxes[choice]))
			return false;
		boxes[choice] = box_transformed(boxes[choice], &stance->offsets[choice]);
	}
	struct box both = { vec_sub(vec_add(boxes[CHOICE_OURS].min, boxes[CHOICE_THEIRS].min), base.min),
		            vec_sub(vec_add(boxes[CHOICE_OURS].max, boxes[CHOICE_THEIRS].max), base.max) };

	return box_difference(both, boxes[CHOICE_BOTH]) <= 2 * world->plan->tolerance + GEOMETRY_CHORD_ERROR;
}

/* Whether a combined representation is just the one of `side`, once the other side's shift is undone. */
static bool is_shape_of(struct world *world, const struct decision *decision, const struct stance *stance,
                        enum side side)
{
	struct arena *arena = world->scratch;
	const struct shape *both = specimen_shape(arena, world->plan, decision);
	const struct shape *own =
	        geometry_shape(arena, world->plan->geometries[side], field_instance(decision->fields, side));

	return shape_compare(arena, shape_transformed(arena, both, &stance->offsets[CHOICE_BOTH]),
	                     shape_transformed(arena, own, &stance->offsets[choice_of_side(side)]),
	                     world->plan->tolerance) == SHAPE_EQUAL;
}

/* The items of a representation, and the cuts in them. */
static size_t count_pieces(const struct model *model, step_id representation)
{
	struct step_ids items = model_refs(model, representation, Attr_Items);
	size_t count = items.count;

	ARRAY_EACH (item, items)
		count += field_cut_count(model, *item);
	return count;
}

/* Each new item or cut would be left in that side's frame, and the box might not show it. */
static bool adds_pieces(const struct world *world, const struct field *representation, enum side side)
{
	struct view *const *views = world->plan->views;

	return count_pieces(views[side]->model, field_instance(representation, side)) >
	       count_pieces(views[BASE]->model, field_instance(representation, BASE));
}

/* Whether the representation can have what `side` did to it, though the other side drew it in a new frame. */
static bool takes_edit(struct world *world, const struct decision *decision, const struct stance *stance,
                       enum side side, bool other_keeps)
{
	if (!decision->facets[BASE])
		return false;
	if (decision->take != CHOICE_BOTH)
		return true;
	if (!decision->fields || decision->fields->kind != FIELD_INSTANCE)
		return false;
	if (other_keeps)
		return is_shape_of(world, decision, stance, side);
	return !adds_pieces(world, decision->fields, side);
}

/* Whether the shapes, as they are decided so far, are right in the frame that has both sides' offsets. */
static bool shapes_fit(struct world *world, uint32_t index, const struct stance *stance,
                       const bool keeps[SIDES])
{
	struct decisions decisions = decisions_on(world, index);

	if (world->plan->entities.items[index].nodes[BASE] == NONE)
		return false;
	arena_clear(world->scratch);
	ARRAY_EACH (decision, decisions) {
		if (!is_shape(decision))
			continue;
		if (decision->dispute != NONE)
			return false;
		for (enum side side = OURS; side < SIDES; side++)
			if (decision->changed[side] && decision->facets[side] &&
			    is_offset(world, stance, other_side(side)) &&
			    !takes_edit(world, decision, stance, side, keeps[other_side(side)]))
				return false;
	}
	const struct decision *body = body_decision(world, index);

	/* is_shape_of() has compared the surfaces then, and boxes say little of a body that was turned. */
	return (body && body->take == CHOICE_BOTH && (keeps[OURS] || keeps[THEIRS])) ||
	       body_follows_from_both(world, index, stance);
}

/* The other side did no more than shift the shapes in their frame, and the placement can say that as well. */
static void take_shapes_from(struct world *world, uint32_t index, struct stance *stance, enum side side)
{
	struct decisions decisions = decisions_on(world, index);

	ARRAY_EACH (decision, decisions) {
		if (!is_shape(decision))
			continue;
		if (decision->fields && decision->fields->kind == FIELD_INSTANCE &&
		    !world_placement(world->plan, index) && adds_pieces(world, decision->fields, side))
			plan_note(world->plan, NOTE_WARNING, &world->plan->entities.items[index],
			          "takes the new cuts or items from %s along with the shift that %s gave its "
			          "%s",
			          side_name(side), side_name(other_side(side)),
			          plan_facet_name(world->plan, decision));
		plan_settle(world->plan, decision, choice_of_side(side));
	}
	stance->shaper.choice = choice_of_side(side);
}

/* Of the sides' shapes, which are drawn in different frames. Returns false if they cannot be reconciled. */
static bool reconcile(struct world *world, uint32_t index, struct stance *stance, bool is_free)
{
	bool keeps[SIDES] = {
		[OURS] = keeps_shapes(world, index, OURS), [THEIRS] = keeps_shapes(world, index, THEIRS)
	};
	const struct decision *placement = world_placement(world->plan, index);

	/* A storey is where its origin is, so two changes of that clash whatever its contents do. */
	if (placement && placement->changed[OURS] && placement->changed[THEIRS] &&
	    world_evidence(world, index, THEIRS)->body == BODY_NONE)
		return false;
	for (enum side side = OURS; side < SIDES; side++)
		if (keeps[side] && !is_offset(world, stance, side))
			return true;
	if (!(keeps[OURS] && keeps[THEIRS]) && shapes_fit(world, index, stance, keeps))
		return true;
	if (!is_free || (!keeps[OURS] && !keeps[THEIRS]))
		return false;
	take_shapes_from(world, index, stance,
	                 !keeps[THEIRS] || (keeps[OURS] && stance->mover.choice == CHOICE_THEIRS) ? THEIRS
	                                                                                          : OURS);
	return true;
}

static bool has_own_dispute(const struct world *world, uint32_t index, const struct stance *stance)
{
	return stance->mover.dispute != NONE &&
	       world->plan->disputes.items[stance->mover.dispute].entity == index;
}

/* A dispute over shapes that cannot be reconciled, though the facets raised none. */
static uint32_t dispute_shapes(struct world *world, uint32_t index)
{
	struct decisions decisions = decisions_on(world, index);
	const struct decision *body = body_decision(world, index);

	ARRAY_EACH (decision, decisions)
		if (is_shape(decision) && (decision == body || !body) &&
		    (decision->changed[OURS] || decision->changed[THEIRS]))
			return plan_add_dispute(world->plan, CONFLICT_EDITED, index,
			                        (uint32_t)(decision - world->plan->decisions.items));
	return stance_dispute(world, index);
}

static uint32_t join_disputes(struct plan *plan, struct decisions decisions, bool of_placement)
{
	uint32_t dispute = NONE;

	ARRAY_EACH (decision, decisions)
		if (decision->dispute != NONE &&
		    (of_placement ? decision_is_geometry(decision) : is_shape(decision)))
			plan_govern(plan, &dispute, decision->dispute);
	return dispute;
}

/* Puts the shapes, and all that follows from them, under one choice. */
static void tie_shapes(struct world *world, uint32_t index, uint32_t dispute, bool offers_both)
{
	struct decisions decisions = decisions_on(world, index);

	tie_measures(world, index, dispute, offers_both);
	ARRAY_EACH (decision, decisions)
		if (is_shape(decision) || (!offers_both && gives_shape(world, decision)))
			plan_tie(world->plan, decision, dispute, offers_both);
}

void rule_on_shapes(struct world *world, uint32_t index, struct stance *stance, bool is_free)
{
	struct plan *plan = world->plan;
	struct decision *placement = world_placement(plan, index);
	struct transform *offsets = stance->offsets;
	bool one_frame =
	        motion_same_frame(&offsets[CHOICE_OURS], &offsets[CHOICE_THEIRS], BOX_EMPTY, plan->tolerance);
	bool is_doubtful = stance->rival_anchors[OURS] || stance->rival_anchors[THEIRS];

	offsets[CHOICE_BOTH] = one_frame ? offsets[CHOICE_OURS]
	                                 : transform_compose(&offsets[CHOICE_OURS], &offsets[CHOICE_THEIRS]);
	stance->shaper.choice = CHOICE_BOTH;
	bool fits = one_frame || reconcile(world, index, stance, is_free);
	bool is_moved_apart = has_own_dispute(world, index, stance);
	uint32_t dispute = join_disputes(plan, decisions_on(world, index), false);

	/* A move that is written in the shapes, or cannot be told from their change, takes them along. */
	if (dispute == NONE && is_moved_apart &&
	    (!fits || is_doubtful ||
	     (!one_frame &&
	      (!is_free || (keeps_shapes(world, index, OURS) && keeps_shapes(world, index, THEIRS))))))
		dispute = stance->mover.dispute;
	if (dispute == NONE && !fits)
		dispute = dispute_shapes(world, index);
	bool offers_both =
	        dispute == NONE && (dispute = dispute_measures(world, index)) != NONE && !is_moved_apart;

	if (dispute == NONE)
		return;
	tie_shapes(world, index, dispute, offers_both);
	stance->shaper.dispute = dispute;
	stance->offers_both = offers_both;
	bool is_whole = is_moved_apart || is_doubtful || plan->entities.items[index].nodes[BASE] == NONE ||
	                (!one_frame && (!is_free || world_evidence(world, index, THEIRS)->body == BODY_NONE));

	if (is_whole)
		plan_govern(plan, &stance->mover.dispute, dispute);
	if (placement && (is_whole || !one_frame) &&
	    (!is_free || plan_placed_on(plan, index, OURS) == plan_placed_on(plan, index, THEIRS)))
		plan_tie(plan, placement, dispute, offers_both);
}

void tie_geometry(struct world *world, uint32_t index)
{
	struct decisions decisions = decisions_on(world, index);
	uint32_t dispute = join_disputes(world->plan, decisions, true);
	bool offers_both = dispute == NONE && (dispute = dispute_measures(world, index)) != NONE;
	struct decision *placement = world_placement(world->plan, index);

	if (dispute == NONE)
		return;
	tie_shapes(world, index, dispute, offers_both);
	if (placement)
		plan_tie(world->plan, placement, dispute, offers_both);
}
