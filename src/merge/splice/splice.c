#include "merge/splice/splice.h"

#include "compare/pairing.h"
#include "merge/fields/blend.h"

static uint32_t index_of(const struct splice *splice, const struct entity *entity)
{
	return (uint32_t)(entity - splice->plan->entities.items);
}

struct editor splice_editor(const struct splice *splice, uint32_t dispute)
{
	return (struct editor){ splice->draft,
		                dispute == NONE ? NONE : splice->plan->disputes.items[dispute].conflict };
}

const struct field *splice_fields_of(struct field_splice *how, struct splice *splice,
                                     const struct decision *decision)
{
	*how = (struct field_splice){ splice, splice_editor(splice, decision->dispute) };
	return outcome_fields(&how->choice, &splice->outcome, decision);
}

step_id splice_instance(struct splice *splice, struct editor editor, uint32_t index)
{
	const struct entity *entity = &splice->plan->entities.items[index];

	if (entity->nodes[OURS] != NONE)
		return plan_instance(splice->plan, entity, OURS);
	step_id id = draft_copy(editor, THEIRS, plan_instance(splice->plan, entity, THEIRS), 0);

	if (entity->kind == NODE_OBJECT && !splice->outcome.exists[index])
		draft_mark(editor, id, DRAFT_DEAD);
	return id;
}

/* Ours' version of a relationship that another refers to, as a space boundary does to its neighbour. */
static step_id equal_relationship(const struct splice *splice, step_id theirs)
{
	struct view *const *views = splice->plan->views;
	struct step_ids subjects = model_subjects(views[THEIRS]->model, theirs);
	uint32_t entity = subjects.count ? plan_entity_of(splice->plan, THEIRS, subjects.items[0]) : NONE;

	if (entity == NONE)
		return NONE;
	struct step_ids attachments = model_attachments(
	        views[OURS]->model, plan_instance(splice->plan, &splice->plan->entities.items[entity], OURS));

	ARRAY_EACH (attachment, attachments)
		if (digest_equal(views[OURS]->digests->of[*attachment], views[THEIRS]->digests->of[theirs]))
			return *attachment;
	return NONE;
}

/* Points what comes from theirs at the merged entities. So theirs' new wall gets ours' edited layer set. */
static bool find_counterpart(struct editor editor, step_id theirs, step_id *out)
{
	struct splice *splice = editor.draft->context;
	const struct view *view = splice->plan->views[THEIRS];
	uint32_t entity = plan_entity_of(splice->plan, THEIRS, theirs);

	*out = NONE;
	if (entity != NONE)
		*out = splice_instance(splice, editor, entity);
	else if (model_role(view->model, theirs) == ROLE_RELATIONSHIP)
		*out = equal_relationship(splice, theirs);
	else if (model_is(view->model, theirs, IfcObjectPlacement) &&
	         view_placement_owner(view, theirs) != NONE)
		*out = splice->placements[plan_entity_of_node(splice->plan, THEIRS,
		                                              view_placement_owner(view, theirs))];
	return *out != NONE;
}

/* Two types may have equal maps, and two grids equal axes. What theirs builds on one is to use that very one.
 */
static void pair_parts(struct splice *splice, const struct entity *owner)
{
	static const enum ifc_attribute lists[] = { Attr_RepresentationMaps, Attr_UAxes, Attr_VAxes,
		                                    Attr_WAxes };
	struct view *const *views = splice->plan->views;

	if (!plan_is(splice->plan, owner, IfcTypeProduct) && !plan_is(splice->plan, owner, IfcGrid))
		return;
	for (size_t i = 0; i < COUNT_OF(lists); i++) {
		struct step_ids parts[] = {
			model_refs(views[OURS]->model, plan_instance(splice->plan, owner, OURS), lists[i]),
			model_refs(views[THEIRS]->model, plan_instance(splice->plan, owner, THEIRS), lists[i])
		};
		struct pairing pairing =
		        pairing_new(splice->draft->arena, parts[OLD].count, parts[NEW].count);

		for (int version = OLD; version < VERSIONS; version++)
			for (size_t j = 0; j < parts[version].count; j++)
				pairing.keys[version][j] =
				        digests_get(views[OURS + version]->digests, parts[version].items[j]);
		pairing_round(&pairing, PAIR_IN_ORDER);
		for (size_t j = 0; j < parts[NEW].count; j++)
			if (pairing.partners[NEW][j] != NONE && parts[NEW].items[j] != NONE)
				draft_pair(splice->draft, parts[NEW].items[j],
				           parts[OLD].items[pairing.partners[NEW][j]]);
	}
}

/* A relationship of one subject that theirs edited is edited in place, and so keeps its name and GlobalId. */
static bool is_edited_in_place(const struct splice *splice, const struct decision *decision)
{
	const struct facet *ours = decision->facets[OURS], *theirs = decision->facets[THEIRS];

	if (!ours || !theirs || ours->form != FORM_ATTACHED || ours->kind != FACET_RELATION ||
	    ours->count != 1 || theirs->count != 1 ||
	    outcome_take(&splice->outcome, decision) != CHOICE_THEIRS ||
	    !outcome_allows(&splice->outcome, THEIRS, theirs->items))
		return false;
	const struct model *model = splice->draft->models[OURS];

	return model_attribute(model, ours->items->holder, ours->items->position)->aggregate ==
	               SCHEMA_SCALAR &&
	       ours->items->position == theirs->items->position;
}

/* What others refer to needs its counterpart before any of them is imported. */
static void pair_instances(struct splice *splice)
{
	ARRAY_EACH (entity, splice->plan->entities)
		if (entity->kind == NODE_OBJECT)
			pair_parts(splice, entity);
	ARRAY_EACH (decision, splice->plan->decisions)
		if (is_edited_in_place(splice, decision))
			draft_pair(splice->draft, decision->facets[THEIRS]->items->holder,
			           decision->facets[OURS]->items->holder);
}

static void change_class(struct splice *splice, struct editor editor, const struct entity *entity, step_id id)
{
	struct draft *draft = splice->draft;
	struct step_value before = draft_open(editor, id)->values;
	struct schema_attributes old = schema_attributes(draft->models[OURS]->family, draft_class(draft, id));

	draft_overwrite(editor, id, plan_instance(splice->plan, entity, THEIRS));
	bool by_name = old.count && schema_has(draft->models[OURS]->family, draft_class(draft, id));

	for (uint32_t i = 0; i < before.count; i++) {
		int position = !by_name        ? (int)i
		               : i < old.count ? draft_position(draft, id, old.items[i].name)
		                               : -1;

		if (before.items[i].kind != STEP_DERIVED && position != draft_subject_position(draft, id) &&
		    draft_get(editor, id, position).kind != STEP_DERIVED)
			draft_set(editor, id, position, before.items[i]);
	}
}

static struct step_value blended_list(struct splice *splice, struct editor editor,
                                      const struct decision *decision)
{
	struct draft *draft = splice->draft;
	struct step_value list = { .kind = STEP_LIST, .count = (uint32_t)decision->blend->count };
	struct members members[SIDES];

	for (enum side side = OURS; side < SIDES; side++)
		members[side] =
		        blend_members(draft->arena, splice->plan->views[side], decision->facets[side]);
	list.items = ARENA_ARRAY(draft->arena, struct step_value, list.count);
	for (uint32_t i = 0; i < list.count; i++) {
		struct pick pick = decision->blend->items[i];

		list.items[i] = draft_adopt(editor, pick.side, members[pick.side].items[pick.index].item);
	}
	return list.count ? list : draft_reference(NONE);
}

static void splice_attribute(struct splice *splice, struct editor editor, const struct decision *decision,
                             enum choice take, step_id id)
{
	struct draft *draft = splice->draft;
	const struct facet *ours = decision->facets[OURS], *theirs = decision->facets[THEIRS];
	const struct facet_value *any = decision_facet(decision)->items;
	const struct schema_attribute *attribute =
	        model_attribute(draft->models[ours ? OURS : THEIRS], any->holder, any->position);
	struct field_splice how;
	const struct field *fields = splice_fields_of(&how, splice, decision);
	struct step_value value;

	if (fields)
		value = splice_field(&how, fields, true);
	else if (take == CHOICE_BOTH)
		value = blended_list(splice, editor, decision);
	else
		value = splice_replacement(
		        editor, ours ? &ours->items->value : NULL,
		        theirs && !outcome_drops(&splice->outcome, decision) ? &theirs->items->value : NULL);
	draft_set(editor, id, attribute ? draft_position(draft, id, attribute->name) : any->position, value);
}

void splice_attach(struct splice *splice, struct editor editor, step_id id, step_id attachment)
{
	struct draft *draft = splice->draft;

	uint32_t relating =
	        plan_entity_of(splice->plan, THEIRS, model_relating(draft->models[THEIRS], attachment));

	if (!outcome_allows(&splice->outcome, THEIRS, &(struct facet_value){ .holder = attachment }))
		return;
	if (editor.cause == NONE && relating != NONE)
		editor = splice_editor(splice, splice->plan->entities.items[relating].dispute);
	draft_attach(editor, id, THEIRS, attachment);
}

/* The facet's values are those of the node's first instance; its other copies have attachments like them. */
static void detach(struct splice *splice, struct editor editor, step_id id, bool is_first,
                   const struct facet_value *value)
{
	const struct view *view = splice->plan->views[OURS];
	struct step_ids attachments =
	        is_first ? (struct step_ids){ &value->holder, 1 } : model_attachments(view->model, id);

	ARRAY_EACH (attachment, attachments) {
		if (!digest_equal(view->digests->of[*attachment], value->digest))
			continue;
		draft_offer(splice->draft, *attachment);
		draft_leave(editor, *attachment, id);
	}
}

/* A value's digest, with its number among the equal ones where those count. They are next to each other. */
static struct digest attached_key(const struct splice *splice, enum side side, const struct facet *facet,
                                  size_t index)
{
	size_t first = index;

	while (first > 0 && digest_equal(facet->items[first - 1].digest, facet->items[index].digest) &&
	       digests_count_attached(splice->draft->models[side], facet->items[index].holder))
		first--;
	return digest_chain(facet->items[index].digest, digest_of_number(index - first));
}

static void splice_attached(struct splice *splice, struct editor editor, const struct decision *decision,
                            enum choice take, step_id id)
{
	enum { UNWANTED = NONE, WANTED = 0, PRESENT = 1 };
	const struct facet *ours = decision->facets[OURS], *theirs = decision->facets[THEIRS];
	bool is_first =
	        id == plan_instance(splice->plan, &splice->plan->entities.items[decision->entity], OURS);
	struct table states = { .arena = splice->draft->arena };

	struct field_splice how;
	const struct field *fields = splice_fields_of(&how, splice, decision);

	if (fields) {
		splice_field_attachments(&how, fields, id, true);
		return;
	}
	if (is_first && is_edited_in_place(splice, decision)) {
		draft_overwrite(editor, ours->items->holder, theirs->items->holder);
		return;
	}
	if (take == CHOICE_BOTH)
		ARRAY_EACH (pick, *decision->blend)
			table_set(&states,
			          attached_key(splice, pick->side, decision->facets[pick->side], pick->index),
			          WANTED);
	for (size_t i = 0; take == CHOICE_THEIRS && theirs && i < theirs->count; i++)
		table_set(&states, attached_key(splice, THEIRS, theirs, i), WANTED);
	for (size_t i = 0; ours && i < ours->count; i++) {
		if (table_get(&states, attached_key(splice, OURS, ours, i)) == UNWANTED)
			detach(splice, editor, id, is_first, &ours->items[i]);
		else
			table_set(&states, attached_key(splice, OURS, ours, i), PRESENT);
	}
	for (size_t i = 0; theirs && i < theirs->count; i++)
		if (table_get(&states, attached_key(splice, THEIRS, theirs, i)) == WANTED)
			splice_attach(splice, editor, id, theirs->items[i].holder);
}

/* An editor that keeps a history for each object has it say who made the last change. */
static void take_identity(struct splice *splice, struct editor editor, const struct entity *entity,
                          step_id id)
{
	const struct plan *plan = splice->plan;
	const struct model *theirs = plan->views[THEIRS]->model;
	step_id origin = plan_instance(plan, entity, THEIRS);
	step_id history = model_ref(theirs, origin, Attr_OwnerHistory);
	struct draft *draft = splice->draft;

	if (entity->takes_guid)
		draft_set(editor, id, 0, step_attribute(draft->arena, theirs->file, origin, 0));
	if (history == NONE || theirs->uses[history] != 1 || !entity->changed[THEIRS] ||
	    entity->changed[OURS] ||
	    digest_equal(plan->views[THEIRS]->digests->of[history],
	                 digests_get(plan->views[OURS]->digests,
	                             model_ref(plan->views[OURS]->model, id, Attr_OwnerHistory))))
		return;
	draft_set(editor, id, draft_position(draft, id, Attr_OwnerHistory),
	          draft_reference(draft_import(editor, history)));
}

static void edit_instance(struct splice *splice, const struct entity *entity, step_id id)
{
	struct decisions decisions = plan_decisions(splice->plan, entity);

	ARRAY_EACH (decision, decisions) {
		struct editor editor = splice_editor(splice, decision->dispute);
		if (decision_facet(decision)->form == FORM_CLASS &&
		    outcome_take(&splice->outcome, decision) == CHOICE_THEIRS)
			change_class(splice, editor, entity, id);
	}
	ARRAY_EACH (decision, decisions) {
		enum choice take = outcome_take(&splice->outcome, decision);

		struct editor editor = splice_editor(splice, decision->dispute);
		if (take != CHOICE_OURS && decision_facet(decision)->form == FORM_ATTRIBUTE)
			splice_attribute(splice, editor, decision, take, id);
		else if (take != CHOICE_OURS && decision_facet(decision)->form == FORM_ATTACHED)
			splice_attached(splice, editor, decision, take, id);
	}
	splice_collections(splice, entity, id);
	take_identity(splice, splice_editor(splice, NONE), entity, id);
}

static void add_entity(struct splice *splice, struct editor editor, const struct entity *entity)
{
	step_id id = splice_instance(splice, editor, index_of(splice, entity));
	struct decisions decisions = plan_decisions(splice->plan, entity);
	struct step_ids attachments =
	        model_attachments(splice->draft->models[THEIRS], plan_instance(splice->plan, entity, THEIRS));

	draft_mark(editor, id, DRAFT_HELD);
	if (entity->dispute != NONE)
		draft_mark(editor, id, DRAFT_DECIDED);
	if (entity->kind != NODE_OBJECT)
		return;
	ARRAY_EACH (attachment, attachments)
		if (model_class(splice->draft->models[THEIRS], *attachment) == IfcRelDefinesByProperties)
			splice_attach(splice, editor, id, *attachment);
	ARRAY_EACH (decision, decisions) {
		editor = splice_editor(splice,
		                       decision->dispute != NONE ? decision->dispute : entity->dispute);
		if (decision_facet(decision)->form == FORM_ATTACHED &&
		    outcome_take(&splice->outcome, decision) != CHOICE_OURS)
			ARRAY_EACH (value, *decision->facets[THEIRS])
				splice_attach(splice, editor, id, value->holder);
	}
}

/* A definition goes with its last user, and a layer with the last thing on it, unless a side has kept it
 * without any. */
static bool is_kept_unused(const struct splice *splice, const struct entity *entity)
{
	bool is_layer = entity->kind == NODE_RESOURCE &&
	                plan_is(splice->plan, entity, IfcPresentationLayerAssignment);

	for (enum side side = OURS; side < SIDES && (is_layer || entity->kind == NODE_DEFINITION); side++) {
		const struct model *model = splice->draft->models[side];
		step_id id = plan_instance(splice->plan, entity, side);

		if (id != NONE && (is_layer ? model_subjects(model, id).count : model->uses[id]) == 0)
			return true;
	}
	return false;
}

static void splice_entity(struct splice *splice, const struct entity *entity)
{
	const struct node *ours = plan_node(splice->plan, entity, OURS);
	bool exists = splice->outcome.exists[index_of(splice, entity)];

	struct editor editor = splice_editor(splice, entity->dispute);
	if (!ours) {
		if (exists)
			add_entity(splice, editor, entity);
		return;
	}
	ARRAY_EACH (id, ours->copies) {
		if (exists && is_kept_unused(splice, entity))
			draft_mark(editor, *id, DRAFT_HELD);
		if (!exists) {
			draft_mark(editor, *id, entity->kind == NODE_OBJECT ? DRAFT_DEAD : DRAFT_RELEASED);
			if (entity->dispute != NONE)
				draft_mark(editor, *id, DRAFT_DECIDED);
		} else if (entity->decision_count || entity->takes_guid) {
			edit_instance(splice, entity, *id);
		}
	}
}

static void splice_order(struct splice *splice, struct editor editor, const struct decision *decision,
                         enum choice take)
{
	struct draft *draft = splice->draft;
	const struct facet *ours = decision->facets[OURS], *theirs = decision->facets[THEIRS];
	struct table *ranks = ARENA_NEW(draft->arena, struct table);
	struct members members = blend_members(draft->arena, splice->plan->views[THEIRS], theirs);

	ranks->arena = draft->arena;
	if (take == CHOICE_BOTH) {
		struct step_value list = blended_list(splice, editor, decision);

		for (uint32_t i = 0; i < list.count; i++)
			table_intern(ranks, table_key(list.items[i].ref), i);
	}
	for (uint32_t i = 0; take == CHOICE_THEIRS && i < members.count; i++)
		table_intern(ranks, table_key(draft_adopt(editor, THEIRS, members.items[i].item).ref), i);
	for (size_t i = 0; ours && i < ours->count; i++)
		draft_order(editor, ours->items[i].holder, ranks);
	for (size_t i = 0; theirs && i < theirs->count; i++) {
		step_id group = table_get(&draft->pairs, table_key(theirs->items[i].holder));

		if (group != NONE)
			draft_order(editor, group, ranks);
	}
}

/* These need every object, relationship and shape to be in the draft. */
static void splice_late_facets(struct splice *splice)
{
	ARRAY_EACH (decision, splice->plan->decisions) {
		enum choice take = outcome_take(&splice->outcome, decision);

		if (!splice->outcome.exists[decision->entity])
			continue;
		struct editor editor = splice_editor(splice, decision->dispute);
		if (take != CHOICE_OURS && decision_facet(decision)->form == FORM_ORDER)
			splice_order(splice, editor, decision, take);
	}
}

struct splice *splice_plan(struct arena *arena, const struct plan *plan, struct origins *origins,
                           enum choice open)
{
	struct splice *splice = ARENA_NEW(arena, struct splice);

	*splice = (struct splice){ plan, outcome_new(arena, plan, open), draft_new(arena, origins),
		                   .shared_collections = { .arena = arena } };
	splice->draft->counterpart = find_counterpart;
	splice->draft->context = splice;
	pair_instances(splice);
	splice_placements(splice);
	ARRAY_EACH (entity, plan->entities)
		splice_entity(splice, entity);
	splice_handed_shapes(splice);
	splice_late_facets(splice);
	draft_finish(splice->draft);
	return splice;
}
