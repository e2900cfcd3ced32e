/* Characters by their Unicode numbers, and the encodings that files hold them in. */
#ifndef STEP_UNICODE_H
#define STEP_UNICODE_H

#include "base/text.h"

#include <stdint.h>

#define UNICODE_INVALID UINT32_MAX
#define UNICODE_FIRST_PAIRED 0x10000

static inline bool unicode_is_surrogate(uint32_t code)
{
	return code >= 0xD800 && code <= 0xDFFF;
}

static inline bool unicode_is_character(uint32_t code)
{
	return code <= 0x10FFFF && !unicode_is_surrogate(code);
}

/* What two UTF-16 surrogates stand for, or UNICODE_INVALID. */
uint32_t unicode_of_pair(uint32_t first, uint32_t second);
/* Writes up to four bytes and returns their end. */
char *unicode_put_utf8(char *out, uint32_t code);
/* Takes a character off the front. If it is not UTF-8, it takes nothing and returns UNICODE_INVALID. */
uint32_t unicode_take_utf8(struct text *text);
/* The same, but a byte that is not UTF-8 is taken as unicode_of_legacy(). */
uint32_t unicode_take(struct text *text);
/* Windows-1252, which is Latin-1 with print where that has control characters. */
uint32_t unicode_of_legacy(unsigned char byte);
/* A byte from 0xA0 in a part of ISO 8859, from 1 to 9. UNICODE_INVALID if it has no character there. */
uint32_t unicode_of_iso8859(unsigned part, unsigned char byte);

#endif
