/* A base, ours and theirs: their diff, and their merge with its conflicts open and then settled. */
#include "fuzz/fuzz.h"

#include "report/changes.h"
#include "report/merge.h"

const bool fuzz_takes_models = true;

static void report_diff(struct arena *arena, const struct model *old, const struct model *new)
{
	const struct diff *diff = diff_models(arena, old, new, DEFAULT_TOLERANCE);
	const struct changes_options options = { .path = "fuzz.ifc", .all = true };
	struct buffer out = { .arena = arena };

	changes_write_text(&out, diff, &options);
	changes_write_json(&out, diff, &options);
	REQUIRE(!strchr(buffer_string(&out), '\033'));
	if (text_equal(old->file->text, new->file->text))
		REQUIRE(!diff_has_changes(diff));
}

/* A merge may refuse to write; what it does write without markers must read. */
static int write_result(struct arena *arena, const struct merge *merge, struct error *error)
{
	const struct merge_markers markers = { "ours", "theirs", 7 };
	const struct model_options options = { .runtime = &fuzz_runtime };
	struct model *result;
	struct text bytes;

	if (merge_write(&bytes, arena, merge, &markers, error) != 0)
		return -1;
	if (merge_open_conflicts(merge) == 0)
		REQUIRE(model_read(&result, arena, bytes, "merged.ifc", &options, error) == 0);
	return 0;
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	const struct merge_options options = { .tolerance = DEFAULT_TOLERANCE };
	struct buffer report = { .arena = arena };
	const struct model *models[SIDES];
	struct merge *merge;

	if (fuzz_read_models(models, SIDES, arena, input, error) != 0)
		return -1;
	report_diff(arena, models[BASE], models[OURS]);
	if (merge_plan(&merge, arena, models, &options, error) != 0)
		return -1;
	report_merge(&report, merge, "fuzz.ifc");
	report_merge_json(&report, merge, "fuzz.ifc");
	REQUIRE(!strchr(buffer_string(&report), '\033'));
	if (write_result(arena, merge, error) != 0)
		return -1;
	if (merge->conflicts.count == 0)
		return 0;
	for (size_t i = 0; i < merge->conflicts.count; i++)
		merge->conflicts.items[i].choice = (input.length + i) % 2 ? CHOICE_OURS : CHOICE_THEIRS;
	return write_result(arena, merge, error);
}
