/* What the public functions share. */
#ifndef API_API_H
#define API_API_H

#include "gifc.h"
#include "model/model.h"

struct gifc_model {
	struct arena *arena;
	const struct model *model;
};

/* Runs `work` in a new arena, which is the result's to free. If it fails, the arena is gone. */
int api_run(int (*work)(struct arena *, void *context, struct error *), void *context, gifc_error *error);

#endif
