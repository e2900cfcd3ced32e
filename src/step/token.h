/*
 * The small tokens, for the scanner and the decoder alike.
 *
 * A function without a `limit` checks no bounds. It stops at a ';' at the latest and reads at most a block
 * beyond, so it is safe wherever a ';' lies ahead that has a block of text after it. In a whole file every
 * instance has one, since END-ISO-10303-21; is longer than a block.
 */
#ifndef STEP_TOKEN_H
#define STEP_TOKEN_H

#include "base/text.h"
#include "step/block.h"

static inline bool token_is_digit(char c)
{
	return (unsigned char)(c - '0') < 10;
}

static inline bool token_is_letter(char c)
{
	return (unsigned char)((c | 0x20) - 'a') < 26 || c == '_';
}

static inline bool token_is_blank(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool token_is_line_end(char c)
{
	return c == '\n' || c == '\r';
}

/* Moves past the next byte that is no line end, and returns it; -1 at `limit`. */
static inline int token_take(const char **at, const char *limit)
{
	while (*at < limit)
		if (!token_is_line_end(*(*at)++))
			return (unsigned char)(*at)[-1];
	return -1;
}

/* Moves on only if all of `word` is next, whatever line ends are in between. */
static inline bool token_accept(const char **at, const char *limit, const char *word)
{
	const char *next = *at;

	for (; *word; word++)
		if (token_take(&next, limit) != *word)
			return false;
	*at = next;
	return true;
}

static inline bool token_starts_keyword(char c)
{
	return token_is_letter(c) || c == '!';
}

/* Of the keyword or enumeration item that starts at `at`. */
static inline const char *token_word_end(const char *at)
{
	do
		at++;
	while (token_is_letter(*at) || token_is_digit(*at));
	return at;
}

/* Past blanks and comments. It stops before a comment that is not closed. */
const char *token_skip_space(const char *at, const char *limit);

/* The same, but quick where there is no space, and only for `at` before a ';'. */
static inline const char *token_next(const char *at, const char *limit)
{
	return __builtin_expect(*at <= ' ' || *at == '/', 0) ? token_skip_space(at, limit) : at;
}

/* Past the next ';' that is in no string or comment. NULL if there is none. */
const char *token_statement_end(const char *at, const char *limit);

/* Past the enumeration item whose dot is at `at`. NULL if it is none. */
static inline const char *token_enum_end(const char *at)
{
	const char *end = token_word_end(at);

	return end > at + 1 && *end == '.' ? end + 1 : NULL;
}

/* Past the binary whose quote is at `at`. NULL if it is none. */
const char *token_binary_end(const char *at);

/* From 0 to 15, or -1. */
static inline int token_hex_value(int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* No more digits than this are sure to fit in 64 bits. */
#define TOKEN_SAFE_DIGITS 19

/* Appends the digits at `at` to `*number`, eight at a time, and returns their end. It may overflow. */
static inline const char *token_digits(uint64_t *number, const char *at)
{
	static const uint32_t scales[] = { 1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000 };
	unsigned count;

	do {
		uint64_t word = block_word(at) ^ EACH_BYTE('0');
		uint64_t others = ~block_below(word, 10) & EACH_BYTE(0x80);

		count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
		/* In two steps, as the shift may be by 64. Then digits join in twos, fours, eights. */
		word = word << (32 - 4 * count) << (32 - 4 * count);
		word = (word * (10 * 0x100 + 1) >> 8) & 0x00FF00FF00FF00FFU;
		word = (word * (100 * 0x10000 + 1) >> 16) & 0x0000FFFF0000FFFFU;
		word = word * (10000 * (uint64_t)0x100000000 + 1) >> 32;
		*number = *number * scales[count] + word;
		at += count;
	} while (count == 8);
	return at;
}

#define TOKEN_HIGHEST_NAME ((uint64_t)1 << 63)

const char *token_long_name(uint64_t *name, const char *digits);

/* Past the name whose '#' is at `at`. NULL if it has no digits or is too high. */
static inline const char *token_name(uint64_t *name, const char *at)
{
	*name = 0;
	const char *end = token_digits(name, ++at);

	return end > at && end - at < TOKEN_SAFE_DIGITS ? end : token_long_name(name, at);
}

#endif
