/* Finds out whether a repository's exporter gives objects new GlobalIds, by looking at the latest changes. */
#include "match/match.h"
#include "repo/reader.h"

/* The answer is only for a hint, so it must come soon. */
enum { MOST_COMMITS = 20, MOST_COMPARISONS = 3 };

/* Many is more than one object in so many. */
enum { ONE_IN = 5 };

static struct text guid_of(const struct view *view, uint32_t node)
{
	return model_guid(view->model, view->nodes.items[node].instance);
}

static bool renews_guids(struct arena *arena, struct repo *repo, const struct repo_pair *pair)
{
	const struct model *old = repo_try_model(arena, repo, pair->old),
	                   *new = repo_try_model(arena, repo, pair->new);
	size_t kept = 0, renewed = 0;

	if (!old || !new)
		return false;

	const struct match *match = match_views(arena, view_new(arena, old), view_new(arena, new),
	                                        &(struct match_options){ .tolerance = DEFAULT_TOLERANCE });

	for (uint32_t node = 0; node < match->views[NEW]->nodes.count; node++) {
		uint32_t partner = match->partners[NEW][node];

		if (partner == NONE || match->views[NEW]->nodes.items[node].kind != NODE_OBJECT)
			continue;
		kept++;
		renewed += !text_equal(guid_of(match->views[OLD], partner), guid_of(match->views[NEW], node));
	}
	return renewed * ONE_IN > kept;
}

const char *repo_find_new_guids(struct repo *repo)
{
	struct error ignored;
	repo_commits commits;
	size_t compared = 0;
	repo_pairs pairs;

	if (repo_list_commits(&commits, repo, "HEAD", &ignored) < 0)
		return NULL;
	for (size_t i = 0; i < commits.count && i < MOST_COMMITS; i++) {
		if (repo_commit_changes(&pairs, repo, &commits.items[i], &ignored) < 0)
			return NULL;
		ARRAY_EACH (pair, pairs) {
			if (!pair->old.path || !pair->new.path)
				continue;
			if (compared++ == MOST_COMPARISONS)
				return NULL;

			struct arena *scratch = arena_new(repo->arena);
			bool found = renews_guids(scratch, repo, pair);

			arena_free(scratch);
			if (found)
				return pair->new.path;
		}
	}
	return NULL;
}
