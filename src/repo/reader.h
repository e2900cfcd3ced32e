/*
 * The two ways to read a repository. libgit2 is asked first. Whatever it cannot answer (SHA-256, a split or
 * sparse index, a shallow or partial clone, pathspecs) goes to Git's own commands, and so does every
 * mistake, which the user then hears of in Git's words.
 */
#ifndef REPO_READER_H
#define REPO_READER_H

#include "repo/repo.h"

struct model;

struct repo {
	struct arena *arena;
	const struct config *config;
	const struct runtime *runtime;
	struct libgit2 *libgit2; /* NULL where it cannot open the repository */
	const char *top;         /* of the work tree, as a real path; NULL without one */
	const char *prefix;      /* the working directory, from the top: "" or "a/b/"; NULL outside */
};

enum comparison_kind { COMMIT_TO_COMMIT, COMMIT_TO_INDEX, COMMIT_TO_WORK_TREE, INDEX_TO_WORK_TREE };

struct repo_comparison {
	enum comparison_kind kind;
	const char *old, *new; /* commits; `old` is NULL for none */
	const char *const *pathspecs;
	size_t pathspec_count;
};

struct repo_reader {
	int (*resolve)(const char **commit, struct repo *repo, const char *revision, struct error *error);
	/* NULL if the commit has no regular file there. */
	int (*find)(const char **blob, struct repo *repo, const char *commit, const char *path,
	            struct error *error);
	int (*read)(struct text *out, struct arena *arena, struct repo *repo, const char *blob,
	            struct error *error);
	/* Without renames, in any order. */
	int (*compare)(repo_pairs *out, struct repo *repo, const struct repo_comparison *comparison,
	               struct error *error);
	/* `hidden` may be NULL. */
	int (*list_commits)(repo_commits *out, struct repo *repo, const char *tip, const char *hidden,
	                    struct error *error);
};

extern const struct repo_reader libgit2_reader, plumbing_reader;

/* The result of `operation`, from the first reader that has one. */
#define REPO_ASK(repo, operation, ...)                                                                       \
	((repo)->libgit2 && libgit2_reader.operation(__VA_ARGS__) == 0                                       \
	         ? 0                                                                                         \
	         : plumbing_reader.operation(__VA_ARGS__))

/* Both set `top`. */
int libgit2_open(struct repo *repo, struct error *error);
int plumbing_open(struct repo *repo, struct error *error);

/* Of a range as `git rev-list` takes it, those that changed the file; all of them if `path` is NULL. */
int plumbing_list_commits(repo_commits *out, struct repo *repo, const char *range, const char *path,
                          struct error *error);

/* For reading models whose oddities nobody asked about. */
struct runtime repo_quiet_runtime(const struct repo *repo);

/* The file as Git's last merge left it, conflicts and all. It has no id if Git did not keep that. */
struct repo_file repo_auto_merged(struct repo *repo, const char *path);
/* NULL if the file cannot be read, which is then for another command to say. It lasts as long as `arena`. */
struct model *repo_try_model(struct arena *arena, struct repo *repo, struct repo_file file);

struct repo_range {
	const char *from, *to;
	bool symmetric; /* three dots */
};

bool repo_split_range(struct repo_range *out, struct repo *repo, const char *word);
/* NULL for a HEAD without commits. */
int repo_resolve_or_unborn(const char **out, struct repo *repo, const char *revision, struct error *error);

/* Adds a difference, unless neither side is a model or both are one blob. Modes are Git's; 0 for no file. */
void repo_add_pair(repo_pairs *pairs, struct repo *repo, const char *path, const unsigned modes[2],
                   const char *const blobs[2]);
void repo_add_unmerged(repo_pairs *pairs, struct repo *repo, const char *path);
bool repo_is_regular(unsigned mode);

/* Joins removed and added models. */
void repo_find_renames(repo_pairs *pairs, struct repo *repo);

#endif
