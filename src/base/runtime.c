#include "base/runtime.h"

#include "base/system.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>

#define MOST_THREADS 256

struct job {
	const struct runtime *runtime;
	const char *phase;
	size_t count;
	void (*task)(void *context, size_t index, unsigned worker);
	void *context;
	atomic_size_t next, done;
	atomic_bool failed;
};

struct worker {
	struct job *job;
	unsigned number;
	struct system_thread *thread;
};

unsigned runtime_threads(const struct runtime *runtime)
{
	unsigned threads = runtime && runtime->threads ? runtime->threads : system_cores();

	return threads < MOST_THREADS ? threads : MOST_THREADS;
}

void runtime_progress(const struct runtime *runtime, const char *phase, uint64_t done, uint64_t total)
{
	if (phase && runtime && runtime->progress)
		runtime->progress(runtime->context, phase, done, total);
}

void runtime_warn(const struct runtime *runtime, const char *format, ...)
{
	struct error warning;
	va_list arguments;

	if (!runtime || !runtime->warn)
		return;
	va_start(arguments, format);
	vsnprintf(warning.message, sizeof warning.message, format, arguments);
	va_end(arguments);
	runtime->warn(runtime->context, warning.message);
}

static void take_tasks(void *context)
{
	const struct worker *worker = context;
	struct job *job = worker->job;

	for (size_t index; !job->failed && (index = job->next++) < job->count;) {
		job->task(job->context, index, worker->number);
		runtime_progress(job->runtime, job->phase, ++job->done, job->count);
	}
}

/* The calling thread is guarded too: it must not leave while the others use its stack. */
static void work(void *context)
{
	struct worker *worker = context;

	if (!arena_try(take_tasks, worker))
		worker->job->failed = true;
}

void runtime_parallel(const struct runtime *runtime, const char *phase, size_t count,
                      void (*task)(void *context, size_t index, unsigned worker), void *context)
{
	struct job job = {
		.runtime = runtime, .phase = phase, .count = count, .task = task, .context = context
	};
	struct worker workers[MOST_THREADS];
	unsigned wanted = count > 1 ? runtime_threads(runtime) : 1, started = 1;

	for (; started < wanted && started < count; started++) {
		workers[started] = (struct worker){ .job = &job, .number = started };
		workers[started].thread = system_thread_start(work, &workers[started]);
		if (!workers[started].thread)
			break;
	}
	workers[0] = (struct worker){ .job = &job };
	work(&workers[0]);
	while (--started)
		system_thread_join(workers[started].thread);
	if (job.failed)
		arena_out_of_memory();
}

struct arena **runtime_arenas(const struct runtime *runtime, struct arena *parent)
{
	unsigned count = runtime_threads(runtime);
	struct arena **arenas = ARENA_ARRAY(parent, struct arena *, count);

	for (unsigned i = 0; i < count; i++)
		arenas[i] = arena_new(parent);
	return arenas;
}
