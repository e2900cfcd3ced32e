#include "diff/motion_words.h"

#include "diff/differ.h"

static const char *say(struct arena *arena, const struct view *view, differ_speaker *speak,
                       const struct told_motion *motion, double tolerance)
{
	struct arena *scratch = arena_new(arena);
	const char *words = differ_say(differ_new(scratch, arena, view, view, tolerance), NEW, speak, motion);

	arena_free(scratch);
	return words;
}

const char *describe_motion(struct arena *arena, const struct view *view,
                            const struct motion_evidence *evidence, const struct transform *motion,
                            double tolerance)
{
	struct vec point = evidence->body == BODY_SHIFTED ? box_centre(evidence->boxes[OLD]) : VEC(0, 0, 0);
	struct told_motion told =
	        motion_at(motion, transform_point(&evidence->frames[OLD], point), tolerance);

	return told.moved || told.rotated ? say(arena, view, speak_motion, &told, tolerance)
	                                  : "stays where it was";
}

static void speak_position(struct words *words, const void *topic)
{
	struct told_motion turn = *(const struct told_motion *)topic;

	words_add(words, "at ");
	words_vector(words, turn.to);
	words_length_unit(words);
	words_add(words, turn.rotated ? " in the world, " : " in the world");
	turn.moved = false;
	speak_motion(words, &turn);
}

const char *describe_position(struct arena *arena, const struct view *view, const struct transform *frame,
                              double tolerance)
{
	struct told_motion told = motion_at(frame, VEC(0, 0, 0), tolerance);

	return say(arena, view, speak_position, &told, tolerance);
}
