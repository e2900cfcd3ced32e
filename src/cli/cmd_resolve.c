#include "base/suggest.h"
#include "base/terminal.h"
#include "cli/asking.h"
#include "cli/choosing.h"
#include "cli/exports.h"
#include "cli/merging.h"
#include "repo/stopped.h"

/* All but the last are modes. There can be one, but --bcf goes with --html, and --take with a side. */
enum { OPT_LIST, OPT_INTERACTIVE, OPT_HTML, OPT_BCF, OPT_OURS, OPT_THEIRS, OPT_TAKE, OPT_FORCE };

static const struct option options[] = {
	[OPT_LIST] = { .name = "list",
	               .letter = 'l',
	               .help = "only list the conflicts; the default unless on a terminal" },
	[OPT_INTERACTIVE] = { .name = "interactive",
	                      .letter = 'i',
	                      .help = "ask about each conflict; the default on a terminal" },
	[OPT_HTML] = { .name = "html",
	               .value = "FILE",
	               .help = "write a page that shows each conflict in 3D" },
	[OPT_BCF] = { .name = "bcf", .value = "FILE", .help = "write a BCF topic for each conflict" },
	[OPT_OURS] = { .name = "ours", .help = "settle all that are still open with ours" },
	[OPT_THEIRS] = { .name = "theirs", .help = "settle all that are still open with theirs" },
	[OPT_TAKE] = { .name = "take",
	               .value = "CHOICES",
	               .help = "settle conflicts by number: 1=ours,3-5=theirs,6=both" },
	[OPT_FORCE] = { .name = "force",
	                .letter = 'f',
	                .help = "overwrite edits made to the file since the merge" },
};

struct resolving {
	struct cli *cli;
	struct repo *repo;
	stopped_files files;  /* those whose conflicts are ours to settle */
	size_t stopped_count; /* of all the models in conflict */
	bool has_failure;     /* a file could not be merged, and we said why */
	bool can_ask;
	struct merge_options merging;
	struct stopped_operation operation;
	struct exports exports;
};

static int check_options(struct cli *cli)
{
	for (size_t mode = OPT_LIST; mode < OPT_TAKE; mode++)
		for (size_t other = mode + 1; other <= (mode < OPT_OURS ? OPT_TAKE : OPT_THEIRS); other++)
			if ((mode != OPT_HTML || other != OPT_BCF) && cli_exclusive(cli, mode, other) < 0)
				return -1;
	return 0;
}

static bool settles_by_options(const struct cli *cli)
{
	return cli_flag(cli, OPT_OURS) || cli_flag(cli, OPT_THEIRS) || cli_flag(cli, OPT_TAKE);
}

static int list_files(stopped_files *out, struct resolving *resolving, const char *pathspec)
{
	if (stopped_list(out, resolving->repo, pathspec, resolving->cli->error) < 0)
		return -1;
	ARRAY_EACH (file, *out)
		stopped_follow_rename(file, resolving->repo, &resolving->operation);
	return 0;
}

static bool goes_by(const struct stopped_file *file, const char *path)
{
	return strcmp(file->path, path) == 0 ||
	       (file->stages[BASE].path && strcmp(file->stages[BASE].path, path) == 0);
}

/* A model's own path selects it alone, whatever else it would mean as a pathspec. */
static int select_files(stopped_files *files, struct resolving *resolving, const char *given)
{
	struct cli *cli = resolving->cli;
	struct suggestions near = { .given = given };
	bool has_any = files->count > 0;
	const char *path;

	if (repo_path_from_user(&path, resolving->repo, given, cli->error) < 0)
		return -1;
	ARRAY_EACH (file, *files) {
		if (goes_by(file, path)) {
			*files = (stopped_files){ file, 1, 1 };
			return 0;
		}
		suggest_consider(&near, cli->arena, file->shown);
	}
	if (list_files(files, resolving, given) < 0)
		return -1;
	return files->count ? 0
	                    : error_set(cli->error, "%s is not in conflict%s", given,
	                                suggest_phrase(&near, cli->arena,
	                                               has_any ? "; 'git ifc resolve --list' shows what is"
	                                                       : ", nor is any other model"));
}

static int recall(struct resolving *resolving, struct stopped_file *file)
{
	struct cli *cli = resolving->cli;

	if (!settles_by_options(cli))
		stopped_find_origins(file, resolving->repo, &resolving->operation);
	if (stopped_recall(file, resolving->repo, cli->error) < 0)
		return -1;
	if (file->left_behind)
		cli_print_aside(cli,
		                "One side has renamed %s to %s, which Git took for a deletion. The merge "
		                "goes into %s.\n",
		                file->left_behind, file->shown, file->shown);
	if (file->renumbered)
		runtime_warn(&cli->runtime,
		             "the markers in %s are from another merge; go by the numbers of 'git ifc "
		             "resolve --list'",
		             file->shown);
	if (file->forgotten)
		runtime_warn(&cli->runtime,
		             "%s: %zu of your earlier choices %s not fit the conflicts that this merge "
		             "finds, and no longer count%s",
		             file->shown, file->forgotten, file->forgotten == 1 ? "does" : "do",
		             file->forgotten == 1 ? "s" : "");
	return 0;
}

static int plan_file(struct resolving *resolving, struct stopped_file *file)
{
	struct cli *cli = resolving->cli;
	const char *word = merging_path_word(cli->arena, file->shown);
	struct cli_input inputs[SIDES] = { { 0 } };

	if (!file->stages[OURS].path && !file->stages[THEIRS].path)
		return error_set(cli->error,
		                 "%s: both sides deleted or renamed the whole file; run 'git rm %s'",
		                 file->shown, word);
	if (!file->stages[OURS].path || !file->stages[THEIRS].path)
		return error_set(cli->error,
		                 "%s: %s deleted or renamed the whole file; keep it with 'git add %s', or "
		                 "drop it with 'git rm %s'",
		                 file->shown, file->stages[OURS].path ? "theirs" : "ours", word, word);
	for (enum side side = BASE; side < SIDES; side++) {
		inputs[side].path = merging_title(cli->arena, file->shown, side);
		if (file->stages[side].path && repo_read(&inputs[side].bytes, cli->arena, resolving->repo,
		                                         file->stages[side], cli->error) < 0)
			return -1;
	}
	file->options = &resolving->merging;
	if (merging_plan(&file->merge, cli, cli->arena, inputs, file->options) == 0)
		return recall(resolving, file);

	struct error cause = *cli->error;

	return error_set(cli->error,
	                 "%s\nTo take one side as it is, run 'git checkout --ours %s' (or --theirs), then "
	                 "'git add %s'.",
	                 cause.message, word, word);
}

/* Git then stops at every model that both sides changed, and its own message speaks of binary files. */
static void explain_missing_driver(struct cli *cli, const struct stopped_file *file)
{
	if (config_string(cli->config, "merge.ifc.driver") && strcmp(file->attributes.merge, "ifc") == 0)
		return;
	cli_print_aside(cli,
	                "This clone is not set up to merge %s by object, so the file that Git left may lack "
	                "one side's work.\n"
	                "'git ifc resolve' merges both sides afresh. Run 'git ifc install' to have Git do "
	                "that from now on.\n\n",
	                file->shown);
}

static int open_files(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;
	stopped_files files;

	if (merging_options(&resolving->merging, cli) < 0 ||
	    repo_open(&resolving->repo, cli->arena, cli->config, &cli->runtime, cli->error) < 0)
		return -1;
	resolving->operation = stopped_operation(resolving->repo);
	if (list_files(&files, resolving, NULL) < 0)
		return -1;
	resolving->stopped_count = files.count;
	if (cli->operands.count && select_files(&files, resolving, cli->operands.items[0]) < 0)
		return -1;
	if (cli_flag(cli, OPT_TAKE) && files.count != 1)
		return files.count
		               ? cli_usage_error(cli, "%zu models are in conflict, so --take needs a PATH",
		                                 files.count)
		               : error_set(cli->error, "no model is in conflict");
	ARRAY_EACH (file, files) {
		if (plan_file(resolving, file) == 0) {
			ARRAY_PUSH(cli->arena, resolving->files, *file);
		} else {
			cli_report_error(cli, cli->error);
			resolving->has_failure = true;
		}
	}
	if (resolving->files.count)
		explain_missing_driver(cli, resolving->files.items);
	return 0;
}

static void print_heading(struct cli *cli, const struct stopped_file *file)
{
	size_t count = file->merge->conflicts.count, open = merge_open_conflicts(file->merge);

	cli_print(cli, "%s: %zu conflict%s", file->shown, count, count == 1 ? "" : "s");
	cli_print(cli, "%s\n", open == count ? "" : arena_format(cli->arena, ", %zu still open", open));
	if (file->edited)
		cli_print(cli, "The file has been edited since the merge.\n");
}

static int list(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;

	ARRAY_EACH (file, resolving->files) {
		const char *word = merging_path_word(cli->arena, file->shown);

		print_heading(cli, file);
		for (size_t i = 0; i < file->merge->conflicts.count; i++) {
			choosing_print_conflict(cli, file->merge, i);
			if (file->merge->conflicts.items[i].allows_both)
				cli_print(cli, "     there is room for both: --take %zu=both\n", i + 1);
		}
		if (merge_open_conflicts(file->merge))
			cli_print(cli,
			          "\nOne by one:   git ifc resolve --take NUMBER=ours %s\n"
			          "All at once:  git ifc resolve --ours %s    (or --theirs)\n\n",
			          word, word);
		else
			cli_print(cli,
			          "\nNothing is left to choose. To write and stage the result, with the "
			          "edits of both sides:\n  git ifc resolve --ours %s\n\n",
			          word);
	}
	cli_print(cli, "%s\n", resolving->operation.sides);
	return EXIT_FOUND;
}

static int write_exports(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;
	struct exports *exports = &resolving->exports;

	ARRAY_EACH (file, resolving->files)
		exports_add_merge(exports, file->merge, file->shown);
	if (exports_write(exports, cli) < 0)
		return -1;
	for (size_t option = OPT_HTML; option <= OPT_BCF; option++)
		if (cli_flag(cli, option))
			cli_print(cli, "Wrote %s\n", cli_value(cli, option));
	return EXIT_CLEAN;
}

static int allow_overwriting(struct resolving *resolving, const struct stopped_file *file)
{
	struct cli *cli = resolving->cli;

	if (!file->edited || cli_flag(cli, OPT_FORCE))
		return 0;
	if (resolving->can_ask &&
	    choosing_prompt(cli,
	                    arena_format(cli->arena, "Overwrite the edits made to %s since the merge? [y/n]",
	                                 file->edited),
	                    "ynq") == 'y')
		return 0;
	return error_set(cli->error,
	                 "%s has been edited since the merge; keep it as it is with 'git add', or overwrite "
	                 "the edits with --force",
	                 file->edited);
}

static int apply(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;
	size_t settled = 0;

	if (stopped_apply(resolving->files, resolving->repo, cli->error) < 0)
		return -1;
	ARRAY_EACH (file, resolving->files) {
		size_t open = merge_open_conflicts(file->merge);

		settled += !open;
		if (open) {
			cli_print(cli, "%s: %zu of %zu conflicts still open.\n", file->shown, open,
			          file->merge->conflicts.count);
			continue;
		}
		merging_print_account(cli, file->merge, file->shown);
		cli_print(cli, "%s is settled and staged.\n", file->shown);
	}
	if (settled == resolving->stopped_count && resolving->operation.next)
		cli_print(cli, "Next: %s\n", resolving->operation.next);
	return settled == resolving->files.count ? EXIT_CLEAN : EXIT_FOUND;
}

static int settle_by_asking(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;

	cli_print(cli, "%s\n", resolving->operation.sides);
	ARRAY_EACH (file, resolving->files) {
		cli_print(cli, "\n");
		print_heading(cli, file);
		if (allow_overwriting(resolving, file) < 0)
			return -1;
		if (!asking_settle(cli, resolving->repo, file)) {
			cli_print(cli, "Nothing is changed.\n");
			return EXIT_FOUND;
		}
	}
	return apply(resolving);
}

static int settle_by_options(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;
	enum choice rest = cli_flag(cli, OPT_OURS)     ? CHOICE_OURS
	                   : cli_flag(cli, OPT_THEIRS) ? CHOICE_THEIRS
	                                               : CHOICE_OPEN;
	cli_strings lists = cli_values(cli, OPT_TAKE);

	ARRAY_EACH (file, resolving->files) {
		ARRAY_EACH (choices, lists)
			if (choosing_take(cli, file->merge, *choices) < 0)
				return -1;
		ARRAY_EACH (conflict, file->merge->conflicts)
			if (conflict->choice == CHOICE_OPEN)
				conflict->choice = rest;
		if (allow_overwriting(resolving, file) < 0)
			return -1;
	}
	return apply(resolving);
}

static int act(struct resolving *resolving)
{
	struct cli *cli = resolving->cli;

	if (exports_are_wanted(&resolving->exports))
		return write_exports(resolving);
	if (settles_by_options(cli))
		return settle_by_options(resolving);
	return resolving->can_ask && !cli_flag(cli, OPT_LIST) ? settle_by_asking(resolving) : list(resolving);
}

/* `git add` ends a conflict, whatever the file holds. The hook then sends the user here. */
static void say_all_is_settled(const struct resolving *resolving)
{
	struct cli *cli = resolving->cli;
	stopped_files added = stopped_list_added(resolving->repo);

	cli_print(cli, "No model is in conflict.\n");
	ARRAY_EACH (file, added)
		cli_print_aside(cli,
		                "hint: %s was added unfinished. To bring its conflicts back, and drop any "
		                "edits since the merge, run\nhint:   git checkout --merge %s\n",
		                file->shown, merging_path_word(cli->arena, file->shown));
}

static int run(struct cli *cli)
{
	struct resolving resolving = {
		.cli = cli,
		.can_ask = cli_flag(cli, OPT_INTERACTIVE) ||
		           (terminal_is_attached(stdin) && terminal_is_attached(stdout)),
		.exports = { .html_path = cli_value(cli, OPT_HTML), .bcf_path = cli_value(cli, OPT_BCF) }
	};

	if (check_options(cli) < 0 || exports_begin(&resolving.exports, cli) < 0 ||
	    open_files(&resolving) < 0)
		return -1;
	if (!resolving.stopped_count)
		say_all_is_settled(&resolving);

	int status = resolving.files.count ? act(&resolving) : EXIT_CLEAN;

	return resolving.has_failure && status >= 0 ? EXIT_ERROR : status;
}

const struct command command_resolve = {
	.summary = "list a stopped merge's conflicts, and settle them",
	.usage = "[--list | --interactive] [PATH]\n[--html FILE] [--bcf FILE] [PATH]\n[--take CHOICES] "
	         "[--ours | --theirs] "
	         "[--force] [PATH]",
	.description = "Works on every model that a merge, rebase, cherry-pick, revert or stash has left in "
	               "conflict, or on those that PATH selects. A choice decides only its own conflict: all "
	               "other edits of both sides are kept. It also merges a model that one side renamed and "
	               "Git took for deleted.\n\n"
	               "Once a file's conflicts are all settled, it is checked and staged. Until then the "
	               "choices are remembered, the numbers stay the same, and the exit code is 1. Edits "
	               "made to the file since the merge are never overwritten without asking.",
	OPTIONS(options),
	.max_operands = 1,
	.run = run,
};
