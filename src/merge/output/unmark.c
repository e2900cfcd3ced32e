#include "merge/output/unmark.h"

#include "base/buffer.h"

enum place { OUTSIDE, IN_OURS, IN_BASE, IN_THEIRS };

static struct text keep_half(struct arena *arena, struct text text, enum place half)
{
	struct buffer kept = { .arena = arena };
	enum place place = OUTSIDE;

	while (text.length) {
		const char *end = memchr(text.start, '\n', text.length);
		struct text line = text_between(text.start, end ? end + 1 : text_end(text));

		text = text_between(text_end(line), text_end(text));
		if (place == OUTSIDE && text_starts_with(line, "<<<"))
			place = IN_OURS;
		else if (place == IN_OURS && text_starts_with(line, "|||"))
			place = IN_BASE;
		else if ((place == IN_OURS || place == IN_BASE) && text_starts_with(line, "==="))
			place = IN_THEIRS;
		else if (place > IN_OURS && text_starts_with(line, ">>>"))
			place = OUTSIDE;
		else if (place == OUTSIDE || place == half)
			buffer_add(&kept, line);
	}
	return (struct text){ buffer_string(&kept), kept.length };
}

struct text unmark_as_ours(struct arena *arena, struct text text)
{
	return keep_half(arena, text, IN_OURS);
}

struct text unmark_as_theirs(struct arena *arena, struct text text)
{
	return keep_half(arena, text, IN_THEIRS);
}
