/* Git LFS, through its own program. */
#ifndef REPO_LFS_H
#define REPO_LFS_H

#include "repo/config.h"

bool lfs_is_pointer(struct text bytes);
bool lfs_is_configured(const struct config *config);
/*
 * Replaces a pointer by what it stands for, and leaves other bytes alone. Git LFS may fetch it, as it would
 * for a checkout. It is run only where the user's configuration has its filter.
 */
int lfs_expand(struct text *bytes, struct arena *arena, const struct config *config, const char *path,
               struct error *error);
/* Puts the bytes into the LFS store and replaces them by their pointer. */
int lfs_store(struct text *bytes, struct arena *arena, const char *path, struct error *error);

#endif
