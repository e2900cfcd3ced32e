#include "cli/tracing.h"

/* Digits of a commit's id. */
enum { SHORT_ID = 10 };

int tracing_open(struct repo **repo, struct history_query *query, struct cli *cli, const char *revision,
                 bool has_object)
{
	*query = (struct history_query){ .object = has_object ? cli->operands.items[0] : NULL,
		                         .revision = revision ? revision : "HEAD" };
	if (config_tolerance(&query->tolerance, cli->config, cli->error) < 0 ||
	    repo_open(repo, cli->arena, cli->config, &cli->runtime, cli->error) < 0)
		return -1;
	return cli->operands.count > (size_t)has_object
	               ? repo_path_from_user(&query->path, *repo, cli->operands.items[has_object], cli->error)
	               : 0;
}

void tracing_add_commit(struct buffer *out, const struct repo_commit *commit, bool color)
{
	buffer_format(out, "%s%.*s%s  %s  ", color ? "\033[33m" : "", SHORT_ID, commit->id,
	              color ? "\033[m" : "", commit->date);
}
