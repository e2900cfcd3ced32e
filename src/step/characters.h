/*
 * The characters of a string. Line ends and print directives count for nothing, and a broken escape stands
 * for its own bytes. Bytes outside ASCII are UTF-8 if all of the string's are, and Windows-1252 otherwise.
 */
#ifndef STEP_CHARACTERS_H
#define STEP_CHARACTERS_H

#include "base/text.h"
#include "step/block.h"

/* The most bytes of UTF-8 that one byte of a string can become. */
#define CHARACTERS_GROWTH 3

/*
 * In text that came from a code page, one of these stands before each character that the file has as \S\ or
 * \X\, so that it can be written that way again. Unicode sets them aside for such uses. They count for
 * nothing.
 */
#define CHARACTERS_WAS_SHIFTED 0xFDD0
#define CHARACTERS_WAS_HEX 0xFDD1

static inline bool characters_is_form_mark(uint32_t code)
{
	return code == CHARACTERS_WAS_SHIFTED || code == CHARACTERS_WAS_HEX;
}

/* What a string's bytes say of the file's encoding. */
struct characters_signs {
	bool utf8, legacy; /* it has bytes outside ASCII, which are UTF-8, or are not */
	bool foreign;      /* read as Western, it is nothing that a Western language would have */
};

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
size_t characters_examine(char *out, struct characters_signs *signs, struct text quoted);

#endif
