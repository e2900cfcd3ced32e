/* The share of one model's instances that another has too, after Shi et al. (2018). */
#ifndef MATCH_SIMILARITY_H
#define MATCH_SIMILARITY_H

#include "model/model.h"

struct similarity_options {
	/* As the models were read. IfcOwnerHistory instances are left out without MODEL_COUNT_HISTORY. */
	unsigned counting;
	/* Equal instances count one by one, and each matches at most one of the other model's. */
	bool duplicates;
	bool wants_table;
};

struct similarity {
	size_t instances[2]; /* of A and of B */
	size_t matched;
	double rate; /* in percent of A's; 100 if A has none */
	/* By instance of A: an equal one of B, or NONE. NULL unless it was wanted. */
	step_id *table;
};

/* A NULL `options` gives the defaults, which suit models that were read with theirs. */
struct similarity similarity_measure(struct arena *arena, const struct model *a, const struct model *b,
                                     const struct similarity_options *options);
bool similarity_counts(const struct model *model, step_id id, unsigned counting);

#endif
