#ifndef _WIN32

#define _POSIX_C_SOURCE 200809L

#include "base/buffer.h"
#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { STREAMS = 3, CHUNK = 1 << 16 };

/* Our ends of the pipes to a child's standard streams; -1 once closed. */
struct channels {
	struct pollfd ends[STREAMS];
};

static void close_end(struct pollfd *end)
{
	if (end->fd >= 0)
		close(end->fd);
	end->fd = -1;
}

static void close_channels(void *context)
{
	struct channels *channels = context;

	for (int i = 0; i < STREAMS; i++)
		close_end(&channels->ends[i]);
}

/* Returns 0 or an errno. */
static int start(pid_t *child, struct channels *ours, const char *const *arguments)
{
	struct channels theirs = { { { .fd = -1 }, { .fd = -1 }, { .fd = -1 } } };
	posix_spawn_file_actions_t actions;
	int failure = posix_spawn_file_actions_init(&actions);

	*ours = theirs;
	if (failure)
		return failure;
	for (int i = 0; i < STREAMS && !failure; i++) {
		bool input = i == STDIN_FILENO;
		int ends[2];

		if (pipe(ends) < 0) {
			failure = errno;
			break;
		}
		fcntl(ends[0], F_SETFD, FD_CLOEXEC);
		fcntl(ends[1], F_SETFD, FD_CLOEXEC);
		ours->ends[i] = (struct pollfd){ .fd = ends[input], .events = input ? POLLOUT : POLLIN };
		theirs.ends[i].fd = ends[!input];
		failure = posix_spawn_file_actions_adddup2(&actions, ends[!input], i);
	}
	if (!failure)
		failure =
		        posix_spawnp(child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
	posix_spawn_file_actions_destroy(&actions);
	close_channels(&theirs);
	return failure;
}

static bool may_retry(ssize_t count)
{
	return count < 0 && (errno == EINTR || errno == EAGAIN);
}

static void feed(struct pollfd *end, struct text *input)
{
	/* A child that stops reading must not take us with it. */
	void (*before)(int) = signal(SIGPIPE, SIG_IGN);
	ssize_t count = write(end->fd, input->start, input->length < CHUNK ? input->length : CHUNK);

	if (count > 0)
		*input = text_between(input->start + count, text_end(*input));
	if (!input->length || (count < 0 && !may_retry(count)))
		close_end(end);
	signal(SIGPIPE, before);
}

static void drain(struct pollfd *end, struct buffer *out)
{
	ssize_t count = read(end->fd, buffer_reserve(out, CHUNK), CHUNK);

	if (count > 0)
		out->length += (size_t)count;
	else if (!may_retry(count))
		close_end(end);
}

static void exchange(struct channels *channels, struct text input, struct buffer outputs[STREAMS])
{
	struct pollfd *ends = channels->ends;

	if (input.length)
		fcntl(ends[STDIN_FILENO].fd, F_SETFL, O_NONBLOCK);
	else
		close_end(&ends[STDIN_FILENO]);
	while (ends[STDOUT_FILENO].fd >= 0 || ends[STDERR_FILENO].fd >= 0) {
		if (poll(ends, STREAMS, -1) < 0) {
			if (may_retry(-1))
				continue;
			break;
		}
		if (ends[STDIN_FILENO].revents)
			feed(&ends[STDIN_FILENO], &input);
		for (int i = STDOUT_FILENO; i < STREAMS; i++)
			if (ends[i].revents)
				drain(&ends[i], &outputs[i]);
	}
	close_channels(channels);
}

static int wait_for(pid_t child)
{
	enum { SIGNALLED = 128 };
	int status;

	while (waitpid(child, &status, 0) < 0)
		if (errno != EINTR)
			return SIGNALLED;
	return WIFSIGNALED(status) ? SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

int process_run(struct process_result *out, struct arena *arena, const char *const *arguments,
                struct text input, struct error *error)
{
	struct buffer outputs[STREAMS] = { { .arena = arena }, { .arena = arena }, { .arena = arena } };
	struct channels *channels = ARENA_NEW(arena, struct channels);
	pid_t child = 0;
	int failure = start(&child, channels, arguments);

	arena_defer(arena, close_channels, channels);
	if (failure)
		return error_set(error, "cannot run %s: %s", arguments[0], strerror(failure));
	exchange(channels, input, outputs);
	out->status = wait_for(child);
	out->out = (struct text){ buffer_string(&outputs[STDOUT_FILENO]), outputs[STDOUT_FILENO].length };
	out->err = (struct text){ buffer_string(&outputs[STDERR_FILENO]), outputs[STDERR_FILENO].length };
	return 0;
}

int process_run_attached(struct arena *arena, const char *const *arguments, struct error *error)
{
	pid_t child;
	int failure = posix_spawnp(&child, arguments[0], NULL, NULL, (char *const *)arguments, environ);

	(void)arena;
	return failure ? error_set(error, "cannot run %s: %s", arguments[0], strerror(failure))
	               : wait_for(child);
}

const char *process_variable(struct arena *arena, const char *name)
{
	const char *value = getenv(name);

	return value ? arena_string(arena, text_of(value)) : NULL;
}

const char *const *process_environment(struct arena *arena)
{
	(void)arena;
	return (const char *const *)environ;
}

void process_hold_interrupts(bool hold)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGQUIT);
	pthread_sigmask(hold ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

#endif
