/* The lines that a change has in a grouped report, and what it has in common with other changes. */
#ifndef DIFF_LINES_H
#define DIFF_LINES_H

#include "diff/diff.h"

struct line {
	struct detail detail;
	/*
	 * The same without what is bound to differ between objects that one act changed, such as the serial
	 * number at the end of a name. It is NULL for most lines, which are alike only if they are equal.
	 */
	const char *gist;
	/* Where the gist has no values at all, this line's own, to stand as an example. Otherwise NULL. */
	const char *example;
	/* The digests of its text and of its gist. Lines are alike if the second are equal. */
	struct digest exact, key;
};

typedef ARRAY(struct line) line_list;

/* A line for each detail, but only one for each kind of thing that follows a new shape or type. */
line_list lines_of(struct arena *arena, const struct change *change);
/* Makes the line alike to all others of its name, whatever their values. */
void lines_generalise(struct arena *arena, struct line *line);
/* What to say for lines that are alike and not equal, given the first of them. */
const char *lines_sum_up(struct arena *arena, const struct line *first);
/* NULL unless the list has a line that is alike. */
const struct line *lines_find(line_list lines, const struct line *line);

#endif
