#ifndef _WIN32

#define _POSIX_C_SOURCE 200809L

#include "base/process.h"
#include "base/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

const char *const *terminal_start(struct arena *arena, int *count, char **arguments)
{
	(void)arena, (void)count;
	/* A closed stream's number would go to the next file that we open, and messages with it. */
	for (int stream = 0; stream <= STDERR_FILENO; stream++)
		if (fcntl(stream, F_GETFD) < 0)
			open("/dev/null", O_RDONLY);
	/* A write past the limit on file size then fails like any other, and is cleaned up. */
	signal(SIGXFSZ, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	return (const char *const *)arguments;
}

void terminal_survive_closed_pipes(void)
{
	signal(SIGPIPE, SIG_IGN);
}

bool terminal_is_closed_pipe(int cause)
{
	return cause == EPIPE;
}

bool terminal_is_attached(FILE *stream)
{
	return isatty(fileno(stream));
}

bool terminal_is_ours(FILE *stream)
{
	pid_t foreground = tcgetpgrp(fileno(stream));

	return foreground < 0 || foreground == getpgrp();
}

double terminal_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void terminal_finish_pager(void)
{
	close(STDOUT_FILENO);
	close(STDERR_FILENO);
	while (wait(NULL) >= 0 || errno == EINTR)
		continue;
}

/* The shell must not take the terminal back while the pager still has it. */
static void die_after_pager(int number)
{
	terminal_finish_pager(); /* NOLINT(bugprone-signal-handler): only closes and waits */
	signal(number, SIG_DFL);
	raise(number);
}

bool terminal_start_pager(struct arena *arena, const char *command)
{
	posix_spawn_file_actions_t actions;
	pid_t pager;
	int ends[2];

	(void)arena;
	if (pipe(ends) < 0)
		return false;
	setenv("LESS", "FRX", false);
	setenv("LV", "-c", false);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
	posix_spawn_file_actions_addclose(&actions, ends[0]);
	posix_spawn_file_actions_addclose(&actions, ends[1]);

	bool started = posix_spawn(&pager, "/bin/sh", &actions, NULL,
	                           (char *const *)COMMAND_LINE("sh", "-c", command), environ) == 0;

	posix_spawn_file_actions_destroy(&actions);
	if (started) {
		dup2(ends[1], STDOUT_FILENO);
		if (isatty(STDERR_FILENO))
			dup2(ends[1], STDERR_FILENO);
		signal(SIGINT, die_after_pager);
		signal(SIGTERM, die_after_pager);
		signal(SIGPIPE, die_after_pager);
	}
	close(ends[0]);
	close(ends[1]);
	return started;
}

#endif
