#include "base/file.h"
#include "cli/command.h"
#include "match/match.h"
#include "report/union.h"
#include "step/rewrite.h"

enum { OUTPUT, JSON, STRICT_UNION, MATCH, KEEP_APART };

static const struct option options[] = {
	[OUTPUT] = { "output", "OUT", "where to write the result", 'o', true },
	[JSON] = { "json", NULL, "report as JSON" },
	[STRICT_UNION] = { "strict", NULL,
	                   "make each disagreement a conflict with markers, and exit with 1" },
	[MATCH] = { "match", "EVIDENCE", "what makes two objects one: guid, content, or auto for both" },
	[KEEP_APART] = { "keep-apart", "LEVEL",
	                 "never join the inputs' sites, or their buildings: site or building" },
};

static int read_evidence(unsigned *out, struct cli *cli)
{
	const char *word = cli_value(cli, MATCH);

	if (!word || strcmp(word, "auto") == 0)
		*out = EVIDENCE_GUID | EVIDENCE_CONTENT;
	else if (strcmp(word, "guid") == 0)
		*out = EVIDENCE_GUID;
	else if (strcmp(word, "content") == 0)
		*out = EVIDENCE_CONTENT;
	else
		return cli_usage_error(cli, "--match takes guid, content or auto, not '%s'", word);
	return 0;
}

static int read_level(enum keep_apart *out, struct cli *cli)
{
	const char *word = cli_value(cli, KEEP_APART);

	if (!word)
		*out = APART_NOTHING;
	else if (strcmp(word, "site") == 0)
		*out = APART_SITE;
	else if (strcmp(word, "building") == 0)
		*out = APART_BUILDING;
	else
		return cli_usage_error(cli, "--keep-apart takes site or building, not '%s'", word);
	return 0;
}

static int run(struct cli *cli)
{
	const char *output = cli_value(cli, OUTPUT);
	size_t count = cli->operands.count;
	struct model **models = ARENA_ARRAY(cli->arena, struct model *, count);
	struct union_options uniting = { .strict = cli_flag(cli, STRICT_UNION) };
	struct buffer report = { .arena = cli->arena };
	struct union_result result;

	if (read_evidence(&uniting.evidence, cli) < 0 || read_level(&uniting.keep_apart, cli) < 0 ||
	    config_tolerance(&uniting.tolerance, cli->config, cli->error) < 0 ||
	    cli_open_models(models, cli, cli->operands.items, count) < 0)
		return -1;
	const struct model **inputs = (const struct model **)models;

	if (!inputs[0]->file->archive)
		inputs[0] = model_in_archive(cli->arena, inputs[0],
		                             rewrite_archive_for(cli->arena, inputs[0]->file, output));
	if (union_models(&result, cli->arena, inputs, count, &uniting, cli->error) < 0 ||
	    file_write(output, &result.bytes, 1, cli->error) < 0)
		return -1;
	(cli_flag(cli, JSON) ? report_union_json : report_union)(&report, &result, uniting.strict, output);
	cli_write(cli, buffer_text(&report));
	return uniting.strict && result.disagreements ? EXIT_FOUND : EXIT_CLEAN;
}

const struct command command_union = {
	.summary = "combine models that have no common base",
	.usage = "[--strict] [--match EVIDENCE] [--keep-apart LEVEL] [--json] A B... -o OUT",
	.description =
	        "Writes one model with one project, in the units and the map frame of A. What the inputs "
	        "have in "
	        "common appears once, with the properties and relations of each. Where they disagree, the "
	        "earlier input wins and the disagreement is reported.",
	OPTIONS(options),
	.min_operands = 2,
	.max_operands = ANY_NUMBER,
	.run = run,
};
