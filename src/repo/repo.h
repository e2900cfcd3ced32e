/*
 * The models in a Git repository: its regular files named *.ifc or *.ifczip, in any letter case.
 * Paths count from the top of the work tree unless stated. Ids are hexadecimal. One thread at a time.
 */
#ifndef REPO_REPO_H
#define REPO_REPO_H

#include "base/runtime.h"
#include "repo/config.h"

struct repo;

/* One version of a file. */
struct repo_file {
	const char *path; /* NULL where there is no such file */
	const char *id;   /* of its blob; NULL for the file in the work tree */
};

/* The paths differ for a rename. */
struct repo_pair {
	struct repo_file old, new;
	bool unmerged; /* the index has a conflict there: both have the path, and neither can be read */
};

typedef ARRAY(struct repo_pair) repo_pairs; /* ordered by path */

struct repo_commit {
	const char *id;
	ARRAY(const char *) parents;
	const char *author, *title;
	const char *date; /* the author's, as 2024-03-01 */
};

typedef ARRAY(struct repo_commit) repo_commits;

/* The arguments of `git diff`. A zeroed one compares the index with the work tree. */
struct repo_selection {
	bool staged; /* the index, which GIT_INDEX_FILE may name, against HEAD or the one revision */
	/* Revisions (REV, A..B or A...B), then pathspecs, which count from the working directory. */
	const char *const *words;
	size_t count;
	size_t separator; /* how many words stand before "--"; SIZE_MAX without one */
};

/* The repository of the working directory, or the one that Git's environment names. It may be bare. */
int repo_open(struct repo **out, struct arena *arena, const struct config *config,
              const struct runtime *runtime, struct error *error);

/* Says why libgit2 cannot be loaded. Git's own commands then do its work. */
int repo_check_libgit2(struct arena *arena, struct error *error);

bool repo_is_model_path(const char *path);
/* From a path as the user gives it. Fails outside the work tree. */
int repo_path_from_user(const char **out, struct repo *repo, const char *given, struct error *error);
/* The way to a path from the working directory: to open it, or to show it in a command. */
const char *repo_path_to_user(struct repo *repo, const char *path);

/* The id of a commit. The error for an unknown revision offers the nearest names. */
int repo_resolve(const char **out, struct repo *repo, const char *revision, struct error *error);
/* `out->path` is NULL if the revision lacks the file, or is a HEAD without commits. */
int repo_find(struct repo_file *out, struct repo *repo, const char *revision, const char *path,
              struct error *error);
/* Expands a Git LFS pointer. The bytes last as long as `arena`, which must not outlast the repository. */
int repo_read(struct text *out, struct arena *arena, struct repo *repo, struct repo_file file,
              struct error *error);

/* The models that differ. A removed and an added one that share half their instances are a rename. */
int repo_diff(repo_pairs *out, struct repo *repo, const struct repo_selection *selection,
              struct error *error);

/* The same between two commits. `old` may be NULL. */
int repo_compare_commits(repo_pairs *out, struct repo *repo, const char *old, const char *new,
                         struct error *error);

/* For added models among `pairs`: a model in HEAD and the work tree that is as alike as a rename would be. */
repo_pairs repo_find_twins(struct repo *repo, repo_pairs pairs);

/* Of a revision or of A..B, children before their parents. */
int repo_list_commits(repo_commits *out, struct repo *repo, const char *range, struct error *error);
/* Against its first parent. A merge leaves out the versions that it took as they were from another parent. */
int repo_commit_changes(repo_pairs *out, struct repo *repo, const struct repo_commit *commit,
                        struct error *error);

#endif
