/* A model whose digests do not see noise. */
#ifndef DESCRIBE_ROUNDED_H
#define DESCRIBE_ROUNDED_H

#include "model/model.h"

/*
 * Makes the instances' own digests cover their numbers as the words round them. Equal digests then mean
 * "reads the same": good for showing, and not for deciding. Nothing may have been computed from them yet.
 */
void rounded_digests(struct model *model, double tolerance);

#endif
