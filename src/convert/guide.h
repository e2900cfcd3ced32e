/*
 * A number that went to other units and back differs in its last digits, which would make an edit of every
 * value. A guide is another version of the model, in the new units, from which those digits are taken.
 */
#ifndef CONVERT_GUIDE_H
#define CONVERT_GUIDE_H

#include "model/model.h"

/* It never changes once it is made, so threads share it. */
struct guide;

typedef ARRAY(double) number_list;

const struct guide *guide_new(struct arena *arena, const struct model *model, const struct model *version);
/* The measures of what stands in the instance's place in the other version, in order; none if nothing does.
 */
number_list guide_numbers(struct arena *arena, const struct guide *guide, step_id id);
/*
 * Finds the other version's number that differs from `number` only in its last digits. It prefers
 * `counterpart`, which may be NULL, since a file can hold several such.
 */
bool guide_find(double *out, const struct guide *guide, double number, const double *counterpart);

#endif
