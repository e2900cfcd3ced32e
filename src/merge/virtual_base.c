#include "merge/virtual_base.h"

static int write_with(struct text *out, struct arena *arena, struct merge *merge, enum choice choice,
                      struct error *error)
{
	ARRAY_EACH (conflict, merge->conflicts)
		conflict->choice = choice;
	return merge_write(out, arena, merge, NULL, error);
}

static int model_with(struct model **out, struct arena *arena, struct merge *merge, enum choice choice,
                      struct error *error)
{
	const struct model *ours = merge->views[OURS]->model;
	struct text bytes;

	if (write_with(&bytes, arena, merge, choice, error) < 0)
		return -1;
	return model_read(out, arena, bytes, ours->file->path,
	                  &(struct model_options){ .runtime = ours->runtime }, error);
}

int merge_write_virtual_base(struct text *out, struct arena *arena, struct merge *merge, double tolerance,
                             struct error *error)
{
	const struct merge_options options = { .tolerance = tolerance };
	const struct model *base = merge->views[BASE]->model;
	struct model *with_ours, *with_theirs, *only_contested;
	struct merge *isolating, *undoing;

	if (!merge->conflicts.count)
		return merge_write(out, arena, merge, NULL, error);
	/*
	 * The two ways to settle it differ in what is contested alone. Carried over to the base, that
	 * difference is the contested edits without the others. Undoing those in one of the two ways leaves
	 * all the others.
	 */
	if (model_with(&with_ours, arena, merge, CHOICE_OURS, error) < 0 ||
	    model_with(&with_theirs, arena, merge, CHOICE_THEIRS, error) < 0 ||
	    merge_plan(&isolating, arena, (const struct model *[SIDES]){ with_theirs, base, with_ours },
	               &options, error) < 0 ||
	    model_with(&only_contested, arena, isolating, CHOICE_THEIRS, error) < 0 ||
	    merge_plan(&undoing, arena, (const struct model *[SIDES]){ only_contested, with_ours, base },
	               &options, error) < 0)
		return -1;
	return write_with(out, arena, undoing, CHOICE_THEIRS, error);
}
