/*
 * A file's text with a few instances replaced, removed or added. It visits only those, and copies the rest in
 * long runs. step/rewrite.h is for changes all over the file.
 */
#ifndef STEP_EDIT_H
#define STEP_EDIT_H

#include "base/array.h"
#include "base/runtime.h"
#include "step/value.h"

/* The new text of one instance. An id that the file lacks adds the text at the end of the data. */
struct step_edit {
	step_id id;
	struct text text; /* empty to remove it; may be several lines */
	bool whole_lines; /* it must start a line and end one, as conflict markers must */
};

typedef ARRAY(struct step_edit) step_edits;

/* The edits must come in the order of the file. */
struct text step_apply_edits(struct arena *arena, const struct runtime *runtime, const struct step_file *file,
                             step_edits edits);
/* Where the line of the instance at `at` starts, if only blanks stand before the instance; else NULL. */
const char *step_line_start(const char *at);
/* The name that a reference was written with, whether or not an instance has it. */
uint64_t step_name_as_written(const struct step_value *reference);

#endif
