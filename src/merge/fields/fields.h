/*
 * The three-way merge inside one facet that both sides changed: field by field and member by member, as deep
 * as both kept the base's structure.
 */
#ifndef MERGE_FIELDS_FIELDS_H
#define MERGE_FIELDS_FIELDS_H

#include "merge/plan/plan.h"

/*
 * Merges the facet's value, or returns NULL if nothing inside it can be told apart. The field of a
 * FORM_ATTACHED facet is the list of its attachments, and that of a FORM_COLLECTION leaves out the members.
 */
const struct field *fields_merge(struct plan *plan, const struct decision *decision);

#endif
