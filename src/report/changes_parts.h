/* What the text and the Markdown of a change set share. The strings are not yet quoted. */
#ifndef REPORT_CHANGES_PARTS_H
#define REPORT_CHANGES_PARTS_H

#include "diff/entries.h"
#include "report/changes.h"

struct class_tally {
	const char *class;
	size_t counts[CHANGE_STATUSES];
};

typedef ARRAY(struct class_tally) class_tallies;

/* In the order of their names. */
class_tallies changes_by_class(struct arena *arena, const struct diff *diff);
/* "house.ifc", or "old.ifc -> new.ifc". */
const char *changes_path(struct arena *arena, const struct changes_options *options);
/* "1 added, 2 modified, 5 equivalent; left out: 3 modified, 12 other details". */
const char *changes_summary(struct arena *arena, const struct diff *diff);

/* Whether any is worth a note, which none is for a file that was added or deleted. */
bool changes_has_incidental(const struct diff *diff);
/* A sentence that says what kinds of incidental change there are. */
const char *changes_incidental(struct arena *arena, const struct diff *diff);

diff_entries changes_entries(struct arena *arena, const struct diff *diff,
                             const struct changes_options *options);
char change_sign(enum change_status status);
/* What leads the consequences of an entry. */
const char *entry_with_it(const struct diff_entry *entry);

#endif
