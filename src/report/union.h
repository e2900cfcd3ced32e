/* A union in words and in JSON. The text is safe for a terminal. */
#ifndef REPORT_UNION_H
#define REPORT_UNION_H

#include "base/buffer.h"
#include "union/union.h"

void report_union(struct buffer *out, const struct union_result *result, bool strict, const char *path);
void report_union_json(struct buffer *out, const struct union_result *result, bool strict, const char *path);

#endif
