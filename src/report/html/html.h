/* The 3D report: one HTML file that needs nothing else. docs/report.md describes the page. */
#ifndef REPORT_HTML_HTML_H
#define REPORT_HTML_HTML_H

#include "compare/values.h"
#include "merge/merge.h"

struct diff;

/* A page without files. It lives in `arena`. */
struct html_page *html_new(struct arena *arena);

/*
 * Each meshes the models and adds one file to the page, which keeps nothing of the arguments. `labels` name
 * the versions for the reader: file names, revisions or branches.
 */
void html_add_diff(struct html_page *page, const struct diff *diff, const char *path,
                   const char *const labels[VERSIONS]);
/* Conflicts are numbered from 1. The page offers a `git ifc resolve` command for `path`. */
void html_add_merge(struct html_page *page, const struct merge *merge, const char *path,
                    const char *const labels[SIDES]);

/* The page opens at the conflict of this index and offers no choices, since a prompt is asking for them. */
void html_accompany_prompt(struct html_page *page, size_t index);

/* The bytes of the page. The same inputs give the same bytes. */
struct text html_text(const struct html_page *page);

#endif
