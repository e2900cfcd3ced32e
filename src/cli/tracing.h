/* What log and blame share: OBJECT [PATH], and a revision to start from. */
#ifndef CLI_TRACING_H
#define CLI_TRACING_H

#include "cli/command.h"
#include "repo/history.h"

#define REVISION_OPTION                                                                                      \
	{                                                                                                    \
		.name = "revision", .letter = 'r', .value = "REV",                                           \
		.help = "start from this commit, not from HEAD"                                              \
	}

/* `revision` may be NULL. */
int tracing_open(struct repo **repo, struct history_query *query, struct cli *cli, const char *revision);
/* The id, in Git's colour for it, and the date. */
void tracing_add_commit(struct buffer *out, const struct repo_commit *commit, bool color);

#endif
