/* What the commands that merge share. */
#ifndef CLI_MERGING_H
#define CLI_MERGING_H

#include "cli/command.h"
#include "merge/merge.h"

/* The tolerance and the policies in Git's configuration. */
int merging_options(struct merge_options *out, struct cli *cli);

/* The base's bytes must have been read. If there are none, it is a two-way merge. */
int merging_plan(struct merge **out, struct cli *cli, struct arena *arena,
                 const struct cli_input inputs[SIDES], const struct merge_options *options);
/* On standard error. */
void merging_print_account(struct cli *cli, const struct merge *merge, const char *path);

/* "house.ifc (ours)", for messages about a version that has no file of its own. */
const char *merging_title(struct arena *arena, const char *path, enum side side);
/* A path as the user would type it in a command. */
const char *merging_path_word(struct arena *arena, const char *path);

#endif
