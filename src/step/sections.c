#include "step/sections.h"

#include "step/characters.h"
#include "step/token.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static struct text word_at(const char *at, const char *limit)
{
	const char *end = at;

	while (end < limit && (token_starts_keyword(*end) || token_is_digit(*end) || *end == '-'))
		end++;
	return text_between(at, end);
}

/* Past the ';' after `word`. NULL if either is missing. */
static const char *accept(const char *word, const char *at, const char *limit)
{
	struct text found = word_at(at, limit);

	at = token_skip_space(text_end(found), limit);
	return text_is(found, word) && at < limit && *at == ';' ? at + 1 : NULL;
}

static bool is_next(const char *signs, const char *at, const char *limit)
{
	return (at = token_skip_space(at, limit)) == limit || (*at && strchr(signs, *at));
}

/*
 * From the end of its keyword. Nothing depends on the values in a header, so anything passes for one but the
 * marks of other statements, and a string that ends too early.
 */
static const char *skip_statement(struct text *first_string, const char *at, const char *limit,
                                  struct problem *problem)
{
	if (!is_next("(;", at, limit))
		return problem_expected(problem, "'(' or ';'", at);
	while ((at = token_skip_space(at, limit)) < limit) {
		const char *end = *at == '\'' ? characters_end(at, limit) : at + 1;

		if (!end)
			break;
		if (*at == ';')
			return end;
		if ((*at && strchr("<|=>", *at)) || text_starts_with(text_between(at, limit), "/*"))
			return problem_expected(problem, "a value or ';'", at);
		if (*at == '\'' && !is_next(",)", end, limit))
			return problem_expected(problem, "one string, with any apostrophe doubled", at);
		if (*at == '\'' && !first_string->start)
			*first_string = text_between(at + 1, end - 1);
		at = end;
	}
	return problem_at(problem, PROBLEM_TRUNCATED, at);
}

const char *sections_read_header(struct text *schema, struct text text, struct problem *problem)
{
	const char *limit = text_end(text);
	const char *start =
	        text.start + (text_starts_with(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0);
	const char *at = accept("ISO-10303-21", start = token_skip_space(start, limit), limit);

	*schema = text_of("");
	if (!at)
		return problem_at(problem, PROBLEM_NOT_STEP, start);
	do {
		struct text word = word_at(token_skip_space(at, limit), limit), string = { 0 };

		if (word.length == 0 || text_is(word, SECTIONS_TRAILER))
			return problem_expected(problem, "a header entry or DATA;", word.start);
		if (text_is(word, "ANCHOR") || text_is(word, "REFERENCE"))
			return problem_at(problem, PROBLEM_SECTION, word.start);
		at = skip_statement(&string, text_end(word), limit, problem);
		if (text_is(word, "FILE_SCHEMA") && string.start)
			*schema = string;
		if (!characters_are_plain(*schema))
			return problem_expected(problem, "the name of a schema", schema->start);
		if (text_is(word, "DATA"))
			break;
	} while (at);
	return at;
}

/* Past "DATA;" if it stands at `at` and an instance or the section's end follows. */
static const char *accept_data(const char *at, const char *limit)
{
	struct text word = word_at(at, limit), name = { 0 };
	struct problem ignored;

	if (!text_is(word, "DATA") || !(at = skip_statement(&name, text_end(word), limit, &ignored)))
		return NULL;
	const char *next = token_skip_space(at, limit);

	return (next < limit && *next == '#') || accept("ENDSEC", next, limit) ? at : NULL;
}

static bool starts_instance(const char *at, const char *limit)
{
	return *at == '#' && is_next("=", text_end(word_at(at + 1, limit)), limit);
}

static struct text next_string(const char *at, const char *limit)
{
	const char *quote = memchr(at, '\'', (size_t)(limit - at));

	return quote ? word_at(quote + 1, limit) : text_of("");
}

const char *sections_skip_header(struct text *schema, struct text text)
{
	const char *limit = text_end(text), *data = NULL;

	*schema = text_of("");
	for (const char *at = text.start; at < limit && !data; at++) {
		if (at > text.start && !token_is_blank(at[-1]) && at[-1] != ';')
			continue;
		struct text word = word_at(at, limit);

		if (problem_is_conflict_marker(at, limit) || starts_instance(at, limit) ||
		    accept("ANCHOR", at, limit) || accept("REFERENCE", at, limit))
			return NULL;
		if (text_is(word, "FILE_SCHEMA"))
			*schema = next_string(at, limit);
		data = accept_data(at, limit);
	}
	return data;
}

const char *sections_read_break(bool *last, const char *at, const char *limit, struct problem *problem)
{
	const char *next = accept("ENDSEC", at, limit);
	struct text name = { 0 };

	if (!next)
		return problem_expected(problem, "an instance or ENDSEC;", at);
	struct text word = word_at(token_skip_space(next, limit), limit);

	if (text_is(word, "DATA"))
		return skip_statement(&name, text_end(word), limit, problem);
	next = accept(SECTIONS_TRAILER, word.start, limit);
	*last = next != NULL;
	return next ? next : problem_expected(problem, "DATA; or " SECTIONS_TRAILER ";", word.start);
}
