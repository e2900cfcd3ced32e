#include "base/file.h"
#include "base/path.h"
#include "cli/merging.h"
#include "merge/virtual_base.h"
#include "repo/bonsai.h"
#include "repo/lfs.h"
#include "repo/settings.h"
#include "repo/stopped.h"
#include "report/quote.h"
#include "step/zip.h"

enum { OPT_VIRTUAL_BASE };
enum { ARG_MARKER_SIZE = SIDES, ARG_PATH, ARG_LABELS, ARG_COUNT = ARG_LABELS + SIDES };

/* By gitattributes(5), a driver that has failed exits above 128. Anything less means conflicts. */
enum { EXIT_DRIVER_FAILED = 129 };

static const struct option options[] = {
	[OPT_VIRTUAL_BASE] = { .name = "virtual-base",
	                       .help = "merge two common ancestors of a criss-cross merge: quietly, and "
	                               "without "
	                               "markers" },
};

struct driving {
	struct cli *cli;
	const char *path; /* the model's; the three files are Git's temporary ones */
	struct merge_markers markers;
	struct text stored[SIDES];
	struct cli_input inputs[SIDES]; /* with LFS pointers expanded, as far as that went */
	struct merge *merge;
	struct text result;
};

/* Git before 2.44 leaves %S, %X and %Y as they are. */
static const char *argument(const struct cli *cli, size_t index, const char *otherwise)
{
	const char *word = index < cli->operands.count ? cli->operands.items[index] : "";

	return !*word || (word[0] == '%' && strlen(word) == 2) ? otherwise : word;
}

static int take_arguments(struct driving *driving, struct cli *cli)
{
	const char *size_word = argument(cli, ARG_MARKER_SIZE, NULL);
	double size = DEFAULT_MARKER_SIZE;

	if (size_word && (!config_parse_number(&size, size_word) || size < 1))
		return cli_usage_error(cli, "the marker size must be a number from 1, not '%s'", size_word);
	driving->cli = cli;
	driving->path = argument(cli, ARG_PATH, cli->operands.items[OURS]);
	driving->markers = (struct merge_markers){
		.ours = quoted_for_terminal(cli->arena, argument(cli, ARG_LABELS + OURS, "ours")),
		.theirs = quoted_for_terminal(cli->arena, argument(cli, ARG_LABELS + THEIRS, "theirs")),
		.size = size < MAX_MARKER_SIZE ? (unsigned)size : MAX_MARKER_SIZE,
	};
	return 0;
}

static int read_sides(struct driving *driving)
{
	struct cli *cli = driving->cli;

	for (enum side side = BASE; side < SIDES; side++) {
		if (file_read(&driving->stored[side], cli->arena, cli->operands.items[side], cli->error) < 0)
			return -1;
		driving->inputs[side] =
		        (struct cli_input){ merging_title(cli->arena, driving->path, side),
			                    driving->stored[side].length ? driving->stored[side]
			                                                 : text_of("") };
	}
	return 0;
}

static int put(const struct driving *driving, struct text content)
{
	return file_write(driving->cli->operands.items[OURS], &content, 1, driving->cli->error);
}

/*
 * Git takes whatever it finds in place of ours for the result. If we are killed, that must not be plain ours,
 * which would look merged. A file that is not Git's temporary copy may be the only one, and is left alone.
 */
static int mark_unfinished(const struct driving *driving)
{
	const char *name = path_base_name(driving->cli->operands.items[OURS]);

	return text_starts_with(text_of(name), ".merge_file_") ? put(driving, text_of(UNFINISHED_MERGE "\n"))
	                                                       : 0;
}

static int expand_pointers(struct driving *driving)
{
	struct cli *cli = driving->cli;

	for (enum side side = BASE; side < SIDES; side++)
		if (lfs_expand(&driving->inputs[side].bytes, cli->arena, cli->config, driving->path,
		               cli->error) < 0)
			return -1;
	return 0;
}

static int attempt(struct arena *arena, void *context, struct error *error)
{
	struct driving *driving = context;
	struct cli *cli = driving->cli;
	struct merge_options merging;
	bool virtual = cli_flag(cli, OPT_VIRTUAL_BASE);

	if (expand_pointers(driving) < 0 || merging_options(&merging, cli) < 0)
		return -1;
	if (virtual)
		merging.policy_count = 0;
	if (merging_plan(&driving->merge, cli, arena, driving->inputs, &merging) < 0)
		return -1;
	if (virtual)
		return merge_write_virtual_base(&driving->result, arena, driving->merge, merging.tolerance,
		                                error);
	return merge_write(&driving->result, arena,
	                   bonsai_orient(arena, cli->config, driving->merge, &merging), &driving->markers,
	                   error);
}

/* Whether a model is in Git LFS is merged like a value, so that it agrees with the merged attributes. */
static bool belongs_in_lfs(const struct driving *driving)
{
	bool ours = lfs_is_pointer(driving->stored[OURS]);

	return ours == lfs_is_pointer(driving->stored[BASE]) ? lfs_is_pointer(driving->stored[THEIRS]) : ours;
}

static int store(struct driving *driving, struct text content)
{
	struct cli *cli = driving->cli;

	if (belongs_in_lfs(driving) && lfs_store(&content, cli->arena, driving->path, cli->error) < 0)
		return -1;
	return put(driving, content);
}

static struct text marker_line(const struct driving *driving, char sign, const char *label)
{
	struct buffer line = { .arena = driving->cli->arena };

	for (unsigned i = 0; i < driving->markers.size; i++)
		buffer_add_char(&line, sign);
	buffer_format(&line, "%s%s\n", *label ? " " : "", label);
	return buffer_text(&line);
}

/* A zip reader would find an archive between the markers, and open it as if it were merged. */
static void add_half(struct buffer *out, struct text bytes)
{
	if (bytes.length && (zip_recognise(bytes) || memchr(bytes.start, '\0', bytes.length)))
		bytes = text_of("/* A binary file. 'git checkout --ours' or '--theirs' brings it back. */");
	buffer_add(out, bytes);
	if (bytes.length && text_end(bytes)[-1] != '\n')
		buffer_add_char(out, '\n');
}

static void explain_failure(const struct driving *driving)
{
	struct cli *cli = driving->cli;
	const char *word = merging_path_word(cli->arena, driving->path);

	cli_report_error(cli, cli->error);
	cli_print_aside(cli,
	                "%s is not merged: the whole file is one conflict. If you can mend the cause, run\n"
	                "  git ifc resolve %s\n"
	                "To take one side as it is, and drop all the other's edits, run\n"
	                "  git checkout --ours %s    (or --theirs)\n  git add %s\n",
	                driving->path, word, word, word);
}

static int conflict_whole_file(const struct driving *driving, const char *cause)
{
	struct cli *cli = driving->cli;
	const char *reason = quoted_for_terminal(cli->arena, cause);
	struct buffer out = { .arena = cli->arena };

	buffer_add(&out, marker_line(driving, '<',
	                             arena_format(cli->arena, "%s (not merged: %s)", driving->markers.ours,
	                                          reason)));
	add_half(&out, driving->inputs[OURS].bytes);
	buffer_add(&out, marker_line(driving, '=', ""));
	add_half(&out, driving->inputs[THEIRS].bytes);
	buffer_add(&out, marker_line(driving, '>', driving->markers.theirs));
	/* Never through Git LFS, which may be what failed. It checks out what is no pointer unchanged. */
	return put(driving, buffer_text(&out)) < 0 ? -1 : EXIT_FOUND;
}

/* Only rerere writes a marker without a label. */
static bool has_bare_marker(const struct driving *driving, enum side side)
{
	struct text marker = marker_line(driving, '<', ""), rest = driving->stored[side];

	for (const char *at; rest.length && (at = memchr(rest.start, '<', rest.length));
	     rest = text_between(at + 1, text_end(rest)))
		if ((size_t)(text_end(rest) - at) >= marker.length &&
		    memcmp(at, marker.start, marker.length) == 0)
			return true;
	return false;
}

/*
 * To replay a resolution, rerere passes the conflict that it recorded as the base, the present one as ours,
 * and the resolution as theirs. That is right for the very same conflict. For any other we decline without a
 * word: rerere then drops our result, and the account of the real merge still holds. Conflicts over a whole
 * file are not replayed, since they leave binary content out and so may look alike.
 */
static int replay(const struct driving *driving)
{
	const struct text *stored = driving->stored;

	if (text_equal(stored[BASE], stored[OURS]) && stored[OURS].start[0] != '<')
		return put(driving, stored[THEIRS]);
	return conflict_whole_file(driving, "it has conflict markers");
}

static int give_account(const struct driving *driving)
{
	struct cli *cli = driving->cli;

	merging_print_account(cli, driving->merge, driving->path);
	if (!merge_open_conflicts(driving->merge))
		return EXIT_CLEAN;
	cli_print_aside(cli, "Next, at the top of the work tree: git ifc resolve %s\n",
	                merging_path_word(cli->arena, driving->path));
	return EXIT_FOUND;
}

static int drive(struct driving *driving)
{
	struct cli *cli = driving->cli;
	struct arena *arena = NULL;

	/* Under a guard of its own, so that we can still say so in the file if memory runs out. */
	bool merged = arena_guard(&arena, attempt, driving, cli->error) == 0 &&
	              store(driving, driving->result) == 0;
	int status = merged && !cli_flag(cli, OPT_VIRTUAL_BASE) ? give_account(driving) : EXIT_CLEAN;

	arena_free(arena);
	if (merged)
		return status;
	/* Their own ancestor favours neither. */
	if (cli_flag(cli, OPT_VIRTUAL_BASE))
		return put(driving, driving->stored[BASE]);
	if (has_bare_marker(driving, BASE) && has_bare_marker(driving, OURS))
		return replay(driving);

	struct error cause = *cli->error;

	status = conflict_whole_file(driving, cause.message);
	if (status >= 0)
		explain_failure(driving);
	return status;
}

static int run(struct cli *cli)
{
	struct driving driving = { 0 };

	cli_outlive_reader(cli);
	if (take_arguments(&driving, cli) < 0)
		return -1;

	int status = read_sides(&driving) < 0 || mark_unfinished(&driving) < 0 ? -1 : drive(&driving);

	if (status >= 0)
		return status;
	cli_report_error(cli, cli->error);
	cli_print_aside(cli, "%s is not merged. Mend the cause, and merge again.\n", driving.path);
	return EXIT_DRIVER_FAILED;
}

const struct command command_merge_driver = {
	.summary = "merge three versions of a model for Git",
	.usage = "BASE OURS THEIRS [MARKER-SIZE [PATH [LABEL LABEL LABEL]]]",
	.description = "Git's merge driver, which takes %O %A %B %L %P %S %X %Y. It writes the result over "
	               "OURS and an "
	               "account to standard error, and exits with 1 if there are conflicts. If an input "
	               "cannot be read, "
	               "or the result fails its check, the whole file is one conflict. If it cannot even "
	               "write that, it exits with 129, which tells Git of a failure.",
	OPTIONS(options),
	.min_operands = SIDES,
	.max_operands = ARG_COUNT,
	.called_by_git = true,
	.run = run,
};
