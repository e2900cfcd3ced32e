/* The verdict of a check, and the ways out of a refusal. */
#ifndef REPORT_CHECK_H
#define REPORT_CHECK_H

#include "compact/check.h"

/* `shell_path` is the file's path as one word for a shell, for the commands that a refusal offers. */
void check_write_text(struct buffer *out, const struct check *check, const char *shell_path);
void check_write_json(struct buffer *out, const struct check *check);

#endif
