#include "merge/merge.h"

#include "base/file.h"
#include "merge/decide/decide.h"
#include "merge/files.h"
#include "merge/output/check.h"
#include "merge/output/check_world.h"
#include "merge/output/markers.h"
#include "merge/output/print.h"
#include "merge/plan/unify.h"
#include "merge/wording/warnings.h"

int merge_plan(struct merge **out, struct arena *arena, const struct model *const models[SIDES],
               const struct merge_options *options, struct error *error)
{
	const struct model *alike[] = { models[OURS], models[THEIRS], models[BASE] };
	struct conversion conversion = { alike, models[BASE] ? SIDES : SIDES - 1, models[BASE] != NULL };

	if (convert_alike(&conversion, arena, error) < 0)
		return -1;
	struct plan *plan = plan_begin(arena, (const struct model *[SIDES]){ alike[2], alike[0], alike[1] },
	                               options->tolerance);

	files_note_conversion(plan->merge, arena, &conversion);
	if (plan->two_way)
		entities_unify(plan,
		               unify_nodes(plan, (struct unify_options){ .evidence = EVIDENCE_GUID |
		                                                                     EVIDENCE_CONTENT }));
	else
		entities_match(plan);
	decide_facets(plan);
	tally_sides(plan);
	find_conflicts(plan, options);
	find_warnings(plan);
	files_find_conflicts(plan->merge, arena);
	*out = plan->merge;
	return 0;
}

size_t merge_open_conflicts(const struct merge *merge)
{
	size_t open = 0;

	ARRAY_EACH (conflict, merge->conflicts)
		open += conflict->choice == CHOICE_OPEN;
	return open;
}

/* Printing reads little but ours, and the check little but a fourth model. */
static void shed_inputs(const struct merge *merge)
{
	for (enum side side = 0; side < SIDES; side++)
		file_shed(merge->views[side]->model->arena);
}

/*
 * Splices, prints and checks the result with every open conflict settled one way. The text lives in
 * `arena`.
 */
static int draft_result(const struct draft **draft, struct text *text, struct arena *arena,
                        const struct merge *merge, struct origins *origins, enum choice open,
                        struct error *error)
{
	const struct splice *splice = splice_plan(origins->arena, merge->plan, origins, open);

	*draft = splice->draft;
	check_world_prepare(splice);
	shed_inputs(merge);
	*text = print_draft(arena, splice->draft);
	shed_inputs(merge);
	return check_result(arena, splice, *text, error);
}

static int write_marked(struct text *text, struct arena *arena, const struct merge *merge,
                        struct origins *origins, const struct merge_markers *markers, struct error *error)
{
	const struct draft *drafts[SIDES] = { NULL };

	for (enum side side = OURS; side < SIDES; side++) {
		struct arena *scratch = arena_new(arena);
		int status = draft_result(&drafts[side], text, scratch, merge, origins,
		                          side == OURS ? CHOICE_OURS : CHOICE_THEIRS, error);

		arena_free(scratch);
		if (status < 0)
			return -1;
	}
	*text = markers_print(arena, merge, drafts, markers);
	return 0;
}

int merge_text(struct text *out, struct arena *arena, const struct merge *merge,
               const struct merge_markers *markers, struct error *error)
{
	static const struct merge_markers plain = { "ours", "theirs", 7 };
	struct arena *scratch = arena_new(arena);
	struct origins *origins = origins_new(scratch, merge->views);
	const struct draft *draft;
	int status = merge_open_conflicts(merge)
	                     ? write_marked(out, arena, merge, origins, markers ? markers : &plain, error)
	                     : draft_result(&draft, out, arena, merge, origins, CHOICE_OURS, error);

	arena_free(scratch);
	return status;
}

int merge_write(struct text *out, struct arena *arena, const struct merge *merge,
                const struct merge_markers *markers, struct error *error)
{
	struct text text;

	if (merge_text(&text, arena, merge, markers, error) < 0)
		return -1;
	return step_encode(out, arena, files_merged_form(arena, merge)->file, text, error);
}
