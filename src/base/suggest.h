/* "Did you mean ...?" Start one as `struct suggestions near = { .given = word };`. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include "base/arena.h"

#define MAX_SUGGESTIONS 5

struct suggestions {
	const char *given;
	/* The nearest so far, nearest first. */
	const char *names[MAX_SUGGESTIONS];
	unsigned distances[MAX_SUGGESTIONS];
	size_t count;
};

/* Keeps a copy of the name if it is a few slips from the given word, or holds it. Letter case is no slip. */
void suggest_consider(struct suggestions *near, struct arena *arena, const char *name);
/* "; did you mean 'a' or 'b'?", or `otherwise`. */
const char *suggest_phrase(const struct suggestions *near, struct arena *arena, const char *otherwise);

#endif
