#include "base/array.h"

#include <stdint.h>
#include <stdlib.h>

#define FIRST_BYTES 64

void *array_enlarge(struct arena *arena, void *items, size_t *capacity, size_t needed, size_t size)
{
	size_t larger = *capacity ? *capacity * 2 : FIRST_BYTES / size;

	if (larger < needed)
		larger = needed;
	if (larger > SIZE_MAX / size)
		arena_out_of_memory();
	items = arena_grow(arena, items, *capacity * size, larger * size);
	*capacity = larger;
	return items;
}

void array_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
	if (count > 1)
		qsort(items, count, size, compare);
}

int array_by_uint64(const void *a, const void *b)
{
	return ORDER(*(const uint64_t *)a, *(const uint64_t *)b);
}
