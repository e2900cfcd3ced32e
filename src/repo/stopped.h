/* A merge that stopped: the models that the index has in conflict, and how results take their place. */
#ifndef REPO_STOPPED_H
#define REPO_STOPPED_H

#include "merge/merge.h"
#include "repo/attributes.h"
#include "repo/repo.h"

/* Git's default for conflict-marker-size, and the most that we honour. */
enum { DEFAULT_MARKER_SIZE = 7, MAX_MARKER_SIZE = 1024 };

struct stopped_file {
	const char *path;
	const char *shown;              /* the path from the working directory */
	struct repo_file stages[SIDES]; /* without a path where a side lacks the file */

	/*
	 * Git takes a model that was renamed and exported again for a deleted one. This is then the path at
	 * which Git has left the other side's version in conflict, from the working directory. It is
	 * otherwise NULL.
	 */
	const char *left_behind;

	/* The caller plans the merge from the stages, and fills these two in. */
	struct merge *merge;
	const struct merge_options *options;

	/* stopped_recall() sets the rest. This names a file with edits that neither the merge nor we made, or
	 * is NULL. */
	const char *edited;
	/* So many choices of an earlier run could not be given to a conflict for certain. */
	size_t forgotten;
	/* The markers in the work tree number the conflicts otherwise, as an earlier version's may. */
	bool renumbered;
	struct path_attributes attributes;
	/* The path of the record that keeps choices until all are made. */
	const char *record;
	/* What the files and the record held before this run. They have no start where there was no file. */
	struct text old_content, old_left_behind, old_record;
	/* This is `old_content`, or what that stands for if it is a Git LFS pointer. */
	struct text old_model;

	/* stopped_apply() keeps here what it is about to write. */
	struct text result;
};

typedef ARRAY(struct stopped_file) stopped_files;

struct stopped_operation {
	const char *sides; /* whose work ours and theirs are */
	const char *next;  /* the command that goes on, or NULL */
	/* By side: the commits that made it differ from the base, as a range. NULL where Git does not say. */
	const char *commits[SIDES];
	/* The revision that theirs comes from, or NULL. That of ours is HEAD. */
	const char *theirs;
};

/* `pathspec` is Git's, or NULL for the whole work tree. */
int stopped_list(stopped_files *out, struct repo *repo, const char *pathspec, struct error *error);
/* The models whose conflict `git add` has ended, and that cannot be read. */
stopped_files stopped_list_added(struct repo *repo);
struct stopped_operation stopped_operation(struct repo *repo);
/* Where one side lacks the file because it has renamed it, this makes that model its stage, and its path the
 * file's. */
void stopped_follow_rename(struct stopped_file *file, struct repo *repo,
                           const struct stopped_operation *operation);

/* Sets the origins of the file's conflicts, as far as the history tells. It may read several versions. */
void stopped_find_origins(const struct stopped_file *file, struct repo *repo,
                          const struct stopped_operation *operation);

/* Looks at the work tree, and gives the merge the choices that earlier runs made. */
int stopped_recall(struct stopped_file *file, struct repo *repo, struct error *error);

/*
 * Writes each file for its choices, and stages those that have no conflict left. If that fails or is
 * interrupted, the work tree and the index are as they were.
 */
int stopped_apply(stopped_files files, struct repo *repo, struct error *error);

#endif
