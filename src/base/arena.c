#include "base/arena.h"

#include "base/buffer.h"
#include "base/system.h"

#include <stdatomic.h>
#include <stdlib.h>

#if defined(__has_feature) && !defined(__SANITIZE_ADDRESS__)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1 /* NOLINT(bugprone-reserved-identifier): as GCC spells it */
#endif
#endif

/* AddressSanitizer is told which bytes are handed out, and a gap follows each allocation. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define GAP 32
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized" /* it takes poisoning for reading */
#endif
#define FORBID(start, size) __asan_poison_memory_region(start, size)
#define ALLOW(start, size) __asan_unpoison_memory_region(start, size)
#else
#define GAP 0
#define FORBID(start, size) ((void)0)
#define ALLOW(start, size) ((void)0)
#endif

#define ALIGNMENT 16
#define FIRST_SLAB ((size_t)2 << 10)
#define LARGEST_SLAB ((size_t)1 << 20)
/* An allocation of this size has pages of its own. */
#define LARGE ((size_t)128 << 10)

/* Small allocations are cut from slabs. */
struct slab {
	struct slab *older;
	size_t size;
	_Alignas(ALIGNMENT) char bytes[];
};

/* A large allocation. `link` is the pointer that leads to it. */
struct block {
	struct block *next, **link;
	size_t size;
	_Alignas(64) char bytes[];
};

struct deferred {
	struct deferred *earlier;
	void (*undo)(void *);
	void *context;
};

struct arena {
	struct slab *slab;
	size_t used; /* of `slab` */
	struct block *blocks;
	struct deferred *deferred;

	struct arena *parent, *children;
	struct arena *next, **link; /* among its siblings, under the parent's lock */
	atomic_bool locked;
};

static _Thread_local size_t until_failure;

struct guarded {
	struct arena **arena;
	int (*work)(struct arena *, void *context, struct error *);
	void *context;
	struct error *error;
	int status;
};

static void run_guarded(void *context)
{
	struct guarded *call = context;

	*call->arena = arena_new(NULL);
	call->status = call->work(*call->arena, call->context, call->error);
}

int arena_guard(struct arena **out, int (*work)(struct arena *, void *context, struct error *), void *context,
                struct error *error)
{
	struct guarded call = { out, work, context, error, 0 };

	*out = NULL;
	return arena_try(run_guarded, &call) ? call.status : error_set(error, "out of memory");
}

size_t arena_fail_at(size_t nth)
{
	size_t left = until_failure;

	until_failure = nth;
	return left;
}

static bool is_to_fail(void)
{
	return until_failure && --until_failure == 0;
}

static void *granted(void *memory)
{
	if (!memory)
		arena_out_of_memory();
	return memory;
}

static void lock(struct arena *arena)
{
	while (atomic_exchange_explicit(&arena->locked, true, memory_order_acquire))
		system_thread_yield();
}

static void unlock(struct arena *arena)
{
	atomic_store_explicit(&arena->locked, false, memory_order_release);
}

struct arena *arena_new(struct arena *parent)
{
	struct arena *arena = granted(is_to_fail() ? NULL : calloc(1, sizeof *arena));

	if (!parent)
		return arena;
	arena->parent = parent;
	lock(parent);
	arena->link = &parent->children;
	arena->next = parent->children;
	if (arena->next)
		arena->next->link = &arena->next;
	parent->children = arena;
	unlock(parent);
	return arena;
}

static size_t mapped_size(size_t size)
{
	return sizeof(struct block) + size + GAP;
}

static struct block *block_of(char *bytes)
{
	return (struct block *)(bytes - offsetof(struct block, bytes));
}

static void free_block(struct block *block)
{
	*block->link = block->next;
	if (block->next)
		block->next->link = block->link;
	ALLOW(block->bytes + block->size, GAP);
	system_unmap(block, mapped_size(block->size));
}

void arena_release(void *block, size_t size)
{
	if (size >= LARGE)
		free_block(block_of(block));
}

/* The newest slab stays, as it is the largest. */
void arena_clear(struct arena *arena)
{
	while (arena->children)
		arena_free(arena->children);
	for (; arena->deferred; arena->deferred = arena->deferred->earlier)
		arena->deferred->undo(arena->deferred->context);
	while (arena->blocks)
		free_block(arena->blocks);
	if (!arena->slab)
		return;
	while (arena->slab->older) {
		struct slab *older = arena->slab->older;

		arena->slab->older = older->older;
		free(older);
	}
	FORBID(arena->slab->bytes, arena->used);
	arena->used = 0;
}

void arena_free(struct arena *arena)
{
	if (!arena)
		return;
	arena_clear(arena);
	if (arena->parent) {
		lock(arena->parent);
		*arena->link = arena->next;
		if (arena->next)
			arena->next->link = arena->link;
		unlock(arena->parent);
	}
	free(arena->slab);
	free(arena);
}

static bool add_slab(struct arena *arena, size_t needed)
{
	size_t size = arena->slab ? arena->slab->size * 2 : FIRST_SLAB;

	while (size < needed)
		size *= 2;
	if (size > LARGEST_SLAB)
		size = LARGEST_SLAB;
	struct slab *slab = malloc(sizeof *slab + size);

	if (!slab)
		return false;
	slab->older = arena->slab;
	slab->size = size;
	FORBID(slab->bytes, size);
	arena->slab = slab;
	arena->used = 0;
	return true;
}

static void *allocate_small(struct arena *arena, size_t size)
{
	size_t room = (size + GAP + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;

	if ((!arena->slab || room > arena->slab->size - arena->used) && !add_slab(arena, room))
		return NULL;
	char *bytes = arena->slab->bytes + arena->used;

	arena->used += room;
	ALLOW(bytes, size);
	return memset(bytes, 0, size);
}

/* Makes the neighbours point at a block that is new or has moved. */
static void *settle_block(struct block *block, size_t size)
{
	block->size = size;
	*block->link = block;
	if (block->next)
		block->next->link = &block->next;
	FORBID(block->bytes + size, GAP);
	return block->bytes;
}

static void *allocate_large(struct arena *arena, size_t size)
{
	struct block *block = system_map(mapped_size(size));

	if (!block)
		return NULL;
	block->next = arena->blocks;
	block->link = &arena->blocks;
	return settle_block(block, size);
}

static void *allocate(struct arena *arena, size_t size)
{
	if (is_to_fail() || size > SIZE_MAX / 2)
		return NULL;
	return size < LARGE ? allocate_small(arena, size) : allocate_large(arena, size);
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
	size_t total;

	return granted(__builtin_mul_overflow(count, size, &total) ? NULL : allocate(arena, total));
}

static void *grow_large(char *bytes, size_t old_size, size_t new_size)
{
	struct block *block = block_of(bytes);

	if (is_to_fail() || new_size > SIZE_MAX / 2)
		return NULL;
	memset(bytes + old_size, 0, block->size - old_size);
	if (new_size <= block->size)
		return bytes;
	ALLOW(bytes + block->size, GAP);
	block = system_remap(block, mapped_size(block->size), mapped_size(new_size));
	return block ? settle_block(block, new_size) : NULL;
}

void *arena_grow(struct arena *arena, void *block, size_t old_size, size_t new_size)
{
	if (new_size <= old_size)
		return block;
	if (old_size >= LARGE)
		return granted(grow_large(block, old_size, new_size));
	void *larger = granted(allocate(arena, new_size));

	return old_size ? memcpy(larger, block, old_size) : larger;
}

void arena_defer(struct arena *arena, void (*undo)(void *), void *context)
{
	struct deferred *deferred = allocate(arena, sizeof *deferred);

	if (!deferred) {
		undo(context);
		arena_out_of_memory();
	}
	*deferred = (struct deferred){ arena->deferred, undo, context };
	arena->deferred = deferred;
}

void arena_each_deferred(const struct arena *arena, void (*undo)(void *), void (*visit)(void *))
{
	for (; arena; arena = arena->parent)
		for (const struct deferred *deferred = arena->deferred; deferred;
		     deferred = deferred->earlier)
			if (deferred->undo == undo)
				visit(deferred->context);
}

char *arena_string(struct arena *arena, struct text text)
{
	char *string = arena_alloc(arena, text.length + 1, 1);

	return text.length ? memcpy(string, text.start, text.length) : string;
}

char *arena_format(struct arena *arena, const char *format, ...)
{
	struct buffer out = { .arena = arena };
	va_list arguments;

	va_start(arguments, format);
	buffer_vformat(&out, format, arguments);
	va_end(arguments);
	return out.bytes;
}
