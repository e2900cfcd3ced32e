/* What a command is, and what the program lends it. src/cli/cmd_NAME.c defines `command_NAME`. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/array.h"
#include "base/buffer.h"
#include "model/model.h"
#include "repo/config.h"

enum { EXIT_CLEAN = 0, EXIT_FOUND = 1 /* conflicts, differences or a failed check */, EXIT_ERROR = 2 };

#define ANY_NUMBER SIZE_MAX

/* A command lists its options by the values of an enum, and asks for them by the same. */
struct option {
	const char *name;  /* "output" */
	const char *value; /* "FILE", or NULL for a flag. "[WHEN]" is optional, and given only after a '=' */
	const char *help;  /* starts in lower case and has no full stop */
	char letter;
	bool required;
};

struct cli;

struct command {
	const char *summary;     /* one line for the list of commands, in lower case */
	const char *usage;       /* what follows the command's name; one form to a line */
	const char *description; /* paragraphs with an empty line between them; --help wraps them */
	const struct option *options;
	size_t option_count;
	size_t min_operands, max_operands;
	bool prints_color; /* takes --color and --no-color */
	bool called_by_git;
	bool mends_settings; /* so it runs although they are faulty */
	/* Returns the exit code, or -1 with a message in `cli->error`. */
	int (*run)(struct cli *cli);
};

#define OPTIONS(table) .options = (table), .option_count = COUNT_OF(table)

typedef ARRAY(const char *) cli_strings;

struct cli {
	struct arena *arena;
	struct error *error;
	const char *name; /* "merge-driver" */
	const struct command *command;
	cli_strings operands;
	size_t separator; /* how many operands stand before "--"; ANY_NUMBER without one */
	const struct config *config;
	/* Follows the settings for threads and encoding, prints warnings, and shows progress on a terminal.
	 */
	struct runtime runtime;

	cli_strings *given;  /* by option */
	const char *color;   /* the value of --color, or NULL */
	const char *threads; /* the value of --threads, or NULL */
	struct console *console;
};

/* Options */

bool cli_flag(const struct cli *cli, size_t option);
/* The last value given, or NULL. */
const char *cli_value(const struct cli *cli, size_t option);
cli_strings cli_values(const struct cli *cli, size_t option);
/* A finite number that is not negative. Leaves `*out` alone if the option is absent. */
int cli_number(double *out, struct cli *cli, size_t option);
/* Fails if both are given. */
int cli_exclusive(struct cli *cli, size_t option, size_t other);
/* Like error_set(), and points to the command's help. */
int cli_usage_error(struct cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);

/* Models */

struct cli_input {
	const char *path;  /* for messages; opened if `bytes.start` is NULL. NULL gives a NULL model */
	struct text bytes; /* of a blob, for instance */
};

/* Reads them in parallel, and expands Git LFS pointers. `counting` is as in struct model_options. */
int cli_read_models(struct model **out, struct cli *cli, struct arena *arena, const struct cli_input *inputs,
                    size_t count, unsigned counting);
/* The same for files, in the command's arena. */
int cli_open_models(struct model **out, struct cli *cli, const char *const *paths, size_t count);

/* Output. If a write fails, the program exits with EXIT_ERROR whatever the command returns. */

/* To standard output, as it is: the caller has quoted what came from outside. */
void cli_write(struct cli *cli, struct text text);
/* To standard output, with every control character but the line end made visible. */
void cli_print(struct cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same two for standard error. */
void cli_write_aside(struct cli *cli, struct text text);
void cli_print_aside(struct cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);
/* "git-ifc: MESSAGE" on standard error, for an error after which the command goes on. */
void cli_report_error(struct cli *cli, const struct error *error);

/* Makes it no failure if the reader of our output leaves, as a pager does. Git would report one as fatal. */
void cli_outlive_reader(struct cli *cli);

/* By --color, color.diff and color.ui; under "auto", by the terminal or Git's pager, and NO_COLOR. */
bool cli_use_color(const struct cli *cli);
/* Sends standard output through Git's pager, if it is a terminal. Call it just before the first output. */
void cli_start_pager(struct cli *cli);

#endif
