/* Code pages such as Windows-1251 and Shift-JIS, one character at a time, through the system's converter. */
#ifndef BASE_CODEPAGE_H
#define BASE_CODEPAGE_H

#include "base/arena.h"

#include <stdint.h>

/* The most bytes that one character takes. */
#define CODEPAGE_LONGEST 4

/* It lasts as long as its arena, and is for one thread at a time. */
struct codepage;

/* Fails for a name that the system does not know, and for an encoding in which ASCII is not ASCII. */
int codepage_open(struct codepage **out, struct arena *arena, const char *name, struct error *error);
/* Gives the Unicode number of the character that `bytes` start with. Returns its length, or 0 for none. */
size_t codepage_decode(uint32_t *code, struct codepage *page, struct text bytes);
/* Returns the number of bytes, or 0 if the code page lacks the character. */
size_t codepage_encode(char out[CODEPAGE_LONGEST], struct codepage *page, uint32_t code);

#endif
