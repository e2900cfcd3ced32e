/* A hash table from digests to indices. Start one as `struct table table = { .arena = arena };`. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/arena.h"
#include "base/digest.h"

/* No index: no instance, no node, nothing in a table. */
#define NONE UINT32_MAX
/* What to store for a key that several indices claim. */
#define AMBIGUOUS (NONE - 1)

/* An array of so many indices that are all NONE. */
static inline uint32_t *indices_new(struct arena *arena, size_t count)
{
	return memset(ARENA_ARRAY(arena, uint32_t, count), 0xFF, count * sizeof(uint32_t));
}

struct table {
	struct arena *arena;
	struct table_slot *slots;
	size_t count, capacity;
};

/* Makes room for `count` keys in all, to save growing step by step. */
void table_reserve(struct table *table, size_t count);
/* NONE if the key is absent. */
uint32_t table_get(const struct table *table, struct digest key);
void table_set(struct table *table, struct digest key, uint32_t value);
/* Stores `value` unless the key has one, and returns the one that it has now. */
uint32_t table_intern(struct table *table, struct digest key, uint32_t value);

/* A key for a number, cheaper than its digest. */
static inline struct digest table_key(uint64_t number)
{
	uint64_t mixed = number * 0x9E3779B97F4A7C15U;

	return (struct digest){ mixed ^ (mixed >> 32), number };
}

#endif
