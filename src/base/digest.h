/* 128-bit digests, by XXH3. They are the same on every run and system. */
#ifndef BASE_DIGEST_H
#define BASE_DIGEST_H

#include "base/text.h"

#include <stdint.h>

struct digest {
	uint64_t low, high;
};

struct digest digest_of_text(struct text text);
struct digest digest_of_number(uint64_t number);
/* Of `first` followed by `second`. */
struct digest digest_chain(struct digest first, struct digest second);

/* Of the digests one after the other. */
struct digest digest_of_list(const struct digest *items, size_t count);
/* Of the digests without their order and repeats. It may reorder and overwrite them. */
struct digest digest_of_set(struct digest *items, size_t count);
/* The same, but repeats count. */
struct digest digest_of_bag(const struct digest *items, size_t count);
/* Moves the distinct digests to the front, in no particular order, and returns their number. */
size_t digest_distinct(struct digest *items, size_t count);

/* Combines digests whose order means nothing. */
static inline struct digest digest_sum(struct digest a, struct digest b)
{
	return (struct digest){ a.low + b.low, a.high + b.high };
}

static inline bool digest_equal(struct digest a, struct digest b)
{
	return a.low == b.low && a.high == b.high;
}

static inline int digest_order(struct digest a, struct digest b)
{
	if (a.high != b.high)
		return a.high < b.high ? -1 : 1;
	return (a.low > b.low) - (a.low < b.low);
}

#endif
