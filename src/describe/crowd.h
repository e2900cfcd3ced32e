/* Counts how often each name occurs, so that a crowd can be told in a few words. */
#ifndef DESCRIBE_CROWD_H
#define DESCRIBE_CROWD_H

#include "base/array.h"
#include "base/table.h"

struct crowd_row {
	const char *name; /* borrowed from the caller */
	size_t count;
};

struct crowd {
	/* The rows stand in the order in which their names first came, and the table indexes them. */
	ARRAY(struct crowd_row) rows;
	struct table by_name;
	size_t total;
};

static inline struct crowd crowd_new(struct arena *arena)
{
	return (struct crowd){ .by_name = { .arena = arena } };
}

void crowd_count(struct crowd *crowd, const char *name);
/* Puts the most frequent first. After this, nothing more may be counted. */
void crowd_rank(struct crowd *crowd);
/* "wall" for IfcWallStandardCase, and "wall type" for IfcWallType. */
const char *crowd_noun(struct arena *arena, const char *class);
/* Of class names: "12 walls, 3 slabs and 1 wall type". */
const char *crowd_of_classes_in_words(const struct crowd *classes);
/* "a", "a and b", "a, b and c". */
const char *crowd_listed(struct arena *arena, const char *const *words, size_t count);

#endif
