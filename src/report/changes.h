/* A change set as text, JSON or Markdown. docs/diff.md shows each. */
#ifndef REPORT_CHANGES_H
#define REPORT_CHANGES_H

#include "diff/diff.h"
#include "report/json.h"

struct changes_options {
	const char *path;
	const char *old_path; /* NULL unless it differs */
	bool color;
	bool all;    /* spell out every change, and list the equivalent objects too */
	bool totals; /* give the totals: in place of the list, but in JSON beside it */
};

void changes_write_text(struct buffer *out, const struct diff *diff, const struct changes_options *options);
/* The counts, by class. */
void changes_write_stat(struct buffer *out, const struct diff *diff, const struct changes_options *options);
void changes_write_markdown(struct buffer *out, const struct diff *diff,
                            const struct changes_options *options);
void changes_write_json(struct buffer *out, const struct diff *diff, const struct changes_options *options);

/* One change as the whole reports have it: its line and those of its details, or one member of "changes". */
void change_write_text(struct buffer *out, const struct change *change, bool color);
void change_write_json(struct json *json, const char *key, const struct change *change);

#endif
