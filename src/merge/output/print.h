/* Drafts as text: ours' bytes, with the edits spliced in. */
#ifndef MERGE_OUTPUT_PRINT_H
#define MERGE_OUTPUT_PRINT_H

#include "merge/draft/draft.h"
#include "step/edit.h"

/* Gives a name to each live new instance that has none. */
void print_give_names(const struct draft *draft);
uint64_t print_name(const struct draft *draft, step_id id);
/* From '#' to ';', or empty if the draft lacks the instance. */
struct text print_instance(struct arena *arena, const struct draft *draft, step_id id);
/* The ids that any of the drafts changes, in the order of the file. */
id_list print_changed_ids(struct arena *arena, const struct draft *const *drafts, size_t count);

struct text print_draft(struct arena *arena, const struct draft *draft);

#endif
