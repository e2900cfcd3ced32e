#include "step/token.h"

#include "step/characters.h"

static bool starts_comment(const char *at, const char *limit)
{
	return limit - at >= 2 && at[0] == '/' && at[1] == '*';
}

/* NULL also if a line end parts the closing sign, so that the reader turns to mend_tokens(). */
static const char *comment_end(const char *at, const char *limit)
{
	for (at += 2; (at = memchr(at, '*', (size_t)(limit - at))) && ++at < limit;) {
		const char *next = at;

		if (*at == '/')
			return at + 1;
		if (token_accept(&next, limit, "/") && !starts_comment(next - 1, limit))
			break;
	}
	return NULL;
}

const char *token_skip_space(const char *at, const char *limit)
{
	for (;;) {
		while (at < limit && token_is_blank(*at))
			at++;
		const char *end = starts_comment(at, limit) ? comment_end(at, limit) : NULL;

		if (!end)
			return at;
		at = end;
	}
}

const char *token_statement_end(const char *at, const char *limit)
{
	while (at && at < limit) {
		if (limit - at >= BLOCK_SIZE) {
			unsigned marks = block_find(at, ';') | block_find(at, '\'') | block_find(at, '/');

			at += __builtin_ctz(marks | 1U << BLOCK_SIZE);
			if (!marks)
				continue;
		}
		if (*at == ';')
			return at + 1;
		if (*at == '\'')
			at = characters_end(at, limit);
		else
			at = starts_comment(at, limit) ? comment_end(at, limit) : at + 1;
	}
	return NULL;
}

const char *token_binary_end(const char *at)
{
	do
		at++;
	while (token_hex_value(*at) >= 0 || *at == '\r' || *at == '\n');
	return *at == '"' ? at + 1 : NULL;
}

const char *token_long_name(uint64_t *name, const char *digits)
{
	const char *at = digits;

	for (*name = 0; token_is_digit(*at); at++) {
		if (*name > TOKEN_HIGHEST_NAME / 10)
			return NULL;
		*name = *name * 10 + (uint64_t)(*at - '0');
	}
	return at > digits && *name <= TOKEN_HIGHEST_NAME ? at : NULL;
}
