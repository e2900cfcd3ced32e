/* From keywords to class indices. */
#ifndef STEP_CLASSES_H
#define STEP_CLASSES_H

#include "base/array.h"
#include "step/block.h"
#include "step/file.h"

/* A class as the scanner needs it. */
struct class_entry {
	struct text name;
	uint64_t tag; /* stands for the name in digests */
	uint64_t sets, ignored;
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

static inline size_t classes_first_slot(const struct class_index *index, struct text name)
{
	uint64_t hash = name.length;

	if (name.length >= 8)
		hash += block_word(name.start) + 3 * block_word(name.start + name.length / 2 - 4) +
		        7 * block_word(text_end(name) - 8);
	else
		for (size_t i = 0; i < name.length; i++)
			hash = hash << 8 | (unsigned char)name.start[i];
	return (size_t)((hash ^ hash >> 29) * 0x9E3779B97F4A7C15U >> index->shift);
}

/* NONE unless the dialect has exactly this name. */
static inline uint32_t classes_find(const struct class_index *index, struct text name)
{
	for (const uint16_t *slot = &index->slots[classes_first_slot(index, name)]; *slot; slot++)
		if (text_equal(index->entries[*slot - 1].name, name))
			return *slot - 1U;
	return NONE;
}

#endif
