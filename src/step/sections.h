/* All that stands around the instances. These check bounds, and return NULL if they leave a problem. */
#ifndef STEP_SECTIONS_H
#define STEP_SECTIONS_H

#include "step/problem.h"

#define SECTIONS_TRAILER "END-ISO-10303-21"

/* Returns the place after the first DATA; and finds the first name in FILE_SCHEMA. */
const char *sections_read_header(struct text *schema, struct text text, struct problem *problem);

/* From an ENDSEC to the place after the next DATA; or, setting `*last`, after the trailer. */
const char *sections_read_break(bool *last, const char *at, const char *limit, struct problem *problem);

#endif
