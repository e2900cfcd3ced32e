#include "base/runtime.h"

#include "base/system.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>

#define MOST_THREADS 256
#define BYTES_PER_TASK ((size_t)4 << 20)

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

void runtime_together(const struct runtime *runtime, const char *phase, size_t count,
                      void (*task)(void *context, size_t index, unsigned worker), void *context)
{
	struct runtime wider = *runtime;

	wider.threads = runtime_threads(runtime);
	wider.threads += wider.threads > 1;
	runtime_parallel(&wider, phase, count, task, context);
}

struct cursor {
	size_t piece, offset;
};

struct concatenation {
	const struct text *pieces;
	size_t count;
	char *out;
	struct cursor *firsts; /* by task: the piece that it begins in, and where that goes */
};

static void copy_stretch(void *context, size_t task, unsigned worker)
{
	const struct concatenation *all = context;
	size_t from = task * BYTES_PER_TASK, end = from + BYTES_PER_TASK;

	(void)worker;
	for (struct cursor at = all->firsts[task]; at.piece < all->count && from < end; at.piece++) {
		struct text piece = all->pieces[at.piece];
		size_t to = at.offset + piece.length < end ? at.offset + piece.length : end;

		if (to > from)
			memcpy(all->out + from, piece.start + (from - at.offset), to - from);
		from = to;
		at.offset += piece.length;
	}
}

struct text runtime_concatenate(const struct runtime *runtime, struct arena *arena, const struct text *pieces,
                                size_t count)
{
	struct concatenation all = { pieces, count };
	size_t length = 0, tasks = 0;

	for (size_t i = 0; i < count; i++)
		length += pieces[i].length;
	all.out = ARENA_ARRAY(arena, char, length + 1);
	all.firsts = ARENA_ARRAY(arena, struct cursor, length / BYTES_PER_TASK + 1);
	for (size_t i = 0, offset = 0; i < count; offset += pieces[i++].length)
		while (tasks * BYTES_PER_TASK < offset + pieces[i].length)
			all.firsts[tasks++] = (struct cursor){ i, offset };
	runtime_parallel(runtime, NULL, tasks, copy_stretch, &all);
	return (struct text){ all.out, length };
}

struct arena **runtime_arenas(const struct runtime *runtime, struct arena *parent)
{
	unsigned count = runtime_threads(runtime);
	struct arena **arenas = ARENA_ARRAY(parent, struct arena *, count);

	for (unsigned i = 0; i < count; i++)
		arenas[i] = arena_new(parent);
	return arenas;
}
