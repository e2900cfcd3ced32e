/* Reading text that has conflict markers. */
#ifndef MERGE_HALVES_H
#define MERGE_HALVES_H

#include "base/arena.h"

/* Without the markers, and without every half but ours. */
struct text halves_keep_ours(struct arena *arena, struct text text);

#endif
