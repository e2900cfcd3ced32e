/* Moves and places in the diff's words, for the conflicts of a merge. `view` gives the units. */
#ifndef DIFF_MOTION_WORDS_H
#define DIFF_MOTION_WORDS_H

#include "compare/motion.h"

/* "moved 450 mm (450, 0, 0), rotated 90°", or "stays where it was". */
const char *describe_motion(struct arena *arena, const struct view *view,
                            const struct motion_evidence *evidence, const struct transform *motion,
                            double tolerance);
/* "at (50, 0, 0) m in the world, rotated 90°". */
const char *describe_position(struct arena *arena, const struct view *view, const struct transform *frame,
                              double tolerance);

#endif
