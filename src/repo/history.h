/* One object through the commits, whatever happens to its instance name, its GlobalId or its file's name. */
#ifndef REPO_HISTORY_H
#define REPO_HISTORY_H

#include "diff/diff.h"
#include "repo/repo.h"

struct history_query {
	const char *object; /* a GlobalId, a name or a Tag */
	const char *path;   /* NULL for whichever model has it */
	const char *revision;
	double tolerance; /* metres */
};

/* It lasts only for the call. */
struct history_entry {
	const struct repo_commit *commit;
	const char *path, *old_path; /* the second is NULL unless the commit renamed the file */
	const struct change *change;
};

/*
 * Visits the commits that changed the object, latest first; also those that left it equivalent. As in
 * `git log`, a merge that took the object as one parent had it leads only to that parent.
 */
int history_log(struct repo *repo, const struct history_query *query,
                void (*visit)(void *context, const struct history_entry *entry), void *context,
                struct error *error);

/* What one commit did to one model. It lasts only for the call. */
struct history_version {
	const struct repo_commit *commit;
	const char *path, *old_path; /* the second is NULL unless the commit renamed the file */
	/* The visitor may narrow it. It is NULL if a version cannot be read, and `fault` then says why. */
	struct diff *diff;
	const char *fault;
};

/* Visits each change to a model, latest first. The query has no object, and its revision may be a range. */
int history_versions(struct repo *repo, const struct history_query *query,
                     void (*visit)(void *context, const struct history_version *version), void *context,
                     struct error *error);

struct blame_line {
	enum facet_kind kind;
	const char *facet, *value;
	const struct repo_commit *commit; /* the last that really changed it */
};

struct blame {
	const char *path;
	struct description about;
	ARRAY(struct blame_line) lines; /* by kind and name */
};

int history_blame(struct blame *out, struct repo *repo, const struct history_query *query,
                  struct error *error);

#endif
