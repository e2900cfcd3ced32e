/* What a merge has to say of whole files: the conversion of its inputs, and the other files of an ifcZIP. */
#ifndef MERGE_FILES_H
#define MERGE_FILES_H

#include "convert/convert.h"
#include "merge/plan/account.h"

void files_note_conversion(struct merge *merge, struct arena *arena, const struct conversion *conversion);

/*
 * Merges the files beside the model, each as a whole. One that the sides changed differently is a conflict.
 * These come after all others, so call this once those are known.
 */
void files_find_conflicts(struct merge *merge, struct arena *arena);
/* Ours, with the files in its archive that the choices call for. An open conflict keeps ours' file. */
const struct model *files_merged_form(struct arena *arena, const struct merge *merge);

#endif
