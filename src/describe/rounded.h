/* A model whose digests do not see noise. */
#ifndef DESCRIBE_ROUNDED_H
#define DESCRIBE_ROUNDED_H

#include "model/model.h"

/*
 * A copy of the model whose literals cover their numbers as the words round them. Equal digests then mean
 * "reads the same": good for showing, and not for deciding. It borrows all else from `model`.
 */
const struct model *rounded_model(struct arena *arena, const struct model *model, double tolerance);

#endif
