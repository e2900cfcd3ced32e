#include "merge/merge.h"

#include "base/file.h"
#include "merge/output/check.h"
#include "merge/output/markers.h"
#include "merge/output/print.h"
#include "merge/plan/unify.h"
#include "merge/plan/warnings.h"

#include <math.h>

struct viewing {
	struct arena *arena;
	const struct model *models[SIDES];
	struct view **views;
};

static void view_side(void *context, size_t side, unsigned worker)
{
	struct viewing *viewing = context;

	(void)worker;
	viewing->views[side] = view_new(viewing->arena, viewing->models[side]);
}

struct plan *plan_begin(struct arena *arena, const struct model *const models[SIDES], double tolerance)
{
	struct merge *merge = ARENA_NEW(arena, struct merge);
	struct viewing viewing = { arena, { models[BASE], models[OURS], models[THEIRS] }, merge->views };

	if (!models[BASE])
		viewing.models[BASE] = model_empty(arena, models[OURS]);
	runtime_together(models[OURS]->runtime, "Comparing", SIDES, view_side, &viewing);
	merge->plan = plan_new(arena, merge, tolerance);
	merge->plan->two_way = !models[BASE];
	return merge->plan;
}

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

/* The merge cannot tell whether one side's new values were meant in the unit that the other side set. */
static void warn_of_new_units(struct plan *plan)
{
	bool sets_values[SIDES] = { false };

	ARRAY_EACH (decision, plan->decisions)
		for (enum side side = OURS; side < SIDES; side++)
			sets_values[side] |= decision->changed[side] && decision->facets[side] &&
			                     decision->facets[side]->group;
	ARRAY_EACH (decision, plan->decisions) {
		const struct facet *facet = decision_facet(decision);

		for (enum side side = OURS; side < SIDES; side++)
			if (facet->form == FORM_MEMBER && facet->kind == FACET_ATTRIBUTE &&
			    decision->facets[BASE] && decision->changed[side] &&
			    sets_values[other_side(side)])
				plan_note(plan, NOTE_WARNING, &plan->entities.items[decision->entity],
				          "has its %s from %s; properties and quantities from %s were not "
				          "converted to it",
				          facet->name, side_name(side), side_name(other_side(side)));
	}
}

int merge_plan(struct merge **out, struct arena *arena, const struct model *const models[SIDES],
               const struct merge_options *options, struct error *error)
{
	if (check_alike(models, error) < 0)
		return -1;
	struct plan *plan = plan_begin(arena, models, options->tolerance);

	if (plan->two_way)
		entities_unify(plan, unify_nodes(plan, EVIDENCE_GUID | EVIDENCE_CONTENT, false));
	else
		entities_match(plan);
	decide_facets(plan);
	couple_facets(plan);
	find_relation_conflicts(plan);
	find_cycle_conflicts(plan);
	find_deletion_conflicts(plan);
	type_maps_find_successors(plan);
	make_conflicts(plan, options);
	find_warnings(plan);
	warn_of_new_units(plan);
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

/* Splices, prints and checks the result with every open conflict settled one way. The text lives in `arena`.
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
