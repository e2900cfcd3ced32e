/* Which models differ between commits, the index and the work tree. */
#include "base/file.h"
#include "repo/git.h"
#include "repo/reader.h"

enum { MOST_REVISIONS = 2 };

struct revisions {
	const char *commits[MOST_REVISIONS];
	size_t count;
};

bool repo_is_regular(unsigned mode)
{
	return (mode & 0170000) == 0100000;
}

void repo_add_pair(repo_pairs *pairs, struct repo *repo, const char *path, const unsigned modes[2],
                   const char *const blobs[2])
{
	struct repo_file files[2] = { { 0 } };

	if (!repo_is_model_path(path) || (blobs[0] && blobs[1] && strcmp(blobs[0], blobs[1]) == 0))
		return;
	for (int i = 0; i < 2; i++)
		if (repo_is_regular(modes[i]))
			files[i] = (struct repo_file){ arena_string(repo->arena, text_of(path)), blobs[i] };
	if (files[0].path || files[1].path)
		ARRAY_PUSH(repo->arena, *pairs, (struct repo_pair){ .old = files[0], .new = files[1] });
}

void repo_add_unmerged(repo_pairs *pairs, struct repo *repo, const char *path)
{
	struct repo_file file = { .path = arena_string(repo->arena, text_of(path)) };

	if (repo_is_model_path(path))
		ARRAY_PUSH(repo->arena, *pairs,
		           (struct repo_pair){ .old = file, .new = file, .unmerged = true });
}

static const char *path_of(const struct repo_pair *pair)
{
	return pair->new.path ? pair->new.path : pair->old.path;
}

static int by_path(const void *a, const void *b)
{
	return strcmp(path_of(a), path_of(b));
}

static int compare(repo_pairs *out, struct repo *repo, const struct repo_comparison *comparison,
                   struct error *error)
{
	if (REPO_ASK(repo, compare, out, repo, comparison, error) < 0)
		return -1;
	ARRAY_SORT(*out, by_path);
	repo_find_renames(out, repo);
	return 0;
}

static int add_commit(struct revisions *revisions, const char *commit, struct error *error)
{
	if (revisions->count == MOST_REVISIONS)
		return error_set(error, "too many revisions; give one or two, and paths after '--'");
	revisions->commits[revisions->count++] = commit;
	return 0;
}

static int add_revision(struct revisions *revisions, struct repo *repo, const char *word, struct error *error)
{
	struct repo_range range;
	const char *from, *to;

	if (!repo_split_range(&range, repo, word))
		return repo_resolve(&to, repo, word, error) < 0 ? -1 : add_commit(revisions, to, error);
	if (repo_resolve(&from, repo, range.from, error) < 0 || repo_resolve(&to, repo, range.to, error) < 0)
		return -1;
	if (range.symmetric && git_line(&from, repo->arena, GIT("merge-base", from, to), error) < 0)
		return error_set(error, "%s: the two have no common ancestor", word);
	return add_commit(revisions, from, error) < 0 ? -1 : add_commit(revisions, to, error);
}

/* Without "--", Git too takes for a path only what is one or is plainly a pattern. */
static bool looks_like_path(const char *word)
{
	return file_exists(word) || word[0] == ':' || strpbrk(word, "*?[");
}

static int refuse_path(const char *word, struct error *error)
{
	return error_set(error, "%s: no such file; put '--' before a path that is only in the history", word);
}

/* Returns how many words were revisions. */
static int take_revisions(struct revisions *out, struct repo *repo, const struct repo_selection *selection,
                          struct error *error)
{
	bool separated = selection->count && selection->separator != SIZE_MAX;
	size_t taken = 0, end = separated ? selection->separator : selection->count;

	while (taken < end && add_revision(out, repo, selection->words[taken], error) == 0)
		taken++;
	for (size_t i = taken; i < end; i++) {
		const char *word = selection->words[i];

		if (separated)
			return -1;
		if (!looks_like_path(word))
			return i > taken || repo_is_model_path(word) ? refuse_path(word, error) : -1;
	}
	return (int)taken;
}

int repo_diff(repo_pairs *out, struct repo *repo, const struct repo_selection *selection, struct error *error)
{
	static const enum comparison_kind by_count[] = { INDEX_TO_WORK_TREE, COMMIT_TO_WORK_TREE,
		                                         COMMIT_TO_COMMIT };
	struct revisions revisions = { 0 };
	int taken = take_revisions(&revisions, repo, selection, error);

	if (taken < 0)
		return -1;
	if (selection->staged && revisions.count > 1)
		return error_set(error, "--staged compares the index with one revision, not two");
	if (selection->staged && !revisions.count &&
	    repo_resolve_or_unborn(&revisions.commits[0], repo, "HEAD", error) < 0)
		return -1;

	struct repo_comparison comparison = {
		.kind = selection->staged ? COMMIT_TO_INDEX : by_count[revisions.count],
		.old = revisions.commits[0],
		.new = revisions.commits[1],
		.pathspecs = selection->count ? selection->words + taken : NULL,
		.pathspec_count = selection->count - (size_t)taken,
	};

	return compare(out, repo, &comparison, error);
}

int repo_compare_commits(repo_pairs *out, struct repo *repo, const char *old, const char *new,
                         struct error *error)
{
	return compare(out, repo,
	               &(struct repo_comparison){ .kind = COMMIT_TO_COMMIT, .old = old, .new = new }, error);
}

static int is_from_other_parent(struct repo *repo, const struct repo_commit *commit,
                                const struct repo_pair *pair, struct error *error)
{
	for (size_t i = 1; i < commit->parents.count; i++) {
		const char *blob;

		if (REPO_ASK(repo, find, &blob, repo, commit->parents.items[i], path_of(pair), error) < 0)
			return -1;
		if (blob && pair->new.id &&strcmp(blob, pair->new.id) == 0)
			return 1;
	}
	return 0;
}

int repo_commit_changes(repo_pairs *out, struct repo *repo, const struct repo_commit *commit,
                        struct error *error)
{
	size_t kept = 0;

	if (repo_compare_commits(out, repo, commit->parents.count ? commit->parents.items[0] : NULL,
	                         commit->id, error) < 0)
		return -1;
	ARRAY_EACH (pair, *out) {
		int taken = is_from_other_parent(repo, commit, pair, error);

		if (taken < 0)
			return -1;
		if (!taken)
			out->items[kept++] = *pair;
	}
	out->count = kept;
	return 0;
}
