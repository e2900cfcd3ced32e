/* Diffs and listings in memory. Models are whole files, or bare instances of IFC4. */
#ifndef SUPPORT_REPORTS_H
#define SUPPORT_REPORTS_H

#include "report/changes.h"
#include "support/models.h"

typedef void changes_writer(struct buffer *out, const struct diff *diff,
                            const struct changes_options *options);

struct diff *diff_of(const char *old, const char *new);
/* Under --all, for the path house.ifc. */
const char *report_of(const struct diff *diff, changes_writer *write);
/* The text without --all. */
const char *grouped_report_of(const struct diff *diff);
const char *listing_of(const char *text);

#endif
