#include "cli/tracing.h"
#include "report/quote.h"

enum { OPT_REVISION };

static const struct option options[] = {
	[OPT_REVISION] = REVISION_OPTION,
};

/* In characters, which for names is near enough to columns. */
static int width_of(const char *utf8)
{
	int width = 0;

	for (; *utf8; utf8++)
		width += (*utf8 & 0xC0) != 0x80;
	return width;
}

static void write_blame(struct buffer *out, const struct blame *blame, bool color)
{
	const struct description *about = &blame->about;
	int widest = 0;

	quote_terminal(out, text_of(arena_format(out->arena, "%s: %s%s%s", blame->path,
	                                         describe_named(out->arena, about->class, about->name),
	                                         about->guid ? "  " : "", about->guid ? about->guid : "")));
	buffer_add_string(out, "\n\n");
	ARRAY_EACH (line, blame->lines)
		if (width_of(line->commit->author) > widest)
			widest = width_of(line->commit->author);
	ARRAY_EACH (line, blame->lines) {
		const char *author = line->commit->author;

		tracing_add_commit(out, line->commit, color);
		quote_terminal(
		        out, text_of(arena_format(out->arena, "%s%*s  %s: %s", author,
		                                  widest - width_of(author), "", line->facet, line->value)));
		buffer_add_char(out, '\n');
	}
}

static int run(struct cli *cli)
{
	struct buffer out = { .arena = cli->arena };
	struct history_query query;
	struct blame blame;
	struct repo *repo;

	if (tracing_open(&repo, &query, cli, cli_value(cli, OPT_REVISION), true) < 0 ||
	    history_blame(&blame, repo, &query, cli->error) < 0)
		return -1;
	write_blame(&out, &blame, cli_use_color(cli));
	cli_start_pager(cli);
	cli_write(cli, buffer_text(&out));
	return EXIT_CLEAN;
}

const struct command command_blame = {
	.summary = "show the commit that last set each of an object's values",
	.usage = "[-r REV] OBJECT [PATH]",
	.description = "Lists one object's class, attributes, placement, shapes, properties and relations, "
	               "each with the "
	               "commit that last really changed it. An exporter's noise does not count. OBJECT is a "
	               "GlobalId, a name or a Tag. PATH is needed if several models have the object.\n\n"
	               "The object is followed across renumbering, new GlobalIds and renamed files.",
	OPTIONS(options),
	.min_operands = 1,
	.max_operands = 2,
	.prints_color = true,
	.run = run,
};
