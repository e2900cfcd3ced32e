#include "step/write.h"

#include "step/characters.h"
#include "step/edit.h"
#include "step/token.h"
#include "step/unicode.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Between these powers of ten, a real is written without an exponent. */
#define LOWEST_PLAIN (-4)
#define HIGHEST_PLAIN 15

/* d.ddd times ten to the exponent. */
struct scientific {
	char digits[DBL_DECIMAL_DIG];
	int count, exponent;
};

/* The locale's decimal point, which snprintf() and strtod() agree on, goes no further than here. */
static struct scientific shortest_digits(double size)
{
	struct scientific number = { .count = 0 };
	char text[48];
	const char *at = text;

	for (int digits = size < DBL_MIN ? 1 : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
		snprintf(text, sizeof text, "%.*e", digits - 1, size);
		if (strtod(text, NULL) == size)
			break;
	}
	for (; *at != 'e'; at++)
		if (token_is_digit(*at))
			number.digits[number.count++] = *at;
	while (number.count > 1 && number.digits[number.count - 1] == '0')
		number.count--;
	number.exponent = (int)strtol(at + 1, NULL, 10);
	return number;
}

void step_write_real(struct buffer *out, double number)
{
	if (number < 0)
		buffer_add_char(out, '-');
	if (!isfinite(number)) {
		buffer_add_string(out, isnan(number) ? "nan." : "inf.");
		return;
	}
	struct scientific real = shortest_digits(fabs(number));
	bool plain = real.exponent >= LOWEST_PLAIN && real.exponent <= HIGHEST_PLAIN;
	int units = plain ? real.exponent : 0; /* the digit before the point */

	for (int i = units < 0 ? units : 0; i < real.count || i <= units; i++) {
		buffer_add_char(out, i >= 0 && i < real.count ? real.digits[i] : '0');
		if (i == units)
			buffer_add_char(out, '.');
	}
	if (!plain)
		buffer_format(out, "E%+03d", real.exponent);
}

/* Goes from a run of hex codes of `*digits` digits each to one of `wanted`, where 0 is plain text. */
static void switch_run(struct buffer *out, int *digits, int wanted)
{
	if (*digits == wanted)
		return;
	if (*digits)
		buffer_add_string(out, "\\X0\\");
	if (wanted)
		buffer_add_string(out, wanted == 4 ? "\\X2\\" : "\\X4\\");
	*digits = wanted;
}

void step_write_string(struct buffer *out, const char *utf8)
{
	int digits = 0;

	buffer_add_char(out, '\'');
	for (struct text rest = text_of(utf8); rest.length;) {
		uint32_t code = unicode_take(&rest);

		if (code < ' ' || code > '~') {
			switch_run(out, &digits, code < UNICODE_FIRST_PAIRED ? 4 : 8);
			buffer_format(out, "%0*X", digits, (unsigned)code);
			continue;
		}
		switch_run(out, &digits, 0);
		if (code == '\'' || code == '\\')
			buffer_add_char(out, (char)code);
		buffer_add_char(out, (char)code);
	}
	switch_run(out, &digits, 0);
	buffer_add_char(out, '\'');
}

static void write_without_breaks(struct buffer *out, struct text source)
{
	char *start = buffer_reserve(out, source.length), *end = start;

	for (const char *at = source.start; at < text_end(source); at++)
		if (*at != '\r' && *at != '\n')
			*end++ = *at;
	out->length += (size_t)(end - start);
}

static void write_items(struct buffer *out, const struct step_value *value, step_namer *namer, void *context)
{
	buffer_add(out, step_word(value));
	buffer_add_char(out, '(');
	for (uint32_t i = 0; i < value->count; i++) {
		if (i > 0 && !value->is_complex)
			buffer_add_char(out, ',');
		step_write_value(out, &value->items[i], namer, context);
	}
	buffer_add_char(out, ')');
}

void step_write_value(struct buffer *out, const struct step_value *value, step_namer *namer, void *context)
{
	enum step_kind kind = value->kind;

	if (kind == STEP_LIST || kind == STEP_TYPED) {
		write_items(out, value, namer, context);
	} else if (kind == STEP_REF) {
		buffer_add_char(out, '#');
		buffer_add_unsigned(out, namer ? namer(context, value) : step_name_as_written(value));
	} else if (kind == STEP_UNSET || kind == STEP_DERIVED) {
		buffer_add_char(out, kind == STEP_UNSET ? '$' : '*');
	} else if (value->source.length) {
		write_without_breaks(out, value->source);
	} else if (kind == STEP_INTEGER && isfinite(value->number)) {
		buffer_format(out, "%.0f", value->number);
	} else {
		step_write_real(out, value->number);
	}
}
