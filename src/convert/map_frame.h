/* A model written again in the map frame of another, so that the two can be combined without a common base.
 */
#ifndef CONVERT_MAP_FRAME_H
#define CONVERT_MAP_FRAME_H

#include "model/model.h"

/*
 * Both must be in the same units. `*out` is `model` itself where there is nothing to change. Fails where the
 * georeferencing cannot be reconciled.
 */
int map_frame_adopt(const struct model **out, struct arena *arena, const struct model *model,
                    const struct model *target, struct error *error);

/* Changes the decoded values of a map conversion for a model whose unit of length becomes so many metres. */
void map_frame_rescale(struct step_value *values, struct arena *arena, const struct model *model,
                       step_id conversion, double length);

#endif
