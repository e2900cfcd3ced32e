/* The three-way merge. docs/merge.md states its rules. */
#ifndef MERGE_MERGE_H
#define MERGE_MERGE_H

#include "merge/plan/account.h"

/*
 * Decides what the result holds. `models[BASE]` is NULL for a two-way merge, where what only one side has is
 * kept and what differs conflicts. The views are of the models as convert_alike() leaves them, and it
 * fails where that does.
 */
int merge_plan(struct merge **out, struct arena *arena, const struct model *const models[SIDES],
               const struct merge_options *options, struct error *error);

size_t merge_open_conflicts(const struct merge *merge);

/*
 * The bytes of the result for the choices as they stand, stored the way ours is. Open conflicts get markers.
 * Fails if the result does not pass its own check. It may be called again with other choices.
 */
int merge_write(struct text *out, struct arena *arena, const struct merge *merge,
                const struct merge_markers *markers, struct error *error);
/* The same before it is zipped or turned into UTF-16. In both, `markers` may be NULL for Git's plain ones. */
int merge_text(struct text *out, struct arena *arena, const struct merge *merge,
               const struct merge_markers *markers, struct error *error);

#endif
