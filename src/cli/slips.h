/* What a user probably meant, where a command line is valid and yet most likely a slip. */
#ifndef CLI_SLIPS_H
#define CLI_SLIPS_H

#include "cli/command.h"
#include "repo/repo.h"

/* Fails if the file that --OPTION is to write is named like a revision or another option. */
int slips_check_output(struct cli *cli, const char *option, const char *path);

/* Hints at each added model that is much like a tracked one, as a new export under a new name is. */
void slips_point_to_twins(struct cli *cli, struct repo *repo, repo_pairs pairs);
/* The same for models that Git does not track yet. */
void slips_point_to_untracked_twins(struct cli *cli, struct repo *repo);

#endif
