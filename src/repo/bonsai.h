/*
 * Bonsai goes by instance names, and promises its users that the main branch keeps them. It keeps that
 * promise through ifcmerge, but only calls that when `git merge` stops. So the driver has to keep it too.
 */
#ifndef REPO_BONSAI_H
#define REPO_BONSAI_H

#include "merge/merge.h"
#include "repo/config.h"

/* Whether `install --bonsai` ran, or Bonsai has left its merge tool in the configuration. */
bool bonsai_is_in_use(const struct config *config);

/*
 * The merge to write in place of `merge`, which was planned with `options`. Under Bonsai, when the main
 * branch is being merged in and no conflict is open, that is the same merge the other way round, with the
 * same choices. Otherwise it is `merge` itself.
 */
const struct merge *bonsai_orient(struct arena *arena, const struct config *config, const struct merge *merge,
                                  const struct merge_options *options);

#endif
