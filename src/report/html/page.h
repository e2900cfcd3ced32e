/* The page while it is put together. */
#ifndef REPORT_HTML_PAGE_H
#define REPORT_HTML_PAGE_H

#include "report/html/html.h"

struct html_page {
	struct arena *arena;
	struct buffer files; /* JSON objects, with commas between; page/report.d.ts gives their fields */
	size_t asked;        /* the number of the conflict that a prompt asks about, or 0 */
};

#endif
