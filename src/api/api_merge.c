#include "api/api.h"

#include "base/file.h"
#include "match/match.h"
#include "report/merge.h"

struct gifc_merge {
	struct arena *arena;
	size_t conflicts;
	struct text bytes;
	const char *json;
};

struct merging {
	gifc_merge **out;
	const struct model *models[SIDES];
	gifc_on_conflict on_conflict;
};

static int merge_models(struct arena *arena, void *context, struct error *error)
{
	const struct merging *merging = context;
	const struct merge_options options = { .tolerance = DEFAULT_TOLERANCE };
	const struct merge_markers markers = { "ours", "theirs", 7 };
	struct arena *scratch = arena_new(arena);
	struct buffer json = { .arena = arena };
	gifc_merge *result = ARENA_NEW(arena, gifc_merge);
	struct merge *merge;
	struct text bytes;

	if (merge_plan(&merge, scratch, merging->models, &options, error) != 0)
		return -1;
	if (merging->on_conflict != GIFC_MARK_CONFLICTS)
		ARRAY_EACH (conflict, merge->conflicts)
			conflict->choice =
			        merging->on_conflict == GIFC_TAKE_OURS ? CHOICE_OURS : CHOICE_THEIRS;
	if (merge_write(&bytes, scratch, merge, &markers, error) != 0)
		return -1;
	report_merge_json(&json, merge, merging->models[OURS]->file->path);
	*result = (gifc_merge){
		.arena = arena,
		.conflicts = merge_open_conflicts(merge),
		.bytes = { arena_string(arena, bytes), bytes.length },
		.json = buffer_string(&json),
	};
	arena_free(scratch);
	*merging->out = result;
	return 0;
}

int gifc_merge_models(gifc_merge **out, const gifc_model *base, const gifc_model *ours,
                      const gifc_model *theirs, gifc_on_conflict on_conflict, gifc_error *error)
{
	struct merging merging = { out,
		                   { base ? base->model : NULL, ours->model, theirs->model },
		                   on_conflict };

	*out = NULL;
	return api_run(merge_models, &merging, error);
}

size_t gifc_merge_conflicts(const gifc_merge *merge)
{
	return merge->conflicts;
}

const char *gifc_merge_json(const gifc_merge *merge)
{
	return merge->json;
}

const void *gifc_merge_bytes(const gifc_merge *merge, size_t *size)
{
	*size = merge->bytes.length;
	return merge->bytes.start;
}

struct saving {
	struct text bytes;
	const char *path;
	struct arena *arena;
};

static int save(struct arena *arena, void *context, struct error *error)
{
	struct saving *saving = context;

	saving->arena = arena;
	return file_write(saving->path, &saving->bytes, 1, error);
}

int gifc_merge_save(const gifc_merge *merge, const char *path, gifc_error *error)
{
	struct saving saving = { .bytes = merge->bytes, .path = path };

	if (api_run(save, &saving, error) != 0)
		return -1;
	arena_free(saving.arena);
	return 0;
}

void gifc_merge_free(gifc_merge *merge)
{
	if (merge)
		arena_free(merge->arena);
}
