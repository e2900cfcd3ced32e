#include "describe/number.h"

#include <math.h>
#include <stdlib.h>

#define MOST_DIGITS 15
/* The most zeros that are written out before or after the digits. */
#define MOST_ZEROS 9
/*
 * Models are full of ties, such as 12.25, and noise puts them on either side of a boundary there. So the
 * boundary lies a little lower, where no round number does.
 */
#define ROUNDING_BIAS 0.5137

static double scaled(double number, int places)
{
	static const double powers[] = { 1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
		                         1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15 };

	for (; places > MOST_DIGITS; places -= MOST_DIGITS)
		number *= powers[MOST_DIGITS];
	for (; places < -MOST_DIGITS; places += MOST_DIGITS)
		number /= powers[MOST_DIGITS];
	return places < 0 ? number / powers[-places] : number * powers[places];
}

int number_places(double number, int significant)
{
	return number != 0 && isfinite(number) ? significant - 1 - (int)floor(log10(fabs(number))) : 0;
}

struct decimal number_round(double number, int places)
{
	if (!isfinite(number))
		return (struct decimal){ isnan(number) ? NAN : number, 0 };
	if (scaled(fabs(number), places) >= 1e15)
		places = number_places(number, MOST_DIGITS);

	uint64_t digits = (uint64_t)(scaled(fabs(number), places) + ROUNDING_BIAS);

	if (digits == 0)
		return (struct decimal){ 0, 0 };
	for (; digits % 10 == 0; digits /= 10)
		places--;
	return (struct decimal){ copysign((double)digits, number), -places };
}

static void add_zeros(struct buffer *out, int count)
{
	for (int i = 0; i < count; i++)
		buffer_add_char(out, '0');
}

static void add_with_point(struct buffer *out, struct text digits, size_t before)
{
	buffer_add(out, (struct text){ digits.start, before });
	if (before == digits.length)
		return;
	buffer_add_char(out, '.');
	buffer_add(out, text_between(digits.start + before, text_end(digits)));
}

void number_write(struct buffer *out, struct decimal number)
{
	char room[24], *end = room + sizeof room, *start = end;

	if (number.digits < 0)
		buffer_add_char(out, '-');
	if (!isfinite(number.digits)) {
		buffer_add_string(out, isnan(number.digits) ? "not a number" : "infinity");
		return;
	}
	for (uint64_t rest = (uint64_t)fabs(number.digits); rest || start == end; rest /= 10)
		*--start = (char)('0' + rest % 10);

	struct text digits = text_between(start, end);
	int before = (int)digits.length + number.exponent;

	if (number.exponent > MOST_ZEROS || before < -MOST_ZEROS) {
		add_with_point(out, digits, 1);
		buffer_add_string(out, before > 0 ? "e" : "e-");
		buffer_add_unsigned(out, (uint64_t)abs(before - 1));
	} else if (number.exponent >= 0) {
		buffer_add(out, digits);
		add_zeros(out, number.exponent);
	} else if (before > 0) {
		add_with_point(out, digits, (size_t)before);
	} else {
		buffer_add_string(out, "0.");
		add_zeros(out, -before);
		buffer_add(out, digits);
	}
}
