/* Strings are copied from model to model byte for byte. This is for where that would change what they say. */
#ifndef CONVERT_ALPHABET_H
#define CONVERT_ALPHABET_H

#include "model/model.h"

/*
 * Replaces the model by a copy with escapes for all characters outside ASCII, if it is known which characters
 * those are and `target` would not hold them as they are written. Bytes of an unknown code page always stay.
 */
int alphabet_fit(const struct model **model, struct arena *arena, const struct step_file *target,
                 struct error *error);

#endif
