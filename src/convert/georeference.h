/* Bringing one model's coordinates into the frame of another, by their map conversions. */
#ifndef CONVERT_GEOREFERENCE_H
#define CONVERT_GEOREFERENCE_H

#include "geometry/geometry.h"

/* Metres in one unit of the map that a conversion leads to. */
double georeference_map_unit(struct arena *arena, const struct model *model, step_id conversion);
/* The model's first IfcMapConversion, or NONE. */
step_id georeference_conversion(const struct model *model);

/*
 * The rigid motion from the model's world to the target's. A model without a map conversion is taken to be in
 * the other's frame. Fails, with the reason, where no such motion keeps both where they are.
 */
int georeference_motion(struct transform *out, struct arena *arena, const struct model *model,
                        const struct model *target, struct error *error);

#endif
