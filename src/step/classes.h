/* From keywords to class indices. */
#ifndef STEP_CLASSES_H
#define STEP_CLASSES_H

#include "base/array.h"
#include "step/block.h"
#include "step/file.h"

#define CLASS_KEY_WORDS 4

/* Four words of a name, which overlap in a short one. With its length they tell nearly any name. */
struct class_key {
	uint64_t words[CLASS_KEY_WORDS];
};

/* A class as the scanner needs it. */
struct class_entry {
	struct text name;
	struct class_key key;
	uint64_t tag; /* stands for the name in digests */
	uint64_t sets, ignored;
	uint8_t most_values, coordinate_depth;
};

/* The dialect's classes. It never changes, so threads share it. */
struct class_index {
	struct class_entry *entries;
	uint32_t count;
	uint16_t *slots; /* open addressing; an entry's index, from 1 */
	unsigned shift;  /* from a hash to a slot */
};

/* Classes that the dialect lacks, in order of first use. */
struct class_extras {
	struct table by_name;
	ARRAY(struct class_entry) list;
};

struct class_index classes_index(struct arena *arena, struct step_dialect dialect);
/* Its place in the list. The name is in upper case, and is copied. */
uint32_t classes_add_extra(struct class_extras *extras, struct text name);

/* Without a branch on the length but for the shortest names, since a processor cannot foresee it. */
static inline struct class_key classes_key(struct text name)
{
	struct class_key key = { { 0 } };

	if (name.length < 8) {
		for (size_t i = 0; i < name.length; i++)
			key.words[0] = key.words[0] << 8 | (unsigned char)name.start[i];
		return key;
	}
	size_t last = name.length - 8;

	return (struct class_key){ { block_word(name.start), block_word(name.start + (last < 8 ? last : 8)),
		                     block_word(name.start + (last < 16 ? last : 16)),
		                     block_word(name.start + last) } };
}

static inline size_t classes_first_slot(const struct class_index *index, struct class_key key)
{
	uint64_t hash = key.words[0] + 3 * key.words[1] + 5 * key.words[2] + 9 * key.words[3];

	return (size_t)((hash ^ hash >> 29) * 0x9E3779B97F4A7C15U >> index->shift);
}

/* NONE unless the dialect has exactly this name. */
static inline __attribute__((always_inline)) uint32_t classes_find(const struct class_index *index,
                                                                   struct text name)
{
	const struct class_key key = classes_key(name);

	for (const uint16_t *slot = &index->slots[classes_first_slot(index, key)]; *slot; slot++) {
		const struct class_entry *entry = &index->entries[*slot - 1];
		const uint64_t *words = entry->key.words;
		uint64_t difference = (entry->name.length ^ name.length) | (words[0] ^ key.words[0]) |
		                      (words[1] ^ key.words[1]) | (words[2] ^ key.words[2]) |
		                      (words[3] ^ key.words[3]);

		if (difference == 0 && (name.length <= sizeof key || text_equal(entry->name, name)))
			return *slot - 1U;
	}
	return NONE;
}

#endif
