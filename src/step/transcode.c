#include "step/transcode.h"

#include "base/buffer.h"
#include "base/codepage.h"
#include "step/characters.h"
#include "step/token.h"
#include "step/unicode.h"

/* A byte that is no character in the code page is carried as this, from the private use area, plus itself. */
#define STRAY_BYTES 0xF700

struct step_code_page {
	const char *name;
	/*
	 * By character: the bytes that the file first has for it, the first byte lowest. Some code pages
	 * have two spellings of one character, and a converter would not know which the file uses.
	 */
	struct table spellings;
};

/* The ways in which a string can hold a byte outside ASCII. */
enum form {
	FORM_RAW,
	FORM_SHIFTED, /* \S\ and the byte less 128 */
	FORM_HEX,     /* \X\ and two digits */
};

struct decoder {
	struct codepage *converter;
	struct step_code_page *page;
	struct buffer out;
	const char *at, *end;
	bool names_part;         /* whether the string has had a \P directive, which overrules the setting */
	const char *first_stray; /* or NULL */
};

/* The first backslash, apostrophe or byte outside ASCII, or `end`. It may stop at a control character. */
static const char *skip_plain(const char *at, const char *end)
{
	for (; end - at >= BLOCK_SIZE; at += BLOCK_SIZE) {
		unsigned marks = block_find(at, '\\') | block_find(at, '\'') | block_unprintable(at);

		if (marks)
			return at + __builtin_ctz(marks);
	}
	return at;
}

static const char *skip_ascii(const char *at, const char *end)
{
	while (end - at >= 8 && !(block_word(at) & EACH_BYTE(0x80)))
		at += 8;
	while (at < end && (unsigned char)*at < 0x80)
		at++;
	return at;
}

/*
 * One setting serves a whole repository, where other files may be in UTF-8. But a short text in a code page
 * of two bytes can be valid UTF-8 by chance, so the setting wins if it divides the text alike.
 */
static bool is_utf8(struct codepage *converter, struct text text)
{
	const char *end = text_end(text);
	bool divides_alike = true;

	for (const char *at = text.start; (at = skip_ascii(at, end)) < end;) {
		struct text rest = text_between(at, end);
		uint32_t code;

		if (unicode_take_utf8(&rest) == UNICODE_INVALID)
			return false;
		divides_alike =
		        divides_alike && codepage_decode(&code, converter, text_between(at, rest.start)) ==
		                                 (size_t)(rest.start - at);
		at = rest.start;
	}
	return !divides_alike;
}

static void add_character(struct buffer *out, uint32_t code)
{
	char *start = buffer_reserve(out, 4);

	out->length += (size_t)(unicode_put_utf8(start, code) - start);
}

/* The next byte in that form, or -1. */
static int take_byte(const char **at, const char *end, enum form form)
{
	if (form == FORM_RAW)
		return token_take(at, end);
	if (!token_accept(at, end, form == FORM_SHIFTED ? "\\S\\" : "\\X\\"))
		return -1;
	int first = token_take(at, end);

	if (form == FORM_SHIFTED)
		return first >= ' ' && first <= '~' ? first + 0x80 : -1;
	int high = token_hex_value(first), low = token_hex_value(token_take(at, end));

	return high < 0 || low < 0 ? -1 : high << 4 | low;
}

/* Converts the character outside ASCII that is next, if there is one in that form. */
static bool decode_character(struct decoder *decoder, enum form form)
{
	const char *at = decoder->at, *ends[CODEPAGE_LONGEST];
	char bytes[CODEPAGE_LONGEST];
	uint32_t code = 0, spelling = 0;
	size_t count = 0;

	for (int byte; count < CODEPAGE_LONGEST && (byte = take_byte(&at, decoder->end, form)) > 0; count++) {
		bytes[count] = (char)byte;
		ends[count] = at;
	}
	count = codepage_decode(&code, decoder->converter, (struct text){ bytes, count });
	if (count == 0 || code < 0x80 || !unicode_is_character(code) || characters_is_form_mark(code))
		return false;
	for (size_t i = count; i-- > 0;)
		spelling = spelling << 8 | (unsigned char)bytes[i];
	table_intern(&decoder->page->spellings, table_key(code), spelling);
	if (form != FORM_RAW)
		add_character(&decoder->out,
		              form == FORM_SHIFTED ? CHARACTERS_WAS_SHIFTED : CHARACTERS_WAS_HEX);
	add_character(&decoder->out, code);
	for (; decoder->at < ends[count - 1]; decoder->at++)
		if (token_is_line_end(*decoder->at))
			buffer_add_char(&decoder->out, *decoder->at);
	return true;
}

static void copy_up_to(struct decoder *decoder, const char *end)
{
	buffer_add(&decoder->out, text_between(decoder->at, end));
	decoder->at = end;
}

/* Other directives are copied whole, so that the last backslash of one is not taken to start the next. */
static void decode_directive(struct decoder *decoder)
{
	static const char whole[][5] = { "\\\\", "\\X0\\", "\\X2\\", "\\X4\\", "\\X\\", "\\N\\", "\\F\\" };
	const char *at = decoder->at, *end = decoder->end;

	if ((!decoder->names_part && decode_character(decoder, FORM_SHIFTED)) ||
	    decode_character(decoder, FORM_HEX))
		return;
	if (take_byte(&at, end, FORM_SHIFTED) > 0) {
		copy_up_to(decoder, at);
		return;
	}
	at = decoder->at;
	if (token_accept(&at, end, "\\P") && token_is_letter((char)token_take(&at, end)) &&
	    token_accept(&at, end, "\\"))
		decoder->names_part = true;
	else
		at = decoder->at;
	for (size_t i = 0; i < COUNT_OF(whole) && at == decoder->at; i++)
		token_accept(&at, end, whole[i]);
	copy_up_to(decoder, at > decoder->at ? at : at + 1);
}

static void decode_next(struct decoder *decoder)
{
	const char *at = decoder->at;
	unsigned char byte = (unsigned char)*at;

	if (byte == '\\') {
		decode_directive(decoder);
	} else if (token_accept(&at, decoder->end, "''")) {
		copy_up_to(decoder, at);
	} else if (byte < 0x80) {
		decoder->names_part &= byte != '\'';
		copy_up_to(decoder, at + 1);
	} else if (!decode_character(decoder, FORM_RAW)) {
		add_character(&decoder->out, STRAY_BYTES + byte);
		decoder->first_stray = decoder->first_stray ? decoder->first_stray : at;
		decoder->at++;
	}
}

int transcode_read(struct step_file *file, struct arena *arena, const char *code_page,
                   const struct runtime *runtime, struct error *error)
{
	struct step_code_page *page = ARENA_NEW(arena, struct step_code_page);
	struct decoder decoder = {
		.page = page, .out.arena = arena, .at = file->text.start, .end = text_end(file->text)
	};

	if (codepage_open(&decoder.converter, arena, code_page, error) < 0)
		return -1;
	if (is_utf8(decoder.converter, file->text))
		return 0;
	*page = (struct step_code_page){ arena_string(arena, text_of(code_page)), { .arena = arena } };
	buffer_reserve(&decoder.out, file->text.length);
	while (decoder.at < decoder.end) {
		copy_up_to(&decoder, skip_plain(decoder.at, decoder.end));
		if (decoder.at < decoder.end)
			decode_next(&decoder);
	}
	if (decoder.first_stray)
		runtime_warn(
		        runtime,
		        "%s:%zu: the byte 0x%02X is no character in %s, and is kept as it is; is that the "
		        "file's code page?",
		        file->path, step_line(file, (size_t)(decoder.first_stray - file->text.start)),
		        (unsigned char)*decoder.first_stray, code_page);
	file->text = buffer_text(&decoder.out);
	file->code_page = page;
	return 0;
}

static size_t spell(char bytes[CODEPAGE_LONGEST], struct codepage *converter,
                    const struct step_code_page *page, uint32_t code)
{
	uint32_t spelling = table_get(&page->spellings, table_key(code));
	size_t count = 0;

	if (spelling == NONE && code >= STRAY_BYTES + 0x80 && code <= STRAY_BYTES + 0xFF)
		spelling = code - STRAY_BYTES;
	if (spelling == NONE)
		return codepage_encode(bytes, converter, code);
	for (; spelling; spelling >>= 8)
		bytes[count++] = (char)spelling;
	return count;
}

static void add_byte(struct buffer *out, unsigned char byte, enum form form)
{
	if (form == FORM_RAW)
		buffer_add_char(out, (char)byte);
	else if (form == FORM_SHIFTED && byte >= ' ' + 0x80 && byte <= '~' + 0x80)
		buffer_format(out, "\\S\\%c", byte - 0x80);
	else
		buffer_format(out, "\\X\\%02X", byte);
}

/* Takes a character outside ASCII off the front, with its mark if it has one. */
static void encode_character(struct buffer *out, struct codepage *converter,
                             const struct step_code_page *page, struct text *text)
{
	uint32_t code = unicode_take(text);
	enum form form = FORM_RAW;
	char bytes[CODEPAGE_LONGEST];

	if (characters_is_form_mark(code) && text->length && (unsigned char)*text->start >= 0x80) {
		form = code == CHARACTERS_WAS_SHIFTED ? FORM_SHIFTED : FORM_HEX;
		code = unicode_take(text);
	}
	size_t count = spell(bytes, converter, page, code);

	for (size_t i = 0; i < count; i++)
		add_byte(out, (unsigned char)bytes[i], form);
	if (count == 0)
		buffer_format(out, code < UNICODE_FIRST_PAIRED ? "\\X2\\%04X\\X0\\" : "\\X4\\%08X\\X0\\",
		              (unsigned)code);
}

int transcode_write(struct text *out, struct arena *arena, const struct step_code_page *code_page,
                    struct text text, struct error *error)
{
	struct buffer bytes = { .arena = arena };
	struct codepage *converter;

	if (codepage_open(&converter, arena, code_page->name, error) < 0)
		return -1;
	buffer_reserve(&bytes, text.length);
	while (text.length) {
		const char *other = skip_ascii(text.start, text_end(text));

		buffer_add(&bytes, text_between(text.start, other));
		text = text_between(other, text_end(text));
		if (text.length)
			encode_character(&bytes, converter, code_page, &text);
	}
	*out = buffer_text(&bytes);
	return 0;
}
