/* How an object moved in the world, whether its placement says so or its coordinates do. */
#include "diff/differ.h"

/* In radians: 0.2 mm at a distance of 100 m, as for the judge. */
#define LEAST_TURN 2e-6
/* Two motions whose axes agree this well are one, if they also take the object to the same place. */
#define SAME_AXES 1e-4
/* In radians: up to here, a box says as much about a move as it does without a turn. */
#define SLIGHT_TURN 0.01

struct motion motion_at(const struct transform *transform, struct vec point, double tolerance)
{
	struct motion motion = { *transform, point, transform_point(transform, point), .origin_only = false };

	motion.moved = vec_distance(motion.from, motion.to) > tolerance;
	motion.rotated = transform_rotation(transform, NULL) > LEAST_TURN;
	return motion;
}

struct motion motion_between(const struct transform frames[VERSIONS], double tolerance)
{
	struct transform back = transform_invert(&frames[OLD]),
	                 whole = transform_compose(&frames[NEW], &back);
	struct motion motion = motion_at(&whole, frames[OLD].origin, tolerance);

	motion.to = frames[NEW].origin;
	motion.moved = vec_distance(motion.from, motion.to) > tolerance;
	return motion;
}

bool motion_follows(const struct motion *motion, const struct motion *carrier, double tolerance)
{
	return vec_distance(transform_point(&carrier->transform, motion->from), motion->to) <= tolerance &&
	       vec_distance(carrier->transform.x, motion->transform.x) <= SAME_AXES &&
	       vec_distance(carrier->transform.z, motion->transform.z) <= SAME_AXES;
}

bool placing_frames(struct transform frames[VERSIONS], struct differ *differ, const uint32_t nodes[VERSIONS])
{
	bool known = true;

	for (int side = OLD; side < VERSIONS; side++)
		known &= geometry_placement(&frames[side], differ->words[side]->geometry,
		                            view_placement(differ->views[side], nodes[side]));
	return known;
}

/* A door that is turned round where it stands has not moved, although the corner that it is placed by has. */
static void tell_by_centre(struct motion *motion, const struct shape *old_in_world, double tolerance)
{
	struct motion centred = motion_at(&motion->transform, box_centre(old_in_world->box), tolerance);

	if (old_in_world->parts.count &&
	    vec_distance(centred.from, centred.to) < vec_distance(motion->from, motion->to))
		*motion = centred;
}

/* How far both ends of a span went the same way. */
static double common_shift(double low, double high)
{
	return low * high <= 0 ? 0 : fabs(low) < fabs(high) ? low : high;
}

static bool lies_between(double shift, double low, double high, double tolerance)
{
	return shift >= lesser(low, high) - tolerance && shift <= greater(low, high) + tolerance;
}

/* Exporters choose the origin of a new shape freely, so its box has the last word on whether it moved. */
static void tell_reshaped(struct motion *motion, const struct shape *const worlds[VERSIONS], double tolerance)
{
	struct vec low = vec_sub(worlds[NEW]->box.min, worlds[OLD]->box.min);
	struct vec high = vec_sub(worlds[NEW]->box.max, worlds[OLD]->box.max);
	struct vec shift = vec_sub(motion->to, motion->from);
	struct vec common = { common_shift(low.x, high.x), common_shift(low.y, high.y),
		              common_shift(low.z, high.z) };

	if (transform_rotation(&motion->transform, NULL) > SLIGHT_TURN)
		return;
	if (vec_length(common) <= tolerance) {
		motion->origin_only = motion->moved;
	} else if (!motion->rotated && !(lies_between(shift.x, low.x, high.x, tolerance) &&
	                                 lies_between(shift.y, low.y, high.y, tolerance) &&
	                                 lies_between(shift.z, low.z, high.z, tolerance))) {
		struct transform translation = TRANSFORM_IDENTITY;

		translation.origin = common;
		*motion = motion_at(&translation, box_centre(worlds[OLD]->box), tolerance);
	}
}

/* Returns whether the body is the same, in another place within the object: `shift` then says where. */
static bool find_by_bodies(struct motion *motion, struct transform *shift, struct differ *differ,
                           const struct transform frames[VERSIONS], const step_id bodies[VERSIONS])
{
	const struct shape *locals[VERSIONS], *worlds[VERSIONS];
	struct transform whole;

	for (int side = OLD; side < VERSIONS; side++) {
		locals[side] = geometry_shape(differ->scratch, differ->words[side]->geometry, bodies[side]);
		if (locals[side]->parts.count == 0)
			return false;
		worlds[side] = shape_transformed(differ->scratch, locals[side], &frames[side]);
	}
	if (shape_compare(differ->scratch, locals[OLD], locals[NEW], differ->tolerance) != SHAPE_DIFFERENT)
		return false;
	if (shape_motion(&whole, differ->scratch, worlds[OLD], worlds[NEW], differ->tolerance) !=
	    SHAPE_EQUAL) {
		tell_reshaped(motion, worlds, differ->tolerance);
		return false;
	}

	struct transform into_new = transform_invert(&frames[NEW]),
	                 moved = transform_compose(&whole, &frames[OLD]);

	*motion = motion_at(&whole, box_centre(worlds[OLD]->box), differ->tolerance);
	*shift = transform_compose(&into_new, &moved);
	return true;
}

bool placing_find(struct placing *placing, struct transform *shift, struct differ *differ,
                  const uint32_t nodes[VERSIONS], const step_id bodies[VERSIONS])
{
	struct geometry *geometry = differ->words[OLD]->geometry;
	struct transform frames[VERSIONS];

	if (!placing_frames(frames, differ, nodes))
		return false;
	placing->is_known = true;
	placing->motion = motion_between(frames, differ->tolerance);
	if (bodies[OLD] != NONE && find_by_bodies(&placing->motion, shift, differ, frames, bodies))
		return true;
	if (placing->motion.rotated && placing->motion.moved) {
		step_id body = geometry_body_representation(
		        geometry, differ->views[OLD]->nodes.items[nodes[OLD]].instance);
		const struct shape *local = geometry_shape(differ->scratch, geometry, body);

		tell_by_centre(&placing->motion, shape_transformed(differ->scratch, local, &frames[OLD]),
		               differ->tolerance);
	}
	return false;
}

static void speak_move(struct words *words, const void *topic)
{
	const struct motion *motion = topic;

	words_add(words, motion->origin_only ? "insertion point moved " : "moved ");
	words_length(words, vec_distance(motion->from, motion->to));
	words_length_unit(words);
	words_add(words, " ");
	words_vector(words, vec_sub(motion->to, motion->from));
}

/* About the vertical, the angle counts counter-clockwise as seen from above. */
static void speak_turn(struct words *words, const void *topic)
{
	struct vec axis;
	double angle = transform_rotation(&((const struct motion *)topic)->transform, &axis);
	bool is_upright = hypot(axis.x, axis.y) * angle <= SAME_AXES * lesser(angle, 1);

	words_add(words, "rotated ");
	words_angle(words, is_upright && axis.z < 0 && angle < PI - LEAST_TURN ? -angle : angle);
	if (is_upright)
		return;
	words_add(words, " about ");
	words_direction(words, axis);
}

void speak_motion(struct words *words, const void *topic)
{
	const struct motion *motion = topic;

	if (motion->moved)
		speak_move(words, motion);
	words_add(words, motion->moved && motion->rotated ? ", " : "");
	if (motion->rotated)
		speak_turn(words, motion);
}

static void speak_point(struct words *words, const void *point)
{
	words_vector(words, *(const struct vec *)point);
	words_length_unit(words);
}

void details_of_motion(struct differ *differ, struct change *change, struct digest key,
                       const struct motion *motion)
{
	struct detail detail = { .kind = FACET_PLACEMENT, .key = key, .name = "Placement" };

	if (motion->moved) {
		struct detail move = detail;

		move.values[OLD] = differ_value(differ, OLD, speak_point, &motion->from);
		move.values[NEW] = differ_value(differ, NEW, speak_point, &motion->to);
		move.sentence = differ_say(differ, NEW, speak_move, motion);
		ARRAY_PUSH(differ->results, change->details, move);
	}
	if (motion->rotated) {
		detail.sentence = differ_say(differ, NEW, speak_turn, motion);
		ARRAY_PUSH(differ->results, change->details, detail);
	}
}
