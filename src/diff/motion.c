/* Puts the motion that compare/motion.h finds into words. */
#include "diff/differ.h"

/* Two motions whose axes agree this well are one, if they also take the object to the same place. */
#define SAME_AXES 1e-4

struct told_motion motion_at(const struct transform *transform, struct vec point, double tolerance)
{
	struct told_motion motion = { *transform, point, transform_point(transform, point),
		                      .origin_only = false };

	motion.moved = vec_distance(motion.from, motion.to) > tolerance;
	motion.rotated = transform_rotation(transform, NULL) > LEAST_TURN;
	return motion;
}

struct told_motion motion_between(const struct transform frames[VERSIONS], double tolerance)
{
	struct transform whole = motion_of_frames(&frames[OLD], &frames[NEW]);
	struct told_motion motion = motion_at(&whole, frames[OLD].origin, tolerance);

	motion.to = frames[NEW].origin;
	motion.moved = vec_distance(motion.from, motion.to) > tolerance;
	return motion;
}

bool motion_follows(const struct told_motion *motion, const struct told_motion *carrier, double tolerance)
{
	return vec_distance(transform_point(&carrier->transform, motion->from), motion->to) <= tolerance &&
	       vec_distance(carrier->transform.x, motion->transform.x) <= SAME_AXES &&
	       vec_distance(carrier->transform.z, motion->transform.z) <= SAME_AXES;
}

/* A door that is turned round where it stands has not moved, although the corner that it is placed by has. */
static void tell_by_centre(struct told_motion *motion, struct vec centre, double tolerance)
{
	struct told_motion centred = motion_at(&motion->transform, centre, tolerance);

	if (vec_distance(centred.from, centred.to) < vec_distance(motion->from, motion->to))
		*motion = centred;
}

bool placing_find(struct placing *placing, struct transform *shift, struct differ *differ,
                  const uint32_t nodes[VERSIONS])
{
	struct motion_evidence *evidence = ARENA_NEW(differ->results, struct motion_evidence);

	if (!motion_gather(evidence, differ->scratch, differ->judge, nodes))
		return false;
	placing->is_known = true;
	placing->evidence = evidence;

	struct transform of_frame = motion_of_frames(&evidence->frames[OLD], &evidence->frames[NEW]);
	struct motion alone = motion_read(evidence, &of_frame, differ->tolerance);
	struct transform into_new = transform_invert(&evidence->frames[NEW]);
	struct transform moved = transform_compose(&evidence->rigid, &evidence->frames[OLD]);

	*shift = transform_compose(&into_new, &moved);
	return evidence->body == BODY_SHIFTED &&
	       (placing->frame_changed || evidence->keeps_mapping ||
	        motion_agrees(evidence, &alone.transform, &evidence->rigid, differ->tolerance));
}

void placing_tell(struct placing *placing, struct differ *differ, struct motions *motions, uint32_t node)
{
	const struct motion_evidence *evidence = motions_evidence(motions, node);
	const struct motion *motion = motions_of(motions, node);
	double tolerance = differ->tolerance;

	placing->is_known = motion != NULL;
	if (!motion)
		return;
	placing->motion = motion_between(evidence->frames, tolerance);
	/* A storey or an assembly is where its origin is, whatever its contents do. */
	if (evidence->body == BODY_NONE)
		return;

	struct vec centre = box_centre(box_transformed(evidence->boxes[OLD], &evidence->frames[OLD]));

	if (evidence->body != BODY_SHIFTED &&
	    motion_agrees(evidence, &motion->transform, &placing->motion.transform, tolerance)) {
		if (!box_is_empty(evidence->boxes[OLD]) && placing->motion.rotated)
			tell_by_centre(&placing->motion, centre, tolerance);
		return;
	}

	/* Revit moves a column by moving the shape of its type. To a reader, it is the column that moved. */
	bool is_remapped = evidence->body == BODY_SHIFTED && evidence->keeps_mapping;
	struct told_motion real =
	        motion_at(is_remapped ? &evidence->rigid : &motion->transform,
	                  box_is_empty(evidence->boxes[OLD]) ? placing->motion.from : centre, tolerance);

	if (real.moved || real.rotated || evidence->body != BODY_RESHAPED) {
		placing->motion = real;
	} else {
		placing->motion.origin_only = placing->motion.moved;
		placing->motion.rotated = false;
	}
}

static void speak_move(struct words *words, const void *topic)
{
	const struct told_motion *motion = topic;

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
	double angle = transform_rotation(&((const struct told_motion *)topic)->transform, &axis);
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
	const struct told_motion *motion = topic;

	if (motion->moved)
		speak_move(words, motion);
	words_add(words, motion->moved && motion->rotated ? ", " : "");
	if (motion->rotated)
		speak_turn(words, motion);
}

void speak_point(struct words *words, const void *point)
{
	words_vector(words, *(const struct vec *)point);
	words_length_unit(words);
}

void details_of_motion(struct differ *differ, struct change *change, struct digest key,
                       const struct told_motion *motion)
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
