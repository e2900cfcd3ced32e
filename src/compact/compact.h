/* A model without its redundant instances. */
#ifndef COMPACT_COMPACT_H
#define COMPACT_COMPACT_H

#include "base/array.h"
#include "compact/fold.h"
#include "step/rewrite.h"

struct compact_options {
	bool aggressive;
	bool renumber;
	bool prune;
	double step;               /* to round points to, in the model's length unit; 0 for none */
	const char *const *exempt; /* names of classes, in any case; their subtypes count too */
	size_t exempt_count;
};

/* What was removed of one class, or from the elements of one class. */
struct saving {
	const char *name; /* NULL for what belongs to no element */
	uint64_t instances, removed;
	uint64_t bytes; /* of the removed instances and the space after each */
};

typedef ARRAY(struct saving) savings; /* the most bytes first; without those that saved nothing */

struct rounding {
	uint64_t coordinates; /* that moved */
	double farthest;
};

struct compaction {
	const struct model *input;
	struct compact_options options;
	struct rounding rounding;
	size_t pruned;
	savings pruned_classes;
	struct folding folding; /* of the input once it is pruned and rounded */
	struct rewrite rewrite;

	/* Known once it is written. */
	uint64_t size; /* of the text, before any encoding */
	savings classes, elements;
};

/* `model` was read with FOLD_COUNTING. */
int compact_model(struct compaction *out, struct arena *arena, const struct model *model,
                  const struct compact_options *options, struct error *error);
int compact_save(struct compaction *compaction, struct arena *arena, const char *path, struct error *error);

savings compact_savings_by_class(struct arena *arena, const struct folding *folding);
/* An instance that several elements share counts for the first. */
savings compact_savings_by_element(struct arena *arena, const struct folding *folding);

/* What nothing uses and what means nothing alone has NONE in `kept`. `exempt` is indexed by class. */
struct folding compact_prune(struct arena *arena, const struct model *model, const bool *exempt);

/* The text with each coordinate of a point at the nearest multiple of `step`. */
struct text compact_round(struct rounding *out, struct arena *arena, const struct model *model, double step);

static inline double compact_percent(uint64_t part, uint64_t whole)
{
	return whole ? 100.0 * (double)part / (double)whole : 0;
}

#endif
