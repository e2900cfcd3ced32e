/* Finds the command, lends it what it needs, and turns its result into an exit code. */
#include "base/path.h"
#include "base/process.h"
#include "base/suggest.h"
#include "base/terminal.h"
#include "cli/frame.h"
#include "gifc.h"
#include "repo/merge_heads.h"

#define COMMAND(name) extern const struct command command_##name;
#include "commands.inc"
#undef COMMAND

static const struct entry {
	const char *identifier;
	const struct command *command;
} entries[] = {
#define COMMAND(name) { #name, &command_##name },
#include "commands.inc"
#undef COMMAND
	{ NULL, NULL },
};

enum { MAX_THREADS = 1024 };

struct invocation {
	int count;
	char **arguments;
	struct cli cli;
};

static const char *name_of(struct arena *arena, const struct entry *entry)
{
	char *name = arena_string(arena, text_of(entry->identifier));

	for (char *underscore; (underscore = strchr(name, '_'));)
		*underscore = '-';
	return name;
}

static void list_commands(struct cli *cli, bool called_by_git)
{
	for (const struct entry *entry = entries; entry->command; entry++)
		if (entry->command->called_by_git == called_by_git)
			cli_print(cli, "  %-14s%s\n", name_of(cli->arena, entry), entry->command->summary);
}

static void print_overview(struct cli *cli)
{
	cli_print(cli,
	          "usage: git ifc COMMAND [ARGUMENT...]\n"
	          "   or: git ifc help [COMMAND]\n"
	          "   or: git ifc --version\n\n"
	          "Git's diff and merge driver for IFC building models. Start with 'git ifc install'.\n\n"
	          "The exit code is 0 when all is done or clean; 1 for conflicts, a failed check, or\n"
	          "differences under --exit-code; and 2 for an error.\n\n"
	          "Commands:\n");
	list_commands(cli, false);
	cli_print(cli, "\nCommands that Git calls:\n");
	list_commands(cli, true);
}

static int find_command(struct cli *cli, const char *name)
{
	struct suggestions near = { .given = name };

	for (const struct entry *entry = entries; entry->command; entry++) {
		const char *known = name_of(cli->arena, entry);

		if (strcmp(known, name) == 0) {
			cli->name = known;
			cli->command = entry->command;
			return 0;
		}
		suggest_consider(&near, cli->arena, known);
	}
	return error_set(cli->error, "'%s' is not a command%s", name,
	                 suggest_phrase(&near, cli->arena, "; 'git ifc help' lists them"));
}

static int choose_threads(struct cli *cli)
{
	const char *value = cli->threads ? cli->threads : config_string(cli->config, "ifc.threads");
	double count = 0;

	if (value && (!config_parse_number(&count, value) || count > MAX_THREADS || count != (unsigned)count))
		return error_set(cli->error, "%s takes a whole number up to %d, or 0 for all cores, not '%s'",
		                 cli->threads ? "--threads" : "ifc.threads", MAX_THREADS, value);
	cli->runtime.threads = (unsigned)count;
	return 0;
}

static int apply_settings(struct cli *cli)
{
	if (!cli->runtime.encoding)
		cli->runtime.encoding = config_string(cli->config, "ifc.encoding");
	if (choose_threads(cli) < 0)
		return -1;
	return cli->config->shared_fault ? error_set(cli->error, "%s", cli->config->shared_fault) : 0;
}

/* A faulty setting should stop neither Git in the middle of its work, nor the commands that mend settings. */
static bool runs_despite_settings(const struct cli *cli)
{
	return cli->command->called_by_git || (cli->command->mends_settings && !cli->threads) ||
	       merge_heads_find(cli->arena).is_running;
}

static int run_command(struct cli *cli, const char *name, const char *const *arguments, size_t count)
{
	struct config *config;
	int wants_help;

	if (find_command(cli, name) < 0 || (wants_help = options_parse(cli, arguments, count)) < 0)
		return -1;
	if (wants_help) {
		options_print_help(cli);
		return EXIT_CLEAN;
	}
	if (config_read(&config, cli->arena, cli->error) < 0)
		return -1;
	cli->config = config;
	if (apply_settings(cli) < 0) {
		if (!runs_despite_settings(cli))
			return -1;
		runtime_warn(&cli->runtime, "%s", cli->error->message);
	}
	return cli->command->run(cli);
}

/*
 * On Windows ifcmerge is a copy of the program, which an upgrade by pip leaves behind. So a copy hands its
 * work to the git-ifc beside it.
 */
static int run_as_ifcmerge(struct cli *cli, const char *const *arguments, size_t count)
{
	const char *self = path_of_self(cli->arena), *original = NULL;
	cli_strings words = { 0 };

	if (self && text_starts_with(text_of(path_base_name(self)), "ifcmerge"))
		original = arena_format(cli->arena, "%s/git-ifc%s", path_folder(cli->arena, self),
		                        path_base_name(self) + strlen("ifcmerge"));
	if (!original || !path_is_executable(original))
		return run_command(cli, "mergetool", arguments, count);
	ARRAY_PUSH(cli->arena, words, original);
	ARRAY_PUSH(cli->arena, words, "mergetool");
	for (size_t i = 0; i < count; i++)
		ARRAY_PUSH(cli->arena, words, arguments[i]);
	ARRAY_PUSH(cli->arena, words, NULL);
	return process_run_attached(cli->arena, words.items, cli->error);
}

static int dispatch(struct cli *cli, const char *const *words, size_t count)
{
	static const char *const help[] = { "--help" };
	struct text program = text_of(count ? path_base_name(words[0]) : "");

	if (text_is(program, "ifcmerge") || text_is(program, "ifcmerge.exe"))
		return run_as_ifcmerge(cli, words + 1, count - 1);

	struct text first = text_of(count > 1 ? words[1] : "help");

	if (text_is(first, "--version") || text_is(first, "version")) {
		cli_print(cli, "git-ifc version %s\n", GIFC_VERSION);
		return EXIT_CLEAN;
	}
	if (!text_is(first, "help") && !text_is(first, "--help") && !text_is(first, "-h"))
		return run_command(cli, words[1], words + 2, count - 2);
	if (count > 2)
		return run_command(cli, words[2], help, COUNT_OF(help));
	print_overview(cli);
	return count > 1 ? EXIT_CLEAN : EXIT_ERROR;
}

static int run(struct arena *arena, void *context, struct error *error)
{
	struct invocation *invocation = context;
	const char *const *words = terminal_start(arena, &invocation->count, invocation->arguments);

	invocation->cli.arena = arena;
	invocation->cli.error = error;
	return dispatch(&invocation->cli, words, (size_t)invocation->count);
}

int main(int count, char **arguments)
{
	struct invocation invocation = { .count = count, .arguments = arguments };
	struct arena *arena = NULL;
	struct console console;
	struct error error;

	console_open(&console, &invocation.cli);

	int status = arena_guard(&arena, run, &invocation, &error);

	if (status < 0)
		cli_report_error(&invocation.cli, &error);
	arena_free(arena);
	return console_close(&console) < 0 || status < 0 ? EXIT_ERROR : status;
}
