/* What IFC says about which parts of a value can change on their own. */
#ifndef MERGE_FIELDS_FIELD_RULES_H
#define MERGE_FIELDS_FIELD_RULES_H

#include "model/view.h"

/* Whether the instance is one value, as a point, a curve or a mesh is. */
bool field_is_atom(const struct model *model, step_id id);

/* Whether a change of the first attribute alters what the second one means. */
bool field_governs(const struct model *model, step_id id, int position, int other);

/* Whether two members that the sides added to an attribute of `holder` compete for one place. */
bool field_members_compete(const struct model *ours, step_id holder, step_id our_member,
                           const struct model *theirs, step_id their_member);

/* Whether the attachment means something only with its subject as it is written, as colours by face do. */
bool field_attachment_is_bound(const struct model *model, step_id attachment);

/* Whether the new instance is not the old one edited but another: it has another name, and other content too.
 */
bool field_is_replaced(struct arena *scratch, const struct view *old_view, step_id old,
                       const struct view *new_view, step_id new);

/* How many boolean results lie one inside the other's first operand, from this one down. */
size_t field_cut_count(const struct model *model, step_id id);

/* Whether two versions of a part of `holder` say the same if they give the same curve or surface. */
bool field_counts_by_form(struct arena *scratch, const struct model *old_model, step_id holder, step_id old,
                          const struct model *new_model, step_id new);

#endif
