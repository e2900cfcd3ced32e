/* Reading a command's models, all at once. */
#include "base/file.h"
#include "cli/command.h"
#include "repo/lfs.h"

/*
 * One model's share of the work. Its `runtime` holds the warnings back until all models are read, so that
 * they come in the order of the inputs however the threads run. From then on it is a copy of the command's.
 */
struct reading {
	struct cli_input input;
	struct arena *arena;
	const struct cli *cli;
	struct runtime runtime;
	cli_strings warnings;
	struct model_options options;
	struct model *model;
	struct error error;
	int status;
};

static void hold_warning(void *context, const char *message)
{
	struct reading *reading = context;

	ARRAY_PUSH(reading->arena, reading->warnings, arena_string(reading->arena, text_of(message)));
}

static void pass_on_progress(void *context, const char *phase, uint64_t done, uint64_t total)
{
	runtime_progress(&((struct reading *)context)->cli->runtime, phase, done, total);
}

static void prepare(struct reading *reading, const struct cli *cli, struct arena *arena, unsigned counting)
{
	reading->arena = arena_new(arena);
	reading->cli = cli;
	reading->runtime = cli->runtime;
	reading->runtime.progress = cli->runtime.progress ? pass_on_progress : NULL;
	reading->runtime.warn = hold_warning;
	reading->runtime.context = reading;
	reading->options = (struct model_options){ .runtime = &reading->runtime, .counting = counting };
}

static void release_warnings(struct reading *reading)
{
	reading->runtime = reading->cli->runtime;
	ARRAY_EACH (warning, reading->warnings)
		runtime_warn(&reading->runtime, "%s", *warning);
}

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
		prepare(&readings[i], cli, arena, counting);
		if (fetch_bytes(&readings[i].input, cli, readings[i].arena) < 0)
			return -1;
	}
	runtime_together(&cli->runtime, NULL, count, read_model, readings);
	for (size_t i = 0; i < count; i++) {
		release_warnings(&readings[i]);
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
