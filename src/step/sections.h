/* All that stands around the instances. These check bounds, and return NULL if they leave a problem. */
#ifndef STEP_SECTIONS_H
#define STEP_SECTIONS_H

#include "step/problem.h"

#define SECTIONS_TRAILER "END-ISO-10303-21"

/* Returns the place after the first DATA; and finds the first name in FILE_SCHEMA. */
const char *sections_read_header(struct text *schema, struct text text, struct problem *problem);

/*
 * The same for a header that has a problem: it looks for the two by their words alone. NULL if what it would
 * pass over is more than a damaged header, such as instances or conflict markers.
 */
const char *sections_skip_header(struct text *schema, struct text text);

/* Zeros and the end-of-file mark of DOS may follow the trailer. */
static inline bool sections_is_padding(char c)
{
	return c == '\0' || c == '\x1A';
}

/* From an ENDSEC to the place after the next DATA; or, setting `*last`, after the trailer. */
const char *sections_read_break(bool *last, const char *at, const char *limit, struct problem *problem);

#endif
