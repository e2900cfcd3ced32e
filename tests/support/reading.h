/* STEP files read without a model above them. */
#ifndef SUPPORT_READING_H
#define SUPPORT_READING_H

#include "step/value.h"
#include "support/edit.h"

struct outcome {
	struct step_file *file; /* NULL after an error */
	const char *error;
	const char *warnings; /* one to a line */
};

/*
 * Reads a copy with nothing after it, as "t.ifc", on three threads. The dialect has two classes: KNOWN, and
 * MASKED, whose attribute 0 is ignored and whose attributes 1 and 2 are sets.
 */
struct outcome outcome_of(struct text bytes, size_t chunk_size);
/* A whole file whose instances begin on line 2. */
const char *framed(const char *instances);
/* These take instances, and fail the test unless there is a file, or an error. */
const struct step_file *file_of(const char *instances);
const char *error_of(const char *instances);

/* Fails unless both have the same instances and references, wherever those are in the text. */
void assert_same_instances(const struct step_file *a, const struct step_file *b);

#endif
