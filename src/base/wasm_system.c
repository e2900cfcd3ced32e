/* The system under a browser's worker: one thread, one memory that only grows, and no files. */
#ifdef __wasm__
#include "base/file.h"
#include "base/system.h"

#include <stdlib.h>

/* As much as anything in a mapping asks for. */
#define ALIGNMENT 64

void *system_map(size_t size)
{
	void *pages = aligned_alloc(ALIGNMENT, (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);

	return pages ? memset(pages, 0, size) : NULL;
}

void *system_remap(void *pages, size_t old_size, size_t new_size)
{
	return system_remap_by_copying(pages, old_size, new_size);
}

void system_unmap(void *pages, size_t size)
{
	(void)size;
	free(pages);
}

unsigned system_cores(void)
{
	return 1;
}

struct system_thread *system_thread_start(void (*run)(void *), void *context)
{
	(void)run, (void)context;
	return NULL;
}

void system_thread_join(struct system_thread *thread)
{
	(void)thread;
}

void system_thread_yield(void)
{
}

/* Nothing is mapped. */
void file_shed(const struct arena *arena)
{
	(void)arena;
}

/* The library's writers take either a file or memory, and the page only gives them memory. */
int file_append(struct file_writer *writer, const struct text *pieces, size_t count, struct error *error)
{
	(void)writer, (void)pieces, (void)count;
	return error_set(error, "the page cannot write to a file");
}

#endif
