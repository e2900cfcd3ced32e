#include "repo/line_merge.h"

#include "base/file.h"
#include "diff/diff.h"
#include "repo/git.h"
#include "repo/reader.h"

/* The heads are merged in one at a time, as Git does it. */
struct remerge {
	struct arena *arena;
	struct repo *repo;
	const struct merge_options *options;
	const char *path;
	bool is_octopus;
	/* The result so far is this blob until two versions had to be combined, and `combined` from then on.
	 */
	struct repo_file blob;
	struct model *combined;
	/* The command that finds the next base. Its last arguments are the commits merged so far. */
	ARRAY(const char *) find_base;
};

/* The place of the next head among the words of `find_base`. */
enum { NEXT_HEAD = 3 };

static bool had_conflicts(struct arena *parent)
{
	struct arena *arena = arena_new(parent);
	struct error ignored;
	struct text message;
	const char *path;
	bool had = git_own_path(&path, arena, "MERGE_MSG", &ignored) == 0 &&
	           file_read(&message, arena, path, &ignored) == 0 &&
	           strstr(arena_string(arena, message), "Conflicts:");

	arena_free(arena);
	return had;
}

/* Only Git's usual strategy writes AUTO_MERGE, and that one calls the driver. */
bool line_merge_is_possible(struct repo *repo, const struct merge_heads *heads, struct repo_file staged)
{
	if (heads->count != 1)
		return heads->count > 1;

	struct repo_file by_driver = repo_auto_merged(repo, staged.path);

	if (heads->is_running)
		return !by_driver.id || strcmp(by_driver.id, staged.id) != 0;
	return !by_driver.id && !had_conflicts(repo->arena);
}

static bool is_same(struct repo_file a, struct repo_file b)
{
	return a.path && b.path ? strcmp(a.id, b.id) == 0 : a.path == b.path;
}

static int combine(struct remerge *remerge, struct repo_file base, struct repo_file theirs,
                   struct error *error)
{
	struct arena *arena = remerge->arena;
	const struct model *models[SIDES] = {
		base.path ? repo_try_model(arena, remerge->repo, base) : NULL,
		remerge->combined ? remerge->combined : repo_try_model(arena, remerge->repo, remerge->blob),
		repo_try_model(arena, remerge->repo, theirs),
	};
	struct merge *merge;
	struct text text;

	if ((base.path && !models[BASE]) || !models[OURS] || !models[THEIRS])
		return error_set(error, "one of its versions cannot be read");
	if (merge_plan(&merge, arena, models, remerge->options, error) < 0)
		return -1;
	ARRAY_EACH (conflict, merge->conflicts)
		if (conflict->choice == CHOICE_OPEN)
			return error_set(error, "by object, the branches conflict in %s (%s)",
			                 conflict->about.title, conflict->facet);
	if (merge_write(&text, arena, merge, NULL, error) < 0)
		return -1;
	return model_read(&remerge->combined, arena, text, remerge->path,
	                  &(struct model_options){ .runtime = models[THEIRS]->runtime }, error);
}

/* Returns 1 if there is no telling what the result should be. */
static int merge_in(struct remerge *remerge, const char *head, struct error *error)
{
	struct repo_file base = { 0 }, theirs;
	struct error unrelated;
	const char *bases;

	remerge->find_base.items[NEXT_HEAD] = head;
	ARRAY_PUSH(remerge->arena, remerge->find_base, NULL);
	if (git_line(&bases, remerge->arena, remerge->find_base.items, &unrelated) < 0)
		bases = NULL;
	remerge->find_base.items[remerge->find_base.count - 1] = head;
	if (bases && strchr(bases, '\n'))
		return remerge->is_octopus ? error_set(error, "the branches have several common ancestors")
		                           : 1;
	if ((bases && repo_find(&base, remerge->repo, bases, remerge->path, error) < 0) ||
	    repo_find(&theirs, remerge->repo, head, remerge->path, error) < 0)
		return -1;
	if (is_same(theirs, base) || (!remerge->combined && is_same(theirs, remerge->blob)))
		return 0;
	if (!remerge->combined && is_same(remerge->blob, base)) {
		remerge->blob = theirs;
		return 0;
	}
	return theirs.path && remerge->blob.path ? combine(remerge, base, theirs, error) : 1;
}

/* A merge by lines has no line that neither side has. Someone who edits the result before committing it adds
 * one. */
static bool has_own_line(const struct remerge *remerge, const char *head, struct text staged)
{
	const char *const sides[] = { "HEAD", head };
	struct table lines = { .arena = remerge->arena };
	struct repo_file file;
	struct error ignored;
	struct text rest;

	for (size_t i = 0; i < COUNT_OF(sides); i++) {
		if (repo_find(&file, remerge->repo, sides[i], remerge->path, &ignored) < 0 || !file.path ||
		    repo_read(&rest, remerge->arena, remerge->repo, file, &ignored) < 0)
			return false;
		while (rest.length)
			table_set(&lines, digest_of_text(git_next_line(&rest)), 0);
	}
	while (staged.length)
		if (table_get(&lines, digest_of_text(git_next_line(&staged))) == NONE)
			return true;
	return false;
}

const char *line_merge_find_fault(struct arena *arena, struct repo *repo, const struct merge_heads *heads,
                                  const char *path, const struct model *model,
                                  const struct merge_options *options)
{
	static const char *const command[] = { "git", "merge-base", "--all", [NEXT_HEAD] = NULL, "HEAD" };
	struct remerge remerge = {
		.arena = arena, .repo = repo, .options = options, .path = path, .is_octopus = heads->count > 1
	};
	struct error cause;
	int status = repo_find(&remerge.blob, repo, "HEAD", path, &cause);

	if (!remerge.is_octopus && !heads->is_running &&
	    has_own_line(&remerge, heads->items[0], model->file->stored))
		return NULL;
	for (size_t i = 0; i < COUNT_OF(command); i++)
		ARRAY_PUSH(arena, remerge.find_base, command[i]);
	for (size_t i = 0; i < heads->count && status == 0; i++)
		status = merge_in(&remerge, heads->items[i], &cause);
	if (status < 0)
		return arena_string(arena, text_of(cause.message));
	if (status > 0 || !remerge.combined ||
	    !diff_has_changes(diff_models(arena, remerge.combined, model, options->tolerance)))
		return NULL;
	return "a merge by object gives another model";
}
