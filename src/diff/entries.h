/* A change set as people read it: one entry for one act. docs/diff.md gives the rules. */
#ifndef DIFF_ENTRIES_H
#define DIFF_ENTRIES_H

#include "diff/diff.h"

typedef ARRAY(const struct change *) change_list;
typedef ARRAY(struct diff_entry) diff_entries;

/*
 * An entry tells of one change, or of several that are alike. Each change of the set is in `changes` of
 * exactly one entry or consequence. The strings are not yet quoted.
 */
struct diff_entry {
	/* There is at least one. They have one status, and stand in the order of the change set. */
	change_list changes;
	enum change_status status;
	/* The heading that it stands under: that of its changes, or "Several storeys". */
	const char *group;
	/* IfcWall "North", or 12 x IfcWall "North", "East", "South" and 9 more. */
	const char *title;
	/* Where they are, if the heading does not say: in IfcWall "North", or on Level 1 (3). Or NULL. */
	const char *where;
	/* The objects that use a modified type or definition: "12 walls and 1 wall type". Or NULL. */
	const char *used_by;
	/* What holds for all its changes, without what the entry above it has said. */
	detail_list details;
	/* Those of its own changes that have more to say, and only that. A variant has no further entries. */
	diff_entries variants;
	/* Other changes that only follow from these, such as the openings of doors. They have no
	 * consequences. */
	diff_entries consequences;
};

/* In the order of reports, and without the equivalent changes. They borrow from the change set. */
diff_entries entries_grouped(struct arena *arena, const struct diff *diff);
/* One entry for each change, with all its details. Without `diff`, none says who uses it. */
diff_entries entries_spelled_out(struct arena *arena, const struct diff *diff, const struct change *changes,
                                 size_t count);

/* IfcWall "North", or 12 x IfcCartesianPoint. */
const char *change_title(struct arena *arena, const struct change *change);

#endif
