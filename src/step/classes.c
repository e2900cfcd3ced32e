#include "step/classes.h"

struct class_index classes_index(struct arena *arena, struct step_dialect dialect)
{
	struct class_index index = { .count = dialect.class_count, .shift = 63 };
	size_t size = 2;

	for (; size < 6 * (size_t)index.count; size *= 2)
		index.shift--;
	index.entries = ARENA_ARRAY(arena, struct class_entry, index.count);
	/* With room after the last slot, so that a search need not wrap round. */
	index.slots = ARENA_ARRAY(arena, uint16_t, size + index.count);
	for (uint32_t i = 0; i < index.count; i++) {
		const struct step_class *class = &dialect.classes[i];
		const uint64_t maskable = ((uint64_t)1 << STEP_LAST_POSITION) - 1;

		if (!class->name)
			continue;
		struct text name = text_of(class->name);
		struct class_key key = classes_key(name);
		size_t slot = classes_first_slot(&index, key);

		index.entries[i] = (struct class_entry){ name,
			                                 key,
			                                 digest_of_text(name).low,
			                                 class->sets & maskable,
			                                 (class->ignored | class->uncounted) & maskable,
			                                 class->most_values,
			                                 class->coordinate_depth };
		while (index.slots[slot])
			slot++;
		index.slots[slot] = (uint16_t)(i + 1);
	}
	return index;
}

uint32_t classes_add_extra(struct class_extras *extras, struct text name)
{
	struct arena *arena = extras->by_name.arena;
	struct digest digest = digest_of_text(name);
	uint32_t place = table_intern(&extras->by_name, digest, (uint32_t)extras->list.count);

	if (place == extras->list.count) {
		name.start = arena_string(arena, name);
		ARRAY_PUSH(arena, extras->list, (struct class_entry){ .name = name, .tag = digest.low });
	}
	return place;
}
