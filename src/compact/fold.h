/* Which instances of a model are redundant. docs/compaction.md gives the rules and their reasons. */
#ifndef COMPACT_FOLD_H
#define COMPACT_FOLD_H

#include "model/model.h"

/* How to read a model that is to be folded: no attribute is left out of the comparison. */
#define FOLD_COUNTING (MODEL_COUNT_GUIDS | MODEL_COUNT_HISTORY)

struct fold_options {
	bool aggressive;    /* all equal instances, as in Sun et al. (2015), whatever that breaks */
	const bool *exempt; /* by the file's class; may be NULL */
};

struct folding {
	const struct model *model;
	step_id *kept; /* by instance: the first that is equal to it, which may be itself */
	size_t removed;
};

/* Folding the result again finds nothing. */
struct folding fold_model(struct arena *arena, const struct model *model, const struct fold_options *options);

static inline step_id fold_kept(const struct folding *folding, step_id id)
{
	return id == NONE ? NONE : folding->kept[id];
}

#endif
