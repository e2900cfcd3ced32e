/*
 * The keys are dealt into parts by some of their bits, so that each part's table stays in the cache and
 * belongs to one thread.
 */
#include "compact/equals.h"

enum { KEYS_PER_PART = 3 << 10, MOST_PARTS = 1 << 10, KEYS_PER_BLOCK = 1 << 18 };

struct entry {
	uint32_t hash, index;
};

struct dealing {
	const struct digest *keys;
	const bool *skipped;
	uint32_t *first;
	size_t count, parts, blocks;
	size_t *places; /* by block, then part: where its next entry goes */
	struct entry *entries;
	struct arena **scratch; /* by worker */
};

static size_t *place_of(const struct dealing *dealing, size_t block, struct digest key)
{
	return &dealing->places[block * dealing->parts + (key.high & (dealing->parts - 1))];
}

static size_t end_of_block(const struct dealing *dealing, size_t block)
{
	return block + 1 < dealing->blocks ? (block + 1) * KEYS_PER_BLOCK : dealing->count;
}

static void count_block(void *context, size_t block, unsigned worker)
{
	const struct dealing *dealing = context;

	(void)worker;
	for (size_t i = block * KEYS_PER_BLOCK, end = end_of_block(dealing, block); i < end; i++) {
		dealing->first[i] = (uint32_t)i;
		if (!dealing->skipped || !dealing->skipped[i])
			++*place_of(dealing, block, dealing->keys[i]);
	}
}

static void deal_block(void *context, size_t block, unsigned worker)
{
	const struct dealing *dealing = context;

	(void)worker;
	for (size_t i = block * KEYS_PER_BLOCK, end = end_of_block(dealing, block); i < end; i++) {
		struct digest key = dealing->keys[i];

		if (!dealing->skipped || !dealing->skipped[i])
			dealing->entries[(*place_of(dealing, block, key))++] =
			        (struct entry){ (uint32_t)key.low | 1, (uint32_t)i };
	}
}

static void search_part(void *context, size_t part, unsigned worker)
{
	const struct dealing *dealing = context;
	const size_t *ends = &dealing->places[(dealing->blocks - 1) * dealing->parts];
	size_t start = part ? ends[part - 1] : 0, capacity = 2;

	while (capacity < 2 * (ends[part] - start))
		capacity *= 2;
	struct entry *slots = ARENA_ARRAY(dealing->scratch[worker], struct entry, capacity);

	for (size_t i = start; i < ends[part]; i++) {
		struct entry entry = dealing->entries[i];
		size_t at = entry.hash / 2 & (capacity - 1);

		while (slots[at].hash && slots[at].hash != entry.hash)
			at = (at + 1) & (capacity - 1);
		if (slots[at].hash)
			dealing->first[entry.index] = slots[at].index;
		else
			slots[at] = entry;
	}
	arena_clear(dealing->scratch[worker]);
}

/* Turns counts into places: part by part, and within a part in order of index. Returns the total. */
static size_t lay_out(struct dealing *dealing)
{
	size_t total = 0;

	for (size_t part = 0; part < dealing->parts; part++) {
		for (size_t block = 0; block < dealing->blocks; block++) {
			size_t *place = &dealing->places[block * dealing->parts + part];
			size_t count = *place;

			*place = total;
			total += count;
		}
	}
	return total;
}

/* The tables saw some 40 bits of each key. In order of index, it is cheap to look at the rest. */
static void part_lookalikes(const struct dealing *dealing)
{
	struct table parted = { .arena = dealing->scratch[0] };

	for (uint32_t i = 0; i < dealing->count; i++)
		if (dealing->first[i] != i &&
		    !digest_equal(dealing->keys[i], dealing->keys[dealing->first[i]]))
			dealing->first[i] = table_intern(&parted, dealing->keys[i], i);
}

void equals_find_first(uint32_t *out, struct arena *arena, const struct runtime *runtime,
                       const struct digest *keys, const bool *skipped, size_t count)
{
	struct arena *work = arena_new(arena);
	struct dealing dealing = { .keys = keys,
		                   .skipped = skipped,
		                   .count = count,
		                   .parts = 1,
		                   .blocks = count / KEYS_PER_BLOCK + 1 };

	while (dealing.parts * KEYS_PER_PART < count && dealing.parts < MOST_PARTS)
		dealing.parts *= 2;
	dealing.first = out;
	dealing.places = ARENA_ARRAY(work, size_t, dealing.blocks * dealing.parts);
	dealing.scratch = runtime_arenas(runtime, work);
	runtime_parallel(runtime, NULL, dealing.blocks, count_block, &dealing);
	dealing.entries = ARENA_ARRAY(work, struct entry, lay_out(&dealing));
	runtime_parallel(runtime, NULL, dealing.blocks, deal_block, &dealing);
	runtime_parallel(runtime, NULL, dealing.parts, search_part, &dealing);
	part_lookalikes(&dealing);
	arena_free(work);
}
