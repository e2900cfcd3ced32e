/* What each commit did to the models. */
#include "repo/history.h"
#include "repo/reader.h"

struct loaded {
	struct repo_file file;
	struct arena *arena;
	struct model *model; /* NULL where there is no such file */
};

struct walk {
	struct repo *repo;
	struct runtime quiet;
	double tolerance;
	/* The older version of the last comparison is mostly the newer one of the next, so it is kept. */
	struct loaded kept;
};

static void unload(struct loaded *loaded)
{
	if (loaded->arena)
		arena_free(loaded->arena);
	*loaded = (struct loaded){ 0 };
}

static int load(struct loaded *out, struct walk *walk, struct repo_file file, struct error *error)
{
	struct text bytes;

	*out = (struct loaded){ file, arena_new(walk->repo->arena), NULL };
	if (!file.path)
		return 0;
	if (repo_read(&bytes, out->arena, walk->repo, file, error) == 0 &&
	    model_read(&out->model, out->arena, bytes, file.path,
	               &(struct model_options){ .runtime = &walk->quiet }, error) == 0)
		return 0;
	unload(out);
	return -1;
}

/* `new` stays loaded, since the diff borrows it. */
static struct diff *compare(struct loaded *new, struct arena *arena, struct walk *walk,
                            const struct repo_pair *pair, struct error *error)
{
	*new = walk->kept;
	walk->kept = (struct loaded){ 0 };
	if (!new->model || !pair->new.path || strcmp(new->file.id, pair->new.id) != 0) {
		unload(new);
		if (load(new, walk, pair->new, error) < 0)
			return NULL;
	}
	return load(&walk->kept, walk, pair->old, error) < 0
	               ? NULL
	               : diff_models(arena, walk->kept.model, new->model, walk->tolerance);
}

static const char *path_of(const struct repo_pair *pair)
{
	return pair->new.path ? pair->new.path : pair->old.path;
}

int history_versions(struct repo *repo, const struct history_query *query,
                     void (*visit)(void *context, const struct history_version *version), void *context,
                     struct error *error)
{
	struct walk walk = { .repo = repo, .quiet = repo_quiet_runtime(repo), .tolerance = query->tolerance };
	/* The names that the query's file has had. Branches that were merged may know it by different ones.
	 */
	struct table names = { .arena = repo->arena };
	bool found = false;
	repo_commits commits;
	repo_pairs pairs;

	if (repo_list_commits(&commits, repo, query->revision, error) < 0)
		return -1;
	if (query->path)
		table_set(&names, digest_of_text(text_of(query->path)), 0);
	ARRAY_EACH (commit, commits) {
		if (repo_commit_changes(&pairs, repo, commit, error) < 0)
			return -1;
		ARRAY_EACH (pair, pairs) {
			struct history_version version = { .commit = commit,
				                           .path = path_of(pair),
				                           .fault = error->message };
			struct loaded new;

			if (query->path && table_get(&names, digest_of_text(text_of(version.path))) == NONE)
				continue;
			if (pair->old.path && strcmp(pair->old.path, version.path) != 0) {
				version.old_path = pair->old.path;
				table_set(&names, digest_of_text(text_of(version.old_path)), 0);
			}

			struct arena *scratch = arena_new(repo->arena);

			version.diff = compare(&new, scratch, &walk, pair, error);
			visit(context, &version);
			arena_free(scratch);
			unload(&new);
			found = true;
		}
	}
	unload(&walk.kept);
	return found || !query->path
	               ? 0
	               : error_set(error, "no commit of %s changes %s", query->revision, query->path);
}
