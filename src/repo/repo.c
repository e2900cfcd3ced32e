/* Opening a repository, its paths, and single revisions and files. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/path.h"
#include "base/suggest.h"
#include "model/model.h"
#include "repo/git.h"
#include "repo/lfs.h"
#include "repo/reader.h"

/* What follows the folder in a path, or NULL if the path is outside it. */
static const char *inside(const char *folder, const char *path)
{
	size_t length = strlen(folder);

	if (length && folder[length - 1] == '/')
		length--;
	if (strncmp(folder, path, length) != 0 || (path[length] && path[length] != '/'))
		return NULL;
	return path + length + (path[length] == '/');
}

int repo_open(struct repo **out, struct arena *arena, const struct config *config,
              const struct runtime *runtime, struct error *error)
{
	struct repo *repo = *out = ARENA_NEW(arena, struct repo);

	*repo = (struct repo){ .arena = arena, .config = config, .runtime = runtime };
	if (libgit2_open(repo, error) < 0 && plumbing_open(repo, error) < 0)
		return -1;

	const char *here = path_real(arena, ".");
	const char *below = repo->top && here ? inside(repo->top, here) : NULL;

	if (below)
		repo->prefix = *below ? arena_format(arena, "%s/", below) : "";
	return 0;
}

struct runtime repo_quiet_runtime(const struct repo *repo)
{
	return (struct runtime){ .threads = repo->runtime->threads, .encoding = repo->runtime->encoding };
}

struct model *repo_try_model(struct arena *arena, struct repo *repo, struct repo_file file)
{
	struct runtime *quiet = ARENA_NEW(arena, struct runtime);
	struct error ignored;
	struct model *model;
	struct text bytes;

	*quiet = repo_quiet_runtime(repo);
	if (repo_read(&bytes, arena, repo, file, &ignored) < 0 ||
	    model_read(&model, arena, bytes, file.path, &(struct model_options){ .runtime = quiet },
	               &ignored) < 0)
		return NULL;
	return model;
}

bool repo_is_model_path(const char *path)
{
	return text_ends_with(text_of(path), ".ifc") || text_ends_with(text_of(path), ".ifczip");
}

/* Symbolic links may lead to the work tree, but those in it are files like any other. */
static const char *from_absolute(struct repo *repo, const char *path)
{
	for (const char *end = path; repo->top && *end;) {
		end += 1 + strcspn(end + 1, "/");

		const char *real = path_real(repo->arena, arena_string(repo->arena, text_between(path, end)));

		if (real && strcmp(real, repo->top) == 0)
			return end + (*end == '/');
	}
	return NULL;
}

int repo_path_from_user(const char **out, struct repo *repo, const char *given, struct error *error)
{
	struct arena *arena = repo->arena;

	if (path_is_absolute(given))
		*out = from_absolute(repo, path_tidy(arena, given));
	else
		*out = path_tidy(arena, arena_format(arena, "%s%s", repo->prefix ? repo->prefix : "", given));
	if (!*out || inside("..", *out))
		return error_set(error, "%s is outside the repository", given);
	return 0;
}

const char *repo_path_to_user(struct repo *repo, const char *path)
{
	struct buffer way = { .arena = repo->arena };

	if (!repo->prefix)
		return repo->top ? arena_format(repo->arena, "%s/%s", repo->top, path) : path;
	for (const char *folder = repo->prefix; *folder;) {
		size_t length = strcspn(folder, "/") + 1;

		if (!way.length && strncmp(folder, path, length) == 0)
			path += length;
		else
			buffer_add_string(&way, "../");
		folder += length;
	}
	buffer_add_string(&way, path);
	return buffer_string(&way);
}

static int refuse_revision(struct repo *repo, const char *revision, struct error *error)
{
	struct suggestions near = {
		.given = arena_string(repo->arena, (struct text){ revision, strcspn(revision, "~^:") })
	};
	struct text names;

	if (strcmp(revision, "HEAD") == 0)
		return error_set(error, "the current branch has no commits yet");
	if (git_run(&names, repo->arena, GIT("for-each-ref", "--format=%00%(refname:short)%00"), error) < 0)
		return -1;
	suggest_consider(&near, repo->arena, "HEAD");
	for (const char *name; git_next_field(&names) && (name = git_next_field(&names));)
		suggest_consider(&near, repo->arena, name);
	return error_set(error, "unknown revision '%s'%s", revision, suggest_phrase(&near, repo->arena, ""));
}

int repo_resolve(const char **out, struct repo *repo, const char *revision, struct error *error)
{
	return REPO_ASK(repo, resolve, out, repo, revision, error) == 0
	               ? 0
	               : refuse_revision(repo, revision, error);
}

int repo_resolve_or_unborn(const char **out, struct repo *repo, const char *revision, struct error *error)
{
	if (strcmp(revision, "HEAD") != 0)
		return repo_resolve(out, repo, revision, error);
	if (REPO_ASK(repo, resolve, out, repo, revision, error) < 0)
		*out = NULL;
	return 0;
}

int repo_find(struct repo_file *out, struct repo *repo, const char *revision, const char *path,
              struct error *error)
{
	const char *commit, *blob = NULL;

	if (repo_resolve_or_unborn(&commit, repo, revision, error) < 0 ||
	    (commit && REPO_ASK(repo, find, &blob, repo, commit, path, error) < 0))
		return -1;
	*out = (struct repo_file){ blob ? path : NULL, blob };
	return 0;
}

struct repo_file repo_auto_merged(struct repo *repo, const char *path)
{
	struct repo_file file = { .path = path };
	struct error ignored;

	git_line(&file.id, repo->arena,
	         GIT("rev-parse", "--verify", arena_format(repo->arena, "AUTO_MERGE:%s", path)), &ignored);
	return file;
}

int repo_read(struct text *out, struct arena *arena, struct repo *repo, struct repo_file file,
              struct error *error)
{
	int status = file.id ? REPO_ASK(repo, read, out, arena, repo, file.id, error)
	                     : file_read(out, arena, repo_path_to_user(repo, file.path), error);

	return status < 0 ? -1 : lfs_expand(out, arena, repo->config, file.path, error);
}

bool repo_split_range(struct repo_range *out, struct repo *repo, const char *word)
{
	const char *dots = strstr(word, "..");

	if (!dots || strcmp(word, "..") == 0)
		return false;
	out->symmetric = dots[2] == '.';
	out->from = dots > word ? arena_string(repo->arena, text_between(word, dots)) : "HEAD";
	out->to = dots[2 + out->symmetric] ? dots + 2 + out->symmetric : "HEAD";
	return true;
}

int repo_list_commits(repo_commits *out, struct repo *repo, const char *range, struct error *error)
{
	struct repo_range ends = { .to = range };
	const char *tip, *hidden = NULL;

	if (repo_split_range(&ends, repo, range) && ends.symmetric)
		return error_set(error, "'%s' has three dots; give the commits as A..B", range);
	/* A server's hook gets zeros for the old end of a new branch. */
	if (ends.from && strlen(ends.from) >= 40 && !ends.from[strspn(ends.from, "0")])
		ends.from = NULL;
	if (repo_resolve(&tip, repo, ends.to, error) < 0 ||
	    (ends.from && repo_resolve(&hidden, repo, ends.from, error) < 0))
		return -1;
	return REPO_ASK(repo, list_commits, out, repo, tip, hidden, error);
}
