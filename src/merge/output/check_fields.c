#include "merge/output/check_fields.h"

struct inspection {
	struct arena *scratch;
	const struct outcome *outcome;
	const struct view *result;
	enum choice choice;
	/* A collection's members are facets of their own, so their attribute of the top field is not looked
	 * at. */
	const struct field *top;
	int skipped;
};

static bool holds(const struct inspection *inspection, const struct field *field,
                  const struct step_value *actual);

/* Whether the value rightly differs in the result, since it refers to an object that is gone or to a
 * relationship. */
static bool is_excused(const struct inspection *inspection, enum side side, const struct step_value *value)
{
	const struct plan *plan = inspection->outcome->plan;
	const struct model *model = plan->views[side]->model;

	for (uint32_t i = 0; i < value->count; i++)
		if (is_excused(inspection, side, &value->items[i]))
			return true;
	if (value->kind != STEP_REF)
		return false;
	step_id id = model_role(model, value->ref) == ROLE_RELATIONSHIP ? model_relating(model, value->ref)
	                                                                : value->ref;

	return model_role(model, id) == ROLE_OBJECT &&
	       !inspection->outcome->exists[plan_entity_of(plan, side, id)];
}

static bool is_value_of(const struct inspection *inspection, enum side side, const struct step_value *value,
                        bool is_set, const struct step_value *actual)
{
	return digest_equal(view_value_digest(inspection->scratch, inspection->outcome->plan->views[side],
	                                      value, is_set),
	                    view_value_digest(inspection->scratch, inspection->result, actual, is_set)) ||
	       is_excused(inspection, side, value);
}

static struct step_value attachments_of(const struct inspection *inspection, struct step_ids ids)
{
	struct step_value list = { .kind = STEP_LIST, .count = (uint32_t)ids.count };

	list.items = ARENA_ARRAY(inspection->scratch, struct step_value, ids.count);
	for (size_t i = 0; i < ids.count; i++)
		list.items[i] = (struct step_value){ .kind = STEP_REF, .ref = ids.items[i] };
	return list;
}

static bool holds_instance(const struct inspection *inspection, const struct field *field, step_id id)
{
	const struct model *model = inspection->outcome->plan->views[field->side]->model,
	                   *result = inspection->result->model;
	step_id like = field_instance(field, field->side);

	if (model_class(model, like) != model_class(result, id))
		return false;
	struct step_value planned = step_decode(inspection->scratch, model->file, like);
	struct step_value actual = step_decode(inspection->scratch, result->file, id);
	struct step_value attachments = attachments_of(inspection, model_attachments(result, id));
	const struct step_class *class = &model->file->classes[model_class(model, like)];

	for (uint32_t i = 0; i < planned.count && i < actual.count && i < STEP_LAST_POSITION; i++) {
		const struct field *part = i < field->parts.count ? field->parts.items[i] : NULL;

		if ((class->ignored >> i & 1) || (int)i == model_subject_position(model, like) ||
		    (field == inspection->top && (int)i == inspection->skipped))
			continue;
		if (part ? !holds(inspection, part, &actual.items[i])
		         : !is_value_of(inspection, field->side, &planned.items[i], class->sets >> i & 1,
		                        &actual.items[i]))
			return false;
	}
	return planned.count == actual.count && holds(inspection, field->attachments, &attachments);
}

static bool is_left_out(const struct inspection *inspection, const struct field *member)
{
	enum side side = field_side(member, inspection->choice);

	return member->values[side].kind == STEP_UNSET || is_excused(inspection, side, &member->values[side]);
}

/* Each member is looked for after the last one found, which is where it stands unless a set was written anew.
 */
static bool holds_list(const struct inspection *inspection, const struct field *field,
                       const struct step_value *actual)
{
	bool *is_found = ARENA_ARRAY(inspection->scratch, bool, actual->count);
	uint32_t next = 0, count = 0;

	ARRAY_EACH (member, field->parts) {
		uint32_t tries = field->is_set ? actual->count : next < actual->count;

		if (is_left_out(inspection, *member))
			continue;
		for (; tries; tries--, next++)
			if (!is_found[next %= actual->count] &&
			    holds(inspection, *member, &actual->items[next]))
				break;
		if (!tries)
			return false;
		is_found[next++] = true;
		count++;
	}
	return count == actual->count;
}

static bool holds(const struct inspection *inspection, const struct field *field,
                  const struct step_value *actual)
{
	enum side side = field_side(field, inspection->choice);

	if (field->kind == FIELD_INSTANCE)
		return actual->kind == STEP_REF && holds_instance(inspection, field, actual->ref);
	if (field->kind == FIELD_LIST)
		return holds_list(inspection, field, actual);
	return is_value_of(inspection, side, &field->values[side], field->is_set, actual);
}

bool check_fields(struct arena *scratch, const struct outcome *outcome, const struct decision *decision,
                  const struct view *result, const struct facet *actual)
{
	const struct facet *planned = decision_facet(decision);
	struct inspection inspection = { scratch, outcome, result,
		                         .skipped = planned->form == FORM_COLLECTION
		                                            ? planned->items->position
		                                            : -1 };
	struct step_value value = actual ? actual->items->value : (struct step_value){ 0 };
	id_list holders = { 0 };

	inspection.top = outcome_fields(&inspection.choice, outcome, decision);
	/* A collection has no facet of its own once it has nothing but members. */
	if (planned->form == FORM_COLLECTION && !actual)
		return true;
	if (planned->form == FORM_ATTACHED) {
		for (size_t i = 0; actual && i < actual->count; i++)
			ARRAY_PUSH(scratch, holders, actual->items[i].holder);
		value = attachments_of(&inspection, (struct step_ids){ holders.items, holders.count });
	}
	return holds(&inspection, inspection.top, &value);
}
