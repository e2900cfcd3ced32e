/* What the caller lends to long work: threads, a code page, and somewhere to send progress and warnings. */
#ifndef BASE_RUNTIME_H
#define BASE_RUNTIME_H

#include "base/arena.h"

#include <stdint.h>

/* A zeroed runtime uses every core and says nothing. The callbacks may be called from any thread. */
struct runtime {
	unsigned threads;
	void (*progress)(void *context, const char *phase, uint64_t done, uint64_t total);
	void (*warn)(void *context, const char *message);
	void *context;
	const char *encoding; /* the code page of the models that are not in UTF-8, or NULL if unknown */
};

unsigned runtime_threads(const struct runtime *runtime);
void runtime_progress(const struct runtime *runtime, const char *phase, uint64_t done, uint64_t total);
void runtime_warn(const struct runtime *runtime, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Calls `task` for each index below `count` and returns when all are done. `worker`, below
 * runtime_threads(), tells the threads apart, for their scratch memory. One task runs on the calling thread,
 * without starting another. If a task runs out of memory, so does this call. Tasks may call it again.
 * `phase` names the work for progress, or is NULL.
 */
void runtime_parallel(const struct runtime *runtime, const char *phase, size_t count,
                      void (*task)(void *context, size_t index, unsigned worker), void *context);
/*
 * The same for a few long tasks that are partly parallel in themselves, such as the three sides of a merge.
 * It takes one more thread, lest the last task run alone and idle the others. So `worker` is of no use.
 */
void runtime_together(const struct runtime *runtime, const char *phase, size_t count,
                      void (*task)(void *context, size_t index, unsigned worker), void *context);
/* The pieces one after another. Threads share the copying, most of which is the faults of new pages. */
struct text runtime_concatenate(const struct runtime *runtime, struct arena *arena, const struct text *pieces,
                                size_t count);
/* An arena under `parent` for each worker. */
struct arena **runtime_arenas(const struct runtime *runtime, struct arena *parent);

#endif
