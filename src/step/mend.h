/*
 * Texts that the scanner cannot take as they are, made into texts that it can. Every token still starts on
 * the line that it had, so messages give the lines of the user's file.
 */
#ifndef STEP_MEND_H
#define STEP_MEND_H

#include "base/arena.h"

/*
 * ISO 10303-21 ignores line ends wherever they stand, and print directives between tokens. The scanner is
 * faster for not expecting either. This moves each line end to the end of its token, and blanks out the
 * directives, from the offset `from` on. The copy has the same length.
 */
struct text mend_tokens(struct arena *arena, struct text text, size_t from);

/*
 * Adds a FILE_SCHEMA to the header, which ends at the offset `data_start`, and moves that offset along.
 * Returns the name where it now stands.
 */
struct text mend_schema(struct text *text, size_t *data_start, struct arena *arena, const char *schema);

/* Whether the text stops after an ENDSEC; or within the line that should follow. It then gets that line. */
bool mend_trailer(struct text *text, struct arena *arena, const char *newline);

#endif
