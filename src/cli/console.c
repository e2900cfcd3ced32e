/* All that the program prints passes through here. */
#include "base/path.h"
#include "base/process.h"
#include "base/terminal.h"
#include "cli/frame.h"
#include "report/quote.h"

#include <errno.h>
#include <stdarg.h>

/* In seconds. */
#define PROGRESS_DELAY 1.0
#define PROGRESS_INTERVAL 0.1

struct quoting {
	const char *text;
	struct buffer quoted;
};

static int quote_lines(struct arena *arena, void *context, struct error *error)
{
	struct quoting *quoting = context;

	(void)error;
	quoting->quoted.arena = arena;
	for (const char *rest = quoting->text; *rest;) {
		struct text line = { rest, strcspn(rest, "\n") };

		quote_terminal(&quoting->quoted, line);
		for (rest = text_end(line); *rest == '\n'; rest++)
			buffer_add_char(&quoting->quoted, '\n');
	}
	quoting->text = buffer_string(&quoting->quoted);
	return 0;
}

/* Under a guard of its own, since it also has to say that memory ran out. */
static void put_visibly(FILE *stream, const char *text)
{
	struct quoting quoting = { .text = text };
	struct arena *arena = NULL;
	struct error error;

	fputs(arena_guard(&arena, quote_lines, &quoting, &error) == 0 ? quoting.text : error.message, stream);
	arena_free(arena);
}

/* Takes the streams for this thread, and wipes the progress line. */
static void enter(struct console *console)
{
	while (atomic_flag_test_and_set(&console->busy))
		continue;
	if (console->progress_width)
		fprintf(stderr, "%*s\r", console->progress_width, "");
	console->progress_width = 0;
}

static void leave(struct console *console)
{
	if (!console->write_failure && ferror(stdout))
		console->write_failure = errno ? errno : EIO;
	atomic_flag_clear(&console->busy);
}

/* So that the two streams keep their order where they meet. */
static void enter_aside(struct console *console)
{
	enter(console);
	fflush(stdout);
}

static void put_message(struct console *console, const char *kind, const char *message)
{
	enter_aside(console);
	fprintf(stderr, "git-ifc: %s", kind);
	put_visibly(stderr, message);
	fputc('\n', stderr);
	leave(console);
}

static void show_warning(void *context, const char *message)
{
	put_message(context, "warning: ", message);
}

static void show_progress(void *context, const char *phase, uint64_t done, uint64_t total)
{
	struct console *console = context;

	if (atomic_flag_test_and_set(&console->busy))
		return;

	double now = terminal_seconds();

	if (console->shows_progress && now >= console->next_progress && total && terminal_is_ours(stderr)) {
		char line[80];
		int width = snprintf(line, sizeof line, "%.60s: %3d%%", phase,
		                     (int)(100.0 * (double)done / (double)total));

		fflush(stdout);
		fprintf(stderr, "%-*s\r", console->progress_width, line);
		console->progress_width = width;
		console->next_progress = now + PROGRESS_INTERVAL;
	}
	leave(console);
}

void console_open(struct console *console, struct cli *cli)
{
	*console = (struct console){ .busy = ATOMIC_FLAG_INIT,
		                     .next_progress = terminal_seconds() + PROGRESS_DELAY,
		                     .shows_progress = terminal_is_attached(stderr) };
	cli->console = console;
	cli->runtime = (struct runtime){ .progress = console->shows_progress ? show_progress : NULL,
		                         .warn = show_warning,
		                         .context = console };
}

void cli_outlive_reader(struct cli *cli)
{
	cli->console->outlives_reader = true;
	terminal_survive_closed_pipes();
}

int console_close(struct console *console)
{
	enter_aside(console);
	leave(console);

	bool reader_left = terminal_is_closed_pipe(console->write_failure);

	if (console->write_failure && !reader_left)
		fprintf(stderr, "git-ifc: cannot write to standard output: %s\n",
		        strerror(console->write_failure));
	if (console->paging)
		terminal_finish_pager();
	return console->write_failure && !(reader_left && console->outlives_reader) ? -1 : 0;
}

void cli_write(struct cli *cli, struct text text)
{
	enter(cli->console);
	if (text.length)
		fwrite(text.start, 1, text.length, stdout);
	leave(cli->console);
}

void cli_write_aside(struct cli *cli, struct text text)
{
	enter_aside(cli->console);
	if (text.length)
		fwrite(text.start, 1, text.length, stderr);
	leave(cli->console);
}

PRINTF_LIKE(3, 0) static void print(struct cli *cli, FILE *stream, const char *format, va_list arguments)
{
	struct arena *scratch = arena_new(cli->arena);
	va_list again;

	va_copy(again, arguments);

	size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
	char *text = ARENA_ARRAY(scratch, char, size);

	vsnprintf(text, size, format, again);
	va_end(again);
	(stream == stderr ? enter_aside : enter)(cli->console);
	put_visibly(stream, text);
	leave(cli->console);
	arena_free(scratch);
}

void cli_print(struct cli *cli, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print(cli, stdout, format, arguments);
	va_end(arguments);
}

void cli_print_aside(struct cli *cli, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print(cli, stderr, format, arguments);
	va_end(arguments);
}

void cli_report_error(struct cli *cli, const struct error *error)
{
	put_message(cli->console, "", error->message);
}

static bool is_set(const char *value)
{
	return value && *value;
}

static bool is_switched_off(const char *value)
{
	return value && config_truth(value) == 0;
}

bool cli_use_color(const struct cli *cli)
{
	const char *when = cli->color;

	if (!when)
		when = config_string(cli->config, "color.diff");
	if (!when)
		when = config_string(cli->config, "color.ui");
	if (when && text_is(text_of(when), "always"))
		return true;
	if (is_switched_off(when) || (when && text_is(text_of(when), "never")))
		return false;

	const char *terminal = process_variable(cli->arena, "TERM");
	const char *gits_pager = process_variable(cli->arena, "GIT_PAGER_IN_USE");

	if (is_set(process_variable(cli->arena, "NO_COLOR")) || (terminal && strcmp(terminal, "dumb") == 0))
		return false;
	if (cli->console->paging || (gits_pager && config_truth(gits_pager) == 1))
		return !is_switched_off(config_string(cli->config, "color.pager"));
	return terminal_is_attached(stdout);
}

/* In Git's order of preference. NULL for none. */
static const char *choose_pager(const struct cli *cli)
{
	const char *own = config_string(cli->config, "pager.ifc");
	const char *const choices[] = { process_variable(cli->arena, "GIT_PAGER"),
		                        own && config_truth(own) < 0 ? own : NULL,
		                        config_string(cli->config, "core.pager"),
		                        process_variable(cli->arena, "PAGER") };

	if (is_switched_off(own))
		return NULL;
	for (size_t i = 0; i < COUNT_OF(choices); i++)
		if (choices[i])
			return *choices[i] && strcmp(choices[i], "cat") != 0 ? choices[i] : NULL;
	return path_of_program(cli->arena, "less") ? "less" : NULL;
}

void cli_start_pager(struct cli *cli)
{
	struct console *console = cli->console;
	const char *pager = console->paging || !terminal_is_attached(stdout) ? NULL : choose_pager(cli);

	if (!pager)
		return;
	enter_aside(console);
	console->shows_progress = false;
	leave(console);
	console->paging = terminal_start_pager(cli->arena, pager);
}
