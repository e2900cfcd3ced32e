/* Whether two placements put an object in the same place on the same owner. */
#include "compare/judge_state.h"

/* The longest chain of placements that no object owns. */
#define MOST_STEPS 64
/* Of two unit vectors: a little more than the comparison of values allows each component. */
#define AXIS_SLACK 2e-6

static bool is_owned(const struct judge *judge, int side, step_id placement)
{
	return view_placement_owner(judge->views[side], placement) != NONE;
}

static step_id placement_by_label(struct judge *judge, int side, struct digest label)
{
	const struct view *view = judge->views[side];
	struct table *placements = &judge->placements[side];

	if (placements->count == 0)
		ARRAY_EACH (node, view->nodes)
			table_set(placements, node->label,
			          model_ref(view->model, node->instance, Attr_ObjectPlacement));
	return table_get(placements, label);
}

/* Objects may share a placement in one model and not in the other, so any owner in common will do. */
static bool have_same_owner(struct judge *judge, const step_id placements[VERSIONS])
{
	struct digest labels[VERSIONS];

	if (placements[OLD] == NONE || placements[NEW] == NONE)
		return placements[OLD] == placements[NEW];
	for (int side = OLD; side < VERSIONS; side++) {
		const struct view *view = judge->views[side];

		labels[side] = view->nodes.items[view_placement_owner(view, placements[side])].label;
	}
	return digest_equal(labels[OLD], labels[NEW]) ||
	       placement_by_label(judge, NEW, labels[OLD]) == placements[NEW] ||
	       placement_by_label(judge, OLD, labels[NEW]) == placements[OLD];
}

/* Goes up both chains step by step. */
static enum likeness judge_as_written(struct judge *judge, step_id old, step_id new)
{
	step_id placements[VERSIONS] = { old, new };
	enum likeness result = LIKE_SAME;

	for (int step = 0; step < MOST_STEPS && result != LIKE_DIFFERENT; step++) {
		result = judge_worse(result,
		                     judge_likeness(compare_instances(NULL, judge->comparer, placements[OLD],
		                                                      placements[NEW], Attr_PlacementRelTo)));
		for (int side = OLD; side < VERSIONS; side++)
			placements[side] =
			        model_ref(judge->views[side]->model, placements[side], Attr_PlacementRelTo);
		if (placements[OLD] == NONE || placements[NEW] == NONE ||
		    (is_owned(judge, OLD, placements[OLD]) && is_owned(judge, NEW, placements[NEW])))
			return have_same_owner(judge, placements) ? result : LIKE_DIFFERENT;
	}
	return LIKE_DIFFERENT;
}

/* Composes the steps up to the nearest owned placement or the world, and leaves `*placement` there. */
static bool climb(struct transform *out, struct judge *judge, int side, step_id *placement)
{
	*out = TRANSFORM_IDENTITY;
	for (int steps = 0; steps < MOST_STEPS; steps++) {
		struct transform step;

		if (!geometry_placement_step(&step, judge->geometries[side], *placement))
			return false;
		*out = transform_compose(&step, out);
		*placement = geometry_placement_parent(judge->geometries[side], *placement);
		if (*placement == NONE || is_owned(judge, side, *placement))
			return true;
	}
	return false;
}

/* A grid or linear placement ties the object to axes or a curve, which is more than a place. */
static bool is_plain(const struct judge *judge, int side, step_id placement)
{
	return model_is(judge->views[side]->model, placement, IfcLocalPlacement);
}

enum likeness judge_placements(struct judge *judge, step_id old, step_id new)
{
	enum likeness likeness = judge_as_written(judge, old, new);
	step_id bases[VERSIONS] = { old, new };
	struct transform a, b;

	if (likeness != LIKE_DIFFERENT || !is_plain(judge, OLD, old) || !is_plain(judge, NEW, new))
		return likeness;
	if (!climb(&a, judge, OLD, &bases[OLD]) || !climb(&b, judge, NEW, &bases[NEW]) ||
	    !have_same_owner(judge, bases))
		return LIKE_DIFFERENT;
	return vec_distance(a.origin, b.origin) <= judge->tolerance && vec_distance(a.x, b.x) <= AXIS_SLACK &&
	                       vec_distance(a.z, b.z) <= AXIS_SLACK
	               ? LIKE_REWRITTEN
	               : LIKE_DIFFERENT;
}
