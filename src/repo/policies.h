/* The user's standing answers to conflicts: the keys ifc.[CLASS.]prefer[FACET] in Git's configuration. */
#ifndef REPO_POLICIES_H
#define REPO_POLICIES_H

#include "merge/merge.h"
#include "repo/config.h"

/* Sets the policies of `options`, and nothing else there. Fails for an unknown class, facet or side. */
int policies_read(struct merge_options *options, struct arena *arena, const struct config *config,
                  struct error *error);

#endif
