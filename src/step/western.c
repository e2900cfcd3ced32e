#include "step/western.h"

#include "base/array.h"

/* Two accented letters of different languages may meet in a name or a formula. */
#define SHORTEST_SUSPECT 3
/* Letters and signs may meet too, as in a diameter. In a longer run they are the halves of Chinese or Korean.
 */
#define SHORTEST_MIXTURE 4

/* The small letters outside ASCII, in Latin-1. */
static const char alphabets[][16] = {
	"\xE4\xF6\xFC\xDF",                                         /* German */
	"\xE0\xE2\xE6\xE7\xE8\xE9\xEA\xEB\xEE\xEF\xF4\xF9\xFB\xFC", /* French */
	"\xE0\xE1\xE2\xE3\xE7\xE9\xEA\xED\xF1\xF3\xF4\xF5\xFA\xFC", /* Spanish and Portuguese */
	"\xE0\xE8\xE9\xEC\xF2\xF9",                                 /* Italian */
	"\xE4\xE5\xE6\xE9\xF5\xF6\xF8\xFC",                         /* Scandinavian, Finnish and Estonian */
	"\xE1\xE6\xE9\xED\xF0\xF3\xF6\xFA\xFD\xFE",                 /* Icelandic */
};

/* Control characters, and the florin and the bare accents that the first bytes of Shift-JIS turn into. */
static bool is_never_written(uint32_t code)
{
	return code < 0xA0 || code == 0x0192 || code == 0x02C6 || code == 0x02DC;
}

static bool is_latin1_letter(uint32_t code)
{
	return code >= 0xC0 && code <= 0xFF && code != 0xD7 && code != 0xF7;
}

/* Without the space, the quotes and the degree, which do stand beside words. */
static bool is_latin1_sign(uint32_t code)
{
	return code > 0xA0 && code < 0xC0 && code != 0xAB && code != 0xBB && code != 0xB0;
}

bool western_allows(struct western_run *run, uint32_t code)
{
	const unsigned all = (1U << COUNT_OF(alphabets)) - 1;
	char small = (char)(code == 0xDF ? code : code | 0x20);

	for (unsigned i = 0; is_latin1_letter(code) && i < COUNT_OF(alphabets); i++)
		if (!strchr(alphabets[i], small))
			run->ruled_out |= 1U << i;
	run->length++;
	run->letters += is_latin1_letter(code);
	run->signs += is_latin1_sign(code);
	if (run->letters && run->signs && run->letters + run->signs >= SHORTEST_MIXTURE)
		return false;
	return !is_never_written(code) && (run->length < SHORTEST_SUSPECT || run->ruled_out != all);
}
