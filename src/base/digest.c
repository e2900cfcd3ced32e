#include "base/digest.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

/* Numbers and digests are hashed as they lie in memory. */
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "only little-endian processors are supported");

static inline struct digest hash(const void *bytes, size_t length)
{
	XXH128_hash_t hashed = XXH3_128bits(bytes, length);

	return (struct digest){ hashed.low64, hashed.high64 };
}

struct digest digest_of_text(struct text text)
{
	return hash(text.start, text.length);
}

struct digest digest_of_number(uint64_t number)
{
	return hash(&number, sizeof number);
}

struct digest digest_chain(struct digest first, struct digest second)
{
	struct digest both[] = { first, second };

	return hash(both, sizeof both);
}

struct digest digest_of_list(const struct digest *items, size_t count)
{
	return hash(items, count * sizeof *items);
}

static size_t distinct_by_search(struct digest *items, size_t count)
{
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		size_t earlier = 0;

		while (earlier < kept && !digest_equal(items[earlier], items[i]))
			earlier++;
		if (earlier == kept)
			items[kept++] = items[i];
	}
	return kept;
}

#define MOST_TO_HASH 2048

/* A slot holds the index of a kept item, from 1. */
static size_t distinct_by_hashing(struct digest *items, size_t count)
{
	uint16_t slots[2 * MOST_TO_HASH];
	size_t size = 32, kept = 0;

	while (size < 2 * count)
		size *= 2;
	memset(slots, 0, size * sizeof *slots);
	for (size_t i = 0; i < count; i++) {
		size_t slot = items[i].low & (size - 1);

		while (slots[slot] && !digest_equal(items[slots[slot] - 1], items[i]))
			slot = (slot + 1) & (size - 1);
		if (!slots[slot]) {
			items[kept++] = items[i];
			slots[slot] = (uint16_t)kept;
		}
	}
	return kept;
}

/* Moves those that lack the bit to the front, and returns their number. */
static size_t partition(struct digest *items, size_t count, unsigned bit)
{
	size_t front = 0;

	for (size_t i = 0; i < count; i++) {
		struct digest item = items[i];

		items[i] = items[front];
		items[front] = item;
		front += !((bit < 64 ? item.high >> bit : item.low >> (127 - bit)) & 1);
	}
	return front;
}

static bool all_equal(const struct digest *items, size_t count)
{
	return memcmp(items, items + 1, (count - 1) * sizeof *items) == 0;
}

/* Halves the items by one bit after another, in place, until a part is small. */
static size_t distinct_from_bit(struct digest *items, size_t count, unsigned bit)
{
	if (count <= 6)
		return distinct_by_search(items, count);
	if (count <= MOST_TO_HASH)
		return distinct_by_hashing(items, count);
	if (all_equal(items, count))
		return 1;
	size_t half = partition(items, count, bit);
	size_t front = distinct_from_bit(items, half, bit + 1);
	size_t back = distinct_from_bit(items + half, count - half, bit + 1);

	memmove(items + front, items + half, back * sizeof *items);
	return front + back;
}

size_t digest_distinct(struct digest *items, size_t count)
{
	return distinct_from_bit(items, count, 0);
}

struct digest digest_of_bag(const struct digest *items, size_t count)
{
	struct digest sum = { 0, 0 };

	for (size_t i = 0; i < count; i++)
		sum = digest_sum(sum, items[i]);
	return digest_chain(sum, (struct digest){ count, 0 });
}

struct digest digest_of_set(struct digest *items, size_t count)
{
	return digest_of_bag(items, digest_distinct(items, count));
}
