#include "report/quote.h"

/* A byte that is no part of a UTF-8 character is one of length 1, with its own value. */
struct character {
	uint32_t code;
	size_t length;
};

static struct character first_character(struct text text)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const unsigned char *bytes = (const unsigned char *)text.start;
	struct character stray = { bytes[0], 1 };
	size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
	uint32_t code = bytes[0] & (0xFFU >> length);

	if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > text.length)
		return stray;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xC0) != 0x80)
			return stray;
		code = code << 6 | (bytes[i] & 0x3FU);
	}
	if (code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
		return stray;
	return (struct character){ code, length };
}

static bool is_harmless(struct character character)
{
	uint32_t code = character.code;

	if (character.length == 1)
		return code >= ' ' && code < 0x7F;
	return code >= 0xA0 && !(code >= 0x2028 && code <= 0x202E) && !(code >= 0x2066 && code <= 0x2069);
}

static void add_hexadecimal(struct buffer *out, const char *prefix, uint32_t code, int width)
{
	buffer_add_string(out, prefix);
	while (width-- > 0)
		buffer_add_char(out, "0123456789abcdef"[code >> 4 * width & 0xF]);
}

static bool add_short_escape(struct buffer *out, uint32_t code)
{
	if (code != '\n' && code != '\r' && code != '\t')
		return false;
	buffer_add_string(out, code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t");
	return true;
}

static struct text after(struct text text, size_t length)
{
	return (struct text){ text.start + length, text.length - length };
}

/* Nearly all text is printable ASCII throughout, so it is tested eight bytes at a time. */
static size_t printable_length(struct text text)
{
	const uint64_t ones = 0x0101010101010101U;
	size_t length = 0;

	for (uint64_t word; length + sizeof word <= text.length; length += sizeof word) {
		memcpy(&word, text.start + length, sizeof word);
		if ((word | (word + ones) | (word - ones * ' ')) & ones * 0x80)
			break;
	}
	while (length < text.length && text.start[length] >= ' ' && text.start[length] < 0x7F)
		length++;
	return length;
}

void quote_terminal(struct buffer *out, struct text text)
{
	while (text.length) {
		size_t length = printable_length(text);

		buffer_add(out, (struct text){ text.start, length });
		text = after(text, length);
		if (!text.length)
			break;

		struct character character = first_character(text);

		if (is_harmless(character))
			buffer_add(out, (struct text){ text.start, character.length });
		else if (character.length > 1)
			add_hexadecimal(out, "\\u", character.code, 4);
		else if (!add_short_escape(out, character.code))
			add_hexadecimal(out, "\\x", character.code, 2);
		text = after(text, character.length);
	}
}

const char *quoted_for_terminal(struct arena *arena, const char *string)
{
	struct buffer out = { .arena = arena };

	quote_terminal(&out, text_of(string));
	return buffer_string(&out);
}

void quote_json(struct buffer *out, struct text text)
{
	buffer_add_char(out, '"');
	while (text.length) {
		struct character character = first_character(text);

		if (character.code == '"' || character.code == '\\')
			buffer_add_char(out, '\\');
		if (is_harmless(character) && character.code != '<')
			buffer_add(out, (struct text){ text.start, character.length });
		else if (!add_short_escape(out, character.code))
			add_hexadecimal(out, "\\u", character.code, 4);
		text = after(text, character.length);
	}
	buffer_add_char(out, '"');
}

static void add_backticks(struct buffer *out, size_t count)
{
	while (count-- > 0)
		buffer_add_char(out, '`');
}

void quote_markdown(struct buffer *out, struct text text)
{
	size_t longest = 0, run = 0;

	for (size_t i = 0; i < text.length; i++) {
		run = text.start[i] == '`' ? run + 1 : 0;
		longest = run > longest ? run : longest;
	}

	/* CommonMark takes one space off each end. */
	const char *padding = longest || !text.length ? " " : "";

	add_backticks(out, longest + 1);
	buffer_add_string(out, padding);
	quote_terminal(out, text);
	buffer_add_string(out, padding);
	add_backticks(out, longest + 1);
}
