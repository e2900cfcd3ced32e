#include "base/path.h"
#include "cli/command.h"
#include "repo/settings.h"
#include "repo/wiring.h"

enum { OPT_GLOBAL, OPT_NO_HOOK, OPT_BONSAI };

static const struct option options[] = {
	[OPT_GLOBAL] = { .name = "global", .help = "for all your repositories; this adds no hook" },
	[OPT_NO_HOOK] = { .name = "no-hook", .help = "do not add the hooks that check models" },
	[OPT_BONSAI] = { .name = "bonsai",
	                 .help = "for Bonsai: leave plain 'git diff' alone, keep main's instance names, and "
	                         "add ifcmerge" },
};

/* Bonsai runs ifcmerge from PATH, and git-ifc answers to that name. */
static void provide_ifcmerge(struct cli *cli)
{
	const char *program = settings_program(cli->arena), *on_path = path_of_program(cli->arena, "git-ifc");
	struct error cause;

	if (path_of_program(cli->arena, "ifcmerge"))
		return;
	if (on_path && strcmp(program, on_path) == 0 &&
	    path_alias_program(cli->arena, program, "ifcmerge", &cause) == 0)
		cli_print(cli, "Added ifcmerge to %s, for Bonsai.\n", path_folder(cli->arena, program));
	else
		cli_print(cli, "Bonsai also needs 'ifcmerge' on PATH: put a link to git-ifc there under that "
		               "name.\n");
}

static int run(struct cli *cli)
{
	struct wiring wiring = { .arena = cli->arena,
		                 .global = cli_flag(cli, OPT_GLOBAL),
		                 .hook = !cli_flag(cli, OPT_NO_HOOK),
		                 .bonsai = cli_flag(cli, OPT_BONSAI) };
	int status = wiring_install(&wiring, cli->error);

	ARRAY_EACH (place, wiring.changed)
		cli_print(cli, "Updated %s%s\n", *place,
		          text_ends_with(text_of(*place), "/.gitattributes") ? "; commit it" : "");
	if (status < 0)
		return -1;
	cli_print(cli, "Git %s %s IFC models by object.\n", wiring.changed.count ? "now" : "already",
	          wiring.bonsai ? "merges" : "compares and merges");
	if (wiring.global && wiring.hook)
		cli_print(cli, "For the pre-commit hook, run 'git ifc install' in each repository.\n");
	if (wiring.bonsai)
		provide_ifcmerge(cli);
	return EXIT_CLEAN;
}

const struct command command_install = {
	.summary = "make Git compare and merge IFC models by object",
	.usage = "[--global] [--no-hook] [--bonsai]",
	.description =
	        "Configures the merge driver, the diff driver, a merge tool and a diff tool, all named ifc; "
	        "gives *.ifc and *.ifczip their attributes; and adds 'git ifc check --staged' to the hooks "
	        "that run before a commit, a merge and a patch, beside any hook that is there. It is safe to "
	        "repeat, and upgrades what an earlier version set up.\n\n"
	        "Git does not copy configuration or hooks, so run it once in every clone.",
	OPTIONS(options),
	.mends_settings = true,
	.run = run,
};
