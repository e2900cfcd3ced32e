/* The totals of a change set as text, Markdown or JSON. Without `all`, those that are equal are left out. */
#ifndef REPORT_TOTALS_H
#define REPORT_TOTALS_H

#include "diff/totals.h"
#include "report/json.h"

void totals_write_text(struct buffer *out, const struct diff *diff, bool all);
void totals_write_markdown(struct buffer *out, const struct diff *diff, bool all);
/* As the member "totals", with all of them. */
void totals_write_json(struct json *json, const struct diff *diff);

#endif
