#include "cli/guid_advice.h"
#include "cli/merging.h"
#include "repo/doctor.h"

static int run(struct cli *cli)
{
	static const char *const words[] = {
		[FINDING_OK] = "ok", [FINDING_NOTE] = "note", [FINDING_PROBLEM] = "problem"
	};
	struct merge_options merging;
	finding_list findings;
	int status = EXIT_CLEAN;

	if (doctor_examine(&findings, cli->arena, cli->config, cli->error) < 0)
		return -1;
	if (merging_options(&merging, cli) < 0)
		ARRAY_PUSH(cli->arena, findings,
		           (struct finding){ FINDING_PROBLEM, cli->error->message, NULL });
	advise_on_guids(&findings, cli);
	ARRAY_EACH (finding, findings) {
		cli_print(cli, "%-9s%s\n", words[finding->kind], finding->message);
		if (finding->remedy)
			cli_print(cli, "%-9s%s\n", "", finding->remedy);
		if (finding->kind == FINDING_PROBLEM)
			status = EXIT_FOUND;
	}
	return status;
}

const struct command command_doctor = {
	.summary = "say what keeps Git from using git-ifc",
	.usage = "",
	.description = "Examines the configuration, the attributes of every tracked model, the hook, Git LFS "
	               "and what "
	               "Bonsai needs, and says how to mend each problem. It changes nothing. The exit code "
	               "is 1 if there "
	               "is a problem.",
	.mends_settings = true,
	.run = run,
};
