/* The files that `diff` and `resolve` write to be passed on: the 3D report, the spreadsheet and BCF. */
#ifndef CLI_EXPORTS_H
#define CLI_EXPORTS_H

#include "cli/command.h"
#include "diff/diff.h"
#include "merge/merge.h"

/* The caller sets the paths of the files that are wanted, and leaves the rest zero. */
struct exports {
	const char *html_path, *xlsx_path, *bcf_path;
	bool spelled_out; /* BCF gets a topic for each change, and the spreadsheet the equivalent objects */

	struct html_page *page;
	struct xlsx_book *book;
	struct bcf_topics *topics;
};

/* Fails for a path that is a model's or a revision's, or that is given twice. */
int exports_begin(struct exports *exports, struct cli *cli);
bool exports_are_wanted(const struct exports *exports);

/* They keep nothing of the arguments. */
void exports_add_diff(struct exports *exports, const struct diff *diff, const char *path,
                      const char *const labels[VERSIONS]);
void exports_add_merge(struct exports *exports, const struct merge *merge, const char *path);

int exports_write(const struct exports *exports, struct cli *cli);

#endif
