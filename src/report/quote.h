/* Text from a model, a path or a branch name, made safe for where it goes. It need not be valid UTF-8. */
#ifndef REPORT_QUOTE_H
#define REPORT_QUOTE_H

#include "base/buffer.h"

/*
 * On one line. Control characters, those that reorder or break lines, and stray bytes become \n, \x1b,
 * \u202e and so on.
 */
void quote_terminal(struct buffer *out, struct text text);
const char *quoted_for_terminal(struct arena *arena, const char *string);

/*
 * A JSON string with its quotes. A stray byte is read as Latin-1. Also safe in a terminal and in a
 * <script>.
 */
void quote_json(struct buffer *out, struct text text);

/* As quote_terminal(), in a code span, where no forge sees markup, links, mentions or emoji. */
void quote_markdown(struct buffer *out, struct text text);

#endif
