#include "cli/filtering.h"
#include "cli/tracing.h"
#include "report/changes.h"
#include "report/quote.h"

enum { OPT_REVISION, OPT_ALL };

static const struct option options[] = {
	[OPT_REVISION] = REVISION_OPTION,
	[OPT_ALL] = { .name = "all",
	              .help = "also show commits that left the object equivalent, such as by a new GlobalId, "
	                      "or changed only what ifc.ignore names" },
};

struct printing {
	struct cli *cli;
	struct arena *scratch;
	const struct diff_filter *filter;
	bool color, started;
	const struct repo_commit *last; /* whose heading was printed last */
};

/* The user asked for a GlobalId that the object no longer has, and must learn its new one. */
static bool ends_asked_guid(const struct cli *cli, const struct change *change)
{
	const char *asked = cli->operands.items[0], *guid = change->about.guid;

	return change->old_guid && guid && strcmp(change->old_guid, asked) == 0 && strcmp(guid, asked) != 0;
}

static void add_heading(struct buffer *out, struct printing *printing, const struct repo_commit *commit)
{
	if (printing->started)
		buffer_add_char(out, '\n');
	else
		cli_start_pager(printing->cli);
	printing->started = true;
	tracing_add_commit(out, commit, printing->color);
	quote_terminal(out, text_of(arena_format(out->arena, "%s  %s%s", commit->author, commit->title,
	                                         commit->parents.count > 1 ? "  (a merge)" : "")));
	buffer_add_char(out, '\n');
}

/* Returns false if the change is only in what ifc.ignore names. */
static bool drop_ignored(struct change *change, struct arena *arena, const struct diff_filter *filter)
{
	const struct change whole = *change;

	change->details.items = NULL;
	change->details.count = change->details.capacity = 0;
	ARRAY_EACH (detail, whole.details)
		if (filter_admits_detail(filter, detail))
			ARRAY_PUSH(arena, change->details, *detail);
	return whole.status != CHANGE_MODIFIED || change->details.count || !whole.details.count;
}

static void print_entry(void *context, const struct history_entry *entry)
{
	struct printing *printing = context;
	struct cli *cli = printing->cli;
	struct buffer out = { .arena = printing->scratch };
	struct change change = *entry->change;

	if (!cli_flag(cli, OPT_ALL) && !ends_asked_guid(cli, &change) &&
	    (change.status == CHANGE_EQUIVALENT || !drop_ignored(&change, out.arena, printing->filter)))
		return;
	add_heading(&out, printing, entry->commit);
	change_write_text(&out, &change, printing->color);
	cli_write(cli, buffer_text(&out));
	if (entry->old_path)
		cli_print(cli, "  The file was renamed from %s to %s.\n", entry->old_path, entry->path);
	arena_clear(printing->scratch);
}

static void print_version(void *context, const struct history_version *version)
{
	struct printing *printing = context;
	struct cli *cli = printing->cli;
	struct changes_options style = { .path = version->path,
		                         .old_path = version->old_path,
		                         .color = printing->color,
		                         .all = cli_flag(cli, OPT_ALL) };
	struct buffer out = { .arena = printing->scratch };

	if (version->commit != printing->last)
		add_heading(&out, printing, version->commit);
	printing->last = version->commit;
	if (version->diff) {
		diff_narrow(version->diff, out.arena, printing->filter);
		changes_write_text(&out, version->diff, &style);
	}
	cli_write(cli, buffer_text(&out));
	if (!version->diff)
		cli_print(cli, "%s: not compared\n! %s\n", version->path, version->fault);
	arena_clear(printing->scratch);
}

static int run(struct cli *cli)
{
	struct printing printing = { .cli = cli,
		                     .scratch = arena_new(cli->arena),
		                     .filter = filter_from_config(cli),
		                     .color = cli_use_color(cli) };
	bool has_object = cli->operands.count == 2 ||
	                  (cli->operands.count == 1 && !repo_is_model_path(cli->operands.items[0]));
	struct history_query query;
	struct repo *repo;

	if (tracing_open(&repo, &query, cli, cli_value(cli, OPT_REVISION), has_object) < 0)
		return -1;
	return has_object ? history_log(repo, &query, print_entry, &printing, cli->error)
	                  : history_versions(repo, &query, print_version, &printing, cli->error);
}

const struct command command_log = {
	.summary = "show the history of an object, or of whole models",
	.usage = "[--all] [-r REV] OBJECT [PATH]\n[--all] [-r REV] [PATH]",
	.description = "Lists the commits that added, changed or removed one object, latest first, with what "
	               "each did to it. OBJECT is a GlobalId, a name or a Tag, such as Revit's element id. "
	               "PATH is needed if several models have the object, or if there are several and it is "
	               "gone. The object is followed across renumbering, new GlobalIds and renamed files.\n\n"
	               "Without OBJECT, it lists each commit that changed a model, or the model PATH, with "
	               "its changes as 'git ifc diff' tells them. REV may then be a range, such as "
	               "main..topic. A merge is compared with its first parent.",
	OPTIONS(options),
	.max_operands = 2,
	.prints_color = true,
	.run = run,
};
