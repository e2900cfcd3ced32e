#include "base/codepage.h"

#include "base/array.h"

#include <stdlib.h>

/*
 * Windows knows code pages only by number, and not every iconv knows these names. Where Windows has extended
 * a standard, the name stands for the extension, since that is what exporters write.
 */
static const struct alias {
	char name[12], for_iconv[12];
	unsigned number;
} aliases[] = {
	{ "SHIFTJIS", "CP932", 932 },
	{ "SJIS", "CP932", 932 },
	{ "GBK", "GBK", 936 },
	{ "GB2312", "GBK", 936 },
	{ "GB18030", "GB18030", 54936 },
	{ "EUCKR", "CP949", 949 },
	{ "BIG5", "CP950", 950 },
	{ "EUCJP", "EUC-JP", 20932 },
	{ "KOI8R", "KOI8-R", 20866 },
	{ "KOI8U", "KOI8-U", 21866 },
	{ "MACROMAN", "MACINTOSH", 10000 },
	{ "MACINTOSH", "MACINTOSH", 10000 },
	{ "LATIN1", "ISO-8859-1", 28591 },
	{ "LATIN2", "ISO-8859-2", 28592 },
};

/* Without the hyphens and the like, which everybody places differently. */
static const char *bare_name(struct arena *arena, const char *name)
{
	char *bare = arena_string(arena, text_of(name)), *end = bare;

	for (; *name; name++)
		if (!strchr("-_ ", *name))
			*end++ = *name;
	*end = '\0';
	return bare;
}

static const struct alias *find_alias(const char *bare)
{
	for (size_t i = 0; i < COUNT_OF(aliases); i++)
		if (text_is(text_of(bare), aliases[i].name))
			return &aliases[i];
	return NULL;
}

#ifdef _WIN32

#include <windows.h>

enum { BEFORE_ISO_8859 = 28590 };

struct codepage {
	unsigned number;
};

static bool connect_converter(struct codepage *page, struct arena *arena, const char *name)
{
	const char *bare = bare_name(arena, name);
	const struct alias *alias = find_alias(bare);

	if (alias)
		page->number = alias->number;
	else if (text_starts_with(text_of(bare), "ISO8859"))
		page->number = BEFORE_ISO_8859 + strtoul(bare + strlen("ISO8859"), NULL, 10);
	else
		page->number = strtoul(bare + strcspn(bare, "0123456789"), NULL, 10);
	return IsValidCodePage(page->number);
}

static bool decode_whole(uint32_t *code, struct codepage *page, struct text bytes)
{
	wchar_t units[2];
	int count = MultiByteToWideChar(page->number, MB_ERR_INVALID_CHARS, bytes.start, (int)bytes.length,
	                                units, COUNT_OF(units));
	bool is_pair = count == 2 && IS_SURROGATE_PAIR(units[0], units[1]);

	if (count != 1 && !is_pair)
		return false;
	*code = is_pair ? 0x10000 + ((units[0] & 0x3FFU) << 10) + (units[1] & 0x3FFU) : units[0];
	return true;
}

static size_t encode_somehow(char *out, struct codepage *page, uint32_t code)
{
	bool is_pair = code >= 0x10000;
	const wchar_t units[] = { (wchar_t)(is_pair ? 0xD800 + ((code - 0x10000) >> 10) : code),
		                  (wchar_t)(0xDC00 + (code & 0x3FF)) };

	return (size_t)WideCharToMultiByte(page->number, 0, units, 1 + is_pair, out, CODEPAGE_LONGEST, NULL,
	                                   NULL);
}

#else

#include <iconv.h>

#define UNICODE_NAME "UTF-32LE"

/* Either is NULL if the system lacks it. Some systems read code pages that they cannot write. */
struct codepage {
	iconv_t decoder, encoder;
};

static void close_converter(void *converter)
{
	iconv_close(converter);
}

static iconv_t open_converter(struct arena *arena, const char *to, const char *from)
{
	iconv_t converter = iconv_open(to, from);

	if ((intptr_t)converter == -1)
		return NULL;
	arena_defer(arena, close_converter, converter);
	return converter;
}

static bool connect_converter(struct codepage *page, struct arena *arena, const char *name)
{
	const struct alias *alias = find_alias(bare_name(arena, name));

	if (alias && (page->decoder = open_converter(arena, UNICODE_NAME, alias->for_iconv)))
		name = alias->for_iconv;
	else
		page->decoder = open_converter(arena, UNICODE_NAME, name);
	page->encoder = open_converter(arena, name, UNICODE_NAME);
	return page->decoder != NULL;
}

/* Converts all of `in` or nothing, and returns the length of the result. */
static size_t convert(char *out, size_t room, iconv_t converter, struct text in)
{
	char *from = (char *)in.start, *to = out;
	bool whole = iconv(converter, &from, &in.length, &to, &room) != (size_t)-1;

	/* A converter may hold a letter back, in case an accent follows. */
	if (whole && iconv(converter, NULL, NULL, &to, &room) != (size_t)-1)
		return (size_t)(to - out);
	iconv(converter, NULL, NULL, NULL, NULL);
	return 0;
}

static bool decode_whole(uint32_t *code, struct codepage *page, struct text bytes)
{
	unsigned char wide[2 * sizeof *code];

	if (convert((char *)wide, sizeof wide, page->decoder, bytes) != sizeof *code)
		return false;
	*code = wide[0] | (uint32_t)wide[1] << 8 | (uint32_t)wide[2] << 16;
	return true;
}

static size_t encode_somehow(char *out, struct codepage *page, uint32_t code)
{
	const char wide[] = { (char)code, (char)(code >> 8), (char)(code >> 16), 0 };

	if (!page->encoder)
		return 0;
	return convert(out, CODEPAGE_LONGEST, page->encoder, (struct text){ wide, sizeof wide });
}

#endif

int codepage_open(struct codepage **out, struct arena *arena, const char *name, struct error *error)
{
	struct codepage *page = ARENA_NEW(arena, struct codepage);
	uint32_t code;

	if (!connect_converter(page, arena, name))
		return error_set(
		        error,
		        "this system has no code page '%s'; names are like windows-1251, Shift-JIS or GBK",
		        name);
	if (!decode_whole(&code, page, text_of("A")) || code != 'A')
		return error_set(error, "'%s' is no code page that extends ASCII; UTF-16 needs no setting",
		                 name);
	*out = page;
	return 0;
}

size_t codepage_decode(uint32_t *code, struct codepage *page, struct text bytes)
{
	for (size_t length = 1; length <= bytes.length && length <= CODEPAGE_LONGEST; length++)
		if (decode_whole(code, page, (struct text){ bytes.start, length }))
			return length;
	return 0;
}

/* Converters put in a question mark or a similar letter for what they lack, so the way back is the test. */
size_t codepage_encode(char out[CODEPAGE_LONGEST], struct codepage *page, uint32_t code)
{
	size_t length = encode_somehow(out, page, code);
	uint32_t back;

	return length && decode_whole(&back, page, (struct text){ out, length }) && back == code ? length : 0;
}
