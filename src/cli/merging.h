/* What the commands that merge share. */
#ifndef CLI_MERGING_H
#define CLI_MERGING_H

#include "cli/command.h"
#include "merge/merge.h"

/* The default tolerance, and the policies in Git's configuration: ifc.prefer and ifc.CLASS.prefer[FACET]. */
int merging_options(struct merge_options *out, struct cli *cli);

#endif
