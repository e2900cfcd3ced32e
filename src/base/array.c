#include "base/array.h"

#include <stdint.h>
#include <stdlib.h>

#define FIRST_BYTES 64
#define SPARE_ON_STACK 1024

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

/* The work of one array_sort(). `spare` has room for half of the items. */
struct sorting {
	size_t size;
	int (*compare)(const void *, const void *);
	char *spare;
};

/* Merges the sorted runs from `out` to `right` and from there to `end`. Of equal items, the left goes first.
 */
static inline void merge_runs(const struct sorting *sorting, char *out, const char *right, const char *end,
                              size_t size)
{
	const char *left = memcpy(sorting->spare, out, (size_t)(right - out)),
	           *left_end = left + (right - out);

	for (; left < left_end && right < end; out += size) {
		bool takes_left = sorting->compare(left, right) <= 0;

		memcpy(out, takes_left ? left : right, size);
		left += takes_left ? size : 0;
		right += takes_left ? 0 : size;
	}
	memcpy(out, left, (size_t)(left_end - left));
}

static void merge_sort(const struct sorting *sorting, char *items, size_t count)
{
	size_t size = sorting->size, half = count / 2;
	char *right = items + half * size, *end = items + count * size;

	if (half > 1)
		merge_sort(sorting, items, half);
	if (count - half > 1)
		merge_sort(sorting, right, count - half);
	if (sorting->compare(right - size, right) <= 0)
		return;
	/* With a constant size, the compiler moves an item without a call. */
	if (size == 4)
		merge_runs(sorting, items, right, end, 4);
	else if (size == 8)
		merge_runs(sorting, items, right, end, 8);
	else if (size == 16)
		merge_runs(sorting, items, right, end, 16);
	else
		merge_runs(sorting, items, right, end, size);
}

void array_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
	_Alignas(max_align_t) char small[SPARE_ON_STACK];
	size_t needed = count / 2 * size;
	struct sorting sorting = { size, compare, needed <= sizeof small ? small : malloc(needed) };

	if (!sorting.spare)
		arena_out_of_memory();
	if (count > 1)
		merge_sort(&sorting, items, count);
	if (sorting.spare != small)
		free(sorting.spare);
}

int array_by_uint64(const void *a, const void *b)
{
	return ORDER(*(const uint64_t *)a, *(const uint64_t *)b);
}
