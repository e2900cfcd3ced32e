#include "base/file.h"
#include "base/path.h"
#include "cli/merging.h"
#include "cli/slips.h"
#include "repo/git.h"
#include "repo/lfs.h"
#include "repo/line_merge.h"
#include "report/check.h"

enum { STAGED, JSON };

static const struct option options[] = {
	[STAGED] = { "staged", NULL, "check what is about to be committed, and print only what fails" },
	[JSON] = { "json", NULL, "report as JSON, one line for each file" },
};

struct checker {
	struct cli *cli;
	struct check_limits limits;
	struct repo *repo; /* NULL until it is needed */
	/* These two are valid once `knows_index` is set. They are empty outside a repository. */
	repo_pairs staged;
	struct merge_heads heads;
	bool knows_index;
	bool any_failed, any_error;
};

/* One version to judge. */
struct candidate {
	const char *path; /* as the user would give it */
	const char *commit;
	struct text bytes;
	const struct repo_file *old; /* NULL for the version in HEAD, if there is one */
	/* The staged version that it is, or NULL. */
	const struct repo_file *staged;
};

static int open_repo(struct checker *checker, struct error *error)
{
	struct cli *cli = checker->cli;

	if (checker->repo || repo_open(&checker->repo, cli->arena, cli->config, &cli->runtime, error) == 0)
		return 0;
	checker->repo = NULL;
	return -1;
}

/* All that is staged, since a rename is only seen with both of its paths. */
static int read_index(struct checker *checker, struct error *error)
{
	struct repo_selection everything = { .staged = true };

	if (checker->knows_index)
		return 0;
	checker->knows_index = true;
	if (open_repo(checker, error) < 0 ||
	    repo_diff(&checker->staged, checker->repo, &everything, error) < 0)
		return -1;
	if (checker->staged.count)
		checker->heads = merge_heads_find(checker->cli->arena);
	return 0;
}

/* The staged change to a path from the top, or NULL. */
static const struct repo_pair *find_staged(const struct checker *checker, const char *path)
{
	ARRAY_EACH (pair, checker->staged)
		if (pair->new.path && strcmp(pair->new.path, path) == 0)
			return pair;
	return NULL;
}

/* What a merge takes as it is from another branch was judged there. */
static bool is_merged_in(struct checker *checker, struct repo_file staged)
{
	struct repo_file theirs;
	struct error ignored;

	ARRAY_EACH (head, checker->heads)
		if (staged.id && repo_find(&theirs, checker->repo, *head, staged.path, &ignored) == 0 &&
		    theirs.path && strcmp(theirs.id, staged.id) == 0)
			return true;
	return false;
}

/* A file outside any repository is as good as new. */
static struct repo_file find_old(struct checker *checker, const struct candidate *candidate)
{
	struct repo_file file = { 0 };
	struct error ignored;
	const char *path;

	if (candidate->old)
		return *candidate->old;
	if (open_repo(checker, &ignored) < 0 ||
	    repo_path_from_user(&path, checker->repo, candidate->path, &ignored) < 0 ||
	    repo_find(&file, checker->repo, "HEAD", path, &ignored) < 0)
		return (struct repo_file){ 0 };
	return file;
}

/* NULL if there is no version before, or none that can be read. Its oddities are old news. */
static const struct check_findings *examine_old(struct arena *arena, struct checker *checker,
                                                const struct candidate *candidate,
                                                const struct check_findings *new)
{
	struct repo_file file = find_old(checker, candidate);
	struct runtime quiet = checker->cli->runtime;
	struct model_options reading = { .runtime = &quiet, .counting = FOLD_COUNTING };
	struct error ignored;
	struct model *model;
	struct text bytes;

	quiet.warn = NULL;
	if (!file.path || repo_read(&bytes, arena, checker->repo, file, &ignored) < 0)
		return NULL;
	if (text_equal(bytes, candidate->bytes))
		return new;
	return model_read(&model, arena, bytes, file.path, &reading, &ignored) < 0
	               ? NULL
	               : check_examine(arena, model);
}

static void report(struct arena *arena, struct checker *checker, const struct check *check)
{
	struct cli *cli = checker->cli;
	struct buffer out = { .arena = arena };
	const char *operand = check->path[0] == '-' ? arena_format(arena, "./%s", check->path) : check->path;

	checker->any_failed |= !check_passed(check);
	if (cli_flag(cli, JSON))
		check_write_json(&out, check);
	else if (!check_passed(check) || !cli_flag(cli, STAGED))
		check_write_text(&out, check, git_shell_word(arena, operand));
	cli_write(cli, buffer_text(&out));
}

static void judge_merging(struct check *check, struct arena *arena, struct checker *checker,
                          struct repo_file staged, const struct model *model)
{
	struct merge_options merging;

	if (!line_merge_is_possible(checker->repo, &checker->heads, staged))
		return;

	const char *fault = merging_options(&merging, checker->cli) < 0
	                            ? arena_string(arena, text_of(checker->cli->error->message))
	                            : line_merge_find_fault(arena, checker->repo, &checker->heads,
	                                                    staged.path, model, &merging);

	if (!fault)
		return;
	check->problems[PROBLEM_LINE_MERGE].count = 1;
	ARRAY_PUSH(arena, check->problems[PROBLEM_LINE_MERGE].examples, fault);
}

static void judge(struct arena *arena, struct checker *checker, const struct candidate *candidate)
{
	struct check check = { .path = candidate->path,
		               .commit = candidate->commit,
		               .limits = checker->limits };
	struct model_options reading = { .runtime = &checker->cli->runtime, .counting = FOLD_COUNTING };
	struct error cause;
	struct model *model;

	if (model_read(&model, arena, candidate->bytes, candidate->path, &reading, &cause) < 0) {
		check_unreadable(&check, arena, &cause);
	} else {
		const struct check_findings *new = check_examine(arena, model);

		check_judge(&check, arena, model, new,
		            check_needs_old(new, checker->limits)
		                    ? examine_old(arena, checker, candidate, new)
		                    : NULL);
		if (candidate->staged)
			judge_merging(&check, arena, checker, *candidate->staged, model);
	}
	report(arena, checker, &check);
}

/* One file that is out of reach does not keep the others from being checked. */
static void note_error(struct checker *checker)
{
	cli_report_error(checker->cli, checker->cli->error);
	checker->any_error = true;
}

/*
 * The pre-commit framework passes its hooks the names of the staged files. So a file gets the verdict of
 * `check --staged` if it is what is staged, and in any case is compared with what it was renamed from.
 */
static void place_in_index(struct candidate *candidate, struct arena *arena, struct checker *checker)
{
	const struct repo_pair *pair = NULL;
	struct error ignored;
	const char *path;

	if (read_index(checker, &ignored) == 0 && checker->staged.count &&
	    repo_path_from_user(&path, checker->repo, candidate->path, &ignored) == 0)
		pair = find_staged(checker, path);
	if (!pair || pair->unmerged)
		return;
	candidate->old = &pair->old;
	if (!checker->heads.count || git_run(NULL, arena,
	                                     GIT("--literal-pathspecs", "diff", "--quiet", "--no-ext-diff",
	                                         "--no-textconv", "--", candidate->path),
	                                     &ignored) < 0)
		return;
	if (is_merged_in(checker, pair->new))
		candidate->old = &pair->new;
	else
		candidate->staged = &pair->new;
}

static void check_file(struct checker *checker, const char *path)
{
	struct cli *cli = checker->cli;
	struct arena *arena = arena_new(cli->arena);
	struct candidate candidate = { .path = path };

	if (file_read(&candidate.bytes, arena, path, cli->error) < 0 ||
	    lfs_expand(&candidate.bytes, arena, cli->config, path, cli->error) < 0) {
		note_error(checker);
	} else {
		place_in_index(&candidate, arena, checker);
		judge(arena, checker, &candidate);
	}
	arena_free(arena);
}

static void check_pair(struct checker *checker, const struct repo_pair *pair, const char *commit)
{
	struct cli *cli = checker->cli;
	struct arena *arena = arena_new(cli->arena);
	struct candidate candidate = { repo_path_to_user(checker->repo, pair->new.path), commit,
		                       .old = &pair->old, .staged = commit ? NULL : &pair->new };
	struct check conflicted = { .path = candidate.path };

	if (pair->unmerged) {
		error_set(cli->error, "%s: its merge has conflicts; settle them with 'git ifc resolve'",
		          candidate.path);
		check_unreadable(&conflicted, arena, cli->error);
		report(arena, checker, &conflicted);
	} else if (repo_read(&candidate.bytes, arena, checker->repo, pair->new, cli->error) < 0) {
		/* A model whose content Git LFS has not fetched may still be renamed. */
		if (!pair->old.path || strcmp(pair->old.id, pair->new.id) != 0)
			note_error(checker);
	} else {
		judge(arena, checker, &candidate);
	}
	arena_free(arena);
}

static int check_staged(struct checker *checker)
{
	struct cli *cli = checker->cli;
	struct repo_selection selection = { true, cli->operands.items, cli->operands.count, .separator = 0 };
	repo_pairs selected;

	if (read_index(checker, cli->error) < 0)
		return -1;
	selected = checker->staged;
	if (selection.count && repo_diff(&selected, checker->repo, &selection, cli->error) < 0)
		return -1;
	ARRAY_EACH (one, selected) {
		const struct repo_pair *pair = one->new.path ? find_staged(checker, one->new.path) : NULL;

		if (pair && !is_merged_in(checker, pair->new))
			check_pair(checker, pair, NULL);
	}
	if (cli_flag(cli, JSON))
		return 0;
	if (checker->any_failed)
		cli_print(
		        cli,
		        "hint: 'git add' what you mend, or commit as it is with 'git commit --no-verify'\n");
	else if (!checker->heads.count && !selection.count)
		slips_point_to_twins(cli, checker->repo, checker->staged);
	return 0;
}

static int check_range(struct checker *checker, const char *range)
{
	struct error *error = checker->cli->error;
	repo_commits commits;

	if (open_repo(checker, error) < 0 || repo_list_commits(&commits, checker->repo, range, error) < 0)
		return -1;
	for (size_t i = commits.count; i-- > 0;) {
		repo_pairs pairs;

		if (repo_commit_changes(&pairs, checker->repo, &commits.items[i], error) < 0)
			return -1;
		ARRAY_EACH (pair, pairs)
			if (pair->new.path)
				check_pair(checker, pair, commits.items[i].id);
	}
	return 0;
}

static int check_tracked(struct checker *checker)
{
	struct cli *cli = checker->cli;
	const char *previous = "";
	struct text listing;

	if (open_repo(checker, cli->error) < 0 ||
	    git_run(&listing, cli->arena, GIT("ls-files", "-z"), cli->error) < 0)
		return -1;
	/* A file in conflict is listed once for each side. */
	for (const char *path; (path = git_next_field(&listing)); previous = path)
		if (repo_is_model_path(path) && strcmp(path, previous) != 0 && file_exists(path) &&
		    !path_is_link(path))
			check_file(checker, path);
	return 0;
}

static bool is_range(const struct cli *cli, size_t operand)
{
	const char *word = cli->operands.items[operand];

	return operand < cli->separator && strstr(word, "..") && !strstr(word, "../") &&
	       !repo_is_model_path(word) && !file_exists(word);
}

static int check_operands(struct checker *checker)
{
	const struct cli *cli = checker->cli;

	if (cli_flag(cli, STAGED))
		return check_staged(checker);
	if (cli->operands.count == 0)
		return check_tracked(checker);
	for (size_t i = 0; i < cli->operands.count; i++) {
		if (!is_range(cli, i))
			check_file(checker, cli->operands.items[i]);
		else if (check_range(checker, cli->operands.items[i]) < 0)
			return -1;
	}
	return 0;
}

static int run(struct cli *cli)
{
	struct checker checker = { .cli = cli, .limits = CHECK_DEFAULT_LIMITS };

	if (config_number(&checker.limits.redundancy, cli->config, "ifc.maxRedundancy", cli->error) < 0 ||
	    config_number(&checker.limits.growth, cli->config, "ifc.maxRedundancyGrowth", cli->error) < 0 ||
	    check_operands(&checker) < 0)
		return -1;
	if (checker.any_error)
		return EXIT_ERROR;
	return checker.any_failed ? EXIT_FOUND : EXIT_CLEAN;
}

const struct command command_check = {
	.summary = "check models for redundancy and soundness, as the pre-commit hook does",
	.usage = "[--json] [FILE...]\n[--json] --staged [PATH...]\n[--json] REV..REV",
	.description =
	        "Judges each file against its version in HEAD, or each commit of a range against its parent. "
	        "Without a file, it takes the tracked models under the working directory.\n\n"
	        "A model fails if it cannot be read, holds conflict markers, or has new dangling references, "
	        "repeated GlobalIds or cycles. From 1,000 instances on, it also fails if 'git ifc compact' "
	        "would "
	        "remove "
	        "more than ifc.maxRedundancy percent of them (55) and that is worse than before, or if that "
	        "share rose by more than ifc.maxRedundancyGrowth points (20).",
	OPTIONS(options),
	.max_operands = ANY_NUMBER,
	.run = run,
};
