/* A model whose digests do not see noise. */
#ifndef DIFF_ROUNDED_H
#define DIFF_ROUNDED_H

#include "model/model.h"

/*
 * The same model, but its instances' own digests cover their numbers as the words round them. It borrows all
 * else from `model`. Equal digests then mean "reads the same": good for showing, and not for deciding.
 */
const struct model *rounded_model(struct arena *arena, const struct model *model, double tolerance);

#endif
