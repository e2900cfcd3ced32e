/* Reading a command's models, all at once. */
#include "base/file.h"
#include "cli/command.h"
#include "repo/lfs.h"

struct reading {
	struct cli_input input;
	struct arena *arena;
	struct model_options options;
	struct model *model;
	struct error error;
	int status;
};

static void read_model(void *context, size_t index, unsigned worker)
{
	struct reading *reading = (struct reading *)context + index;

	(void)worker;
	if (reading->input.path)
		reading->status = model_read(&reading->model, reading->arena, reading->input.bytes,
		                             reading->input.path, &reading->options, &reading->error);
}

static int fetch_bytes(struct cli_input *input, struct cli *cli, struct arena *arena)
{
	if (!input->path)
		return 0;
	if (!input->bytes.start && file_read(&input->bytes, arena, input->path, cli->error) < 0)
		return -1;
	return lfs_expand(&input->bytes, arena, cli->config, input->path, cli->error);
}

int cli_read_models(struct model **out, struct cli *cli, struct arena *arena, const struct cli_input *inputs,
                    size_t count, unsigned counting)
{
	struct reading *readings = ARENA_ARRAY(arena, struct reading, count);

	for (size_t i = 0; i < count; i++) {
		readings[i].input = inputs[i];
		readings[i].arena = arena_new(arena);
		readings[i].options =
		        (struct model_options){ .runtime = &cli->runtime, .counting = counting };
		if (fetch_bytes(&readings[i].input, cli, readings[i].arena) < 0)
			return -1;
	}
	runtime_together(&cli->runtime, NULL, count, read_model, readings);
	for (size_t i = 0; i < count; i++) {
		if (readings[i].status < 0) {
			*cli->error = readings[i].error;
			return -1;
		}
		out[i] = readings[i].model;
	}
	return 0;
}

int cli_open_models(struct model **out, struct cli *cli, const char *const *paths, size_t count)
{
	struct cli_input *inputs = ARENA_ARRAY(cli->arena, struct cli_input, count);

	for (size_t i = 0; i < count; i++)
		inputs[i].path = paths[i];
	return cli_read_models(out, cli, cli->arena, inputs, count, 0);
}
