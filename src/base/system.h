/* What arenas and the runtime need of the operating system. For src/base alone. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <string.h>

/* Some systems give a thread far less than the main one. */
#define SYSTEM_THREAD_STACK ((size_t)8 << 20)

/* Zeroed pages, or NULL. */
void *system_map(size_t size);
/* As realloc(), but what is new is zeroed. */
void *system_remap(void *pages, size_t old_size, size_t new_size);
void system_unmap(void *pages, size_t size);

static inline void *system_remap_by_copying(void *pages, size_t old_size, size_t new_size)
{
	void *larger = system_map(new_size);

	if (larger) {
		memcpy(larger, pages, old_size);
		system_unmap(pages, old_size);
	}
	return larger;
}

/* Those that this process may use; at least 1. */
unsigned system_cores(void);
/* Calls `run` on a new thread. NULL if the system has none to give. */
struct system_thread *system_thread_start(void (*run)(void *), void *context);
void system_thread_join(struct system_thread *thread);
void system_thread_yield(void);

#endif
