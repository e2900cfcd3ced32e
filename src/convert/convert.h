/* A model written again in the units and the map frame of another, so that the two can be combined. */
#ifndef CONVERT_CONVERT_H
#define CONVERT_CONVERT_H

#include "model/model.h"

/*
 * `*out` is `model` itself where there is nothing to convert. Otherwise its `units` are the target's, while
 * its unit assignment still names the old ones. Fails where the georeferencing cannot be reconciled.
 */
int convert_model(const struct model **out, struct arena *arena, const struct model *model,
                  const struct model *target, struct error *error);

#endif
