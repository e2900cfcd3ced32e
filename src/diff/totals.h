/* Counts and quantities by class, storey and material, in both models. docs/diff.md says what is summed. */
#ifndef DIFF_TOTALS_H
#define DIFF_TOTALS_H

#include "diff/filter.h"

enum total_by { TOTAL_BY_CLASS, TOTAL_BY_STOREY, TOTAL_BY_MATERIAL, TOTAL_BYS };

/* One figure, such as the NetVolume of all that is on one storey. The strings are not yet quoted. */
struct total {
	enum total_by by;
	/* The class, storey or material, under the name that it has in the new model. */
	const char *name;
	/* "Count", or the name that the model gives the quantity. */
	const char *quantity;
	/* The symbol of the unit that both values are in. It is empty for a count. */
	const char *unit;
	/* These are rounded to TOTAL_PLACES, and are equal if they differ only by noise. */
	double values[VERSIONS];
};

#define TOTAL_PLACES 3

typedef ARRAY(struct total) total_list;

/* Ordered by `by` and by name, with each count first. They cover the unchanged objects too, within the
 * filter. */
total_list totals_of(struct arena *arena, const struct diff *diff);
/* "class", "storey" or "material". */
const char *total_by_name(enum total_by by);

#endif
