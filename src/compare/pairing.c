#include "compare/pairing.h"

struct pairing pairing_new(struct arena *arena, size_t old_count, size_t new_count)
{
	struct pairing pairing = { arena, { (uint32_t)old_count, (uint32_t)new_count } };

	for (int side = OLD; side < VERSIONS; side++) {
		pairing.keys[side] = ARENA_ARRAY(arena, struct digest, pairing.counts[side]);
		pairing.partners[side] = indices_new(arena, pairing.counts[side]);
	}
	return pairing;
}

void pairing_round(struct pairing *pairing, enum pairing_rule rule)
{
	struct table first = { .arena = pairing->arena }, counts[VERSIONS] = { first, first };
	uint32_t *following = ARENA_ARRAY(pairing->arena, uint32_t, pairing->counts[NEW]);

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t i = pairing->counts[side]; i-- > 0;) {
			struct digest key = pairing->keys[side][i];

			if (pairing->partners[side][i] != NONE)
				continue;
			table_set(&counts[side], key, table_intern(&counts[side], key, 0) + 1);
			if (side == NEW) {
				following[i] = table_get(&first, key);
				table_set(&first, key, i);
			}
		}
	for (uint32_t i = 0; i < pairing->counts[OLD]; i++) {
		struct digest key = pairing->keys[OLD][i];
		uint32_t partner = table_get(&first, key), count = table_get(&counts[OLD], key);

		if (pairing->partners[OLD][i] != NONE || partner == NONE ||
		    (rule == PAIR_ALONE && count > 1) ||
		    (rule != PAIR_IN_ORDER && count != table_get(&counts[NEW], key)))
			continue;
		pairing->partners[OLD][i] = partner;
		pairing->partners[NEW][partner] = i;
		table_set(&first, key, following[partner]);
	}
}
