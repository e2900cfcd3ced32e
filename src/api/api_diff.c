#include "api/api.h"

#include "report/changes.h"

struct gifc_diff {
	struct arena *arena;
	size_t changes;
	const char *text, *json;
};

struct comparing {
	gifc_diff **out;
	const struct model *old, *new;
};

static int compare_models(struct arena *arena, void *context, struct error *error)
{
	const struct comparing *comparing = context;
	const struct changes_options options = { .path = comparing->new->file->path };
	struct arena *scratch = arena_new(arena);
	const struct diff *diff = diff_models(scratch, comparing->old, comparing->new, DEFAULT_TOLERANCE);
	struct buffer text = { .arena = arena }, json = { .arena = arena };
	gifc_diff *result = ARENA_NEW(arena, gifc_diff);

	(void)error;
	changes_write_text(&text, diff, &options);
	changes_write_json(&json, diff, &options);
	*result = (gifc_diff){
		.arena = arena,
		.changes = diff->counts[CHANGE_ADDED] + diff->counts[CHANGE_REMOVED] +
		           diff->counts[CHANGE_MODIFIED],
		.text = buffer_string(&text),
		.json = buffer_string(&json),
	};
	arena_free(scratch);
	*comparing->out = result;
	return 0;
}

int gifc_diff_models(gifc_diff **out, const gifc_model *before, const gifc_model *after, gifc_error *error)
{
	*out = NULL;
	return api_run(compare_models, &(struct comparing){ out, before->model, after->model }, error);
}

size_t gifc_diff_changes(const gifc_diff *diff)
{
	return diff->changes;
}

const char *gifc_diff_text(const gifc_diff *diff)
{
	return diff->text;
}

const char *gifc_diff_json(const gifc_diff *diff)
{
	return diff->json;
}

void gifc_diff_free(gifc_diff *diff)
{
	if (diff)
		arena_free(diff->arena);
}
