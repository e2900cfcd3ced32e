/* Counts the marks that bound how many instances and references a text can hold. */
#ifndef STEP_CENSUS_H
#define STEP_CENSUS_H

#include "base/text.h"

struct census {
	size_t hashes, equals, semicolons;
};

/* By the widest vectors that this processor has. */
struct census census_take(struct text text);
struct census census_take_portably(struct text text);

#endif
