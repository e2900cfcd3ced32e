/* What fields.c, which merges values and instances, shares with field_lists.c, which merges their members. */
#ifndef MERGE_FIELDS_FIELD_MERGER_H
#define MERGE_FIELDS_FIELD_MERGER_H

#include "merge/fields/fields.h"

struct field_merger {
	struct plan *plan;
	struct arena *arena;
	/* Whether a side gave the entity another type, whose profile or map is then no edit of the old one.
	 */
	bool is_retyped;
	int depth;
	/* Whether the entity is a room or the like. An editor traces its outline and holes together, from
	 * what bounds it. */
	bool is_traced;
};

/* One value as the three sides have it. Each is the attribute at `position` of its holder, or a member of
 * that. */
struct triple {
	struct step_value values[SIDES];
	step_id holders[SIDES];
	int position; /* -1 for attachments */
	bool is_set;
	/* Whether ours and theirs are one thing by their name, even if the base lacks it. */
	bool has_one_name;
};

struct field *field_new(const struct field_merger *merger, const struct triple *triple, enum field_kind kind,
                        enum side side);
const struct field *field_of_value(struct field_merger *merger, const struct triple *triple);
/* Of lists that may be unset. */
const struct field *field_of_members(struct field_merger *merger, const struct triple *triple);

#endif
