#include "cli/guid_advice.h"
#include "cli/merging.h"
#include "repo/doctor.h"
#include "step/encoding.h"

static void note_fault(finding_list *findings, struct cli *cli, int status)
{
	if (status < 0)
		ARRAY_PUSH(cli->arena, *findings,
		           (struct finding){ FINDING_PROBLEM,
		                             arena_string(cli->arena, text_of(cli->error->message)), NULL });
}

/* Each is read as the command that needs it would read it. */
static void examine_settings(finding_list *findings, struct cli *cli)
{
	struct step_file sample = { .path = "ifc.encoding", .stored = text_of("ISO-10303-21;") };
	struct merge_options merging;
	bool with_guids = true;
	double limit;

	note_fault(findings, cli, merging_options(&merging, cli));
	note_fault(findings, cli, config_number(&limit, cli->config, "ifc.maxRedundancy", cli->error));
	note_fault(findings, cli, config_number(&limit, cli->config, "ifc.maxRedundancyGrowth", cli->error));
	note_fault(findings, cli, config_switch(&with_guids, cli->config, "ifc.listGuids", cli->error));
	note_fault(findings, cli,
	           encoding_unpack(&sample, cli->arena, &(struct step_options){ .runtime = &cli->runtime },
	                           cli->error));
}

static int run(struct cli *cli)
{
	static const char *const words[] = {
		[FINDING_OK] = "ok", [FINDING_NOTE] = "note", [FINDING_PROBLEM] = "problem"
	};
	finding_list findings;
	int status = EXIT_CLEAN;

	if (doctor_examine(&findings, cli->arena, cli->config, cli->error) < 0)
		return -1;
	examine_settings(&findings, cli);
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
	.description = "Examines the configuration, the attributes of every tracked model, the hooks, Git "
	               "LFS and what Bonsai needs, and says how to mend each problem. It also says when 'git "
	               "ifc install' has something to upgrade, and whether libgit2 or Git reads the "
	               "repository. It changes nothing. The exit code is 1 if there is a problem.",
	.mends_settings = true,
	.run = run,
};
