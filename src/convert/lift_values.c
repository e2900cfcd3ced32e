/*
 * One value from the old family's attribute into the new one's. A value that was not allowed before is left
 * as it is: a lift brings no new fault into a model, and mends none.
 */
#include "convert/lifter.h"
#include "model/families.h"

#include <math.h>

/* One attribute, as both families have it. */
struct passage {
	struct lifting *lifting;
	const struct schema_attribute *old, *new;
	struct schema_domain old_domain, new_domain;
};

static const struct {
	char old[24], new[24];
} renamed_items[] = {
	{ "COMISSIONINGENGINEER", "COMMISSIONINGENGINEER" },
	{ "LOAD_COMBINATION_GROUP", "LOAD_COMBINATION" },
	{ "MODIFIEDADDED", "ADDED" },
	{ "MODIFIEDDELETED", "DELETED" },
};

static bool become(const struct passage *passage, struct step_value *value, struct step_value other)
{
	*value = other;
	passage->lifting->rewritten = true;
	return true;
}

static bool become_string(const struct passage *passage, struct step_value *value, const char *string)
{
	return string && become(passage, value, made_string(passage->lifting->arena, string));
}

/* The standard's way to say a kind that it does not list is USERDEFINED, with the word in another attribute.
 */
static bool become_user_defined(const struct passage *passage, struct step_value *value)
{
	static const enum ifc_attribute places[] = { Attr_ElementType, Attr_ObjectType, Attr_Description };
	struct lifting *lifting = passage->lifting;

	if (!schema_has_item(lifting->lifter->to, passage->new->type, text_of("USERDEFINED")))
		return false;
	for (size_t i = 0; i < COUNT_OF(places); i++) {
		struct step_value *place = lift_slot(lifting, places[i]);

		if (place && (place->kind == STEP_UNSET || text_is(place->source, "''"))) {
			*place = made_string(lifting->arena, arena_string(lifting->arena, step_word(value)));
			return become(passage, value, made_item(lifting->arena, "USERDEFINED"));
		}
	}
	return false;
}

static bool lift_item(const struct passage *passage, struct step_value *value)
{
	const struct lifter *lifter = passage->lifting->lifter;
	struct arena *arena = passage->lifting->arena;
	struct text item = step_word(value);

	if (schema_has_item(lifter->to, passage->new->type, item) ||
	    !schema_has_item(lifter->from, passage->old->type, item))
		return true;
	if (families_says_nothing(value) && passage->new->optional)
		return become(passage, value, MADE_UNSET);
	if (passage->new_domain.form == SCHEMA_STRING)
		return become_string(passage, value, arena_string(arena, item));
	for (size_t i = 0; i < COUNT_OF(renamed_items); i++)
		if (text_is(item, renamed_items[i].old))
			return become(passage, value, made_item(arena, renamed_items[i].new));
	return become_user_defined(passage, value);
}

static bool is_number(const struct step_value *value)
{
	return value->kind == STEP_REAL || value->kind == STEP_INTEGER;
}

/* IFC4X3 counts in whole numbers. */
static bool become_integer(const struct passage *passage, struct step_value *value)
{
	if (value->kind != STEP_REAL)
		return true;
	return isfinite(value->number) && value->number == floor(value->number) &&
	       become(passage, value,
	              (struct step_value){ .kind = STEP_INTEGER, .number = value->number + 0.0 });
}

static bool become_lag(const struct passage *passage, struct step_value *value)
{
	struct lifting *lifting = passage->lifting;
	const char *duration = lift_duration(lifting->arena, lifting->lifter->model, value);
	struct step_value lag =
	        made_list(lifting->arena, schema_attributes(lifting->lifter->to, IfcLagTime).count);

	if (!duration || value->number == 0)
		return duration && become(passage, value, MADE_UNSET);
	lag.items[schema_position(lifting->lifter->to, IfcLagTime, Attr_LagValue)] =
	        made_typed(lifting->arena, Type_IfcDuration, made_string(lifting->arena, duration));
	lag.items[schema_position(lifting->lifter->to, IfcLagTime, Attr_DurationType)] =
	        made_item(lifting->arena, "NOTDEFINED");
	return become(passage, value, lift_add(lifting, IfcLagTime, &lag));
}

static bool lift_bare(const struct passage *passage, struct step_value *value)
{
	struct lifting *lifting = passage->lifting;
	enum schema_form old = passage->old_domain.form, new = passage->new_domain.form;

	if (old == SCHEMA_ENUM && value->kind == STEP_ENUM)
		return lift_item(passage, value);
	if (old == new || old == SCHEMA_NO_FORM)
		return true;
	if (schema_allows_type(&passage->new_domain, passage->old->type))
		return become(passage, value, made_typed(lifting->arena, passage->old->type, *value));
	if (schema_allows_class(&passage->new_domain, IfcLagTime))
		return become_lag(passage, value);
	if (passage->new->type == Type_IfcDuration)
		return become_string(passage, value,
		                     lift_duration(lifting->arena, lifting->lifter->model, value));
	return is_number(value) &&
	       (new == SCHEMA_REAL || (new == SCHEMA_INTEGER &&become_integer(passage, value)));
}

static bool lift_typed(const struct passage *passage, struct step_value *value)
{
	const struct lifter *lifter = passage->lifting->lifter;
	enum ifc_type type = schema_find_type(step_word(value));
	enum schema_form form = schema_form_of(lifter->to, type);

	if (value->count != 1 || !schema_allows_type(&passage->old_domain, type))
		return true;
	if (!schema_allows_type(&passage->new_domain, type))
		return form && form == passage->new_domain.form && become(passage, value, value->items[0]);
	if (form != SCHEMA_INTEGER || schema_form_of(lifter->from, type) == form ||
	    become_integer(passage, value->items))
		return true;
	return schema_allows_type(&passage->new_domain, Type_IfcNumericMeasure) &&
	       become(passage, value,
	              made_typed(passage->lifting->arena, Type_IfcNumericMeasure, value->items[0]));
}

/* IFC4 names a format by its media type alone. */
static const char *media_type(struct arena *arena, const struct model *model, step_id format)
{
	const char *type = model_string(arena, model, format, Attr_MimeContentType);
	const char *subtype = model_string(arena, model, format, Attr_MimeSubtype);

	if (type && subtype)
		return arena_format(arena, "%s/%s", type, subtype);
	return type ? type : model_string(arena, model, format, Attr_FileExtension);
}

static bool lift_reference(const struct passage *passage, struct step_value *value)
{
	const struct lifter *lifter = passage->lifting->lifter;
	struct arena *arena = passage->lifting->arena;
	uint32_t class = model_class(lifter->model, value->ref);
	const struct class_lift *plan = &lifter->classes[class];

	if (plan->way == LIFT_INTO_USERS)
		return passage->new_domain.form == SCHEMA_STRING &&
		       become_string(
		               passage, value,
		               class == IfcDocumentElectronicFormat
		                       ? media_type(arena, lifter->model, value->ref)
		                       : lift_date(arena, lifter->model, value->ref, passage->new->type));
	/* An instance that is refused speaks for itself. */
	return plan->way == LIFT_REFUSED || schema_allows_class(&passage->new_domain, plan->class) ||
	       !schema_allows_class(&passage->old_domain, class);
}

typedef ARRAY(struct step_value) value_list;

static void add_style(value_list *styles, struct arena *arena, struct table *seen,
                      const struct step_value *style)
{
	uint32_t next = (uint32_t)styles->count;

	if (style->kind == STEP_TYPED && text_is(step_word(style), "IFCNULLSTYLE"))
		return;
	if (style->kind != STEP_REF || style->ref == NONE ||
	    table_intern(seen, table_key(style->ref), next) == next)
		ARRAY_PUSH(arena, *styles, *style);
}

/* IFC4X3 has neither style assignments nor the null style, which says what an absent style says. */
static void unwrap_styles(const struct passage *passage, struct step_value *list)
{
	const struct model *model = passage->lifting->lifter->model;
	struct arena *arena = passage->lifting->arena;
	struct table seen = { .arena = arena };
	value_list styles = { 0 };

	ARRAY_EACH (member, *list) {
		if (member->kind != STEP_REF ||
		    model_class(model, member->ref) != IfcPresentationStyleAssignment) {
			add_style(&styles, arena, &seen, member);
			continue;
		}
		struct step_value assigned = model_get(arena, model, member->ref, Attr_Styles);

		for (uint32_t i = 0; i < assigned.count; i++)
			add_style(&styles, arena, &seen, &assigned.items[i]);
	}
	become(passage, list,
	       (struct step_value){
	               .kind = STEP_LIST, .count = (uint32_t)styles.count, .items = styles.items });
}

static bool lift_value(const struct passage *passage, struct step_value *value)
{
	switch (value->kind) {
	case STEP_UNSET:
		return true;
	case STEP_DERIVED:
		return passage->new_domain.derived || !passage->old_domain.derived ||
		       become(passage, value, MADE_UNSET);
	case STEP_REF:
		return lift_reference(passage, value);
	case STEP_TYPED:
		return lift_typed(passage, value);
	case STEP_LIST:
		for (uint32_t i = 0; i < value->count; i++)
			if (!lift_value(passage, &value->items[i]))
				return false;
		return true;
	default:
		return lift_bare(passage, value);
	}
}

static bool lift_aggregate(const struct passage *passage, struct step_value *value)
{
	if (value->kind != STEP_LIST)
		return value->kind <= STEP_DERIVED || passage->old->aggregate ||
		       become(passage, value, made_list_of(passage->lifting->arena, *value));
	bool had_enough = value->count >= passage->old->lower;

	if (passage->lifting->lifter->to == SCHEMA_IFC4X3 &&
	    schema_allows_class(&passage->new_domain, IfcSurfaceStyle))
		unwrap_styles(passage, value);
	if (value->count >= passage->new->lower || !had_enough)
		return true;
	return value->count == 0 && passage->new->optional &&become(passage, value, MADE_UNSET);
}

void lift_attribute(struct lifting *lifting, int from, int to)
{
	const struct lifter *lifter = lifting->lifter;
	struct step_value *value = &lifting->new.items[to];

	if (lifting->old.items[from].kind == STEP_UNSET)
		return;
	const struct passage passage = {
		lifting,
		lift_old_attribute(lifting, from),
		&schema_attributes(lifter->to, lifting->class).items[to],
		schema_domain(lifter->from, model_class(lifter->model, lifting->id), from),
		schema_domain(lifter->to, lifting->class, to),
	};

	*value = lifting->old.items[from];
	if ((passage.new->aggregate && !lift_aggregate(&passage, value)) || !lift_value(&passage, value))
		lift_refuse(lifting, from);
}

void lift_refuse(struct lifting *lifting, int position)
{
	const struct schema_attribute *attribute = lift_old_attribute(lifting, position);
	const struct step_value *value = &lifting->old.items[position];

	if (lifting->refusal)
		return;
	if (!attribute)
		lifting->refusal = arena_format(lifting->arena, "its attribute %d", position + 1);
	else if (value->kind == STEP_ENUM)
		lifting->refusal =
		        arena_format(lifting->arena, "its %s %.*s", schema_attribute_name(attribute->name),
		                     TEXT_ARGS(value->source));
	else
		lifting->refusal =
		        arena_format(lifting->arena, "its %s", schema_attribute_name(attribute->name));
}
