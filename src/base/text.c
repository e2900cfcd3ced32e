#include "base/text.h"

bool text_starts_with(struct text text, const char *prefix)
{
	for (size_t i = 0; prefix[i]; i++)
		if (i == text.length || text_upper(text.start[i]) != text_upper(prefix[i]))
			return false;
	return true;
}

bool text_is(struct text text, const char *word)
{
	return text.length == strlen(word) && text_starts_with(text, word);
}

bool text_ends_with(struct text text, const char *suffix)
{
	size_t length = strlen(suffix);

	if (length == 0)
		return true;
	return text.length >= length &&
	       text_starts_with((struct text){ text_end(text) - length, length }, suffix);
}
