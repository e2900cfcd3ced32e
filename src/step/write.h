/* Values as ISO 10303-21 text. */
#ifndef STEP_WRITE_H
#define STEP_WRITE_H

#include "step/value.h"

/* The shortest spelling that reads back as the same number. */
void step_write_real(struct buffer *out, double number);
/* Quoted and escaped, in ASCII. */
void step_write_string(struct buffer *out, const char *utf8);

/* The name to write for a reference. Without a namer, references keep their names. */
typedef uint64_t step_namer(void *context, const struct step_value *reference);

/*
 * On one line and without comments. Scalars keep their bytes, since a string may be in a code page that
 * nobody has named; a number without a source is spelled anew. Lists and typed values are written from their
 * items, so the caller may have changed those.
 */
void step_write_value(struct buffer *out, const struct step_value *value, step_namer *namer, void *context);

#endif
