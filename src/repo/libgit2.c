/*
 * Reading a repository through libgit2. It is loaded only here: linked in, it would make every start of the
 * program several times as long. Failures leave no message, since Git's own commands are asked next.
 */
#include "base/library.h"
#include "base/path.h"
#include "base/process.h"
#include "repo/reader.h"

#if __has_include(<git2.h>)

#include <git2.h>
#include <time.h>

/* clang-format off */
#define FUNCTIONS(F) \
	F(blob_free) F(blob_lookup) F(blob_rawcontent) F(blob_rawsize) F(commit_author) F(commit_free) \
	F(commit_lookup) F(commit_message_encoding) F(commit_parent_id) F(commit_parentcount) \
	F(commit_summary) F(diff_free) F(diff_get_delta) F(diff_index_to_workdir) F(diff_num_deltas) \
	F(diff_tree_to_index) F(diff_tree_to_tree) F(diff_tree_to_workdir_with_index) F(index_free) \
	F(index_get_bypath) F(libgit2_init) F(libgit2_opts) F(libgit2_shutdown) F(object_free) \
	F(object_id) F(object_peel) F(oid_fromstr) F(oid_tostr_s) F(repository_free) F(repository_index) \
	F(repository_is_shallow) F(repository_open_ext) F(repository_workdir) F(revparse_single) \
	F(revwalk_free) F(revwalk_hide) F(revwalk_new) F(revwalk_next) F(revwalk_push) \
	F(revwalk_sorting) F(tree_entry_bypath) F(tree_entry_filemode) F(tree_entry_free) \
	F(tree_entry_id) F(tree_free)
/* clang-format on */

/* git->blob_free is git_blob_free. */
struct libgit2 {
#define DECLARE(name) __typeof__(git_##name) *name;
	FUNCTIONS(DECLARE)
	git_repository *repository;
	git_index *index; /* NULL until needed */
};

struct held_blob {
	const struct libgit2 *git;
	git_blob *blob;
};

static library_function *find_function(void *library, const char *name, const char **missing)
{
	library_function *function = library_find(library, name);

	if (!function)
		*missing = name;
	return function;
}

/* Only the version whose headers we were built with has the same structures. */
static int load(struct libgit2 *git, struct arena *arena, struct error *error)
{
	void *library = library_load(arena, "git2", LIBGIT2_SOVERSION, error);
	const char *missing = NULL;

	if (!library)
		return -1;
#define FIND(name) git->name = (__typeof__(git->name))find_function(library, "git_" #name, &missing);
	FUNCTIONS(FIND)
	return missing ? error_set(error, "libgit2 " LIBGIT2_SOVERSION " lacks %s", missing) : 0;
}

int repo_check_libgit2(struct arena *arena, struct error *error)
{
	return load(ARENA_NEW(arena, struct libgit2), arena, error);
}

static void close_repository(void *context)
{
	struct libgit2 *git = context;

	git->index_free(git->index);
	git->repository_free(git->repository);
	git->libgit2_shutdown();
}

int libgit2_open(struct repo *repo, struct error *error)
{
	struct libgit2 *git = ARENA_NEW(repo->arena, struct libgit2);

	if (load(git, repo->arena, error) < 0 || git->libgit2_init() < 0)
		return -1;
	arena_defer(repo->arena, close_repository, git);
	/* Git does not hash what it reads either, and that would take longer than the comparison. */
	git->libgit2_opts(GIT_OPT_ENABLE_STRICT_HASH_VERIFICATION, 0);
	if (git->repository_open_ext(&git->repository, NULL, GIT_REPOSITORY_OPEN_FROM_ENV, NULL) < 0)
		return -1;

	const char *top = git->repository_workdir(git->repository), *here = path_real(repo->arena, ".");

	repo->top = top ? path_real(repo->arena, top) : NULL;
	/* Under GIT_DIR, Git takes the working directory for the top, where libgit2 takes that folder's
	 * parent. */
	if (repo->top && process_variable(repo->arena, "GIT_DIR") && (!here || strcmp(here, repo->top) != 0))
		return -1;
	repo->libgit2 = git;
	return 0;
}

static const char *hexadecimal(struct repo *repo, const git_oid *id)
{
	return arena_string(repo->arena, text_of(repo->libgit2->oid_tostr_s(id)));
}

static int look_up(git_object **out, const struct libgit2 *git, const char *revision, git_object_t type)
{
	git_object *named;

	if (git->revparse_single(&named, git->repository, revision) < 0)
		return -1;

	int status = git->object_peel(out, named, type);

	git->object_free(named);
	return status < 0 ? -1 : 0;
}

/* No commit has no tree. */
static int look_up_tree(git_tree **out, const struct libgit2 *git, const char *commit)
{
	git_object *tree = NULL;
	int status = commit ? look_up(&tree, git, commit, GIT_OBJECT_TREE) : 0;

	*out = (git_tree *)tree;
	return status;
}

static int resolve(const char **commit, struct repo *repo, const char *revision, struct error *error)
{
	const struct libgit2 *git = repo->libgit2;
	git_object *object;

	(void)error;
	if (look_up(&object, git, revision, GIT_OBJECT_COMMIT) < 0)
		return -1;
	*commit = hexadecimal(repo, git->object_id(object));
	git->object_free(object);
	return 0;
}

static int find(const char **blob, struct repo *repo, const char *commit, const char *path,
                struct error *error)
{
	const struct libgit2 *git = repo->libgit2;
	git_tree_entry *entry = NULL;
	git_tree *tree;

	(void)error;
	if (look_up_tree(&tree, git, commit) < 0)
		return -1;

	int status = git->tree_entry_bypath(&entry, tree, path);

	*blob = status == 0 && repo_is_regular(git->tree_entry_filemode(entry))
	                ? hexadecimal(repo, git->tree_entry_id(entry))
	                : NULL;
	git->tree_entry_free(entry);
	git->tree_free(tree);
	return status == 0 || status == GIT_ENOTFOUND ? 0 : -1;
}

static void release_blob(void *context)
{
	struct held_blob *held = context;

	held->git->blob_free(held->blob);
}

static int read_blob(struct text *out, struct arena *arena, struct repo *repo, const char *blob,
                     struct error *error)
{
	const struct libgit2 *git = repo->libgit2;
	struct held_blob *held = ARENA_NEW(arena, struct held_blob);
	git_oid id;

	(void)error;
	held->git = git;
	arena_defer(arena, release_blob, held);
	if (git->oid_fromstr(&id, blob) < 0 || git->blob_lookup(&held->blob, git->repository, &id) < 0)
		return -1;
	*out = (struct text){ git->blob_rawcontent(held->blob), (size_t)git->blob_rawsize(held->blob) };
	return 0;
}

static int make_diff(git_diff **out, struct libgit2 *git, enum comparison_kind kind, git_tree *old,
                     git_tree *new, const git_diff_options *options)
{
	if (kind == COMMIT_TO_COMMIT)
		return git->diff_tree_to_tree(out, git->repository, old, new, options);
	if (!git->index && git->repository_index(&git->index, git->repository) < 0)
		return -1;
	if (kind == COMMIT_TO_INDEX)
		return git->diff_tree_to_index(out, git->repository, old, git->index, options);
	if (kind == INDEX_TO_WORK_TREE)
		return git->diff_index_to_workdir(out, git->repository, git->index, options);
	return git->diff_tree_to_workdir_with_index(out, git->repository, old, options);
}

/* libgit2 takes the first for an empty file, and the second for a deleted one. */
static bool is_placeholder(const struct libgit2 *git, const char *path)
{
	const git_index_entry *entry = git->index_get_bypath(git->index, path, 0);

	return entry &&
	       entry->flags_extended & (GIT_INDEX_ENTRY_INTENT_TO_ADD | GIT_INDEX_ENTRY_SKIP_WORKTREE);
}

static int add_difference(repo_pairs *out, struct repo *repo, enum comparison_kind kind,
                          const git_diff_delta *delta)
{
	bool in_work_tree = kind == COMMIT_TO_WORK_TREE || kind == INDEX_TO_WORK_TREE;
	const char *path = delta->new_file.path;

	if (!repo_is_model_path(path))
		return 0;
	if (kind != COMMIT_TO_COMMIT &&
	    (delta->status == GIT_DELTA_CONFLICTED || is_placeholder(repo->libgit2, path)))
		return -1;
	repo_add_pair(out, repo, path, (unsigned[]){ delta->old_file.mode, delta->new_file.mode },
	              (const char *[]){ hexadecimal(repo, &delta->old_file.id),
	                                in_work_tree ? NULL : hexadecimal(repo, &delta->new_file.id) });
	return 0;
}

static int compare(repo_pairs *out, struct repo *repo, const struct repo_comparison *comparison,
                   struct error *error)
{
	struct libgit2 *git = repo->libgit2;
	git_diff_options options = { .version = GIT_DIFF_OPTIONS_VERSION,
		                     .flags = GIT_DIFF_INCLUDE_TYPECHANGE | GIT_DIFF_IGNORE_SUBMODULES |
		                              GIT_DIFF_IGNORE_FILEMODE };
	git_tree *old = NULL, *new = NULL;
	git_diff *diff = NULL;
	/* libgit2 reads pathspecs by rules of its own, so they are left to Git. */
	bool done = !comparison->pathspec_count && look_up_tree(&old, git, comparison->old) == 0 &&
	            look_up_tree(&new, git, comparison->new) == 0 &&
	            make_diff(&diff, git, comparison->kind, old, new, &options) == 0;

	(void)error;
	*out = (repo_pairs){ 0 };
	for (size_t i = 0; done && i < git->diff_num_deltas(diff); i++)
		done = add_difference(out, repo, comparison->kind, git->diff_get_delta(diff, i)) == 0;
	git->diff_free(diff);
	git->tree_free(old);
	git->tree_free(new);
	return done ? 0 : -1;
}

/* Where the author was. */
static const char *day_of(struct arena *arena, git_time when)
{
	time_t local = (time_t)(when.time + when.offset * 60);
	const struct tm *day = gmtime(&local);

	return day ? arena_format(arena, "%04d-%02d-%02d", day->tm_year + 1900, day->tm_mon + 1, day->tm_mday)
	           : "";
}

static int add_commit(repo_commits *out, struct repo *repo, const git_oid *id)
{
	const struct libgit2 *git = repo->libgit2;
	git_commit *found;

	if (git->commit_lookup(&found, git->repository, id) < 0)
		return -1;

	const git_signature *author = git->commit_author(found);
	const char *title = git->commit_summary(found);
	bool is_utf8 = !git->commit_message_encoding(found);
	struct repo_commit commit = { .id = hexadecimal(repo, id),
		                      .author = arena_string(repo->arena, text_of(author->name)),
		                      .title = arena_string(repo->arena, text_of(title ? title : "")),
		                      .date = day_of(repo->arena, author->when) };

	for (unsigned i = 0; i < git->commit_parentcount(found); i++)
		ARRAY_PUSH(repo->arena, commit.parents, hexadecimal(repo, git->commit_parent_id(found, i)));
	ARRAY_PUSH(repo->arena, *out, commit);
	git->commit_free(found);
	return is_utf8 ? 0 : -1;
}

static int list_commits(repo_commits *out, struct repo *repo, const char *tip, const char *hidden,
                        struct error *error)
{
	const struct libgit2 *git = repo->libgit2;
	git_revwalk *walk = NULL;
	int status = -1;
	git_oid id;

	(void)error;
	*out = (repo_commits){ 0 };
	if (git->repository_is_shallow(git->repository) == 0 &&
	    git->revwalk_new(&walk, git->repository) == 0 &&
	    git->revwalk_sorting(walk, GIT_SORT_TOPOLOGICAL | GIT_SORT_TIME) == 0 &&
	    git->oid_fromstr(&id, tip) == 0 && git->revwalk_push(walk, &id) == 0 &&
	    (!hidden || (git->oid_fromstr(&id, hidden) == 0 && git->revwalk_hide(walk, &id) == 0)))
		while ((status = git->revwalk_next(&id, walk)) == 0 && add_commit(out, repo, &id) == 0)
			continue;
	git->revwalk_free(walk);
	return status == GIT_ITEROVER ? 0 : -1;
}

const struct repo_reader libgit2_reader = { resolve, find, read_blob, compare, list_commits };

#else

int repo_check_libgit2(struct arena *arena, struct error *error)
{
	(void)arena;
	return error_set(error, "this program was built without libgit2");
}

int libgit2_open(struct repo *repo, struct error *error)
{
	return repo_check_libgit2(repo->arena, error);
}

const struct repo_reader libgit2_reader = { 0 };

#endif
