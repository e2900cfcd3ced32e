/* The configuration, attributes and hook through which Git calls this program. docs/git.md lists them. */
#ifndef REPO_WIRING_H
#define REPO_WIRING_H

#include "repo/config.h"

struct wiring {
	struct arena *arena;
	bool global; /* for the user, rather than the repository */
	bool hook;
	bool bonsai;                 /* leave plain `git diff` alone */
	ARRAY(const char *) changed; /* what was written to, in words */
};

int wiring_install(struct wiring *wiring, struct error *error);
int wiring_uninstall(struct wiring *wiring, struct error *error);

/* The top of the work tree; NULL in a bare repository. Fails outside a repository. */
int wiring_find_top(const char **out, struct arena *arena, struct error *error);

/* What a path's attributes are: a value, or "set", "unset" or "unspecified". */
struct path_attributes {
	const char *path, *merge, *diff, *filter;
};

typedef ARRAY(struct path_attributes) attribute_list;

/* `paths` each end in a NUL, and count from `folder`. */
int wiring_read_attributes(attribute_list *out, struct arena *arena, const char *folder, struct text paths,
                           struct error *error);

#endif
