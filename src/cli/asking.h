/* The prompt of `git ifc resolve`. */
#ifndef CLI_ASKING_H
#define CLI_ASKING_H

#include "cli/command.h"
#include "repo/stopped.h"

/* Asks about each open conflict, and sets its choice. Returns false if the user quits. */
bool asking_settle(struct cli *cli, struct repo *repo, const struct stopped_file *file);

#endif
