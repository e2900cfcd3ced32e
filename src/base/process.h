/* Other programs. No shell stands between us and them, so arguments need no quoting. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include "base/arena.h"

/* The arguments of process_run(). */
#define COMMAND_LINE(...) ((const char *const[]){ __VA_ARGS__, NULL })

struct process_result {
	int status;           /* the exit code, or 128 and the signal */
	struct text out, err; /* both end in a NUL */
};

/* Runs a program from PATH to its end. Fails only if it cannot be started. */
int process_run(struct process_result *out, struct arena *arena, const char *const *arguments,
                struct text input, struct error *error);

/* The same, with our own standard streams. Returns its status. */
int process_run_attached(struct arena *arena, const char *const *arguments, struct error *error);

/* NULL if unset. UTF-8 on every system. */
const char *process_variable(struct arena *arena, const char *name);

/* All variables, as NAME=VALUE, and then NULL. */
const char *const *process_environment(struct arena *arena);

/* While they are held, an interrupt does not end this program. */
void process_hold_interrupts(bool hold);

#endif
