#include "step/mend.h"

#include "base/buffer.h"
#include "step/characters.h"
#include "step/sections.h"
#include "step/token.h"

/* Of a keyword, an instance name, a number or an enumeration item. */
static bool continues_word(int byte)
{
	return token_is_letter((char)byte) || token_is_digit((char)byte) || byte == '.' || byte == '+' ||
	       byte == '-';
}

static const char *word_end(const char *at, const char *end)
{
	for (const char *next = ++at; continues_word(token_take(&next, end));)
		at = next;
	return at;
}

static bool accept_directive(const char **at, const char *end)
{
	return token_accept(at, end, "\\N\\") || token_accept(at, end, "\\F\\");
}

static const char *binary_end(const char *start, const char *end)
{
	const char *at = start + 1;
	int byte;

	do
		while (accept_directive(&at, end))
			continue;
	while (token_hex_value(byte = token_take(&at, end)) >= 0);
	return byte == '"' ? at : start + 1;
}

static const char *token_end(const char *at, const char *end)
{
	const char *after = at;

	if (*at == '\'')
		return (after = characters_end(at, end)) ? after : at + 1;
	if (*at == '"')
		return binary_end(at, end);
	if (*at == '#' || *at == '!' || continues_word(*at))
		return word_end(at, end);
	return *at == '\\' && accept_directive(&after, end) ? after : at + 1;
}

/* Writes the token in its own place: first what counts, then its line ends, then blanks. */
static void put_token(char *out, const char *start, const char *end)
{
	char *out_end = out + (end - start);

	for (const char *at = start; at < end;) {
		if (*at == '\\' && *start != '\'' && accept_directive(&at, end))
			continue;
		if (!token_is_line_end(*at))
			*out++ = *at;
		at++;
	}
	for (const char *at = start; out < out_end && at < end; at++)
		if (token_is_line_end(*at))
			*out++ = *at;
	memset(out, ' ', (size_t)(out_end - out));
}

/* Only a comment's two signs are tokens; what is between them keeps its lines. Returns its end. */
static const char *put_comment(char *out, const char *start, const char *opened, const char *end)
{
	put_token(out, start, opened);
	for (const char *star = opened; (star = memchr(star, '*', (size_t)(end - star))); star++) {
		const char *closed = star;

		if (token_accept(&closed, end, "*/")) {
			put_token(out + (star - start), star, closed);
			return closed;
		}
	}
	return end;
}

struct text mend_tokens(struct arena *arena, struct text text, size_t from)
{
	char *copy = arena_string(arena, text);
	const char *end = text_end(text);

	for (const char *at = text.start + from, *after; at < end; at = after) {
		char *out = copy + (at - text.start);

		after = at;
		if (*at == '/' && token_accept(&after, end, "/*"))
			after = put_comment(out, at, after, end);
		else if ((after = token_end(at, end)) > at + 1)
			put_token(out, at, after);
	}
	return (struct text){ copy, text.length };
}

/* The start of `word` if the text ends in it, not counting blanks and padding; else NULL. */
static const char *ending(struct text text, struct text word)
{
	const char *at = text_end(text);

	while (word.length && at > text.start) {
		at--;
		if (!token_is_blank(*at) && !sections_is_padding(*at) &&
		    text_upper(*at) != word.start[--word.length])
			return NULL;
	}
	return word.length ? NULL : at;
}

/* NULL if it is not there. */
static const char *find_last(struct text text, const char *word)
{
	for (size_t i = text.length; i-- > 0;)
		if (text_upper(text.start[i]) == *word &&
		    text_starts_with(text_between(text.start + i, text_end(text)), word))
			return text.start + i;
	return NULL;
}

struct text mend_schema(struct text *text, size_t *data_start, struct arena *arena, const char *schema)
{
	struct text head = { text->start, *data_start };
	const char *place = find_last(head, "ENDSEC;");
	struct buffer whole = { .arena = arena };

	place = place ? place : find_last(head, "DATA");
	buffer_add(&whole, text_between(text->start, place));
	buffer_add_string(&whole, "FILE_SCHEMA(('");
	size_t name = whole.length;

	buffer_format(&whole, "%s'));", schema);
	buffer_add(&whole, text_between(place, text_end(*text)));
	*data_start += whole.length - text->length;
	*text = buffer_text(&whole);
	return (struct text){ text->start + name, strlen(schema) };
}

bool mend_trailer(struct text *text, struct arena *arena, const char *newline)
{
	for (size_t present = 0; present <= strlen(SECTIONS_TRAILER); present++) {
		const char *cut = ending(*text, (struct text){ SECTIONS_TRAILER, present });
		struct buffer whole = { .arena = arena };

		if (!cut || !ending(text_between(text->start, cut), text_of("ENDSEC;")))
			continue;
		/* A signature is a section after the last line. */
		if (find_last(*text, SECTIONS_TRAILER ";"))
			return false;
		buffer_add(&whole,
		           text_between(text->start, ending(text_between(text->start, cut), text_of(";"))));
		buffer_format(&whole, ";%s" SECTIONS_TRAILER ";%s", newline, newline);
		*text = buffer_text(&whole);
		return true;
	}
	return false;
}
