/* Holding a value of the result against the fields that were planned for it. */
#ifndef MERGE_OUTPUT_CHECK_FIELDS_H
#define MERGE_OUTPUT_CHECK_FIELDS_H

#include "merge/fields/fields.h"

/* `result` has the plan's labels. `actual` is the facet there, and may be NULL. */
bool check_fields(struct arena *scratch, const struct outcome *outcome, const struct decision *decision,
                  const struct view *result, const struct facet *actual);

#endif
