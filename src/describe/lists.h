/* Long lists, told by the members that came and went. */
#ifndef DESCRIBE_LISTS_H
#define DESCRIBE_LISTS_H

#include "base/arena.h"

/*
 * Takes two values as words.h writes them, of which one may be NULL. If either is a list and they are too
 * long to take in, returns what differs: gains "Glass"; loses "Oak" and "Steel". Otherwise returns NULL.
 */
const char *lists_difference(struct arena *arena, const char *old, const char *new);

#endif
