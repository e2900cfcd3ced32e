#include "base/suggest.h"

#include "base/buffer.h"

/* Longer words count up to here, which keeps the search linear in the number of names. */
enum { LONGEST = 64 };

static size_t fold(char out[LONGEST + 1], const char *word)
{
	size_t length = 0;

	for (; word[length] && length < LONGEST; length++)
		out[length] =
		        word[length] >= 'A' && word[length] <= 'Z' ? word[length] - 'A' + 'a' : word[length];
	out[length] = '\0';
	return length;
}

static unsigned least(unsigned a, unsigned b)
{
	return a < b ? a : b;
}

/* A slip adds, drops or changes a letter, or swaps two. */
static unsigned count_slips(const char *a, size_t a_length, const char *b, size_t b_length)
{
	unsigned slips[LONGEST + 1][LONGEST + 1];

	for (size_t i = 0; i <= a_length; i++) {
		for (size_t j = 0; j <= b_length; j++) {
			if (!i || !j) {
				slips[i][j] = (unsigned)(i + j);
				continue;
			}
			slips[i][j] = least(least(slips[i - 1][j], slips[i][j - 1]) + 1,
			                    slips[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				slips[i][j] = least(slips[i][j], slips[i - 2][j - 2] + 1);
		}
	}
	return slips[a_length][b_length];
}

void suggest_consider(struct suggestions *near, struct arena *arena, const char *name)
{
	char given[LONGEST + 1], known[LONGEST + 1];
	size_t given_length = fold(given, near->given), known_length = fold(known, name);
	unsigned distance = count_slips(given, given_length, known, known_length);
	size_t place = 0;

	if (distance > 1 + given_length / 5 && (given_length < 3 || !strstr(known, given)))
		return;
	for (; place < near->count && near->distances[place] <= distance; place++)
		if (strcmp(near->names[place], name) == 0)
			return;
	if (place == MAX_SUGGESTIONS)
		return;
	if (near->count < MAX_SUGGESTIONS)
		near->count++;
	for (size_t i = near->count - 1; i > place; i--) {
		near->names[i] = near->names[i - 1];
		near->distances[i] = near->distances[i - 1];
	}
	near->names[place] = arena_string(arena, text_of(name));
	near->distances[place] = distance;
}

const char *suggest_phrase(const struct suggestions *near, struct arena *arena, const char *otherwise)
{
	struct buffer phrase = { .arena = arena };

	if (!near->count)
		return otherwise;
	for (size_t i = 0; i < near->count; i++)
		buffer_format(&phrase, "%s'%s'",
		              !i                    ? "; did you mean "
		              : i + 1 < near->count ? ", "
		                                    : " or ",
		              near->names[i]);
	buffer_add_char(&phrase, '?');
	return buffer_string(&phrase);
}
