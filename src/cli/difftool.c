#include "cli/difftool.h"

#include "repo/git.h"

bool difftool_is_calling(const struct cli *cli)
{
	const char *external = process_variable(cli->arena, "GIT_EXTERNAL_DIFF");

	/* A tool that runs `git diff` in its turn must get an ordinary diff. */
	return external && strcmp(external, "git-difftool--helper") == 0 &&
	       !config_string(cli->config, "ifc.insideDifftool");
}

int difftool_pass_on(struct cli *cli)
{
	static const char *const start[] = {
		"git", "-c", "diff.tool=ifc", "-c", "ifc.insideDifftool", "difftool--helper"
	};
	cli_strings line = { 0 };

	for (size_t i = 0; i < COUNT_OF(start); i++)
		ARRAY_PUSH(cli->arena, line, start[i]);
	ARRAY_EACH (operand, cli->operands)
		ARRAY_PUSH(cli->arena, line, *operand);
	ARRAY_PUSH(cli->arena, line, NULL);
	return process_run_attached(cli->arena, line.items, cli->error);
}
