#include "base/file.h"
#include "cli/compacting.h"
#include "delta/delta.h"

enum { OUTPUT };

static const struct option options[] = {
	[OUTPUT] = { "output", "NEW", "where to write the restored file", 'o', .required = true },
};

static int run(struct cli *cli)
{
	const char *patch_path = cli->operands.items[1];
	struct text patch, restored;
	struct records *old;

	if (file_read(&patch, cli->arena, patch_path, cli->error) < 0 ||
	    compacting_read_records(&old, cli, cli->operands.items[0]) < 0 ||
	    delta_apply(&restored, cli->arena, old, patch, patch_path, cli->error) < 0 ||
	    file_write(cli_value(cli, OUTPUT), &restored, 1, cli->error) < 0)
		return -1;
	return EXIT_CLEAN;
}

const struct command command_apply = {
	.summary = "restore a file from its previous version and a patch",
	.usage = "OLD PATCH -o NEW",
	.description =
	        "Restores, to the byte, the file that 'git ifc delta' made the patch for. Nothing is written "
	        "unless OLD, the patch and the result all have the checksums that the patch states.",
	OPTIONS(options),
	.min_operands = 2,
	.max_operands = 2,
	.run = run,
};
