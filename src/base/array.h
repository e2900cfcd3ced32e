/* Arrays that grow in an arena. A zeroed one is empty. Growing moves the items. */
#ifndef BASE_ARRAY_H
#define BASE_ARRAY_H

#include "base/arena.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define ARRAY(type)                                                                                          \
	struct {                                                                                             \
		type *items;                                                                                 \
		size_t count, capacity;                                                                      \
	}

/* Appends the last argument, which must not itself grow or read the array. */
#define ARRAY_PUSH(arena, array, ...)                                                                        \
	((array).items = array_reserve(arena, (array).items, &(array).capacity, (array).count + 1,           \
	                               sizeof *(array).items),                                               \
	 (void)((array).items[(array).count++] = (__VA_ARGS__)))

/* Declares `item` as a pointer to each in turn. Works on anything with `items` and `count`. */
#define ARRAY_EACH(item, array)                                                                              \
	for (__typeof__(&*(array).items) item = (array).items; item && item < (array).items + (array).count; \
	     item++)

#define ARRAY_SORT(array, compare) array_sort((array).items, (array).count, sizeof *(array).items, compare)

void *array_enlarge(struct arena *arena, void *items, size_t *capacity, size_t needed, size_t size);

static inline void *array_reserve(struct arena *arena, void *items, size_t *capacity, size_t needed,
                                  size_t size)
{
	return needed <= *capacity ? items : array_enlarge(arena, items, capacity, needed, size);
}

/* Equal items keep their order. qsort() would leave that, and so our output, to each system's C library. */
void array_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
/* A `compare` for arrays of uint64_t. */
int array_by_uint64(const void *a, const void *b);

/* -1, 0 or 1, for the comparisons that sorting takes. */
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
