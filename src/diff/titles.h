/* What an entry is called, and where it is. */
#ifndef DIFF_TITLES_H
#define DIFF_TITLES_H

#include "diff/entries.h"

/* Sets all the entry's own fields from its changes. `diff` may be NULL if they have no users. */
void entry_name(struct diff_entry *entry, struct arena *arena, const struct diff *diff);

#endif
