#include "base/table.h"

#define FIRST_CAPACITY 16

/* Open addressing. The value is stored inverted, so that a zeroed slot holds NONE. */
struct table_slot {
	uint64_t low, high;
	uint32_t inverted;
	bool used;
};

static struct table_slot *slot_for(const struct table *table, struct digest key)
{
	/* Mixed, since keys that callers put together need not be random in their low bits. */
	uint64_t mixed = (key.low ^ (key.high << 32 | key.high >> 32)) * 0x9E3779B97F4A7C15U;

	for (size_t at = (size_t)(mixed >> (64 - __builtin_ctzll(table->capacity)));;
	     at = (at + 1) & (table->capacity - 1)) {
		struct table_slot *slot = &table->slots[at];

		if (!slot->used || (slot->low == key.low && slot->high == key.high))
			return slot;
	}
}

static bool has_room(size_t capacity, size_t count)
{
	return count <= capacity / 4 * 3;
}

void table_reserve(struct table *table, size_t count)
{
	if (has_room(table->capacity, count))
		return;
	struct table larger = { .arena = table->arena, .count = table->count, .capacity = FIRST_CAPACITY };

	if (count > SIZE_MAX / 4)
		arena_out_of_memory();
	while (!has_room(larger.capacity, count))
		larger.capacity *= 2;
	larger.slots = ARENA_ARRAY(table->arena, struct table_slot, larger.capacity);
	for (size_t i = 0; i < table->capacity; i++) {
		const struct table_slot *slot = &table->slots[i];

		if (slot->used)
			*slot_for(&larger, (struct digest){ slot->low, slot->high }) = *slot;
	}
	arena_release(table->slots, table->capacity * sizeof *table->slots);
	*table = larger;
}

uint32_t table_get(const struct table *table, struct digest key)
{
	return table->capacity ? ~slot_for(table, key)->inverted : NONE;
}

static struct table_slot *claim(struct table *table, struct digest key)
{
	table_reserve(table, table->count + 1);
	struct table_slot *slot = slot_for(table, key);

	if (!slot->used) {
		*slot = (struct table_slot){ .low = key.low, .high = key.high, .used = true };
		table->count++;
	}
	return slot;
}

void table_set(struct table *table, struct digest key, uint32_t value)
{
	claim(table, key)->inverted = ~value;
}

uint32_t table_intern(struct table *table, struct digest key, uint32_t value)
{
	struct table_slot *slot = claim(table, key);

	if (~slot->inverted == NONE)
		slot->inverted = ~value;
	return ~slot->inverted;
}
