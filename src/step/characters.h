/*
 * The characters of a string. Line breaks count for nothing, and a broken escape stands for its own bytes.
 * Bytes outside ASCII are UTF-8 if all of the string's are, and Windows-1252 otherwise.
 */
#ifndef STEP_CHARACTERS_H
#define STEP_CHARACTERS_H

#include "base/text.h"
#include "step/block.h"

/* The most bytes of UTF-8 that one byte of a string can become. */
#define CHARACTERS_GROWTH 3

const char *characters_end_of_any(const char *at, const char *limit);

/* Past the string whose quote is at `at`, if it is nothing but printable ASCII. NULL if in doubt. */
static inline const char *characters_end_of_plain(const char *at, const char *limit)
{
	for (at++; limit - at > BLOCK_SIZE; at += BLOCK_SIZE) {
		unsigned marks = block_find(at, '\'') | block_find(at, '\\') | block_unprintable(at);

		if (marks) {
			at += __builtin_ctz(marks);
			return at[0] == '\'' && at[1] != '\'' && at[1] >= ' ' ? at + 1 : NULL;
		}
	}
	return NULL;
}

/* Past the string whose quote is at `at`. NULL if it is not closed before `limit`. */
static inline const char *characters_end(const char *at, const char *limit)
{
	const char *end = characters_end_of_plain(at, limit);

	return end ? end : characters_end_of_any(at, limit);
}

/* Whether the text between a string's quotes stands for itself. */
bool characters_are_plain(struct text inner);

/* Writes a quoted string as UTF-8, and returns its length. A NUL becomes U+2400, its visible symbol. */
size_t characters_decode(char *out, struct text quoted);

#endif
