/* Making a model declare the units that its measures have been converted to. */
#ifndef CONVERT_DECLARATION_H
#define CONVERT_DECLARATION_H

#include "model/model.h"

/* The changes to the text. */
struct declaration {
	/* The unit assignment; the project, if it has none; or NONE, if there is no project either. */
	step_id holder;
	/* What takes its place, with the instances of the new units after it. */
	struct text text;
	/* As in struct rewrite. It leaves out the old units that nothing else uses. */
	const step_id *kept;
};

/* For each type that `changes`, the declaration is copied from that type's owner. */
struct declaration declaration_change(struct arena *arena, const struct model *model, const bool *changes,
                                      const struct model *const *owners);

#endif
