/* A merge that stopped: the models that the index has in conflict, and how results take their place. */
#ifndef REPO_STOPPED_H
#define REPO_STOPPED_H

#include "merge/merge.h"
#include "repo/repo.h"

/* Git's default for conflict-marker-size, and the most that we honour. */
enum { DEFAULT_MARKER_SIZE = 7, MAX_MARKER_SIZE = 1024 };

struct stopped_file {
	const char *path;
	const char *shown;              /* the path from the working directory */
	struct repo_file stages[SIDES]; /* without a path where a side lacks the file */

	/* The caller fills these in from the stages. */
	struct merge *merge;
	/* stopped_recall() sets this: the work tree has edits that neither the merge nor we made. */
	bool edited;

	struct text result;
	struct text old_content, old_record; /* without a start where there was no file */
	const char *record;                  /* the file that keeps choices until all are made */
};

typedef ARRAY(struct stopped_file) stopped_files;

struct stopped_operation {
	const char *sides; /* whose work ours and theirs are */
	const char *next;  /* the command that goes on, or NULL */
	/* By side: the commits that made it differ from the base, as a range. NULL where Git does not say. */
	const char *commits[SIDES];
};

int stopped_list(stopped_files *out, struct repo *repo, struct error *error);
struct stopped_operation stopped_operation(struct repo *repo);

/* Sets the origins of the file's conflicts, as far as the history tells. It may read several versions. */
void stopped_find_origins(const struct stopped_file *file, struct repo *repo,
                          const struct stopped_operation *operation, double tolerance);

/* Looks at the work tree, and gives the merge the choices that earlier runs made. */
int stopped_recall(struct stopped_file *file, struct repo *repo, struct error *error);

/*
 * Writes each file for its choices, and stages those that have no conflict left. If that fails or is
 * interrupted, the work tree and the index are as they were.
 */
int stopped_apply(stopped_files files, struct repo *repo, struct error *error);

#endif
