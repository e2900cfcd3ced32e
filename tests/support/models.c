#include "support/models.h"

#include <stdlib.h>

/* `make fuzz` starts from the models that the tests build. */
static void keep_as_seed(struct text file)
{
	const char *folder = getenv("GIT_IFC_KEEP_MODELS");

	if (folder)
		write_bytes(formatted("%s/%08x.ifc", folder, (unsigned)digest_of_text(file).low), file);
}

struct model *model_of(const char *text)
{
	static const struct runtime runtime = { .threads = 1 };
	const char *file = strstr(text, "ISO-10303-21") ? text : step_text("IFC4", text);
	struct model *model;
	struct error error;

	keep_as_seed(text_of(file));
	if (model_read(&model, test_arena(), text_of(file), "test.ifc",
	               &(struct model_options){ .runtime = &runtime }, &error) != 0)
		fail_because("%s", error.message);
	return model;
}

struct view *view_of(const char *text)
{
	return view_new(test_arena(), model_of(text));
}

step_id id_of(const struct model *model, unsigned name)
{
	step_id id = step_find(model->file, name);

	if (id == NONE)
		fail_because("there is no #%u", name);
	return id;
}

uint32_t node_of(const struct view *view, unsigned name)
{
	uint32_t node = view_node_of(view, id_of(view->model, name));

	if (node == NONE)
		fail_because("#%u is no node", name);
	return node;
}
