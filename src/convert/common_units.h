/* Choosing the units in which several models are combined. */
#ifndef CONVERT_COMMON_UNITS_H
#define CONVERT_COMMON_UNITS_H

#include "convert/convert.h"
#include "convert/measures.h"

/* One change for each of the conversion's models. NULL if all have the same units. */
const struct unit_change *common_units(struct arena *arena, const struct conversion *conversion);

#endif
