/* The pre-commit hook, wherever core.hooksPath puts it. A hook that is already there keeps running. */
#ifndef REPO_HOOK_H
#define REPO_HOOK_H

#include "base/arena.h"

enum hook_state { HOOK_ABSENT, HOOK_DISABLED /* not executable */, HOOK_ACTIVE };

int hook_locate(const char **path, struct arena *arena, struct error *error);
/* Returns an enum hook_state. */
int hook_inspect(struct arena *arena, const char *path, struct error *error);

/* Both return whether they changed anything. */
int hook_install(struct arena *arena, const char *path, struct error *error);
int hook_uninstall(struct arena *arena, const char *path, struct error *error);

#endif
