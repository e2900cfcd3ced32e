#include "merge/merge.h"

#include "base/file.h"
#include "merge/output/check.h"
#include "merge/output/markers.h"
#include "merge/output/print.h"
#include "merge/plan/unify.h"
#include "merge/plan/warnings.h"

#include <math.h>

static size_t schema_offset(const struct step_file *file)
{
	size_t offset = 0;

	while (offset < file->data_start &&
	       !text_starts_with((struct text){ file->text.start + offset, file->data_start - offset },
	                         "FILE_SCHEMA"))
		offset++;
	return offset;
}

int plan_check_families(const struct model *model, const struct model *other, struct error *error)
{
	if (model->family == other->family &&
	    (model->family != SCHEMA_NONE || text_equal(model->file->schema, other->file->schema)))
		return 0;
	return error_set(error,
	                 "%s:%zu: its schema is %.*s, but that of %s is %.*s; export both in one schema",
	                 other->file->path, step_line(other->file, schema_offset(other->file)),
	                 TEXT_ARGS(other->file->schema), model->file->path, TEXT_ARGS(model->file->schema));
}

static bool units_differ(const struct model *a, const struct model *b, enum ifc_type type)
{
	return fabs(a->units.by_type[type].scale / b->units.by_type[type].scale - 1) > 1e-6;
}

static int check_units(const struct model *model, const struct model *other, struct error *error)
{
	static const enum ifc_type types[] = { Type_IfcLengthMeasure, Type_IfcPlaneAngleMeasure };

	for (size_t i = 0; i < COUNT_OF(types); i++) {
		if (!units_differ(model, other, types[i]))
			continue;
		step_id units = model_ref(other, other->project, Attr_UnitsInContext);

		return error_set(
		        error,
		        "%s:%zu: its %s unit is %s, but that of %s is %s; export both in the same units",
		        other->file->path,
		        step_line(other->file, units == NONE ? 0 : step_offset(other->file, units)),
		        i == 0 ? "length" : "angle", other->units.by_type[types[i]].symbol, model->file->path,
		        model->units.by_type[types[i]].symbol);
	}
	return 0;
}

static int check_alike(const struct model *const models[SIDES], struct error *error)
{
	static const enum side others[] = { THEIRS, BASE };

	for (size_t i = 0; i < COUNT_OF(others); i++) {
		const struct model *other = models[others[i]];

		if (other && (plan_check_families(models[OURS], other, error) < 0 ||
		              check_units(models[OURS], other, error) < 0))
			return -1;
	}
	return 0;
}

int merge_plan(struct merge **out, struct arena *arena, const struct model *const models[SIDES],
               const struct merge_options *options, struct error *error)
{
	if (check_alike(models, error) < 0)
		return -1;
	struct plan *plan = plan_begin(arena, models, options->tolerance);

	if (plan->two_way)
		entities_unify(plan,
		               unify_nodes(plan, (struct unify_options){ .evidence = EVIDENCE_GUID |
		                                                                     EVIDENCE_CONTENT }));
	else
		entities_match(plan);
	decide_facets(plan);
	find_conflicts(plan, options);
	find_warnings(plan);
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
	return step_encode(out, arena, merge->views[OURS]->model->file, text, error);
}
