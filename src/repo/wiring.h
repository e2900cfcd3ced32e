/* Putting in and taking out all through which Git calls this program: settings, attributes and hooks. */
#ifndef REPO_WIRING_H
#define REPO_WIRING_H

#include "repo/config.h"

struct wiring {
	struct arena *arena;
	bool global; /* for the user, rather than the repository */
	bool hook;
	bool bonsai;                 /* leave plain `git diff` alone, and let main keep its instance names */
	ARRAY(const char *) changed; /* what was written to, in words */
};

int wiring_install(struct wiring *wiring, struct error *error);
int wiring_uninstall(struct wiring *wiring, struct error *error);

/* The top of the work tree; NULL in a bare repository. Fails outside a repository. */
int wiring_find_top(const char **out, struct arena *arena, struct error *error);

#endif
