#include "api/api.h"

#include "base/file.h"

struct reading {
	gifc_model **out;
	const char *path;
	struct text bytes; /* without a start if the file is to be opened */
};

static int read_model(struct arena *arena, void *context, struct error *error)
{
	static const struct runtime every_core;
	const struct model_options options = { .runtime = &every_core };
	struct reading *reading = context;
	const char *path = arena_string(arena, text_of(reading->path));
	gifc_model *result = ARENA_NEW(arena, gifc_model);
	struct model *model;

	if ((!reading->bytes.start && file_read(&reading->bytes, arena, path, error) != 0) ||
	    model_read(&model, arena, reading->bytes, path, &options, error) != 0)
		return -1;
	*result = (gifc_model){ arena, model };
	*reading->out = result;
	return 0;
}

int gifc_model_open(gifc_model **out, const char *path, gifc_error *error)
{
	*out = NULL;
	return api_run(read_model, &(struct reading){ .out = out, .path = path }, error);
}

int gifc_model_read(gifc_model **out, const void *bytes, size_t size, const char *name, gifc_error *error)
{
	*out = NULL;
	return api_run(read_model, &(struct reading){ out, name, { size ? bytes : "", size } }, error);
}

void gifc_model_free(gifc_model *model)
{
	if (model)
		arena_free(model->arena);
}
