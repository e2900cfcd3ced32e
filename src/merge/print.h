/* Drafts as text: ours' bytes, with the edits spliced in. */
#ifndef MERGE_PRINT_H
#define MERGE_PRINT_H

#include "merge/draft.h"

/* One instance that differs from ours' text. */
struct patch {
	step_id id;
	struct text text; /* empty to remove it; may be several lines */
	bool whole_lines; /* it must start a line and end one, as conflict markers must */
};

typedef ARRAY(struct patch) patch_list;

/* Gives a name to each live new instance that has none. */
void print_give_names(const struct draft *draft);
uint64_t print_name(const struct draft *draft, step_id id);
uint64_t print_name_as_written(const struct step_value *reference);

/* From '#' to ';', or empty if the draft lacks the instance. */
struct text print_instance(struct arena *arena, const struct draft *draft, step_id id);
/* The ids that any of the drafts changes, in the order of the file. */
id_list print_changed_ids(struct arena *arena, const struct draft *const *drafts, size_t count);

/* The model's text with the patches, which come in the order of the file. One for NONE goes at the end. */
struct text print_patched(struct arena *arena, const struct model *model, patch_list patches);
struct text print_draft(struct arena *arena, const struct draft *draft);

#endif
