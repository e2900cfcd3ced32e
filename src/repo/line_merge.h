/*
 * Some merges go past every merge driver: an octopus merge and `-s resolve` combine files line by line,
 * whatever their attributes. The hook catches that before it is committed.
 */
#ifndef REPO_LINE_MERGE_H
#define REPO_LINE_MERGE_H

#include "merge/merge.h"
#include "repo/merge_heads.h"
#include "repo/repo.h"

/* Whether Git may have made this staged version without the driver, and nobody has settled it since. */
bool line_merge_is_possible(struct repo *repo, const struct merge_heads *heads, struct repo_file staged);
/*
 * Merges the file again by object. Returns NULL if that gives `model`, the staged one, or if there was
 * nothing to combine. Otherwise it returns what is wrong, in words.
 */
const char *line_merge_find_fault(struct arena *arena, struct repo *repo, const struct merge_heads *heads,
                                  const char *path, const struct model *model,
                                  const struct merge_options *options);

#endif
