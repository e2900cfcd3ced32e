#include "union/union.h"

#include "convert/map_frame.h"
#include "merge/decide/decide.h"
#include "merge/files.h"
#include "union/standing.h"

/*
 * Theirs' values are in ours' units by now. Without a unit of length or angle, those are metres and
 * radians.
 */
static void settle_units(struct plan *plan, const struct entity *project)
{
	struct decisions decisions = plan_decisions(plan, project);

	ARRAY_EACH (decision, decisions) {
		const struct facet *facet = decision_facet(decision);
		struct text name = text_of(facet->name);

		if (facet->form == FORM_MEMBER && facet->kind == FACET_ATTRIBUTE &&
		    !text_is(name, "IfcMonetaryUnit") &&
		    (decision->facets[OURS] || text_is(name, "LENGTHUNIT") ||
		     text_is(name, "PLANEANGLEUNIT")))
			plan_settle(plan, decision, CHOICE_OURS);
	}
}

static bool is_on_map(const struct plan *plan, const struct entity *context)
{
	ARRAY_EACH (facet, context->facets[OURS])
		if (facet->form == FORM_ATTACHED &&
		    model_is(plan->views[OURS]->model, facet->items->holder, IfcCoordinateOperation))
			return true;
	return false;
}

/*
 * The precision is the exporter's, and the world coordinate systems were found to be the same. Theirs has
 * been brought into ours' frame, so only ours' way onto the map is true of the result.
 */
static void settle_context(struct plan *plan, const struct entity *context)
{
	struct decisions decisions = plan_decisions(plan, context);

	ARRAY_EACH (decision, decisions) {
		const struct facet *facet = decision_facet(decision);
		bool is_operation =
		        facet->form == FORM_ATTACHED &&
		        model_is(plan_model_of(plan, decision), facet->items->holder, IfcCoordinateOperation);

		if (text_is(text_of(facet->name), "Precision") ||
		    text_is(text_of(facet->name), "WorldCoordinateSystem") ||
		    (is_operation && is_on_map(plan, context)))
			plan_settle(plan, decision, CHOICE_OURS);
	}
}

static void settle_what_agrees(struct plan *plan)
{
	ARRAY_EACH (entity, plan->entities) {
		if (entity_is_one_sided(entity) || entity->decision_count == 0)
			continue;
		if (plan_is(plan, entity, IfcProject))
			settle_units(plan, entity);
		else if (plan_is(plan, entity, IfcRepresentationContext))
			settle_context(plan, entity);
	}
	keep_standing(plan);
}

static struct digest name_key(const struct plan *plan, const struct entity *entity)
{
	return digest_of_text(text_of(plan_describe(plan, entity).title));
}

static void note_new_guids(struct plan *plan)
{
	struct table guids = { .arena = plan->arena };

	/* Ours' entities come first. */
	ARRAY_EACH (entity, plan->entities) {
		const struct node *node = plan_node(plan, entity, entity_side(entity));

		if (entity->kind == NODE_OBJECT && entity->nodes[OURS] != NONE)
			table_set(&guids, node->key, 1);
		else if (entity->kind == NODE_OBJECT && node->key_is_unique &&
		         table_get(&guids, node->key) != NONE)
			plan_note(plan, NOTE_DECISION, entity,
			          "gets a new GlobalId: an earlier input has this one on another object");
	}
}

/* Notes what a reader might have expected to become one. */
static void note_kept_apart(struct plan *plan)
{
	struct table names = { .arena = plan->arena };

	ARRAY_EACH (entity, plan->entities) {
		if (entity->kind != NODE_OBJECT || !plan_is(plan, entity, IfcSpatialStructureElement))
			continue;
		if (entity->nodes[OURS] != NONE)
			table_set(&names, name_key(plan, entity), 1);
		else if (table_get(&names, name_key(plan, entity)) != NONE)
			plan_note(plan, NOTE_WARNING, entity,
			          "is kept apart from the one of that name in an earlier input, which %s",
			          plan_is(plan, entity, IfcBuildingStorey)
			                  ? "is at another elevation or in another building"
			                  : "has another place or shape");
	}
}

static int plan_step(struct merge **out, struct arena *arena, const struct model *ours,
                     const struct model *next, const struct union_options *options, struct error *error)
{
	const struct model *models[SIDES] = { [OURS] = ours };

	if (map_frame_adopt(&models[THEIRS], arena, next, ours, error) < 0)
		return -1;
	struct plan *plan = plan_begin(arena, models, options->tolerance);

	plan->keeps_places = true;
	entities_unify(plan, unify_nodes(plan, (struct unify_options){ options->evidence, true,
	                                                               options->keep_apart }));
	decide_facets(plan);
	settle_what_agrees(plan);
	find_conflicts(plan, &(struct merge_options){ 0 });
	if (options->keep_apart == APART_NOTHING)
		note_kept_apart(plan);
	note_new_guids(plan);
	files_find_conflicts(plan->merge, arena);
	*out = plan->merge;
	return 0;
}

static void add_step(struct union_result *result, struct arena *arena, struct merge *merge, const char *path)
{
	struct union_step step = { .path = path, .merge = merge };

	ARRAY_EACH (entity, merge->plan->entities)
		if (entity->kind == NODE_OBJECT && entity->nodes[THEIRS] != NONE)
			++*(entity->nodes[OURS] == NONE ? &step.added : &step.shared);
	result->disagreements += merge->conflicts.count;
	ARRAY_PUSH(arena, result->steps, step);
}

static int read_result(const struct model **out, struct arena *arena, struct text text,
                       const struct model *first, struct error *error)
{
	struct model *model;

	if (model_reread(&model, arena, text, first->file->path, first, error) < 0)
		return -1;
	*out = model;
	return 0;
}

/* How the disagreements of a union are settled. */
struct arbiter {
	enum choice choice;
	/* By disagreement: the input that gets its way in spite of `choice`. May be NULL. */
	const struct table *dissenters;
};

static struct digest disagreement_key(const struct conflict *conflict)
{
	const char *about = conflict->about.guid ? conflict->about.guid : conflict->about.title;

	return digest_chain(digest_of_text(text_of(about)), digest_of_text(text_of(conflict->facet)));
}

/* Leaves the text of the whole in `result->bytes`. Only the last step can leave conflicts open. */
static int unite(struct union_result *result, struct arena *arena, const struct model *const *models,
                 size_t count, const struct union_options *options, struct arbiter arbiter,
                 struct error *error)
{
	const struct model *whole = models[0];

	for (size_t i = 1; i < count; i++) {
		struct merge_markers markers = { models[0]->file->path, models[i]->file->path, 7 };
		struct merge *merge;

		if ((i > 1 && read_result(&whole, arena, result->bytes, result->form, error) < 0) ||
		    plan_step(&merge, arena, whole, models[i], options, error) < 0)
			return -1;
		ARRAY_EACH (conflict, merge->conflicts) {
			bool dissents = arbiter.dissenters &&
			                table_get(arbiter.dissenters, disagreement_key(conflict)) == i;

			conflict->choice = dissents ? CHOICE_THEIRS : arbiter.choice;
		}
		result->form = files_merged_form(arena, merge);
		add_step(result, arena, merge, models[i]->file->path);
		if (merge_text(&result->bytes, arena, merge, &markers, error) < 0)
			return -1;
	}
	return 0;
}

/*
 * Markers have two halves. With more inputs, the second has each value from the first input that
 * disagrees.
 */
static int mark_disagreements(struct union_result *result, struct arena *arena,
                              const struct model *const *models, size_t count,
                              const struct union_options *options, struct error *error)
{
	struct union_options by_guid = { options->tolerance, EVIDENCE_GUID, .strict = true };
	struct union_result dissent = { 0 }, marked = { 0 };
	struct table dissenters = { .arena = arena };
	const struct model *both[2];
	struct model *later;

	for (uint32_t i = 0; i < result->steps.count; i++)
		ARRAY_EACH (conflict, result->steps.items[i].merge->conflicts)
			table_intern(&dissenters, disagreement_key(conflict), i + 1);
	if (unite(&dissent, arena, models, count, options, (struct arbiter){ CHOICE_OURS, &dissenters },
	          error) < 0 ||
	    read_result(&both[0], arena, result->bytes, models[0], error) < 0 ||
	    model_reread(&later, arena, dissent.bytes, "later inputs", models[0], error) < 0)
		return -1;
	both[1] = later;
	if (unite(&marked, arena, both, 2, &by_guid, (struct arbiter){ CHOICE_OPEN, NULL }, error) < 0)
		return -1;
	result->bytes = marked.bytes;
	return 0;
}

int union_models(struct union_result *out, struct arena *arena, const struct model *const *inputs,
                 size_t count, const struct union_options *options, struct error *error)
{
	struct arbiter arbiter = { options->strict && count == 2 ? CHOICE_OPEN : CHOICE_OURS, NULL };
	const struct model **models = ARENA_ARRAY(arena, const struct model *, count);
	struct conversion conversion = { models, count };

	for (size_t i = 0; i < count; i++)
		models[i] = inputs[i];
	if (convert_alike(&conversion, arena, error) < 0)
		return -1;
	*out = (struct union_result){ .bytes = models[0]->file->text, .form = models[0] };
	if (unite(out, arena, models, count, options, arbiter, error) < 0)
		return -1;
	if (out->steps.count)
		files_note_conversion(out->steps.items[0].merge, arena, &conversion);
	if (options->strict && count > 2 && out->disagreements &&
	    mark_disagreements(out, arena, models, count, options, error) < 0)
		return -1;
	return step_encode(&out->bytes, arena, out->form->file, out->bytes, error);
}
