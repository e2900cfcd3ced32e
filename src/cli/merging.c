#include "cli/merging.h"

#include "repo/git.h"
#include "repo/policies.h"
#include "report/merge.h"

int merging_options(struct merge_options *out, struct cli *cli)
{
	*out = (struct merge_options){ 0 };
	if (cli->config->shared_fault)
		return error_set(cli->error, "%s", cli->config->shared_fault);
	if (config_tolerance(&out->tolerance, cli->config, cli->error) < 0)
		return -1;
	return policies_read(out, cli->arena, cli->config, cli->error);
}

int merging_plan(struct merge **out, struct cli *cli, struct arena *arena,
                 const struct cli_input inputs[SIDES], const struct merge_options *options)
{
	struct cli_input given[SIDES] = { inputs[BASE], inputs[OURS], inputs[THEIRS] };
	struct model *models[SIDES];

	if (!given[BASE].bytes.length)
		given[BASE].path = NULL;
	if (cli_read_models(models, cli, arena, given, SIDES, 0) < 0)
		return -1;
	return merge_plan(out, arena, (const struct model *const *)models, options, cli->error);
}

const char *merging_title(struct arena *arena, const char *path, enum side side)
{
	return arena_format(arena, "%s (%s)", path, side_name(side));
}

const char *merging_path_word(struct arena *arena, const char *path)
{
	return git_shell_word(arena, path[0] == '-' ? arena_format(arena, "./%s", path) : path);
}

void merging_print_account(struct cli *cli, const struct merge *merge, const char *path)
{
	struct buffer account = { .arena = cli->arena };

	report_merge(&account, merge, path);
	cli_write_aside(cli, buffer_text(&account));
}
