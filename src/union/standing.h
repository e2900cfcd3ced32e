/* In a union nothing moves: each object stays where its input has it in the world. */
#ifndef UNION_STANDING_H
#define UNION_STANDING_H

#include "merge/plan/plan.h"

/* Makes the plan's world. It runs after decide_facets(), and settles or raises disputes of geometry. */
void keep_standing(struct plan *plan);

#endif
