#include "cli/compacting.h"

#include "base/file.h"

int compacting_read_records(struct records **out, struct cli *cli, const char *path)
{
	struct arena *mapping = arena_new(cli->arena);
	struct text bytes;
	int status = file_read(&bytes, mapping, path, cli->error);

	if (status == 0)
		status = records_read(out, cli->arena, bytes, path, &cli->runtime, cli->error);
	arena_free(mapping);
	return status;
}

void compacting_report(struct cli *cli, struct text report, const char *result_path)
{
	if (strcmp(result_path, "/dev/stdout") == 0 || strcmp(result_path, "/dev/fd/1") == 0)
		cli_write_aside(cli, report);
	else
		cli_write(cli, report);
}
