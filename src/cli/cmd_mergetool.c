#include "base/file.h"
#include "cli/merging.h"
#include "repo/stopped.h"
#include "report/ifcmerge.h"

enum { OPT_PRIORITISE_LOCAL };
enum { ARG_BASE, ARG_LOCAL, ARG_REMOTE, ARG_MERGED, ARG_COUNT };

static const struct option options[] = {
	[OPT_PRIORITISE_LOCAL] = { .name = "prioritise-local",
	                           .help = "LOCAL keeps its instance names; otherwise REMOTE does" },
};

/* In a policy, ours is Git's: LOCAL. */
static void exchange_policies(struct merge_options *merging, struct arena *arena)
{
	struct merge_policy *policies = ARENA_ARRAY(arena, struct merge_policy, merging->policy_count + 1);

	for (size_t i = 0; i < merging->policy_count; i++) {
		policies[i] = merging->policies[i];
		policies[i].choice = policies[i].choice == CHOICE_OURS ? CHOICE_THEIRS : CHOICE_OURS;
	}
	merging->policies = policies;
}

static int plan(struct merge **out, struct cli *cli, enum side local)
{
	const char *const *paths = cli->operands.items;
	struct cli_input inputs[SIDES] = { { .path = paths[ARG_BASE] } };
	struct merge_options merging;

	inputs[local].path = paths[ARG_LOCAL];
	inputs[local == OURS ? THEIRS : OURS].path = paths[ARG_REMOTE];
	if (merging_options(&merging, cli) < 0 ||
	    file_read(&inputs[BASE].bytes, cli->arena, inputs[BASE].path, cli->error) < 0)
		return -1;
	if (local != OURS)
		exchange_policies(&merging, cli->arena);
	return merging_plan(out, cli, cli->arena, inputs, &merging);
}

static int fail(struct cli *cli, int status, const char *message, const struct merge *merge, enum side local)
{
	struct buffer json = { .arena = cli->arena };

	ifcmerge_write_failure(&json, message, merge, local);
	cli_write(cli, buffer_text(&json));
	return status;
}

static int run(struct cli *cli)
{
	static const struct merge_markers unused = { "ours", "theirs", DEFAULT_MARKER_SIZE };
	enum side local = cli_flag(cli, OPT_PRIORITISE_LOCAL) ? OURS : THEIRS;
	const char *merged = cli->operands.items[ARG_MERGED];
	struct merge *merge;
	struct text result;

	if (plan(&merge, cli, local) < 0)
		return fail(cli, -1, cli->error->message, NULL, local);

	size_t open = merge_open_conflicts(merge);

	if (open)
		return fail(cli, EXIT_FOUND,
		            arena_format(cli->arena, "%zu conflict%s; 'git ifc resolve' settles %s", open,
		                         open == 1 ? "" : "s", open == 1 ? "it" : "them"),
		            merge, local);
	if (merge_write(&result, cli->arena, merge, &unused, cli->error) < 0 ||
	    file_write(merged, &result, 1, cli->error) < 0)
		return fail(cli, -1, cli->error->message, NULL, local);
	if (merge->conflicts.count || merge->notes.count) {
		if (local != OURS)
			cli_print_aside(cli, "Here ours is REMOTE, and theirs is LOCAL.\n");
		merging_print_account(cli, merge, merged);
	}
	cli_print(cli, "Success!\n");
	return EXIT_CLEAN;
}

const struct command command_mergetool = {
	.summary = "merge as ifcmerge does, for Bonsai and 'git mergetool'",
	.usage = "[--prioritise-local] BASE LOCAL REMOTE MERGED",
	.description =
	        "Takes ifcmerge's arguments and gives its answers. This is also what git-ifc does when it is "
	        "started under the name ifcmerge.\n\n"
	        "A clean merge writes MERGED and prints 'Success!'. With conflicts, MERGED is left alone, "
	        "they "
	        "are printed as JSON, and the exit code is 1.",
	OPTIONS(options),
	.min_operands = ARG_COUNT,
	.max_operands = ARG_COUNT,
	.called_by_git = true,
	.run = run,
};
