/* What arenas and the runtime need of the operating system. For src/base alone. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed pages, or NULL. */
void *system_map(size_t size);
/* As realloc(), but what is new is zeroed. */
void *system_remap(void *pages, size_t old_size, size_t new_size);
void system_unmap(void *pages, size_t size);

/* Those that this process may use; at least 1. */
unsigned system_cores(void);
/* Calls `run` on a new thread. NULL if the system has none to give. */
struct system_thread *system_thread_start(void (*run)(void *), void *context);
void system_thread_join(struct system_thread *thread);
void system_thread_yield(void);

#endif
