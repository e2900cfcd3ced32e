/* Finds what moved in the world, and which of that only went along with its storey, host or assembly. */
#include "diff/gathering.h"

/* By new node. */
struct moving {
	struct gathering *gathering;
	const struct view *view;
	struct motions *motions;
	uint32_t objects;
	uint32_t *placed_on;
	const struct placing **placings; /* NULL for what stays where it is */
	uint32_t *carriers;              /* the nearest object whose motion accounts for its own */
};

static bool is_opening(const struct view *view, uint32_t node)
{
	return model_is(view->model, view->nodes.items[node].instance, IfcOpeningElement);
}

static bool rests_on_a_change(const struct moving *moving, uint32_t node)
{
	for (int step = 0; step < VIEW_MAX_STEPS && (node = moving->placed_on[node]) != NONE; step++) {
		const struct placing *placing = moving->gathering->placings[node];

		if (placing && placing->frame_changed)
			return true;
	}
	return false;
}

static const struct placing *find_placing(const struct moving *moving, uint32_t node)
{
	struct gathering *gathering = moving->gathering;
	struct placing *placing = gathering->placings[node];

	if (!placing || !placing->is_known) {
		if (gathering->match->partners[NEW][node] == NONE || !rests_on_a_change(moving, node))
			return NULL;
		placing = ARENA_NEW(gathering->scratch, struct placing);
	}
	placing_tell(placing, gathering->differ, moving->motions, node);
	return placing_moves(placing) ? placing : NULL;
}

static uint32_t step_up(const struct moving *moving, uint32_t node, bool by_placement)
{
	uint32_t above = by_placement ? moving->placed_on[node] : view_parent(moving->view, node);

	return above < moving->objects ? above : NONE;
}

/* People move a door, and its opening comes along; so an opening carries nothing. */
static uint32_t carrier_by(const struct moving *moving, uint32_t node, bool by_placement)
{
	uint32_t above = step_up(moving, node, by_placement);

	for (int step = 0; step < VIEW_MAX_STEPS && above != NONE; step++) {
		if (!is_opening(moving->view, above) && view_placement(moving->view, above) != NONE)
			break;
		above = step_up(moving, above, by_placement);
	}
	if (above == NONE || !moving->placings[above] ||
	    !motion_follows(&moving->placings[node]->motion, &moving->placings[above]->motion,
	                    moving->gathering->diff->tolerance))
		return NONE;
	return above;
}

static uint32_t find_carrier(const struct moving *moving, uint32_t node)
{
	if (!moving->placings[node])
		return NONE;

	uint32_t carrier = carrier_by(moving, node, true);

	return carrier != NONE ? carrier : carrier_by(moving, node, false);
}

/* NONE also where carriers go round in a circle, so that each of those tells its own move. */
static uint32_t find_leader(const struct moving *moving, uint32_t node)
{
	uint32_t leader = moving->carriers[node];

	for (int step = 0; step < VIEW_MAX_STEPS && leader != NONE; step++, leader = moving->carriers[leader])
		if (moving->carriers[leader] == NONE)
			return leader;
	return NONE;
}

/* If an exporter gives every place in the world's terms, a follower's placement or shape differs too. */
static void excuse(struct change *change)
{
	size_t kept = 0;

	if (change->status != CHANGE_EQUIVALENT)
		return;
	ARRAY_EACH (detail, change->details)
		if (detail->kind != FACET_PLACEMENT && detail->kind != FACET_SHAPE)
			change->details.items[kept++] = *detail;
	change->details.count = kept;
	if (kept == 0)
		change->status = CHANGE_UNCHANGED;
}

static void tell_motions(const struct moving *moving)
{
	struct gathering *gathering = moving->gathering;
	uint32_t *leaders = ARENA_ARRAY(gathering->arena, uint32_t, moving->view->nodes.count);

	gathering->diff->leaders = leaders;
	for (uint32_t node = 0; node < moving->view->nodes.count; node++) {
		leaders[node] = node < moving->objects ? find_leader(moving, node) : NONE;
		if (leaders[node] == NONE)
			continue;
		change_for(gathering, leaders[node])->followers +=
		        !is_opening(moving->view, node) && !moving->placings[node]->motion.origin_only;
		if (moving->placings[node] == gathering->placings[node])
			excuse(change_for(gathering, node));
	}
	for (uint32_t node = 0; node < moving->objects; node++)
		if (moving->placings[node] && leaders[node] == NONE)
			differ_add_motion(gathering->differ, change_for(gathering, node),
			                  moving->placings[node]);
}

static bool may_have_moved(const struct gathering *gathering)
{
	ARRAY_EACH (change, gathering->diff->changes) {
		const struct placing *placing = gathering->placings[change->nodes[NEW]];

		if (placing && (placing->frame_changed || placing->is_known))
			return true;
	}
	return false;
}

void gather_motions(struct gathering *gathering)
{
	const struct view *view = gathering->match->views[NEW];
	struct moving moving = { .gathering = gathering, .view = view };

	if (!may_have_moved(gathering))
		return;
	while (moving.objects < view->nodes.count && view->nodes.items[moving.objects].kind == NODE_OBJECT)
		moving.objects++;
	moving.placed_on = ARENA_ARRAY(gathering->scratch, uint32_t, moving.objects);
	moving.placings = ARENA_ARRAY(gathering->scratch, const struct placing *, moving.objects);
	moving.carriers = ARENA_ARRAY(gathering->scratch, uint32_t, moving.objects);
	moving.motions =
	        motions_new(gathering->scratch, gathering->differ->judge, gathering->match->partners[NEW]);
	for (uint32_t node = 0; node < moving.objects; node++) {
		const struct placing *own = gathering->placings[node];

		moving.placed_on[node] = view_placed_on(view, node);
		if (own && own->is_known)
			motions_lend(moving.motions, node, own->evidence);
	}
	for (uint32_t node = 0; node < moving.objects; node++)
		moving.placings[node] = find_placing(&moving, node);
	for (uint32_t node = 0; node < moving.objects; node++)
		moving.carriers[node] = find_carrier(&moving, node);
	tell_motions(&moving);
}
