/* The parts of the program that stand around every command. */
#ifndef CLI_FRAME_H
#define CLI_FRAME_H

#include "cli/command.h"

#include <stdatomic.h>

/* Fills in the options and operands. Returns 1 if the user asks for help. */
int options_parse(struct cli *cli, const char *const *arguments, size_t count);
/* The command's own options, then those that it shares with others. NULL past the last. */
const struct option *options_at(const struct command *command, size_t index);
void options_print_help(struct cli *cli);

/* The state of the standard streams. It needs no arena, so that it can report that memory ran out. */
struct console {
	atomic_flag busy;     /* threads send warnings and progress */
	double next_progress; /* the earliest time, in seconds */
	int progress_width;   /* of the line that is showing, or 0 */
	bool shows_progress, paging, outlives_reader;
	int write_failure; /* the errno of the first write to standard output that failed */
};

/* Gives the runtime its callbacks, and makes the output functions ready. */
void console_open(struct console *console, struct cli *cli);
/* Flushes the output and waits for the pager. Fails, having said why, if any output was lost. */
int console_close(struct console *console);

#endif
