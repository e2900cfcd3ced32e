/* What the files of the judge share. */
#ifndef COMPARE_JUDGE_STATE_H
#define COMPARE_JUDGE_STATE_H

#include "compare/judge.h"

struct judge {
	struct arena *arena;
	struct arena *scratch; /* lasts for one facet */
	const struct view *views[VERSIONS];
	struct geometry *geometries[VERSIONS];
	struct comparer *comparer;
	double tolerance;
	bool by_digests;
	bool overlooks_captions;

	struct table equal_shapes; /* by the digests of two shapes, or their instances and a host: 1 or 0 */
	struct table item_looks[VERSIONS]; /* from an item to its index in `looks` */
	ARRAY(struct look *) looks;
	struct table placements[VERSIONS]; /* by label; filled when first needed */
};

static inline enum likeness judge_likeness(enum comparison comparison)
{
	return comparison == COMPARE_SAME    ? LIKE_SAME
	       : comparison == COMPARE_CLOSE ? LIKE_CLOSE
	                                     : LIKE_DIFFERENT;
}

static inline enum likeness judge_worse(enum likeness a, enum likeness b)
{
	return a > b ? a : b;
}

/* Of two representations, representation maps or items. */
enum likeness judge_shapes(struct judge *judge, step_id old, step_id new);
/* Like judge_cut_surfaces(), but the styles and layers must be the same too. */
bool judge_cut_shapes(struct judge *judge, step_id old, step_id new, step_id host);
enum likeness judge_placements(struct judge *judge, step_id old, step_id new);

#endif
