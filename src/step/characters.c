#include "step/characters.h"

#include "step/token.h"
#include "step/unicode.h"
#include "step/western.h"

#define END (-1)
#define SYMBOL_FOR_NUL 0x2400

/* One walk finds a string's end and decodes it, so that the two cannot disagree. */
struct walk {
	const char *at, *limit;
	char *out;     /* NULL to write nothing */
	unsigned part; /* of ISO 8859, for \S\ */
	bool names_part;
	bool not_utf8; /* raw bytes were taken for UTF-8, and are not */
	struct characters_signs signs;
	struct western_run run;
	const char *run_end; /* in `out` */
};

static int take(struct walk *walk)
{
	return token_take(&walk->at, walk->limit);
}

static bool accept(struct walk *walk, const char *word)
{
	return token_accept(&walk->at, walk->limit, word);
}

static bool put(struct walk *walk, uint32_t code)
{
	if (!unicode_is_character(code))
		return false;
	if (walk->out && !characters_is_form_mark(code))
		walk->out = unicode_put_utf8(walk->out, code ? code : SYMBOL_FOR_NUL);
	return true;
}

/* A character that is right only if the file's code page is a Western one. */
static bool put_western(struct walk *walk, uint32_t code)
{
	bool follows = walk->out == walk->run_end;

	if (!put(walk, code))
		return false;
	if (walk->out && code >= 0x80) {
		walk->run = follows ? walk->run : (struct western_run){ 0 };
		walk->signs.foreign |= !western_allows(&walk->run, code);
		walk->run_end = walk->out;
	}
	return true;
}

static uint32_t take_hex(struct walk *walk, int digits)
{
	uint32_t code = 0;

	while (digits--) {
		int value = token_hex_value(take(walk));

		if (value < 0)
			return UNICODE_INVALID;
		code = code << 4 | (uint32_t)value;
	}
	return code;
}

/* Exporters write UTF-16 in \X2\, surrogates included. */
static bool read_hex_run(struct walk *walk, int digits)
{
	while (!accept(walk, "\\X0\\")) {
		uint32_t code = take_hex(walk, digits);

		if (unicode_is_surrogate(code))
			code = unicode_of_pair(code, take_hex(walk, digits));
		if (!put(walk, code))
			return false;
	}
	return true;
}

static bool read_upper_half(struct walk *walk)
{
	int byte = take(walk);

	if (byte < ' ' || byte > '~')
		return false;
	uint32_t code = unicode_of_iso8859(walk->part, (unsigned char)(byte + 0x80));

	return walk->names_part ? put(walk, code) : put_western(walk, code);
}

static bool read_part(struct walk *walk)
{
	int letter = take(walk);

	walk->part = (unsigned)(letter - 'A' + 1);
	walk->names_part = true;
	return letter >= 'A' && letter <= 'I' && accept(walk, "\\");
}

/* After its backslash. */
static bool read_escape(struct walk *walk)
{
	if (accept(walk, "\\"))
		return put(walk, '\\');
	if (accept(walk, "X2\\"))
		return read_hex_run(walk, 4);
	if (accept(walk, "X\\"))
		return put_western(walk, take_hex(walk, 2));
	if (accept(walk, "S\\"))
		return read_upper_half(walk);
	if (accept(walk, "X4\\"))
		return read_hex_run(walk, 8);
	if (accept(walk, "N\\") || accept(walk, "F\\"))
		return true;
	return accept(walk, "P") && read_part(walk);
}

/* After its first byte. */
static void read_raw(struct walk *walk, int byte)
{
	if (walk->signs.legacy) {
		put_western(walk, unicode_of_legacy((unsigned char)byte));
		return;
	}
	char bytes[4] = { (char)byte };
	struct text sequence = { bytes, 1 + (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0) };

	for (size_t i = 1; i < sequence.length; i++)
		bytes[i] = (char)take(walk);
	walk->signs.utf8 |= byte >= 0x80;
	walk->not_utf8 = !put(walk, unicode_take_utf8(&sequence));
}

/* After the opening quote. Returns whether it reached the closing one. */
static bool read_string(struct walk *walk)
{
	for (int byte; !walk->not_utf8 && (byte = take(walk)) != END;) {
		if (byte == '\'' && !accept(walk, "'"))
			return true;
		if (byte == '\\') {
			struct walk trial = *walk;

			if (read_escape(&trial))
				*walk = trial;
			else
				put(walk, '\\');
		} else if (walk->out && byte > 0 && byte < 0x80) {
			*walk->out++ = (char)byte;
		} else if (walk->out) {
			read_raw(walk, byte);
		}
	}
	return false;
}

const char *characters_end_of_any(const char *at, const char *limit)
{
	struct walk walk = { .at = at + 1, .limit = limit, .part = 1 };

	return read_string(&walk) ? walk.at : NULL;
}

size_t characters_examine(char *out, struct characters_signs *signs, struct text quoted)
{
	const struct walk start = {
		.at = quoted.start + 1, .limit = text_end(quoted), .out = out, .part = 1
	};
	struct walk walk = start;

	if (!read_string(&walk)) {
		walk = start;
		walk.signs.legacy = true;
		read_string(&walk);
	}
	*signs = walk.signs;
	return (size_t)(walk.out - out);
}

size_t characters_decode(char *out, struct text quoted)
{
	struct characters_signs ignored;

	return characters_examine(out, &ignored, quoted);
}

bool characters_are_plain(struct text inner)
{
	bool plain = true;

	for (const char *at = inner.start; at < text_end(inner); at++)
		plain &= *at >= ' ' && *at <= '~' && *at != '\'' && *at != '\\';
	return plain;
}
