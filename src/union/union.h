/*
 * Combining models that have no common base, after Zhao et al. (2020): what they have in common is kept once,
 * and the rest is attached to it. Each input after the first is a two-way merge into what came before.
 */
#ifndef UNION_UNION_H
#define UNION_UNION_H

#include "merge/merge.h"
#include "merge/plan/unify.h"

struct union_options {
	double tolerance; /* metres */
	unsigned evidence;
	bool strict; /* disagreements become conflicts with markers, and the earlier input does not win */
	enum keep_apart keep_apart;
};

/* What one input after the first brought. */
struct union_step {
	const char *path;
	size_t added, shared; /* objects */
	struct merge *merge;  /* its conflicts are the disagreements; ours is all the earlier inputs */
};

struct union_result {
	ARRAY(struct union_step) steps;
	size_t disagreements;
	struct text bytes;
	const struct model
	        *form; /* they are stored like this: the first input, with the others' files in its archive */
};

/* Fails for what convert_alike() cannot convert, and for georeferencing that cannot be reconciled. */
int union_models(struct union_result *out, struct arena *arena, const struct model *const *inputs,
                 size_t count, const struct union_options *options, struct error *error);

#endif
