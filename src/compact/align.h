/* A model under the instance names and the order of its previous version. */
#ifndef COMPACT_ALIGN_H
#define COMPACT_ALIGN_H

#include "model/model.h"
#include "step/rewrite.h"

struct alignment {
	struct rewrite rewrite; /* of the new model */
	size_t paired;          /* instances that take a name from the old model */
};

struct alignment align_models(struct arena *arena, const struct model *older, const struct model *newer);

/*
 * For each instance of `newer`, the instance of `older` whose name suits it best, or NONE; no two get the
 * same. Any such pairing keeps the content. A good one makes the lines of the two files equal.
 */
step_id *align_pair(struct arena *arena, const struct model *older, const struct model *newer);

#endif
