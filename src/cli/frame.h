/* The parts of the program that stand around every command. */
#ifndef CLI_FRAME_H
#define CLI_FRAME_H

#include "cli/command.h"

/* Fills in the options and operands. Returns 1 if the user asks for help. */
int options_parse(struct cli *cli, const char *const *arguments, size_t count);
void options_print_help(struct cli *cli);

/* Gives the runtime its callbacks, and makes the output functions ready. */
void console_open(struct cli *cli);
/* Flushes the output and waits for the pager. */
void console_close(struct cli *cli);

#endif
