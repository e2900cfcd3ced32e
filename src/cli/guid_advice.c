#include "cli/guid_advice.h"

#include "describe/describe.h"
#include "match/match.h"
#include "repo/git.h"
#include "repo/repo.h"

/* The doctor should answer at once, so it reads only a few revisions, and no large ones. */
#define MOST_PAIRS 4
#define MOST_BYTES (32 << 20)

/* Whether most objects that kept their class and name have a new GlobalId. */
static bool has_new_guids(struct arena *arena, struct view *const views[VERSIONS])
{
	struct table titles = { .arena = arena }, guids = { .arena = arena };
	size_t kept = 0, renewed = 0, others = 0;

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t node = 0; node < views[side]->nodes.count; node++) {
			if (views[side]->nodes.items[node].kind != NODE_OBJECT)
				continue;

			struct digest title =
			        digest_of_text(text_of(describe_title(arena, views[side], node)));
			struct digest guid = views[side]->nodes.items[node].key;

			if (side == OLD) {
				table_set(&titles, title, node);
				table_set(&guids, guid, node);
			} else if (table_get(&guids, guid) != NONE) {
				kept++;
			} else if (table_get(&titles, title) != NONE) {
				renewed++;
			} else {
				others++;
			}
		}
	return renewed > kept + others && kept * 2 < guids.count;
}

static bool renews_guids(struct cli *cli, struct arena *arena, struct repo *repo,
                         const struct repo_pair *pair)
{
	const struct repo_file files[VERSIONS] = { pair->old, pair->new };
	struct cli_input inputs[VERSIONS];
	struct model *models[VERSIONS];
	struct view *views[VERSIONS];
	struct error ignored;

	for (int side = OLD; side < VERSIONS; side++) {
		inputs[side].path = files[side].path;
		if (repo_read(&inputs[side].bytes, arena, repo, files[side], &ignored) < 0 ||
		    inputs[side].bytes.length == 0 || inputs[side].bytes.length > MOST_BYTES)
			return false;
	}
	if (cli_read_models(models, cli, arena, inputs, VERSIONS, 0) < 0)
		return false;
	views_new(views, arena, (const struct model *const *)models, VERSIONS);
	return has_new_guids(arena, views);
}

static const char *find_example(struct cli *cli, struct repo *repo, struct text log)
{
	size_t tried = 0;
	struct error ignored;

	for (const char *commit; (commit = git_next_field(&log));) {
		const char *parent;
		repo_pairs pairs = { 0 };

		if (repo_resolve(&parent, repo, arena_format(cli->arena, "%s^", commit), &ignored) < 0 ||
		    repo_compare_commits(&pairs, repo, parent, commit, &ignored) < 0)
			continue;
		ARRAY_EACH (pair, pairs) {
			if (!pair->old.path || !pair->new.path || tried++ >= MOST_PAIRS)
				continue;

			struct arena *arena = arena_new(cli->arena);
			bool found = renews_guids(cli, arena, repo, pair);

			arena_free(arena);
			if (found)
				return arena_format(cli->arena,
				                    "Commit %.7s gave most objects of %s new GlobalIds",
				                    commit, pair->new.path);
		}
	}
	return NULL;
}

void advise_on_guids(finding_list *findings, struct cli *cli)
{
	struct repo *repo;
	struct text log;
	struct error ignored;

	if (!config_string(cli->config, "diff.ifc.textconv") || config_string(cli->config, "ifc.listGuids") ||
	    repo_open(&repo, cli->arena, cli->config, &cli->runtime, &ignored) < 0 ||
	    git_run(&log, cli->arena,
	            GIT("log", "-z", "--no-show-signature", "--format=%H", "--no-merges", "--max-count=4",
	                "--", ":(top,icase)*.ifc", ":(top,icase)*.ifczip"),
	            &ignored) < 0)
		return;

	const char *example = find_example(cli, repo, log);

	if (example)
		ARRAY_PUSH(cli->arena, *findings,
		           (struct finding){
		                   FINDING_NOTE,
		                   arena_format(cli->arena, "%s, so 'git show' lists them all.", example),
		                   "Run 'git config ifc.listGuids false'." });
}
