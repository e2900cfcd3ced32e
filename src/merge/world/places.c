/* Each object's frame in the world, under one set of choices. */
#include "merge/world/world.h"

/* In metres: a union rewrites every placement that would be further off. */
#define UNION_SLACK 1e-8

struct places {
	struct arena *arena;
	const struct outcome *outcome;
	const struct world *world;
	/* By entity. One that is being worked out is not known yet, which ends a cycle. */
	struct place **known;
};

struct places *places_new(struct arena *arena, const struct outcome *outcome)
{
	struct places *places = ARENA_NEW(arena, struct places);

	*places = (struct places){ arena, outcome, outcome->plan->world,
		                   ARENA_ARRAY(arena, struct place *, outcome->plan->entities.count) };
	return places;
}

static const struct place *place_of(struct places *places, uint32_t index, int depth);

static enum choice ruled(const struct places *places, struct ruling ruling)
{
	enum choice choice =
	        ruling.dispute == NONE ? CHOICE_BOTH : outcome_choice(places->outcome, ruling.dispute);

	return choice == CHOICE_BOTH ? ruling.choice : choice;
}

static enum side side_of(enum choice choice)
{
	return choice == CHOICE_THEIRS ? THEIRS : OURS;
}

static enum side placement_side(const struct places *places, uint32_t index)
{
	const struct plan *plan = places->outcome->plan;
	const struct decision *placement = world_placement(plan, index);

	if (!placement || entity_is_one_sided(&plan->entities.items[index]))
		return entity_side(&plan->entities.items[index]);
	return side_of(outcome_take(places->outcome, placement));
}

static struct ruling mover_of(const struct places *places, uint32_t index)
{
	const struct plan *plan = places->outcome->plan;
	const struct stance *stance = places->world->stances[index];
	const struct decision *placement = world_placement(plan, index);

	if (placement && placement->dispute != stance->placement_dispute &&
	    !entity_is_one_sided(&plan->entities.items[index]))
		return (struct ruling){ stance->mover.choice, placement->dispute };
	return stance->mover;
}

/* The motion that takes what `carrier` carries from a side's world to the result's. */
static bool carrying(struct transform *out, struct places *places, uint32_t carrier, enum side side,
                     int depth)
{
	const struct world *world = places->world;

	for (; carrier != NONE && !places->outcome->exists[carrier] && depth < VIEW_MAX_STEPS; depth++)
		carrier = world->stances[carrier] ? world->stances[carrier]->carriers[side] : NONE;
	*out = TRANSFORM_IDENTITY;
	if (carrier == NONE)
		return true;
	const struct place *place = place_of(places, carrier, depth + 1);
	const struct stance *stance = world->stances[carrier];
	struct transform there;

	if (!place->is_known || !world_frame(&there, world, carrier, side))
		return false;
	if (stance)
		there = transform_compose(&stance->anchors[side],
		                          &stance->offsets[ruled(places, stance->shaper)]);
	*out = motion_of_frames(&there, &place->frame);
	return true;
}

/* The same for something that `side` put on a carrier whose motion on the other side is doubtful. */
static bool carrying_in_doubt(struct transform *out, struct places *places, uint32_t carrier, enum side side,
                              int depth)
{
	const struct stance *host = places->world->stances[carrier];
	enum side other = other_side(side);

	if (side_of(ruled(places, mover_of(places, carrier))) == side)
		return carrying(out, places, carrier, side, depth);
	if (side_of(outcome_choice(places->outcome, host->doubt)) == side)
		return carrying(out, places, host->carriers[other], side, depth);
	struct transform rival = motion_of_frames(&host->anchors[side], host->rival_anchors[other]);
	bool is_known = carrying(out, places, carrier, other, depth);

	*out = transform_compose(out, &rival);
	return is_known;
}

static void follow_stance(struct place *place, struct places *places, uint32_t index, int depth)
{
	const struct plan *plan = places->outcome->plan;
	const struct stance *stance = places->world->stances[index];
	struct ruling mover = mover_of(places, index);
	enum side side = side_of(ruled(places, mover));
	uint32_t carrier = stance->carriers[side];
	bool is_in_doubt = stance->is_in_doubt && side == side_of(stance->mover.choice);
	struct transform frame =
	        transform_compose(&stance->anchors[side], &stance->offsets[ruled(places, stance->shaper)]);
	struct transform carried;

	if (!(is_in_doubt ? carrying_in_doubt : carrying)(&carried, places, carrier, side, depth))
		return;
	frame = transform_compose(&carried, &frame);
	if (is_in_doubt)
		place->dispute = places->world->stances[carrier]->doubt;
	else if (mover.dispute != NONE || stance->shaper.dispute != NONE)
		place->dispute = mover.dispute != NONE ? mover.dispute : stance->shaper.dispute;
	if (!transform_is_finite(&frame) ||
	    motion_same_frame(&frame, &place->as_written, BOX_EMPTY,
	                      plan->keeps_places ? UNION_SLACK : greater(plan->tolerance, UNION_SLACK)))
		return;
	place->frame = frame;
	place->is_corrected = true;
}

static bool has_only_local_steps(const struct view *view, step_id placement)
{
	for (int step = 0; step < VIEW_MAX_STEPS && model_is(view->model, placement, IfcLocalPlacement);
	     step++) {
		placement = model_ref(view->model, placement, Attr_PlacementRelTo);
		if (placement == NONE || view_placement_owner(view, placement) != NONE)
			return true;
	}
	return false;
}

static struct place find_place(struct places *places, uint32_t index, int depth)
{
	const struct plan *plan = places->outcome->plan;
	struct place place = { .side = placement_side(places, index), .dispute = NONE };
	const struct view *view = plan->views[place.side];

	if (!world_frame(&place.as_written, places->world, index, place.side))
		return place;
	step_id placement = view_placement(view, plan->entities.items[index].nodes[place.side]);
	uint32_t parent = plan_placed_on(plan, index, place.side);

	place.is_exact = has_only_local_steps(view, placement);
	if (parent != NONE) {
		const struct place *above =
		        places->outcome->exists[parent] ? place_of(places, parent, depth + 1) : NULL;
		struct transform there;

		if (!above || !above->is_known || !world_frame(&there, places->world, parent, place.side))
			return place;
		struct transform step = motion_seen_from(&there, &place.as_written);

		place.as_written = transform_compose(&above->frame, &step);
		place.is_exact &= above->is_exact;
		place.dispute = above->dispute;
	}
	place.frame = place.as_written;
	place.is_known = true;
	if (places->world->stances[index] && model_is(view->model, placement, IfcLocalPlacement))
		follow_stance(&place, places, index, depth);
	return place;
}

static const struct place *place_of(struct places *places, uint32_t index, int depth)
{
	static const struct place unknown = { .dispute = NONE };

	if (depth > VIEW_MAX_STEPS)
		return &unknown;
	if (!places->known[index]) {
		places->known[index] = ARENA_NEW(places->arena, struct place);
		*places->known[index] = find_place(places, index, depth);
	}
	return places->known[index];
}

const struct place *places_get(struct places *places, uint32_t entity)
{
	return place_of(places, entity, 0);
}
