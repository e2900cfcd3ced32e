/* The index and Git's own files say what stopped. */
#include "repo/stopped.h"

#include "base/file.h"
#include "repo/git.h"
#include "repo/reader.h"

#include <stdlib.h>

/* "100644 ID 2\tPATH" */
static void add_stage(stopped_files *files, struct repo *repo, const char *entry)
{
	const char *id = strchr(entry, ' '), *tab = strchr(entry, '\t');

	if (!id || !tab || tab - id < 3 || tab[-1] < '1' || tab[-1] > '3' || !repo_is_model_path(tab + 1) ||
	    !repo_is_regular((unsigned)strtoul(entry, NULL, 8)))
		return;

	const char *path = tab + 1;

	if (!files->count || strcmp(files->items[files->count - 1].path, path) != 0)
		ARRAY_PUSH(repo->arena, *files,
		           (struct stopped_file){ .path = path, .shown = repo_path_to_user(repo, path) });
	files->items[files->count - 1].stages[BASE + tab[-1] - '1'] =
	        (struct repo_file){ path, arena_string(repo->arena, text_between(id + 1, tab - 2)) };
}

/* `which` is the option of `git ls-files` that lists the stages. */
static int list_stages(stopped_files *out, struct repo *repo, const char *which, const char *pathspec,
                       struct error *error)
{
	struct text entries;

	*out = (stopped_files){ 0 };
	if (!repo->top)
		return error_set(error, "this repository has no work tree");
	if (git_run(&entries, repo->arena,
	            GIT("ls-files", which, "-z", "--full-name", "--", pathspec ? pathspec : repo->top),
	            error) < 0)
		return -1;
	for (const char *entry; (entry = git_next_field(&entries));)
		add_stage(out, repo, entry);
	return 0;
}

int stopped_list(stopped_files *out, struct repo *repo, const char *pathspec, struct error *error)
{
	return list_stages(out, repo, "--unmerged", pathspec, error);
}

stopped_files stopped_list_added(struct repo *repo)
{
	stopped_files added, unfinished = { 0 };
	struct error ignored;

	list_stages(&added, repo, "--resolve-undo", NULL, &ignored);
	ARRAY_EACH (file, added) {
		struct arena *scratch = arena_new(repo->arena);

		if (file_exists(file->shown) &&
		    !repo_try_model(scratch, repo, (struct repo_file){ .path = file->path }))
			ARRAY_PUSH(repo->arena, unfinished, *file);
		arena_free(scratch);
	}
	return unfinished;
}

struct stopped_operation stopped_operation(struct repo *repo)
{
	static const char rebasing[] =
	        "In a rebase, ours is the branch that you rebase onto, and theirs is your commit.";
	static const struct {
		const char *sign;
		struct stopped_operation operation;
	} known[] = {
		{ "MERGE_HEAD",
		  { "Ours is your branch, and theirs is the one that you merge.",
		    "git merge --continue",
		    { NULL, "MERGE_HEAD..HEAD", "HEAD..MERGE_HEAD" },
		    "MERGE_HEAD" } },
		{ "rebase-merge",
		  { rebasing,
		    "git rebase --continue",
		    { NULL, "REBASE_HEAD..HEAD", "REBASE_HEAD^!" },
		    "REBASE_HEAD" } },
		{ "rebase-apply/applying",
		  { "Ours is your branch, and theirs is the patch.",
		    "git am --continue",
		    { NULL, "HEAD", NULL },
		    NULL } },
		{ "rebase-apply",
		  { rebasing,
		    "git rebase --continue",
		    { NULL, "REBASE_HEAD..HEAD", "REBASE_HEAD^!" },
		    "REBASE_HEAD" } },
		{ "CHERRY_PICK_HEAD",
		  { "Ours is your branch, and theirs is the commit that you pick.",
		    "git cherry-pick --continue",
		    { NULL, "CHERRY_PICK_HEAD..HEAD", "CHERRY_PICK_HEAD^!" },
		    "CHERRY_PICK_HEAD" } },
		{ "REVERT_HEAD",
		  { "Ours is your branch, and theirs is the model before the commit that you revert.",
		    "git revert --continue",
		    { NULL, "REVERT_HEAD..HEAD", "REVERT_HEAD^" },
		    "REVERT_HEAD^" } },
	};
	const char *folder;
	struct error ignored;

	if (git_line(&folder, repo->arena, GIT("rev-parse", "--git-dir"), &ignored) == 0)
		for (size_t i = 0; i < COUNT_OF(known); i++)
			if (file_exists(arena_format(repo->arena, "%s/%s", folder, known[i].sign)))
				return known[i].operation;
	return (struct stopped_operation){
		"Ours is what was checked out, and theirs is what Git brought in, such as a stash.",
		NULL,
		{ NULL, "HEAD", NULL },
		NULL
	};
}

/* The result is stored as ours is, so a model that has become an archive, or ceased to be one, is not
 * followed. */
static bool may_take_over(struct repo *repo, const struct repo_pair *rename)
{
	struct error ignored;

	return text_ends_with(text_of(rename->old.path), ".ifc") ==
	               text_ends_with(text_of(rename->new.path), ".ifc") &&
	       git_run(NULL, repo->arena,
	               GIT("cat-file", "-e", arena_format(repo->arena, ":0:%s", rename->new.path)),
	               &ignored) == 0;
}

void stopped_follow_rename(struct stopped_file *file, struct repo *repo,
                           const struct stopped_operation *operation)
{
	enum side lacking = file->stages[OURS].path ? THEIRS : OURS, having = lacking == OURS ? THEIRS : OURS;
	const char *commits[SIDES];
	struct error ignored;
	repo_pairs pairs;

	if (file->stages[lacking].path || !file->stages[having].path || !file->stages[BASE].path ||
	    !operation->theirs || repo_resolve(&commits[OURS], repo, "HEAD", &ignored) < 0 ||
	    repo_resolve(&commits[THEIRS], repo, operation->theirs, &ignored) < 0 ||
	    repo_compare_commits(&pairs, repo, commits[having], commits[lacking], &ignored) < 0)
		return;
	ARRAY_EACH (pair, pairs) {
		if (!pair->old.path || !pair->new.path || strcmp(pair->old.path, file->path) != 0 ||
		    !may_take_over(repo, pair))
			continue;
		file->stages[lacking] = pair->new;
		file->left_behind = file->shown;
		file->path = pair->new.path;
		file->shown = repo_path_to_user(repo, file->path);
		return;
	}
}
