#include "cli/slips.h"

#include "cli/merging.h"
#include "repo/git.h"

/* By its start alone, since HEAD~1 is meant as a revision even where there is no such commit. */
static bool is_meant_as_revision(struct arena *arena, const char *word)
{
	const char *dots = strstr(word, "..");
	struct text start = { word, strcspn(word, "~^") };
	struct error ignored;

	if (dots && dots < text_end(start))
		start = text_between(word, dots);
	return start.length && git_run(NULL, arena,
	                               GIT("rev-parse", "--verify", "--quiet",
	                                   arena_format(arena, "%.*s^{commit}", TEXT_ARGS(start))),
	                               &ignored) == 0;
}

int slips_check_output(struct cli *cli, const char *option, const char *path)
{
	if (text_ends_with(text_of(path), arena_format(cli->arena, ".%s", option)))
		return 0;
	if (path[0] != '-' && !is_meant_as_revision(cli->arena, path))
		return 0;
	return cli_usage_error(cli,
	                       "--%s takes the name of the file to write, and %s is %s. Try '--%s report.%s "
	                       "%s', or write ./%s if you mean the file",
	                       option, path, path[0] == '-' ? "an option" : "a revision", option, option,
	                       path, path);
}

void slips_point_to_twins(struct cli *cli, struct repo *repo, repo_pairs pairs)
{
	repo_pairs twins = repo_find_twins(repo, pairs);

	ARRAY_EACH (twin, twins) {
		const char *old = repo_path_to_user(repo, twin->old.path),
		           *new = repo_path_to_user(repo, twin->new.path);

		cli_print_aside(cli,
		                "hint: %s is new, and much like %s. To compare the two, run\n"
		                "hint:   git ifc diff %s %s\n"
		                "hint: A new version keeps its history if you save it over the old one.\n",
		                new, old, merging_path_word(cli->arena, old),
		                merging_path_word(cli->arena, new));
	}
}

void slips_point_to_untracked_twins(struct cli *cli, struct repo *repo)
{
	repo_pairs added = { 0 };
	struct error ignored;
	struct text listing;

	if (git_run(&listing, cli->arena,
	            GIT("ls-files", "-z", "--others", "--exclude-standard", "--full-name", "--", ":/"),
	            &ignored) < 0)
		return;
	for (const char *path; (path = git_next_field(&listing));)
		if (repo_is_model_path(path))
			ARRAY_PUSH(cli->arena, added, (struct repo_pair){ .new.path = path });
	slips_point_to_twins(cli, repo, added);
}
