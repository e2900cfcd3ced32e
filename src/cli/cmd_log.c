#include "cli/tracing.h"
#include "report/changes.h"
#include "report/quote.h"

enum { OPT_REVISION, OPT_ALL };

static const struct option options[] = {
	[OPT_REVISION] = REVISION_OPTION,
	[OPT_ALL] = { .name = "all",
	              .help = "also show commits that left the object equivalent, such as by a new "
	                      "GlobalId" },
};

struct printing {
	struct cli *cli;
	struct arena *scratch;
	bool color, started;
};

/* The user asked for a GlobalId that the object no longer has, and must learn its new one. */
static bool ends_asked_guid(const struct cli *cli, const struct change *change)
{
	const char *asked = cli->operands.items[0], *guid = change->about.guid;

	return change->old_guid && guid && strcmp(change->old_guid, asked) == 0 && strcmp(guid, asked) != 0;
}

static void print_entry(void *context, const struct history_entry *entry)
{
	struct printing *printing = context;
	struct cli *cli = printing->cli;
	struct buffer out = { .arena = printing->scratch };

	if (entry->change->status == CHANGE_EQUIVALENT && !cli_flag(cli, OPT_ALL) &&
	    !ends_asked_guid(cli, entry->change))
		return;
	if (printing->started)
		buffer_add_char(&out, '\n');
	else
		cli_start_pager(cli);
	printing->started = true;
	tracing_add_commit(&out, entry->commit, printing->color);
	quote_terminal(
	        &out, text_of(arena_format(out.arena, "%s  %s%s", entry->commit->author, entry->commit->title,
	                                   entry->commit->parents.count > 1 ? "  (a merge)" : "")));
	buffer_add_char(&out, '\n');
	change_write_text(&out, entry->change, printing->color);
	cli_write(cli, buffer_text(&out));
	if (entry->old_path)
		cli_print(cli, "  The file was renamed from %s to %s.\n", entry->old_path, entry->path);
	arena_clear(printing->scratch);
}

static int run(struct cli *cli)
{
	struct printing printing = { .cli = cli,
		                     .scratch = arena_new(cli->arena),
		                     .color = cli_use_color(cli) };
	struct history_query query;
	struct repo *repo;

	if (tracing_open(&repo, &query, cli, cli_value(cli, OPT_REVISION)) < 0)
		return -1;
	return history_log(repo, &query, print_entry, &printing, cli->error);
}

const struct command command_log = {
	.summary = "show the commits that changed an object",
	.usage = "[--all] [-r REV] OBJECT [PATH]",
	.description =
	        "Lists the commits that added, changed or removed one object, latest first, with what each "
	        "did to "
	        "it. OBJECT is a GlobalId or a name. PATH is needed if several models have the object, or if "
	        "there are several and it is gone.\n\n"
	        "The object is followed across renumbering, new GlobalIds and renamed files.",
	OPTIONS(options),
	.min_operands = 1,
	.max_operands = 2,
	.prints_color = true,
	.run = run,
};
