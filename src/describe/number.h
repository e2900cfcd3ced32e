/* Numbers for people to read: rounded, without trailing zeros, and the same in every locale. */
#ifndef DESCRIBE_NUMBER_H
#define DESCRIBE_NUMBER_H

#include "base/buffer.h"

/* `digits` times ten to the power of `exponent`. */
struct decimal {
	double digits; /* a whole number that does not end in 0, unless it is 0 or not finite */
	int exponent;
};

/* To so many places after the point, and to at most 15 digits. */
struct decimal number_round(double number, int places);
/* The places after the point that give a number so many significant digits. */
int number_places(double number, int significant);
/* With an exponent only if it is huge or tiny. */
void number_write(struct buffer *out, struct decimal number);

#endif
