#include "base/file.h"
#include "base/path.h"
#include "cli/compacting.h"
#include "delta/delta.h"
#include "report/compact.h"

enum { OUTPUT };

static const struct option options[] = {
	[OUTPUT] = { "output", "PATCH", "where to write the patch", 'o', .required = true },
};

static bool is_same_file(struct arena *arena, const char *a, const char *b)
{
	const char *real_a = path_real(arena, a), *real_b = path_real(arena, b);

	return real_a && real_b && strcmp(real_a, real_b) == 0;
}

static int run(struct cli *cli)
{
	const char *output = cli_value(cli, OUTPUT);
	struct buffer report = { .arena = cli->arena };
	struct records *old, *new;
	struct delta delta;

	ARRAY_EACH (input, cli->operands)
		if (is_same_file(cli->arena, *input, output))
			return cli_usage_error(cli, "the patch would replace %s; give it a name of its own",
			                       *input);
	if (compacting_read_records(&old, cli, cli->operands.items[0]) < 0 ||
	    compacting_read_records(&new, cli, cli->operands.items[1]) < 0 ||
	    delta_create(&delta, cli->arena, old, new, &cli->runtime, cli->error) < 0 ||
	    file_write(output, &delta.patch, 1, cli->error) < 0)
		return -1;
	delta_write_text(&report, &delta, new, output);
	compacting_report(cli, buffer_text(&report), output);
	return EXIT_CLEAN;
}

const struct command command_delta = {
	.summary = "write a small patch from one version of a file to the next",
	.usage = "OLD NEW -o PATCH",
	.description =
	        "Writes which instances of OLD are still in NEW, under whatever names, and what else NEW "
	        "holds. 'git ifc apply' restores NEW from OLD and the patch, to the byte. The patch is "
	        "tried before it is written.\n\n"
	        "An ifcZIP is restored exactly too, but its patch is about as large as the archive. For "
	        "small patches, back up the .ifc inside it.",
	OPTIONS(options),
	.min_operands = 2,
	.max_operands = 2,
	.run = run,
};
