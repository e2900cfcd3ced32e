#include "base/file.h"
#include "cli/difftool.h"
#include "cli/filtering.h"
#include "report/changes.h"

/* What Git passes. It adds the last two for a rename or a copy. */
enum { PATH, OLD_FILE, OLD_ID, OLD_MODE, NEW_FILE, NEW_ID, NEW_MODE, NEW_PATH, HEADER, MOST_OPERANDS };

#define SYMBOLIC_LINK "120000"

/* The mode of a version that does not exist. Its file is /dev/null, which reaches us as nul on Windows. */
#define ABSENT "."

/* `operands` are a version's file, id and mode. The file is a temporary one, so messages name the model. */
static int fetch(struct cli_input *input, struct cli *cli, const char *const *operands, const char *path,
                 const char *version)
{
	const char *file = operands[0];

	if (strcmp(operands[OLD_MODE - OLD_FILE], ABSENT) == 0 || strcmp(file, "/dev/null") == 0)
		return 0;
	if (file_read(&input->bytes, cli->arena, file, cli->error) < 0)
		return -1;
	if (!input->bytes.start)
		input->bytes = text_of("");
	input->path = strcmp(file, path) == 0 ? path : arena_format(cli->arena, "%s (%s)", path, version);
	return 0;
}

static int show_changes(struct cli *cli, const char *const *operands, const char *new_path)
{
	struct changes_options style = { .path = new_path, .color = cli_use_color(cli) };
	struct cli_input inputs[VERSIONS] = { 0 };
	struct model *models[VERSIONS];
	struct buffer out = { .arena = cli->arena };
	double tolerance;

	if (strcmp(new_path, operands[PATH]) != 0)
		style.old_path = operands[PATH];
	if (config_tolerance(&tolerance, cli->config, cli->error) < 0 ||
	    fetch(&inputs[OLD], cli, &operands[OLD_FILE], operands[PATH], "old version") < 0 ||
	    fetch(&inputs[NEW], cli, &operands[NEW_FILE], new_path, "new version") < 0 ||
	    cli_read_models(models, cli, cli->arena, inputs, VERSIONS, 0) < 0)
		return -1;
	if (!models[OLD] && !models[NEW])
		return EXIT_CLEAN;

	struct diff *diff = diff_models(cli->arena, models[OLD], models[NEW], tolerance);

	diff_narrow(diff, cli->arena, filter_from_config(cli));
	changes_write_text(&out, diff, &style);
	cli_write(cli, buffer_text(&out));
	return EXIT_CLEAN;
}

static int run(struct cli *cli)
{
	const char *const *operands = cli->operands.items;
	size_t count = cli->operands.count;

	cli_outlive_reader(cli);
	if (count == 1) {
		cli_print(cli, "%s: unmerged; `git ifc resolve` lists its conflicts\n", operands[PATH]);
		return EXIT_CLEAN;
	}
	if (difftool_is_calling(cli))
		return difftool_pass_on(cli);
	if (count <= NEW_MODE)
		return cli_usage_error(cli, "Git passes 1, 7 or 9 arguments, not %zu", count);
	if (strcmp(operands[OLD_MODE], SYMBOLIC_LINK) == 0 ||
	    strcmp(operands[NEW_MODE], SYMBOLIC_LINK) == 0) {
		cli_print(cli, "%s: a symbolic link; `git diff --no-ext-diff` shows where it leads\n",
		          operands[PATH]);
		return EXIT_CLEAN;
	}

	const char *path = operands[count > NEW_PATH ? NEW_PATH : PATH];

	/* If we failed, Git would give up on all the files that come after this one. */
	if (show_changes(cli, operands, path) < 0)
		cli_print(cli,
		          "%s: not compared; `git diff --no-ext-diff --no-textconv` shows its lines\n! %s\n",
		          path, cli->error->message);
	return EXIT_CLEAN;
}

const struct command command_diff_driver = {
	.summary = "show the changes in one model for `git diff`",
	.usage = "PATH [OLD-FILE OLD-ID OLD-MODE NEW-FILE NEW-ID NEW-MODE [NEW-PATH HEADER]]",
	.description = "Git calls this as diff.ifc.command, which `git ifc install` sets. It prints what "
	               "`git ifc diff` does, and exits with 0 whether or not the files differ. If a version "
	               "cannot be read, it says why in place of the changes.",
	.min_operands = 1,
	.max_operands = MOST_OPERANDS,
	.prints_color = true,
	.called_by_git = true,
	.run = run,
};
