/* The references of a model turned round, for the few questions that go from an instance up to its users. */
#ifndef MODEL_REFERRERS_H
#define MODEL_REFERRERS_H

#include "model/model.h"

/* The index is as large as the model's references, so it is built at the first question. */
struct referrers *referrers_new(struct arena *arena, const struct model *model);

/* The instances that refer to `id` other than as their subject, in file order, once for each reference. */
struct step_ids referrers_of(struct referrers *referrers, step_id id);

/*
 * Visits, once each, the instances that use those of `start`, then those that use them, and so on. An
 * instance is used by what refers to it and by its own subjects. `visit` returns whether to go on above one.
 */
void referrers_climb(struct referrers *referrers, struct step_ids start,
                     bool (*visit)(void *context, step_id user), void *context);

#endif
