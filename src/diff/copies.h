/* Folding and unfolding make and remove loose copies of what a model has anyway. Those are no content. */
#ifndef DIFF_COPIES_H
#define DIFF_COPIES_H

#include "model/view.h"

/*
 * By node: whether it is loose and an instance that is in use has its content. `other` may be NULL; any of
 * its instances counts too.
 */
const bool *copies_find(struct arena *arena, const struct view *view, const struct view *other);

#endif
