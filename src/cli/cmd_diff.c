#include "base/file.h"
#include "cli/command.h"
#include "cli/exports.h"
#include "cli/filtering.h"
#include "cli/slips.h"
#include "report/changes.h"

enum {
	STAGED,
	CACHED,
	JSON,
	STAT,
	MARKDOWN,
	TOTALS,
	HTML,
	XLSX,
	BCF,
	ALL,
	CLASS,
	STOREY,
	FACET,
	IGNORE,
	EXIT_CODE,
	TOLERANCE
};

static const struct option options[] = {
	[STAGED] = { "staged", NULL, "compare the index with HEAD, or with REV" },
	[CACHED] = { "cached", NULL, "the same as --staged" },
	[JSON] = { "json", NULL, "print one line of JSON for each pair of files" },
	[STAT] = { "stat", NULL, "print only the counts, by class" },
	[MARKDOWN] = { "markdown", NULL, "print a summary for a pull request" },
	[TOTALS] = { "totals", NULL, "print counts and quantities by class, storey and material" },
	[HTML] = { "html", "FILE", "write a 3D report that opens in a browser" },
	[XLSX] = { "xlsx", "FILE", "write a spreadsheet with a row for each changed value, and totals" },
	[BCF] = { "bcf", "FILE", "write a BCF topic for each entry, with a view of its objects" },
	[ALL] = { "all", NULL, "spell out every change, and list the equivalent objects too" },
	[CLASS] = { "class", "CLASS", "show only this class, such as IfcWall, and its subclasses" },
	[STOREY] = { "storey", "NAME", "show only what is or was on this storey" },
	[FACET] = { "facet", "FACET",
	            "show only changes of class, attribute, placement, shape, style, property, quantity, "
	            "relation or other" },
	[IGNORE] = { "ignore", "PATTERN", "leave out the values with such a name, as in 'Qto_*'" },
	[EXIT_CODE] = { "exit-code", NULL, "exit with 1 if anything was added, removed or modified" },
	[TOLERANCE] = { "tolerance", "MM",
	                "take places within so many millimetres as equal (ifc.tolerance, or 0.5)" },
};

struct session {
	struct cli *cli;
	double tolerance;
	struct exports exports;
	const char *labels[VERSIONS];
	struct diff_filter *filter;
	struct unknown_names unknown;
	/* The reports that wait until every class and storey of the filter has been seen in a model. */
	struct buffer held;
	bool has_printed;
	size_t reported;
	bool found, failed;
};

static void write_report(struct session *session, const struct diff *diff,
                         const struct changes_options *style)
{
	struct cli *cli = session->cli;
	struct buffer *out = &session->held;

	if (session->reported++ && !cli_flag(cli, JSON))
		buffer_add_char(out, '\n');
	if (cli_flag(cli, JSON))
		changes_write_json(out, diff, style);
	else if (cli_flag(cli, MARKDOWN))
		changes_write_markdown(out, diff, style);
	else if (cli_flag(cli, STAT) || exports_are_wanted(&session->exports))
		changes_write_stat(out, diff, style);
	else
		changes_write_text(out, diff, style);
	if (!unknown_names_look_up(&session->unknown, cli, diff))
		return;
	if (!session->has_printed && !exports_are_wanted(&session->exports))
		cli_start_pager(cli);
	session->has_printed = true;
	cli_write(cli, buffer_text(out));
	out->length = 0;
}

/* Either path is NULL where that version does not exist. */
static int compare(struct session *session, struct arena *arena, const struct cli_input inputs[VERSIONS],
                   const char *old_path, const char *new_path)
{
	struct cli *cli = session->cli;
	struct model *models[VERSIONS];
	struct changes_options style = { .path = new_path ? new_path : old_path,
		                         .color = cli_use_color(cli),
		                         .all = cli_flag(cli, ALL),
		                         .totals = cli_flag(cli, TOTALS) };

	if (old_path && strcmp(old_path, style.path) != 0)
		style.old_path = old_path;
	if (cli_read_models(models, cli, arena, inputs, VERSIONS, 0) < 0)
		return -1;

	struct diff *diff = diff_models(arena, models[OLD], models[NEW], session->tolerance);

	diff_narrow(diff, arena, session->filter);
	exports_add_diff(&session->exports, diff, style.path, session->labels);
	write_report(session, diff, &style);
	session->found |= diff_has_changes(diff);
	return 0;
}

/* Git for Windows turns the first name into the second. */
static bool is_nothing(const char *path)
{
	return strcmp(path, "/dev/null") == 0 || text_is(text_of(path), "nul");
}

/* A model's name that is no file is more likely a slip than a revision. */
static bool names_two_files(const struct cli *cli)
{
	if (cli->operands.count != VERSIONS || cli->separator != ANY_NUMBER || cli_flag(cli, STAGED) ||
	    cli_flag(cli, CACHED))
		return false;
	ARRAY_EACH (operand, cli->operands)
		if (!repo_is_model_path(*operand) && !is_nothing(*operand) &&
		    (!file_exists(*operand) || file_exists(arena_format(cli->arena, "%s/.", *operand))))
			return false;
	return true;
}

static int compare_files(struct session *session)
{
	struct cli *cli = session->cli;
	struct cli_input inputs[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++) {
		session->labels[side] = cli->operands.items[side];
		inputs[side].path = is_nothing(session->labels[side]) ? NULL : session->labels[side];
	}
	if (!inputs[OLD].path && !inputs[NEW].path)
		return cli_usage_error(cli, "only one of the two files may be /dev/null");
	return compare(session, cli->arena, inputs, inputs[OLD].path, inputs[NEW].path);
}

static int compare_pair(struct session *session, struct arena *arena, struct repo *repo,
                        const struct repo_pair *pair)
{
	const struct repo_file files[VERSIONS] = { pair->old, pair->new };
	struct cli_input inputs[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++) {
		if (!files[side].path)
			continue;
		if (repo_read(&inputs[side].bytes, arena, repo, files[side], session->cli->error) < 0)
			return -1;
		if (!inputs[side].bytes.start)
			inputs[side].bytes = text_of("");
		inputs[side].path = files[side].id ? arena_format(arena, "%s (%s)", files[side].path,
		                                                  session->labels[side])
		                                   : files[side].path;
	}
	return compare(session, arena, inputs, pair->old.path, pair->new.path);
}

static void label_versions(struct session *session, const struct repo_selection *selection)
{
	struct arena *arena = session->cli->arena;
	size_t revisions = 0;

	while (revisions < selection->count && revisions < selection->separator &&
	       (selection->separator != ANY_NUMBER || (!repo_is_model_path(selection->words[revisions]) &&
	                                               !file_exists(selection->words[revisions]))))
		revisions++;
	session->labels[OLD] = revisions ? selection->words[0] : selection->staged ? "HEAD" : "index";
	session->labels[NEW] = revisions > 1       ? selection->words[1]
	                       : selection->staged ? "index"
	                                           : "work tree";

	const char *range = session->labels[OLD], *dots = strstr(range, "..");

	if (dots) {
		const char *end = dots + strspn(dots, ".");

		session->labels[OLD] = dots > range ? arena_string(arena, text_between(range, dots)) : "HEAD";
		session->labels[NEW] = *end ? end : "HEAD";
	}
}

/* A file that cannot be read does not hide the changes in the others. */
static int compare_in_repository(struct session *session)
{
	struct cli *cli = session->cli;
	struct repo_selection selection = { cli_flag(cli, STAGED) || cli_flag(cli, CACHED),
		                            cli->operands.items, cli->operands.count, cli->separator };
	struct repo *repo;
	repo_pairs pairs = { 0 };

	if (repo_open(&repo, cli->arena, cli->config, &cli->runtime, cli->error) < 0 ||
	    repo_diff(&pairs, repo, &selection, cli->error) < 0)
		return -1;
	label_versions(session, &selection);
	ARRAY_EACH (pair, pairs) {
		struct arena *arena = arena_new(cli->arena);

		if (pair->unmerged) {
			runtime_warn(&cli->runtime, "%s is unmerged; `git ifc resolve` lists its conflicts",
			             pair->new.path);
			session->found = true;
		} else if (compare_pair(session, arena, repo, pair) < 0) {
			cli_report_error(cli, cli->error);
			session->failed = true;
		}
		arena_free(arena);
	}
	if (pairs.count)
		slips_point_to_twins(cli, repo, pairs);
	else if (!selection.count && !selection.staged)
		slips_point_to_untracked_twins(cli, repo);
	return 0;
}

static int read_filter(struct session *session)
{
	struct cli *cli = session->cli;
	struct diff_filter *filter = session->filter = filter_from_config(cli);
	cli_strings classes = cli_values(cli, CLASS), storeys = cli_values(cli, STOREY);
	cli_strings facets = cli_values(cli, FACET), ignored = cli_values(cli, IGNORE);

	ARRAY_EACH (class, classes)
		ARRAY_PUSH(cli->arena, filter->classes, *class);
	ARRAY_EACH (storey, storeys)
		ARRAY_PUSH(cli->arena, filter->storeys, *storey);
	ARRAY_EACH (pattern, ignored)
		ARRAY_PUSH(cli->arena, filter->ignored, *pattern);
	ARRAY_EACH (facet, facets)
		if (filter_add_facet(filter, cli->arena, *facet, cli->error) < 0)
			return -1;
	session->unknown = unknown_names_of(cli, filter);
	return 0;
}

static int run(struct cli *cli)
{
	struct session session = { .cli = cli, .held = { .arena = cli->arena } };
	double millimetres = -1;

	if (cli_exclusive(cli, JSON, STAT) < 0 || cli_exclusive(cli, JSON, MARKDOWN) < 0 ||
	    cli_exclusive(cli, STAT, MARKDOWN) < 0 || cli_number(&millimetres, cli, TOLERANCE) < 0 ||
	    config_tolerance(&session.tolerance, cli->config, cli->error) < 0 || read_filter(&session) < 0)
		return -1;
	session.exports = (struct exports){ .html_path = cli_value(cli, HTML),
		                            .xlsx_path = cli_value(cli, XLSX),
		                            .bcf_path = cli_value(cli, BCF),
		                            .spelled_out = cli_flag(cli, ALL) };
	if (exports_begin(&session.exports, cli) < 0)
		return -1;
	if (millimetres >= 0)
		session.tolerance = millimetres / 1000;
	if ((names_two_files(cli) ? compare_files(&session) : compare_in_repository(&session)) < 0 ||
	    unknown_names_refuse(&session.unknown, cli) < 0)
		return -1;
	if (session.failed)
		return EXIT_ERROR;
	if (exports_write(&session.exports, cli) < 0)
		return -1;
	return session.found && cli_flag(cli, EXIT_CODE) ? EXIT_FOUND : EXIT_CLEAN;
}

const struct command command_diff = {
	.summary = "show what changed, by object",
	.usage = "[OPTIONS] OLD.ifc NEW.ifc\n[OPTIONS] [--staged] [REV [REV]] [-- PATH...]",
	.description =
	        "Compares two files, or the models in a repository. As with `git diff`, no revision compares "
	        "the index with the work tree, and one revision compares it with the work tree.\n\n"
	        "An object that differs only within tolerance, in how the same shape is written, or in its "
	        "GlobalId is equivalent. It is counted, and listed only under --all and in JSON.\n\n"
	        "Equal changes of many objects are told once, and what only follows from a change stands "
	        "under it. "
	        "JSON has one entry for each object.\n\n"
	        "--class, --storey, --facet and --ignore may each be repeated, and narrow every form of "
	        "output. "
	        "ifc.ignore gives further patterns.",
	OPTIONS(options),
	.max_operands = ANY_NUMBER,
	.prints_color = true,
	.run = run,
};
