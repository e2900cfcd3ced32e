#include "cli/compacting.h"
#include "report/compact.h"

enum { OUTPUT, AGGRESSIVE, PRUNE, ROUND, RENUMBER, KEEP, JSON };

static const struct option options[] = {
	[OUTPUT] = { "output", "OUT", "where to write the result, which may be IN", 'o', .required = true },
	[AGGRESSIVE] = { "aggressive", NULL, "fold all equal instances, even where that damages the model" },
	[PRUNE] = { "prune", NULL, "also remove what nothing uses and what means nothing alone" },
	[ROUND] = { "round", "STEP", "first round points to multiples of STEP, in the model's length unit" },
	[RENUMBER] = { "renumber", NULL, "give the most cited instances the shortest names" },
	[KEEP] = { "keep", "CLASS", "remove no instance of this class or its subtypes; may be repeated" },
	[JSON] = { "json", NULL, "report as JSON" },
};

static int read_options(struct compact_options *out, struct cli *cli)
{
	cli_strings exempt = cli_values(cli, KEEP);

	*out = (struct compact_options){
		.aggressive = cli_flag(cli, AGGRESSIVE),
		.prune = cli_flag(cli, PRUNE),
		.renumber = cli_flag(cli, RENUMBER),
		.exempt = exempt.items,
		.exempt_count = exempt.count,
	};
	if (cli_number(&out->step, cli, ROUND) < 0)
		return -1;
	if (cli_value(cli, ROUND) && out->step == 0)
		return cli_usage_error(cli, "--round takes a step above 0");
	return 0;
}

static int run(struct cli *cli)
{
	struct cli_input input = { .path = cli->operands.items[0] };
	const char *output = cli_value(cli, OUTPUT);
	struct buffer report = { .arena = cli->arena };
	struct compact_options chosen;
	struct compaction compaction;
	struct model *model;

	if (read_options(&chosen, cli) < 0 ||
	    cli_read_models(&model, cli, cli->arena, &input, 1, FOLD_COUNTING) < 0 ||
	    compact_model(&compaction, cli->arena, model, &chosen, cli->error) < 0 ||
	    compact_save(&compaction, cli->arena, output, cli->error) < 0)
		return -1;
	if (chosen.aggressive)
		runtime_warn(&cli->runtime,
		             "--aggressive may break the schema's bounds, mix up styles and layers, and "
		             "tie elements together; do not go on editing the result");
	if (cli_flag(cli, JSON))
		compact_write_json(&report, &compaction);
	else
		compact_write_text(&report, &compaction);
	compacting_report(cli, buffer_text(&report), output);
	return EXIT_CLEAN;
}

const struct command command_compact = {
	.summary = "fold the redundant instances of a model",
	.usage = "IN -o OUT [--aggressive] [--prune] [--round STEP] [--renumber] [--keep CLASS]... [--json]",
	.description =
	        "Keeps one of each group of equal instances and points all references at it. The model stays "
	        "the same and stays sound: objects, placements, representations, materials and whatever the "
	        "schema lets only one instance own are left alone, and shapes fold only if their styles and "
	        "layers are equal too.\n\n"
	        "--round does change the model: each coordinate of a point moves by at most half of STEP.",
	OPTIONS(options),
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
