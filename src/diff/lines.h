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
	/* The digests of its text and of its gist. Lines are alike if the second are equal. */
	struct digest exact, key;
};

typedef ARRAY(struct line) line_list;

/* A line for each detail, but only one for the quantities that follow a new shape. */
line_list lines_of(struct arena *arena, const struct change *change);
/* NULL unless the list has a line that is alike. */
const struct line *lines_find(line_list lines, const struct line *line);

#endif
