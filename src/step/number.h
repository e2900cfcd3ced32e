/* Integers and reals as the nearest doubles, in any locale. It reads as step/token.h does. */
#ifndef STEP_NUMBER_H
#define STEP_NUMBER_H

#include "step/token.h"

enum number_form {
	NUMBER_INTEGER,
	NUMBER_REAL,
	/* No double tells these apart, so they count by their spelling. */
	NUMBER_LONG_INTEGER,
	NUMBER_NOT_FINITE,
};

struct number {
	double value;
	enum number_form form;
};

/* The highest integer and the highest power of ten up to which doubles are exact. */
#define NUMBER_EXACT_INTEGER ((uint64_t)1 << 53)
#define NUMBER_EXACT_POWER 22

extern const double number_powers[NUMBER_EXACT_POWER + 1];

const char *number_read_any(struct number *out, const char *at);

/* Past the number at `at`, or NULL if there is none. */
static inline __attribute__((always_inline)) const char *number_read(struct number *out, const char *at)
{
	bool negative = *at == '-';
	const char *first = at + negative;
	uint64_t digits = 0;
	const char *point = token_digits(&digits, first);
	bool real = *point == '.';
	const char *end = token_digits(&digits, point + real);

	/* Most have few digits and no exponent. A quotient of two exact doubles is correctly rounded. */
	if (point == first || end - first > TOKEN_SAFE_DIGITS || digits > NUMBER_EXACT_INTEGER ||
	    (*end != ',' && *end != ')'))
		return number_read_any(out, at);
	double size = (double)(int64_t)digits / number_powers[end - point - real];

	*out = (struct number){ negative ? -size : size, real ? NUMBER_REAL : NUMBER_INTEGER };
	return end;
}

/* Whether the keyword is nan, inf or infinity. */
static inline bool number_is_named(struct text word)
{
	return (word.length == 3 || word.length == 8) &&
	       (text_is(word, "nan") || text_is(word, "inf") || text_is(word, "infinity"));
}

#endif
