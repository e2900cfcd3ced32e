#include "merge/output/unmark.h"

#include "base/buffer.h"

struct text unmark_as_ours(struct arena *arena, struct text text)
{
	enum { OUTSIDE, IN_OURS, IN_OTHER } place = OUTSIDE;
	struct buffer kept = { .arena = arena };

	while (text.length) {
		const char *end = memchr(text.start, '\n', text.length);
		struct text line = text_between(text.start, end ? end + 1 : text_end(text));

		text = text_between(text_end(line), text_end(text));
		if (place == OUTSIDE && text_starts_with(line, "<<<"))
			place = IN_OURS;
		else if (place == IN_OURS && (text_starts_with(line, "===") || text_starts_with(line, "|||")))
			place = IN_OTHER;
		else if (place == IN_OTHER && text_starts_with(line, ">>>"))
			place = OUTSIDE;
		else if (place != IN_OTHER)
			buffer_add(&kept, line);
	}
	return (struct text){ buffer_string(&kept), kept.length };
}
