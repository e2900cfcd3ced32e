/* A model written again in a later schema family. docs/inputs.md says what becomes of what. */
#ifndef CONVERT_LIFT_H
#define CONVERT_LIFT_H

#include "model/model.h"

/*
 * `schema` is the name for FILE_SCHEMA, and must be of a later family than the model's. Instances keep their
 * names and GlobalIds. Fails, with class and line, for the first that has no counterpart.
 */
int lift_model(const struct model **out, struct arena *arena, const struct model *model, struct text schema,
               struct error *error);

/*
 * Replaces the older of two models by a lifted copy, so that what only the schemas changed compares as equal.
 * The copy may lack what its family demands, and is not for storing. One that cannot be lifted stays.
 */
void lift_for_comparison(const struct model *models[2], struct arena *arena);

#endif
