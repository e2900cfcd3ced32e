/* What an object is made of. */
#ifndef DESCRIBE_MAKEUP_H
#define DESCRIBE_MAKEUP_H

#include "base/array.h"
#include "model/model.h"

struct makeup_part {
	step_id material;
	/* Of the object's volume. It is 0 for all parts if the model does not say. Air layers have no part.
	 */
	double share;
};

typedef ARRAY(struct makeup_part) makeup;

/* Each material once. An object without a material has that of its type. */
makeup makeup_of(struct arena *arena, const struct model *model, step_id object);

#endif
