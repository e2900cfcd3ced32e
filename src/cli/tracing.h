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

/* `revision` may be NULL. Unless `has_object`, the operands start with PATH. */
int tracing_open(struct repo **repo, struct history_query *query, struct cli *cli, const char *revision,
                 bool has_object);
/* The id, in Git's colour for it, and the date. */
void tracing_add_commit(struct buffer *out, const struct repo_commit *commit, bool color);

#endif
