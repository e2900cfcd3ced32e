/* The hooks that run the check, wherever core.hooksPath puts them. A hook that is already there keeps
 * running. */
#ifndef REPO_HOOK_H
#define REPO_HOOK_H

#include "base/arena.h"

/* Git runs another hook before each kind of commit: a plain one, a merge's, a patch's and a rebase's. */
enum { HOOK_COMMIT, HOOK_MERGE, HOOK_PATCH, HOOK_REBASE, HOOKS };

struct hook {
	const char *name;  /* "pre-commit" */
	const char *check; /* our lines */
	const char *path;  /* of the script that has our lines, or is to get them */
};

enum hook_state {
	HOOK_ABSENT,
	HOOK_DISABLED, /* It is not executable. */
	HOOK_OUTDATED, /* It runs, with an earlier version's lines. */
	HOOK_ACTIVE,
};

int hooks_locate(struct hook out[HOOKS], struct arena *arena, struct error *error);
/* Returns an enum hook_state. */
int hook_inspect(struct arena *arena, const struct hook *hook, struct error *error);

/* Both return whether they changed anything. */
int hook_install(struct arena *arena, const struct hook *hook, struct error *error);
int hook_uninstall(struct arena *arena, const struct hook *hook, struct error *error);

#endif
