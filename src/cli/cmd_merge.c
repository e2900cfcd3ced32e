#include "base/file.h"
#include "cli/merging.h"
#include "report/merge.h"

enum { OUTPUT, JSON, TAKE_OURS, TAKE_THEIRS, TOLERANCE };

static const struct option options[] = {
	[OUTPUT] = { "output", "OUT", "where to write the result; it may be one of the inputs", 'o' },
	[JSON] = { "json", NULL, "report as JSON" },
	[TAKE_OURS] = { "ours", NULL, "settle every conflict as OURS has it" },
	[TAKE_THEIRS] = { "theirs", NULL, "settle every conflict as THEIRS has it" },
	[TOLERANCE] = { "tolerance", "MM",
	                "take places within so many millimetres as equal (ifc.tolerance, or 0.5)" },
};

static int take_options(struct merge_options *out, struct cli *cli)
{
	double millimetres = 0;

	if (merging_options(out, cli) < 0 || cli_number(&millimetres, cli, TOLERANCE) < 0)
		return -1;
	if (cli_flag(cli, TOLERANCE))
		out->tolerance = millimetres / 1000;
	return 0;
}

static int run(struct cli *cli)
{
	const char *output = cli_value(cli, OUTPUT);
	struct buffer report = { .arena = cli->arena };
	struct merge_options merging;
	struct model *models[SIDES];
	struct merge *merge;
	struct text result;

	if (cli->operands.count < SIDES)
		return cli_usage_error(cli,
		                       "merge takes three files: BASE OURS THEIRS. To combine two models "
		                       "that have no common base, run\n  git ifc union %s %s -o %s",
		                       merging_path_word(cli->arena, cli->operands.items[0]),
		                       merging_path_word(cli->arena, cli->operands.items[1]),
		                       output ? merging_path_word(cli->arena, output) : "OUT");
	if (!output)
		return cli_usage_error(cli, "merge needs --output OUT");
	if (cli_exclusive(cli, TAKE_OURS, TAKE_THEIRS) < 0 || take_options(&merging, cli) < 0 ||
	    cli_open_models(models, cli, cli->operands.items, SIDES) < 0 ||
	    merge_plan(&merge, cli->arena, (const struct model *const *)models, &merging, cli->error) < 0)
		return -1;
	ARRAY_EACH (conflict, merge->conflicts) {
		if (cli_flag(cli, TAKE_OURS) || cli_flag(cli, TAKE_THEIRS)) {
			conflict->choice = cli_flag(cli, TAKE_OURS) ? CHOICE_OURS : CHOICE_THEIRS;
			conflict->policy = NULL;
		}
	}
	if (merge_write(&result, cli->arena, merge, NULL, cli->error) < 0 ||
	    file_write(output, &result, 1, cli->error) < 0)
		return -1;
	(cli_flag(cli, JSON) ? report_merge_json : report_merge)(&report, merge, output);
	cli_write(cli, buffer_text(&report));
	return merge_open_conflicts(merge) ? EXIT_FOUND : EXIT_CLEAN;
}

const struct command command_merge = {
	.summary = "merge two versions of a model that share a base",
	.usage = "[--ours | --theirs] [--json] [--tolerance MM] BASE OURS THEIRS -o OUT",
	.description =
	        "Writes OURS with the changes from BASE to THEIRS spliced in. Where the two sides clash, the "
	        "instances in question get conflict markers, all else is merged, and the exit code is 1.",
	OPTIONS(options),
	.min_operands = 2, /* so that it can point to union */
	.max_operands = SIDES,
	.run = run,
};
