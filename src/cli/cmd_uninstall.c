#include "cli/command.h"
#include "repo/wiring.h"

enum { OPT_GLOBAL };

static const struct option options[] = {
	[OPT_GLOBAL] = { .name = "global", .help = "undo 'install --global'" },
};

static int run(struct cli *cli)
{
	struct wiring wiring = { .arena = cli->arena, .global = cli_flag(cli, OPT_GLOBAL) };
	int status = wiring_uninstall(&wiring, cli->error);

	ARRAY_EACH (place, wiring.changed)
		cli_print(cli, "Took git-ifc out of %s\n", *place);
	if (status == 0 && !wiring.changed.count)
		cli_print(cli, "git-ifc is not installed %s.\n",
		          wiring.global ? "globally" : "in this repository");
	return status;
}

const struct command command_uninstall = {
	.summary = "undo what install did",
	.usage = "[--global]",
	.description = "Takes out the configuration, the attributes and the part of the pre-commit hook that "
	               "install "
	               "added. Your own settings under ifc.* stay. It is safe to repeat.",
	OPTIONS(options),
	.mends_settings = true,
	.run = run,
};
