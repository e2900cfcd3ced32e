/* The keys in Git's configuration through which Git calls this program. docs/git.md lists them. */
#ifndef REPO_SETTINGS_H
#define REPO_SETTINGS_H

#include "repo/config.h"

/*
 * What stands in a model's place while the merge driver works, and stays there if it never finishes. It
 * starts like a conflict marker, so that the hook refuses it. It has no closing marker, so that rerere does
 * not record it: all unfinished merges would look alike to rerere.
 */
#define UNFINISHED_MERGE                                                                                     \
	"<<<<<<< git-ifc did not finish this merge. Both sides are safe in Git. Run: git ifc resolve"

/* The entries that `install` writes. One without a value is to be unset, as all are if `program` is NULL. */
config_entries settings_wanted(struct arena *arena, const char *program, bool bonsai);
/* In the user's configuration or the repository's. Returns whether that changed anything. */
int settings_put(struct arena *arena, config_entries entries, bool global, struct error *error);

/* The path under which to configure the running program. */
const char *settings_program(struct arena *arena);

#endif
