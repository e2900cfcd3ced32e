#include "base/file.h"
#include "cli/command.h"
#include "merge/output/unmark.h"
#include "report/listing.h"

enum { OPT_KEEP_GOING };

static const struct option options[] = {
	[OPT_KEEP_GOING] = { .name = "keep-going",
	                     .help = "say in the listing why a file cannot be read, and exit with 0" },
};

static void print_piece(void *cli, struct text piece)
{
	cli_write(cli, piece);
}

/*
 * Git gives up at a filter that fails: on all of a stopped merge's diff, and on the log before a bad
 * commit.
 */
static int list_what_can_be(struct cli *cli, bool with_guids)
{
	struct cli_input input = { .path = "this version" };
	struct model *model;

	if (file_read(&input.bytes, cli->arena, cli->operands.items[0], cli->error) < 0)
		return -1;
	if (!input.bytes.length)
		input.bytes = text_of("");
	if (cli_read_models(&model, cli, cli->arena, &input, 1, 0) < 0) {
		cli_print(cli, "! %s\n", cli->error->message);
		input.bytes = unmark_as_ours(cli->arena, input.bytes);
		if (cli_read_models(&model, cli, cli->arena, &input, 1, 0) < 0)
			return EXIT_CLEAN;
	}
	listing_write(cli->arena, model, with_guids, print_piece, cli);
	return EXIT_CLEAN;
}

static int run(struct cli *cli)
{
	bool with_guids = true;
	struct model *model;

	if (config_switch(&with_guids, cli->config, "ifc.listGuids", cli->error) < 0) {
		if (!cli_flag(cli, OPT_KEEP_GOING))
			return -1;
		runtime_warn(&cli->runtime, "%s", cli->error->message);
	}
	if (cli_flag(cli, OPT_KEEP_GOING))
		return list_what_can_be(cli, with_guids);
	if (cli_open_models(&model, cli, cli->operands.items, 1) < 0)
		return -1;
	listing_write(cli->arena, model, with_guids, print_piece, cli);
	return EXIT_CLEAN;
}

const struct command command_textconv = {
	.summary = "list a model's objects for `git log -p` and `git show`",
	.usage = "[--keep-going] FILE",
	.description =
	        "Prints each object with one line for each of its facets. The listing is the same "
	        "whatever the names, order and sharing of the instances, and numbers are rounded so that "
	        "noise does not show. Where a line cannot say all, it ends in a fingerprint of the value.\n\n"
	        "With ifc.listGuids=false it has no GlobalIds, and is ordered by class, name and place.",
	OPTIONS(options),
	.min_operands = 1,
	.max_operands = 1,
	.called_by_git = true,
	.run = run,
};
