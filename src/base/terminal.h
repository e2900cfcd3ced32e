/* The standard streams. For programs: the library calls none of this. */
#ifndef BASE_TERMINAL_H
#define BASE_TERMINAL_H

#include "base/arena.h"

#include <stdio.h>

/* Makes the streams binary and a console understand UTF-8 and colours. Returns the arguments in UTF-8. */
const char *const *terminal_start(struct arena *arena, int *count, char **arguments);

/* From now on, a write to a pipe that nobody reads fails, and does not end the program. */
void terminal_survive_closed_pipes(void);
/* Whether that is what this errno says. */
bool terminal_is_closed_pipe(int cause);

bool terminal_is_attached(FILE *stream);
/* False for a job in the background, which should not draw on the terminal. */
bool terminal_is_ours(FILE *stream);
/* On a clock that never jumps. */
double terminal_seconds(void);

/*
 * Sends standard output, and standard error if that is a terminal, to a shell command, with the variables
 * that Git gives its pager. Returns false if it cannot be started.
 */
bool terminal_start_pager(struct arena *arena, const char *command);
/* Closes those streams and waits until the user leaves the pager. */
void terminal_finish_pager(void);

#endif
