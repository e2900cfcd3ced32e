/*
 * All memory lives in arenas. They form a tree, and freeing one frees those under it.
 *
 * An allocation never returns NULL. When memory runs out, control returns to the innermost arena_guard()
 * of the thread, whose caller frees the arena and with it everything that was under way. So whatever else
 * must be undone (a mapping, a temporary file, a library's handle) is registered with arena_defer().
 *
 * One thread at a time allocates from an arena; any thread may make or free a child of it.
 */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/error.h"
#include "base/text.h"

struct arena;

/* Runs `work` in a new arena without a parent, which it hands to the caller, who frees it in any case. */
int arena_guard(struct arena **out, int (*work)(struct arena *, void *context, struct error *), void *context,
                struct error *error);
/* A guard without an arena of its own. Returns false if `work` ran out of memory. */
bool arena_try(void (*work)(void *context), void *context);
/* Leaves for the innermost guard. Aborts if there is none. */
_Noreturn void arena_out_of_memory(void);
/* For tests: this thread's `nth` allocation from now fails, or none for 0. Returns what was left to count. */
size_t arena_fail_at(size_t nth);

/* `parent` may be NULL. */
struct arena *arena_new(struct arena *parent);
void arena_free(struct arena *arena);
/* Frees all that the arena holds but keeps it for reuse. Cheap enough to call once per instance. */
void arena_clear(struct arena *arena);
/* Calls `undo` when the arena is freed or cleared, latest first; or at once, if memory runs out. */
void arena_defer(struct arena *arena, void (*undo)(void *), void *context);
/* Calls `visit` with each context that is deferred to `undo`, in the arena and those above it. */
void arena_each_deferred(const struct arena *arena, void (*undo)(void *), void (*visit)(void *));

/* Zeroed. Large blocks come straight from the system, so pages that are never touched cost nothing. */
void *arena_alloc(struct arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, type) ((type *)arena_alloc(arena, 1, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))
/* Keeps the first `old_size` bytes and zeroes the rest. A large block gives its old pages back. */
void *arena_grow(struct arena *arena, void *block, size_t old_size, size_t new_size);
/* Says that a block will not be used again. A large one gives its pages back before its arena ends. */
void arena_release(void *block, size_t size);

/* Both end in a NUL. */
char *arena_string(struct arena *arena, struct text text);
char *arena_format(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
