#include "step/number.h"

#include <math.h>
#include <stdlib.h>

/* No more digits than this can decide how a double is rounded. */
#define MOST_DIGITS 768
/* Larger than any count of digits that could make up for it. */
#define HUGE_EXPONENT ((int64_t)1 << 50)
/* The highest power of five in 63 bits. */
#define WIDE_POWER 27

const double number_powers[] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
	                         1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };

/* The digits, as an integer, times ten to the exponent. */
struct decimal {
	struct text written; /* perhaps with a point among them */
	uint64_t digits;
	bool fits; /* in `digits` */
	int64_t exponent;
};

/* Without a decimal point, strtod() reads alike in every locale. */
static double convert_by_library(const struct decimal *decimal)
{
	char text[MOST_DIGITS + 16];
	size_t length = 0;
	int64_t exponent = decimal->exponent;
	bool rest = false;

	for (const char *at = decimal->written.start; at < text_end(decimal->written); at++) {
		if (*at == '.' || (*at == '0' && length == 0))
			continue;
		if (length < MOST_DIGITS) {
			text[length++] = *at;
		} else {
			rest |= *at != '0';
			exponent++;
		}
	}
	if (rest || length == 0) {
		text[length++] = rest ? '1' : '0';
		exponent--;
	}
	int size = llabs(exponent) > 9999 ? 9999 : (int)llabs(exponent);

	text[length++] = 'e';
	text[length++] = exponent < 0 ? '-' : '+';
	for (int scale = 1000; scale; scale /= 10)
		text[length++] = (char)('0' + size / scale % 10);
	text[length] = '\0';
	return strtod(text, NULL);
}

#ifdef __SIZEOF_INT128__
/*
 * digits / 10^places, for the 17 digits that many exporters write. The quotient by 5^places is taken to 62
 * bits or more, and its last bit is set if there is a remainder, so that rounding it rounds the true value.
 */
static double divide_widely(uint64_t digits, int places)
{
	uint64_t divisor = 1;

	for (int i = 0; i < places; i++)
		divisor *= 5;
	int shift = 62 + __builtin_clzll(digits) - __builtin_clzll(divisor);
	__uint128_t dividend = (__uint128_t)digits << shift;
	uint64_t quotient = (uint64_t)(dividend / divisor);
	uint64_t scale_bits = (uint64_t)(1023 - shift - places) << 52;
	double scale;

	memcpy(&scale, &scale_bits, sizeof scale);
	return (double)(int64_t)(quotient | ((__uint128_t)quotient * divisor != dividend)) * scale;
}
#endif

static double convert(const struct decimal *decimal)
{
	int64_t exponent = decimal->exponent;

	if (!decimal->fits)
		return convert_by_library(decimal);
	if (decimal->digits == 0)
		return 0;
	if (decimal->digits <= NUMBER_EXACT_INTEGER && llabs(exponent) <= NUMBER_EXACT_POWER)
		return exponent < 0 ? (double)decimal->digits / number_powers[-exponent]
		                    : (double)decimal->digits * number_powers[exponent];
#ifdef __SIZEOF_INT128__
	if (exponent < 0 && exponent >= -WIDE_POWER)
		return divide_widely(decimal->digits, (int)-exponent);
#endif
	return convert_by_library(decimal);
}

static const char *read_exponent(int64_t *exponent, const char *at)
{
	const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
	int64_t size = 0;

	if (!token_is_digit(*digit))
		return at;
	for (; token_is_digit(*digit); digit++)
		if (size < HUGE_EXPONENT)
			size = size * 10 + (*digit - '0');
	*exponent += at[1] == '-' ? -size : size;
	return digit;
}

/* What C libraries print, and the point that an exporter adds: inf, nan., nan(ind). and 1.#QNAN0. */
static const char *read_not_finite(struct number *out, const char *at)
{
	struct text word = text_between(at, token_word_end(at));
	const char *end = text_end(word);

	if (*at == '#' ? !token_is_letter(at[1]) : !number_is_named(word))
		return NULL;
	if (*end == '(' && *token_word_end(end) == ')')
		end = token_word_end(end) + 1;
	out->value = text_starts_with(word, "inf") || text_starts_with(word, "#inf") ? INFINITY : NAN;
	out->form = NUMBER_NOT_FINITE;
	return end + (*end == '.');
}

static bool is_exact(const struct decimal *integer, double value)
{
	return value < (double)NUMBER_EXACT_INTEGER || (integer->fits && (uint64_t)value == integer->digits);
}

static const char *read_unsigned(struct number *out, const char *at)
{
	if (token_is_letter(*at))
		return read_not_finite(out, at);
	struct decimal decimal = { 0 };
	const char *point = token_digits(&decimal.digits, at);
	bool has_point = *point == '.';
	const char *end = token_digits(&decimal.digits, point + has_point);

	if (end - at == has_point)
		return NULL;
	if (has_point && *end == '#')
		return read_not_finite(out, end);
	decimal.written = text_between(at, end);
	decimal.fits = end - at - has_point <= TOKEN_SAFE_DIGITS;
	decimal.exponent = point + has_point - end;
	if (text_upper(*end) == 'E')
		end = read_exponent(&decimal.exponent, end);
	out->value = convert(&decimal);
	if (isinf(out->value))
		out->form = NUMBER_NOT_FINITE;
	else if (end > point)
		out->form = NUMBER_REAL;
	else
		out->form = is_exact(&decimal, out->value) ? NUMBER_INTEGER : NUMBER_LONG_INTEGER;
	return end;
}

const char *number_read_any(struct number *out, const char *at)
{
	const char *end = read_unsigned(out, at + (*at == '-' || *at == '+'));

	if (end && *at == '-')
		out->value = -out->value;
	return end;
}
