#include "cli/compacting.h"
#include "repo/repo.h"
#include "report/compact.h"

enum { OUTPUT };

static const struct option options[] = {
	[OUTPUT] = { "output", "OUT", "where to write the result; with one path, that file by default", 'o' },
};

static int read_committed(struct cli_input *out, struct cli *cli, const char *given)
{
	struct repo_file file;
	struct repo *repo;
	const char *path;

	if (repo_open(&repo, cli->arena, cli->config, &cli->runtime, cli->error) < 0 ||
	    repo_path_from_user(&path, repo, given, cli->error) < 0 ||
	    repo_find(&file, repo, "HEAD", path, cli->error) < 0)
		return -1;
	if (!file.path)
		return error_set(
		        cli->error,
		        "%s is not in HEAD; name the version to align it to: git ifc align OLD NEW -o OUT",
		        given);
	out->path = arena_format(cli->arena, "HEAD:%s", path);
	return repo_read(&out->bytes, cli->arena, repo, file, cli->error);
}

static int run(struct cli *cli)
{
	bool against_head = cli->operands.count == 1;
	struct cli_input inputs[] = { { .path = cli->operands.items[0] },
		                      { .path = cli->operands.items[!against_head] } };
	const char *output = cli_value(cli, OUTPUT) ? cli_value(cli, OUTPUT) : inputs[1].path;
	struct buffer report = { .arena = cli->arena };
	struct model *models[COUNT_OF(inputs)];
	uint64_t size;

	if (!against_head && !cli_value(cli, OUTPUT))
		return cli_usage_error(cli, "with two paths, say where to write the result: -o OUT");
	if ((against_head && read_committed(&inputs[0], cli, inputs[1].path) < 0) ||
	    cli_read_models(models, cli, cli->arena, inputs, COUNT_OF(inputs), 0) < 0)
		return -1;
	struct alignment alignment = align_models(cli->arena, models[0], models[1]);

	if (rewrite_to_file(&size, cli->arena, &alignment.rewrite, models[1]->file, output, cli->error) < 0)
		return -1;
	align_write_text(&report, &alignment, inputs[0].path, output);
	compacting_report(cli, buffer_text(&report), output);
	return EXIT_CLEAN;
}

const struct command command_align = {
	.summary = "give a fresh export the instance names and order of its previous version",
	.usage = "OLD NEW -o OUT\nFILE [-o OUT]",
	.description = "Writes NEW under OLD's instance names, in OLD's order. The content stays that of "
	               "NEW, but Git "
	               "can store it as a small delta, and a line diff shows only what changed.\n\n"
	               "With one path, the previous version is the one in HEAD.",
	OPTIONS(options),
	.min_operands = 1,
	.max_operands = 2,
	.run = run,
};
