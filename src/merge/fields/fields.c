#include "match/definition_kinds.h"
#include "merge/fields/field_merger.h"
#include "merge/fields/field_rules.h"

/* Deeper values, and those on a cycle, are contested as a whole. */
#define DEEPEST 48

static const struct model *model_of(const struct field_merger *merger, enum side side)
{
	return merger->plan->views[side]->model;
}

static struct step_value reference(step_id id)
{
	return (struct step_value){ .kind = id == NONE ? STEP_UNSET : STEP_REF, .ref = id };
}

static struct step_value list_of(struct arena *arena, struct step_ids ids)
{
	struct step_value list = { .kind = STEP_LIST, .count = (uint32_t)ids.count };

	list.items = ARENA_ARRAY(arena, struct step_value, ids.count);
	for (size_t i = 0; i < ids.count; i++)
		list.items[i] = reference(ids.items[i]);
	return list;
}

static step_id instance_in(const struct triple *triple, enum side side)
{
	return triple->values[side].kind == STEP_REF ? triple->values[side].ref : NONE;
}

struct field *field_new(const struct field_merger *merger, const struct triple *triple, enum field_kind kind,
                        enum side side)
{
	struct field *field = ARENA_NEW(merger->arena, struct field);

	*field = (struct field){ kind, side, .is_set = triple->is_set,
		                 .has_contest = kind == FIELD_CONTESTED };
	memcpy(field->values, triple->values, sizeof field->values);
	return field;
}

static bool are_equal(const struct field_merger *merger, const struct triple *triple, enum side a,
                      enum side b)
{
	struct view *const *views = merger->plan->views;

	return digest_equal(view_value_digest(merger->arena, views[a], &triple->values[a], triple->is_set),
	                    view_value_digest(merger->arena, views[b], &triple->values[b], triple->is_set));
}

/* Bonsai writes a wall's outline in another class of curve when it changes the height. */
static bool is_rewritten(const struct field_merger *merger, const struct triple *triple, enum side old,
                         enum side new)
{
	step_id was = instance_in(triple, old), is = instance_in(triple, new);

	return was != NONE && is != NONE &&
	       field_counts_by_form(merger->arena, model_of(merger, old), triple->holders[old], was,
	                            model_of(merger, new), is) &&
	       judge_moved_shape(plan_judge_of(merger->plan, old, new), was, is, &TRANSFORM_IDENTITY);
}

static bool are_close(const struct field_merger *merger, const struct triple *triple, enum side old,
                      enum side new)
{
	return is_rewritten(merger, triple, old, new) ||
	       compare_values(NULL, judge_comparer(plan_judge_of(merger->plan, old, new)),
	                      (struct compare_operand){ &triple->values[old], triple->holders[old],
	                                                triple->position },
	                      (struct compare_operand){ &triple->values[new], triple->holders[new],
	                                                triple->position }) != COMPARE_DIFFERENT;
}

/* The side whose version has all that both changed, or BASE if each has a change of its own. */
static enum side whole_side(const struct field_merger *merger, const struct triple *triple)
{
	if (are_equal(merger, triple, OURS, THEIRS) || are_equal(merger, triple, BASE, THEIRS))
		return OURS;
	if (are_equal(merger, triple, BASE, OURS))
		return THEIRS;
	if (are_close(merger, triple, BASE, THEIRS) || are_close(merger, triple, OURS, THEIRS))
		return OURS;
	return are_close(merger, triple, BASE, OURS) ? THEIRS : BASE;
}

static struct triple attribute_of(const struct field_merger *merger, const struct triple *instances,
                                  const struct step_value *decoded, int position)
{
	const struct schema_attribute *attribute =
	        model_attribute(model_of(merger, OURS), instance_in(instances, OURS), position);
	struct triple triple = { .position = position,
		                 .is_set = attribute && attribute->aggregate == SCHEMA_SET };

	for (enum side side = BASE; side < SIDES; side++) {
		triple.holders[side] = instance_in(instances, side);
		if ((uint32_t)position < decoded[side].count)
			triple.values[side] = decoded[side].items[position];
	}
	return triple;
}

static bool is_changed_by(const struct field *part, enum side side)
{
	return part && (part->kind != FIELD_TAKEN || part->side == side);
}

/* Whether one side changed an attribute that gives its meaning to one that the other side changed. */
static bool has_coupled_changes(const struct field_merger *merger, const struct field *field)
{
	for (int i = 0; i < (int)field->parts.count; i++)
		for (int j = 0; field->parts.items[i] && j < (int)field->parts.count; j++)
			for (enum side side = OURS; side < SIDES && i != j; side++)
				if (is_changed_by(field->parts.items[i], side) &&
				    is_changed_by(field->parts.items[j], other_side(side)) &&
				    field_governs(model_of(merger, OURS), field_instance(field, OURS), i, j))
					return true;
	return false;
}

/* A representation's type says what its items are, so it cannot change while the other side adds one. */
static bool adds_to_retyped_items(const struct field_merger *merger, const struct field *field)
{
	int position =
	        model_position(model_of(merger, OURS), field_instance(field, OURS), Attr_RepresentationType);
	const struct field *type =
	        position < 0 || (size_t)position >= field->parts.count ? NULL : field->parts.items[position];

	if (!type)
		return false;
	enum side other = other_side(type->side);

	return type->kind != FIELD_TAKEN ||
	       model_refs(model_of(merger, other), field_instance(field, other), Attr_Items).count >
	               model_refs(model_of(merger, BASE), field_instance(field, BASE), Attr_Items).count;
}

/* Of instances of one class. Returns false if the changes do not go together. */
static bool merge_attributes(struct field_merger *merger, struct field *field, const struct triple *triple,
                             int skipped)
{
	const struct model *model = model_of(merger, OURS);
	step_id ours = instance_in(triple, OURS);
	uint64_t ignored = model->file->classes[model_class(model, ours)].ignored;
	struct step_value decoded[SIDES] = { 0 };

	for (enum side side = BASE; side < SIDES; side++)
		if (instance_in(triple, side) != NONE)
			decoded[side] = step_decode(merger->arena, model_of(merger, side)->file,
			                            instance_in(triple, side));
	if (decoded[OURS].count != decoded[THEIRS].count || decoded[OURS].count > STEP_LAST_POSITION)
		return false;
	for (int i = 0; i < (int)decoded[OURS].count; i++) {
		struct triple attribute = attribute_of(merger, triple, decoded, i);
		bool stays = i == skipped || (ignored >> i & 1) || i == model_subject_position(model, ours) ||
		             are_equal(merger, &attribute, OURS, THEIRS);
		const struct field *part = stays ? NULL : field_of_value(merger, &attribute);

		ARRAY_PUSH(merger->arena, field->parts, part);
		field->has_contest |= part && part->has_contest;
	}
	return !has_coupled_changes(merger, field) && !adds_to_retyped_items(merger, field);
}

/* Whether two sides' instances are alike but for their own attachments. */
static bool have_one_form(const struct field_merger *merger, const struct triple *triple, enum side old,
                          enum side new)
{
	const struct model *models[] = { model_of(merger, old), model_of(merger, new) };
	step_id a = instance_in(triple, old), b = instance_in(triple, new);

	if (a == NONE || model_class(models[OLD], a) != model_class(models[NEW], b))
		return false;
	struct step_value from = step_decode(merger->arena, models[OLD]->file, a),
	                  to = step_decode(merger->arena, models[NEW]->file, b);
	bool same = from.count == to.count;

	for (int i = 0; same && i < (int)from.count; i++)
		same = i == model_subject_position(models[OLD], a) ||
		       compare_values(NULL, judge_comparer(plan_judge_of(merger->plan, old, new)),
		                      (struct compare_operand){ &from.items[i], a, i },
		                      (struct compare_operand){ &to.items[i], b, i }) != COMPARE_DIFFERENT;
	return same;
}

static bool has_bound_attachment(const struct field_merger *merger, const struct triple *triple,
                                 enum side side)
{
	struct step_ids attachments = model_attachments(model_of(merger, side), instance_in(triple, side));

	ARRAY_EACH (attachment, attachments)
		if (field_attachment_is_bound(model_of(merger, side), *attachment))
			return true;
	return false;
}

/* For an instance that cannot be taken apart: one side may have changed it, and the other its style or layer.
 */
static bool take_one_form(const struct field_merger *merger, struct field *field, const struct triple *triple)
{
	if (have_one_form(merger, triple, OURS, THEIRS))
		return true;
	field->side = have_one_form(merger, triple, BASE, OURS) ? THEIRS : OURS;
	return (field->side == THEIRS || have_one_form(merger, triple, BASE, THEIRS)) &&
	       !has_bound_attachment(merger, triple, other_side(field->side)) &&
	       model_is(model_of(merger, field->side), instance_in(triple, field->side),
	                IfcRepresentationItem);
}

static bool is_usage(const struct model *model, step_id id)
{
	return model_is(model, id, IfcMaterialLayerSetUsage) ||
	       model_is(model, id, IfcMaterialUsageDefinition);
}

/* Whether each side's instance is an edit of the base's, and not another one in its place. */
static bool are_edits(const struct field_merger *merger, const struct triple *triple)
{
	struct view *const *views = merger->plan->views;
	step_id base = instance_in(triple, BASE), ours = instance_in(triple, OURS);
	const struct definition_kind *kind = definition_kind_of(model_of(merger, OURS), ours);

	if (field_is_atom(model_of(merger, OURS), ours) ||
	    model_class(model_of(merger, OURS), ours) !=
	            model_class(model_of(merger, THEIRS), instance_in(triple, THEIRS)))
		return false;
	if (merger->is_traced && model_is(model_of(merger, OURS), ours, IfcArbitraryProfileDefWithVoids))
		return false;
	if (base == NONE)
		return true;
	if (merger->is_retyped &&
	    (kind ? kind->class != IfcRepresentationItem && kind->class != IfcRelationship
	          : is_usage(model_of(merger, OURS), ours)))
		return false;
	for (enum side side = OURS; side < SIDES; side++) {
		step_id id = instance_in(triple, side), relating = model_relating(views[side]->model, id);

		if (model_class(views[BASE]->model, base) != model_class(views[side]->model, id) ||
		    field_is_replaced(merger->arena, views[BASE], base, views[side], id) ||
		    (relating != NONE && view_node_of(views[side], relating) != NONE &&
		     !digest_equal(
		             views[side]->digests->of[relating],
		             digests_get(views[BASE]->digests, model_relating(views[BASE]->model, base)))))
			return false;
	}
	return true;
}

static struct triple with_first_operand(const struct field_merger *merger, struct triple triple,
                                        enum side side)
{
	triple.values[side] =
	        reference(model_ref(model_of(merger, side), instance_in(&triple, side), Attr_FirstOperand));
	return triple;
}

/* Whether two boolean results cut the same piece off, whatever they cut it from. */
static bool have_one_cut(const struct field_merger *merger, const struct triple *triple, enum side side)
{
	return compare_instances(NULL, judge_comparer(plan_judge_of(merger->plan, BASE, side)),
	                         instance_in(triple, BASE), instance_in(triple, side),
	                         Attr_FirstOperand) != COMPARE_DIFFERENT;
}

/* Where one side alone has added or removed a cut, the solid under the cuts merges on its own. Else NULL. */
static const struct field *merge_under_cut(struct field_merger *merger, struct field *field,
                                           const struct triple *triple)
{
	size_t cuts[SIDES];

	for (enum side side = BASE; side < SIDES; side++)
		cuts[side] = field_cut_count(model_of(merger, side), instance_in(triple, side));
	enum side cutter = cuts[OURS] != cuts[BASE] ? OURS : THEIRS, other = other_side(cutter);

	if (instance_in(triple, BASE) == NONE || cuts[cutter] == cuts[BASE] || cuts[other] != cuts[BASE])
		return NULL;
	if (cuts[cutter] < cuts[BASE]) {
		struct triple inner =
		        with_first_operand(merger, with_first_operand(merger, *triple, BASE), other);

		return have_one_cut(merger, triple, other) ? field_of_value(merger, &inner) : NULL;
	}
	struct triple inner = with_first_operand(merger, *triple, cutter);
	const struct field *operand = field_of_value(merger, &inner);
	int position =
	        model_position(model_of(merger, cutter), instance_in(triple, cutter), Attr_FirstOperand);

	/* The result is the cutter's alone, with the attachments that it has there. */
	field->side = cutter;
	field->values[BASE] = field->values[other] = reference(NONE);
	for (int i = 0; i <= position; i++)
		ARRAY_PUSH(merger->arena, field->parts, i == position ? operand : NULL);
	return operand->has_contest ? NULL : field;
}

static const struct field *field_of_attachments(struct field_merger *merger, const struct field *field)
{
	struct triple triple = { .position = -1, .is_set = true };

	for (enum side side = BASE; side < SIDES; side++) {
		triple.holders[side] = field_instance(field, side);
		triple.values[side] = list_of(
		        merger->arena, model_attachments(model_of(merger, side), triple.holders[side]));
	}
	return field_of_members(merger, &triple);
}

/* `skipped` is an attribute to leave as ours has it, or -1. Returns NULL if the instances do not merge. */
static const struct field *merge_instances(struct field_merger *merger, const struct triple *triple,
                                           int skipped)
{
	struct field *field = field_new(merger, triple, FIELD_INSTANCE, OURS);
	const struct field *cut = merge_under_cut(merger, field, triple);

	if (cut && cut != field)
		return cut;
	if (!cut && (field->parts.count ||
	             !(are_edits(merger, triple) ? merge_attributes(merger, field, triple, skipped)
	                                         : take_one_form(merger, field, triple))))
		return NULL;
	field->attachments = field_of_attachments(merger, field);
	field->has_contest |= field->attachments->has_contest;
	field->number = merger->plan->field_count++;
	return field;
}

static bool is_open(const struct field_merger *merger, const struct triple *triple, enum side side)
{
	const struct view *view = merger->plan->views[side];
	step_id id = instance_in(triple, side);

	/* A member that both sides added under one name has no base. */
	if (id == NONE)
		return side == BASE && triple->values[BASE].kind == STEP_UNSET && triple->has_one_name;
	return view_node_of(view, id) == NONE && view_placement_owner(view, id) == NONE &&
	       model_role(view->model, id) != ROLE_HISTORY;
}

/* Remembers its answers, so that what all three sides share is merged once and stays shared. */
static const struct field *field_of_instances(struct field_merger *merger, const struct triple *triple)
{
	struct plan *plan = merger->plan;
	struct digest key = digest_chain(
	        table_key((uint64_t)instance_in(triple, OURS) << 32 | instance_in(triple, THEIRS)),
	        table_key((uint64_t)merger->is_traced << 33 | (uint64_t)merger->is_retyped << 32 |
	                  instance_in(triple, BASE)));
	uint32_t index = table_intern(&plan->field_by_instances, key, (uint32_t)plan->fields.count);

	if (index == plan->fields.count) {
		ARRAY_PUSH(plan->arena, plan->fields, NULL);
		merger->depth++;
		const struct field *field =
		        merger->depth < DEEPEST ? merge_instances(merger, triple, -1) : NULL;

		merger->depth--;
		plan->fields.items[index] = field;
	}
	return plan->fields.items[index];
}

/* Numbers in a list are one value, such as a latitude. */
static bool has_members(const struct triple *triple)
{
	for (enum side side = BASE; side < SIDES; side++) {
		const struct step_value *list = &triple->values[side];

		if (list->kind != STEP_LIST && list->kind != STEP_UNSET)
			return false;
		for (uint32_t i = 0; i < list->count; i++)
			if (list->items[i].kind != STEP_REF && !triple->is_set &&
			    list->items[i].kind != STEP_STRING)
				return false;
	}
	return true;
}

const struct field *field_of_value(struct field_merger *merger, const struct triple *triple)
{
	enum side side = whole_side(merger, triple);
	const struct field *field = NULL;

	if (side != BASE)
		return field_new(merger, triple, FIELD_TAKEN, side);
	if (is_open(merger, triple, BASE) && is_open(merger, triple, OURS) && is_open(merger, triple, THEIRS))
		field = field_of_instances(merger, triple);
	else if (has_members(triple))
		field = field_of_members(merger, triple);
	return field ? field : field_new(merger, triple, FIELD_CONTESTED, OURS);
}

static bool is_retyped(const struct plan *plan, const struct entity *entity)
{
	return plan_type_of(plan, entity, OURS) != plan_type_of(plan, entity, THEIRS);
}

static const struct field *merge_attached(struct field_merger *merger, const struct decision *decision)
{
	const struct plan *plan = merger->plan;
	const struct entity *entity = &plan->entities.items[decision->entity];
	const struct facet *any = decision_facet(decision);
	const struct model *model = plan_model_of(plan, decision);
	/* Relations to one and the same object, such as a wall's boundaries with one room, are one statement.
	 */
	bool is_single = any->exclusive ||
	                 (any->kind == FACET_RELATION &&
	                  model_role(model, model_relating(model, any->items->holder)) != ROLE_VALUE);
	struct triple triple = { .position = -1, .is_set = true };

	for (enum side side = BASE; side < SIDES; side++) {
		const struct facet *facet = decision->facets[side];
		id_list holders = { 0 };

		if ((is_single && (!facet || facet->count > 1)) ||
		    (entity->nodes[side] != NONE && plan_node(plan, entity, side)->copies.count > 1))
			return NULL;
		for (size_t i = 0; facet && i < facet->count; i++)
			ARRAY_PUSH(merger->arena, holders, facet->items[i].holder);
		triple.holders[side] = plan_instance(plan, entity, side);
		triple.values[side] =
		        list_of(merger->arena, (struct step_ids){ holders.items, holders.count });
	}
	const struct field *field = field_of_members(merger, &triple);

	return is_single && field->parts.count != 1 ? NULL : field;
}

static const struct field *merge_facet(struct field_merger *merger, const struct decision *decision)
{
	const struct facet *any = decision_facet(decision);
	const struct model *model = plan_model_of(merger->plan, decision);
	const struct schema_attribute *attribute =
	        model_attribute(model, any->items->holder, any->items->position);
	struct triple triple = { .holders = { NONE, NONE, NONE }, .position = any->items->position };

	if (any->form == FORM_ATTACHED)
		return merge_attached(merger, decision);
	for (enum side side = BASE; side < SIDES; side++) {
		const struct facet *facet = decision->facets[side];

		if (facet && facet->count > 1)
			return NULL;
		if (facet)
			triple.values[side] = facet->items->value,
			triple.holders[side] = facet->items->holder;
	}
	if (any->form == FORM_COLLECTION) {
		triple.has_one_name = true;
		return decision->facets[OURS] && decision->facets[THEIRS]
		               ? merge_instances(merger, &triple, triple.position)
		               : NULL;
	}
	/* Occurrences refer to a type's maps directly, so their order means nothing. */
	triple.is_set = any->form == FORM_ATTRIBUTE && attribute &&
	                (attribute->aggregate == SCHEMA_SET || attribute->name == Attr_RepresentationMaps);
	triple.has_one_name = any->form == FORM_WHOLE_SET;
	return field_of_value(merger, &triple);
}

const struct field *fields_merge(struct plan *plan, const struct decision *decision)
{
	enum facet_form form = decision_facet(decision)->form;

	/* Without a base, nothing says which of two differing fields is the edit. */
	if (plan->two_way || form == FORM_CLASS || form == FORM_PLACEMENT || form == FORM_ORDER)
		return NULL;
	const struct entity *entity = &plan->entities.items[decision->entity];
	struct field_merger merger = { plan, plan->arena, is_retyped(plan, entity),
		                       .is_traced = plan_is(plan, entity, IfcSpatialStructureElement) };
	const struct field *field = merge_facet(&merger, decision);

	return field && field->kind != FIELD_TAKEN ? field : NULL;
}
