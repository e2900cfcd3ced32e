/* What compact, delta and align have done. */
#ifndef REPORT_COMPACT_H
#define REPORT_COMPACT_H

#include "compact/align.h"
#include "compact/compact.h"
#include "delta/delta.h"
#include "report/json.h"

/* Of a compaction that has been written. */
void compact_write_text(struct buffer *out, const struct compaction *compaction);
void compact_write_json(struct buffer *out, const struct compaction *compaction);

/* A table of the first `rows` savings and the sum of the others. */
void savings_write_text(struct buffer *out, savings list, const char *heading, size_t rows);
void savings_write_json(struct json *json, const char *key, savings list);

void delta_write_text(struct buffer *out, const struct delta *delta, const struct records *new,
                      const char *path);
void align_write_text(struct buffer *out, const struct alignment *alignment, const char *old_path,
                      const char *path);

/* "1,234,567". */
const char *grouped_digits(struct arena *arena, uint64_t number);
/* "57.33%", in every locale. */
const char *percent_text(struct arena *arena, double percent);

#endif
