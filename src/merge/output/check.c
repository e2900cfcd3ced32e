#include "merge/output/check.h"

#include "merge/decide/decide.h"
#include "merge/fields/blend.h"
#include "merge/output/check_fields.h"
#include "merge/output/check_world.h"
#include "merge/output/print.h"
#include "merge/world/world.h"
#include "model/faults.h"

struct check {
	struct arena *arena, *scratch;
	const struct splice *splice;
	const struct plan *plan;
	struct model *model;
	struct view *view;
	uint32_t *nodes; /* by entity: its node in the result, or NONE */
	bool stale;      /* whether the result's summaries are of no use */
	struct judge *judges[SIDES];
	fault_list identity_faults; /* of the result */
	struct error *error;
};

/* A resource that became equal to another, so that the result's view has one node for the two. */
struct stray {
	step_id instance;
	uint32_t entity;
};

static int fail(const struct check *check, const char *what)
{
	return error_set(
	        check->error,
	        "%s: the merged model failed its check and was not written: %s; please report this, with "
	        "the three versions if you can share them",
	        check->plan->views[OURS]->model->file->path, what);
}

static uint32_t entity_behind(const struct check *check, const struct table *new_ids, step_id instance)
{
	const struct draft *draft = check->splice->draft;
	uint64_t name = step_name(check->model->file, instance);
	step_id id = table_get(new_ids, table_key(name));

	if (id == NONE)
		return plan_entity_of(check->plan, OURS, step_find(draft->models[OURS]->file, name));
	return plan_entity_of(check->plan, draft->sheets[id]->side, draft->sheets[id]->origin);
}

static struct digest label_of(const struct plan *plan, uint32_t index)
{
	const struct entity *entity = &plan->entities.items[index];

	return plan_node(plan, entity, entity->nodes[OURS] != NONE ? OURS : THEIRS)->label;
}

/* The instances of the result that stand for a definition. */
static struct step_ids copies_in_result(const struct check *check, const struct entity *entity)
{
	const struct draft *draft = check->splice->draft;
	struct step_ids ids = { 0 };
	id_list copies = { 0 };

	if (entity->nodes[OURS] != NONE)
		ids = plan_node(check->plan, entity, OURS)->copies;
	else if (entity->nodes[THEIRS] != NONE)
		ids = (struct step_ids){ &draft->origins->imports[plan_instance(check->plan, entity, THEIRS)],
			                 1 };
	ARRAY_EACH (id, ids)
		if ((entity->nodes[OURS] != NONE || *id != 0) && draft_is_live(draft, *id))
			ARRAY_PUSH(check->arena, copies,
			           step_find(check->model->file, print_name(draft, *id)));
	return (struct step_ids){ copies.items, copies.count };
}

static void define_result(struct check *check)
{
	for (uint32_t i = 0; i < check->plan->entities.count; i++) {
		const struct entity *entity = &check->plan->entities.items[i];
		struct step_ids copies = entity->kind == NODE_DEFINITION ? copies_in_result(check, entity)
		                                                         : (struct step_ids){ 0 };

		if (copies.count)
			check->nodes[i] = view_define(check->view, copies, label_of(check->plan, i), NONE);
	}
}

/* The result's instance names say which entity each node is, so it needs no matching. */
static void label_result(struct check *check)
{
	const struct draft *draft = check->splice->draft;
	struct digest *labels = ARENA_ARRAY(check->arena, struct digest, check->view->nodes.count);
	struct table new_ids = { .arena = check->arena };
	ARRAY(struct stray) strays = { 0 };

	ARRAY_EACH (id, draft->touched)
		if (draft_is_new(draft, *id) && draft_is_live(draft, *id) &&
		    draft_role(draft, *id) != ROLE_VALUE)
			table_set(&new_ids, table_key(print_name(draft, *id)), *id);
	for (uint32_t i = 0; i < check->view->nodes.count; i++) {
		const struct node *node = &check->view->nodes.items[i];

		labels[i] = node->label;
		for (size_t copy = 0; node->kind < NODE_LOOSE && copy < node->copies.count; copy++) {
			uint32_t entity = entity_behind(check, &new_ids, node->copies.items[copy]);

			if (entity == NONE)
				continue;
			check->nodes[entity] = i;
			if (copy == 0)
				labels[i] = label_of(check->plan, entity);
			else if (!digest_equal(labels[i], label_of(check->plan, entity)))
				ARRAY_PUSH(check->arena, strays,
				           (struct stray){ node->copies.items[copy], entity });
		}
	}
	view_relabel(check->view, labels);
	ARRAY_EACH (stray, strays)
		digests_pin(check->view->digests, stray->instance, label_of(check->plan, stray->entity));
	check->stale = strays.count > 0;
	if (check->stale)
		digests_compute(check->view->digests);
}

/* Whether the value rightly differs in the result, because it refers to something that is gone or changed. */
static bool is_at_others_mercy(const struct check *check, enum side side, const struct step_value *value)
{
	const struct model *model = check->plan->views[side]->model;

	if (value->kind == STEP_REF && model_role(model, value->ref) == ROLE_RELATIONSHIP)
		return true;
	if (value->kind == STEP_REF && model_role(model, value->ref) == ROLE_OBJECT)
		return !check->splice->outcome.exists[plan_entity_of(check->plan, side, value->ref)];
	for (uint32_t i = 0; i < value->count; i++)
		if (is_at_others_mercy(check, side, &value->items[i]))
			return true;
	return false;
}

static bool is_excused(const struct check *check, enum side side, const struct facet *facet)
{
	const struct step_file *file = check->plan->views[side]->model->file;

	ARRAY_EACH (value, *facet) {
		if (facet->form == FORM_ATTRIBUTE && is_at_others_mercy(check, side, &value->value))
			return true;
		/* A set goes with its last property. */
		if (facet->form == FORM_WHOLE_SET &&
		    plan_entity_of(check->plan, side, value->value.ref) != NONE &&
		    check->nodes[plan_entity_of(check->plan, side, value->value.ref)] == NONE)
			return true;
		if (facet->form != FORM_ATTACHED)
			continue;
		for (uint32_t ref = file->first_ref[value->holder]; ref < file->first_ref[value->holder + 1];
		     ref++) {
			struct step_value reference = draft_reference(file->refs[ref]);

			if (file->ref_positions[ref] == value->position)
				ref += (uint32_t)step_refs_at(file, value->holder, value->position).count - 1;
			else if (is_at_others_mercy(check, side, &reference))
				return true;
		}
	}
	return false;
}

/* A collection's own facet comes and goes with its members. */
static bool collection_is_right(const struct facet *expected, const struct facet *actual, struct facets all)
{
	if (!expected || digest_equal(expected->digest, (struct digest){ 0 }))
		return true;
	ARRAY_EACH (facet, all)
		if (!actual && facets_share_collection(facet, expected))
			return false;
	return !actual;
}

static bool holds(struct check *check, const struct entity *entity, enum side side,
                  const struct facet *expected, const struct facet *actual, struct facets all)
{
	const struct facet *any = expected ? expected : actual;

	if (facet_equal(expected, actual) || (expected && is_excused(check, side, expected)))
		return true;
	if (any->form == FORM_COLLECTION)
		return collection_is_right(expected, actual, all);
	if (!expected || !actual)
		return any->form == FORM_ORDER;
	if (any->form == FORM_PLACEMENT) {
		uint32_t parent =
		        plan_placed_on(check->plan, (uint32_t)(entity - check->plan->entities.items), side);

		if (parent != NONE && !check->splice->outcome.exists[parent])
			return true;
		if (places_get(check->splice->places, (uint32_t)(entity - check->plan->entities.items))
		            ->is_corrected)
			return true;
	} else if (any->kind != FACET_RELATION) {
		return false;
	}
	/* A relation may have joined a relationship of another name, and a placement may have new steps. */
	if (!check->judges[side]) {
		check->judges[side] = judge_new(check->arena, check->plan->views[side], check->view,
		                                check->plan->tolerance);
		judge_overlook_captions(check->judges[side]);
	}
	return judge_facets(check->judges[side], expected, actual) != LIKE_DIFFERENT;
}

/* Whether each of the facet's lists has the members that `ranks` knows in their order. */
static bool follows_ranks(struct members found, const struct table *ranks)
{
	uint32_t least = 0;

	ARRAY_EACH (member, found) {
		uint32_t rank = table_get(ranks, member->digest);

		if (member > found.items && member->value != member[-1].value)
			least = 0;
		if (rank != NONE && rank < least)
			return false;
		if (rank != NONE)
			least = rank;
	}
	return true;
}

static bool holds_blend(struct check *check, const struct decision *decision, const struct facet *actual)
{
	struct members members[SIDES], found = blend_members(check->scratch, check->view, actual);
	struct table present = { .arena = check->scratch }, ranks = { .arena = check->scratch };
	bool is_order = decision_facet(decision)->form == FORM_ORDER, has_all = true;

	for (enum side side = OURS; side < SIDES; side++) {
		if (decision->facets[side] && is_excused(check, side, decision->facets[side]))
			return true;
		members[side] =
		        blend_members(check->scratch, check->plan->views[side], decision->facets[side]);
	}
	ARRAY_EACH (member, found)
		table_set(&present, member->digest, 1);
	ARRAY_EACH (pick, *decision->blend) {
		struct digest digest = members[pick->side].items[pick->index].digest;

		table_intern(&ranks, digest, (uint32_t)ranks.count);
		has_all &= table_get(&present, digest) != NONE;
	}
	/* Who belongs to an ordered relationship is decided with each member, so only its order counts here.
	 */
	return (is_order || (has_all && ranks.count == present.count)) &&
	       (decision_facet(decision)->form == FORM_ATTACHED || follows_ranks(found, &ranks));
}

static bool holds_decision(struct check *check, const struct decision *decision, const struct facet *actual,
                           struct facets all)
{
	const struct entity *entity = &check->plan->entities.items[decision->entity];
	enum choice take = outcome_take(&check->splice->outcome, decision);
	enum side side = take == CHOICE_THEIRS ? THEIRS : OURS;

	if (outcome_drops(&check->splice->outcome, decision))
		return !actual;
	if (outcome_fields(&(enum choice){ 0 }, &check->splice->outcome, decision))
		return check_fields(check->scratch, &check->splice->outcome, decision, check->view, actual);
	if (take == CHOICE_BOTH)
		return holds_blend(check, decision, actual);
	return holds(check, entity, side, decision->facets[side], actual, all);
}

static bool holds_handed_shape(const struct check *check, const struct handed_shape *handed,
                               const struct facet *actual)
{
	if (handed->map == NONE || !actual)
		return handed->map == NONE && !actual;
	struct step_ids items = model_refs(check->model, actual->items->value.ref, Attr_Items);

	return items.count == 1 &&
	       digest_equal(digests_get(check->view->digests,
	                                model_ref(check->model, items.items[0], Attr_MappingSource)),
	                    check->plan->views[handed->side]->digests->of[handed->map]);
}

static int check_facets(struct check *check, const struct entity *entity, uint32_t node)
{
	const struct plan *plan = check->plan;
	struct decisions decisions = plan_decisions(plan, entity);
	struct facets all = facets_of(check->scratch, check->view, node);
	enum { IN_RESULT, IN_OURS, IN_THEIRS, LISTS };
	struct facets lists[LISTS] = { all, entity->facets[OURS], entity->facets[THEIRS] };
	const struct facet *facets[LISTS], *any;
	size_t next = 0, handed_count = 0;

	if (!lists[IN_OURS].items)
		lists[IN_OURS] = facets_of(check->scratch, plan->views[OURS], entity->nodes[OURS]);
	while ((any = facets_next(facets, lists, LISTS))) {
		bool decided = next < decisions.count &&
		               digest_equal(decision_facet(&decisions.items[next])->key, any->key);

		const struct handed_shape *handed = plan_handed_shape(plan, entity, any->key);

		next += decided;
		handed_count += handed != NULL;
		if (handed    ? holds_handed_shape(check, handed, facets[IN_RESULT])
		    : decided ? holds_decision(check, &decisions.items[next - 1], facets[IN_RESULT], all)
		              : holds(check, entity, OURS, facets[IN_OURS], facets[IN_RESULT], all))
			continue;
		return fail(check, arena_format(check->arena, "%s has the wrong %s %s",
		                                plan_describe(plan, entity).title, facet_kind_name(any->kind),
		                                any->name));
	}
	if (handed_count < entity->handed_count)
		return fail(check, arena_format(check->arena, "%s lacks a representation of its type",
		                                plan_describe(plan, entity).title));
	return 0;
}

/* The node of the side that the entity comes from whole, or NULL if it takes from both. */
static const struct node *whole_source(const struct check *check, const struct entity *entity)
{
	struct decisions decisions = plan_decisions(check->plan, entity);
	bool takes[CHOICE_BOTH + 1] = { false };

	ARRAY_EACH (decision, decisions)
		takes[outcome_take(&check->splice->outcome, decision)] = true;
	if (entity->handed_count || takes[CHOICE_BOTH] || (takes[CHOICE_OURS] && takes[CHOICE_THEIRS]))
		return NULL;
	return plan_node(check->plan, entity, takes[CHOICE_THEIRS] ? THEIRS : OURS);
}

static int check_entity(struct check *check, uint32_t index)
{
	const struct entity *entity = &check->plan->entities.items[index];
	bool exists = check->splice->outcome.exists[index];
	uint32_t node = check->nodes[index];

	if (entity->kind == NODE_LOOSE || (!exists && (entity->kind != NODE_OBJECT || node == NONE)))
		return 0;
	/* A layer goes with the last thing on it, and a definition with its last user. */
	if (node == NONE &&
	    (entity->kind == NODE_DEFINITION || plan_is(check->plan, entity, IfcPresentationLayerAssignment)))
		return 0;
	if (exists != (node != NONE))
		return fail(check,
		            arena_format(check->arena, "%s is %s", plan_describe(check->plan, entity).title,
		                         exists ? "missing" : "still there"));
	const struct node *source = whole_source(check, entity);

	if (source && !check->stale && digest_equal(source->summary, check->view->nodes.items[node].summary))
		return 0;
	arena_clear(check->scratch);
	return check_facets(check, entity, node);
}

static void add_faults(struct table *counts, fault_list faults)
{
	ARRAY_EACH (fault, faults) {
		struct digest key = table_key((uint64_t)fault->kind << 32 | fault->attribute);

		table_set(counts, key, table_intern(counts, key, 0) + 1);
	}
}

/* The instances that the merge had a hand in, as the result has them. */
static struct step_ids handled_in_result(const struct check *check)
{
	const struct draft *draft = check->splice->draft;
	id_list ids = { 0 };

	ARRAY_EACH (id, draft->touched)
		if (draft_is_live(draft, *id))
			ARRAY_PUSH(check->arena, ids, step_find(check->model->file, print_name(draft, *id)));
	for (uint32_t i = 0; i < check->plan->entities.count; i++)
		if (check->plan->entities.items[i].decision_count && check->nodes[i] != NONE)
			ARRAY_PUSH(check->arena, ids, check->view->nodes.items[check->nodes[i]].instance);
	return (struct step_ids){ ids.items, ids.count };
}

static bool is_touched(const struct draft *draft, step_id ours)
{
	return ours != NONE && draft->sheets[ours];
}

/* The same instances as a side has them. */
static struct step_ids handled_on(const struct check *check, enum side side)
{
	const struct draft *draft = check->splice->draft;
	id_list ids = { 0 };

	ARRAY_EACH (id, draft->touched)
		if (side == OURS && !draft_is_new(draft, *id))
			ARRAY_PUSH(check->arena, ids, *id);
		else if (side == draft->sheets[*id]->side && draft->sheets[*id]->origin != NONE)
			ARRAY_PUSH(check->arena, ids, draft->sheets[*id]->origin);
	ARRAY_EACH (entity, check->plan->entities)
		if ((entity->decision_count ||
		     (side == THEIRS && is_touched(draft, plan_instance(check->plan, entity, OURS)))) &&
		    entity->nodes[side] != NONE)
			ARRAY_PUSH(check->arena, ids, plan_instance(check->plan, entity, side));
	return (struct step_ids){ ids.items, ids.count };
}

/* Faults are counted by kind and attribute: the result may have as many as ours and theirs have together. */
static int check_faults(struct check *check, bool of_identity)
{
	struct table allowed = { .arena = check->arena };
	fault_list found =
	        of_identity ? check->identity_faults
	                    : faults_of_instances(check->arena, check->model, handled_in_result(check));

	for (enum side side = OURS; side < SIDES && found.count; side++) {
		const struct model *model = check->plan->views[side]->model;

		add_faults(&allowed,
		           of_identity ? faults_of_identity(check->arena, model)
		                       : faults_of_instances(check->arena, model, handled_on(check, side)));
	}
	ARRAY_EACH (fault, found) {
		struct digest key = table_key((uint64_t)fault->kind << 32 | fault->attribute);
		uint32_t left = table_intern(&allowed, key, 0);

		if (left == 0)
			return fail(check, fault_describe(check->arena, check->model, fault));
		table_set(&allowed, key, left - 1);
	}
	return 0;
}

static void study_result(void *context, size_t task, unsigned worker)
{
	struct check *check = context;

	(void)worker;
	if (task == 0)
		check->view = view_new(check->arena, check->model);
	else
		check->identity_faults = faults_of_identity(arena_new(check->arena), check->model);
}

static int run_checks(struct check *check, struct text text)
{
	struct error cause;

	if (model_reread(&check->model, check->arena, text, "the result", check->plan->views[OURS]->model,
	                 &cause) < 0)
		return fail(check, cause.message);
	runtime_parallel(check->model->runtime, NULL, 2, study_result, check);
	define_result(check);
	label_result(check);
	for (uint32_t i = 0; i < check->plan->entities.count; i++)
		if (check_entity(check, i) < 0)
			return -1;
	const char *displaced = check_world(check->arena, check->splice, check->view, check->nodes);

	if (displaced)
		return fail(check, displaced);
	return check_faults(check, true) < 0 ? -1 : check_faults(check, false);
}

int check_result(struct arena *parent, const struct splice *splice, struct text text, struct error *error)
{
	struct arena *arena = arena_new(parent);
	struct check check = {
		.arena = arena,
		.scratch = arena_new(arena),
		.splice = splice,
		.plan = splice->plan,
		.nodes = indices_new(arena, splice->plan->entities.count),
		.error = error,
	};
	int status = run_checks(&check, text);

	arena_free(arena);
	return status;
}
