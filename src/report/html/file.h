/* One diff or merge as the page reads it. page/report.d.ts gives the fields of the JSON. */
#ifndef REPORT_HTML_FILE_H
#define REPORT_HTML_FILE_H

#include "report/html/html.h"

/* A facet and its values by version, NULL where one lacks it. Without any, `name` says it all. */
struct html_row {
	const char *name;
	const char *values[SIDES];
};

/* A change or a conflict. */
struct html_entry {
	const char *status;
	struct merge_node about; /* a diff uses the first two of its nodes */
	ARRAY(struct html_row) rows;
	bool is_noise;                   /* it is equivalent */
	bool moves;                      /* its placement changes, and with it all that is placed on it */
	const struct conflict *conflict; /* NULL for a change */
};

struct html_file {
	const char *path;
	struct view *const *views;
	const char *const *labels;
	size_t version_count; /* VERSIONS for a diff, SIDES for a merge */
	const char *summary;
	double similarity; /* per cent, or NAN for none */
	ARRAY(struct html_entry) entries;
};

struct html_page {
	struct arena *arena;
	struct buffer files; /* JSON objects, with commas between */
};

/* Meshes the models, and adds the file to the page. */
void html_add_file(struct html_page *page, struct arena *scratch, const struct html_file *file);

#endif
