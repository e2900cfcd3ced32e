#include "cli/command.h"
#include "report/listing.h"

static void print_piece(void *cli, struct text piece)
{
	cli_write(cli, piece);
}

static int run(struct cli *cli)
{
	struct model *model;

	if (cli_open_models(&model, cli, cli->operands.items, 1) < 0)
		return -1;
	listing_write(cli->arena, model, print_piece, cli);
	return EXIT_CLEAN;
}

const struct command command_textconv = {
	.summary = "list a model's objects for `git log -p` and `git show`",
	.usage = "FILE",
	.description =
	        "Prints each object with one line for each of its facets. The listing is the same whatever "
	        "the "
	        "names, order and sharing of the instances, and numbers are rounded so that noise does not "
	        "show. Where a line cannot say all, it ends in a fingerprint of the whole value.",
	.min_operands = 1,
	.max_operands = 1,
	.called_by_git = true,
	.run = run,
};
