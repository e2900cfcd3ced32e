/* Pairing the members of two sets or lists, by one key after another. */
#ifndef COMPARE_PAIRING_H
#define COMPARE_PAIRING_H

#include "compare/values.h"

/* What to do with a key that several members of one version have. */
enum pairing_rule {
	PAIR_IN_ORDER,     /* pair them in their order, as far as that goes */
	PAIR_EQUALLY_MANY, /* the same, but only if both versions have equally many */
	PAIR_ALONE,        /* pair none of them */
};

/* The arrays are by version and member. */
struct pairing {
	struct arena *arena;
	uint32_t counts[VERSIONS];
	/* The caller fills these before each round. Those of paired members are not read. */
	struct digest *keys[VERSIONS];
	/* The member of the other version, or NONE. */
	uint32_t *partners[VERSIONS];
};

struct pairing pairing_new(struct arena *arena, size_t old_count, size_t new_count);
/* Pairs the free members that have equal keys. */
void pairing_round(struct pairing *pairing, enum pairing_rule rule);

#endif
