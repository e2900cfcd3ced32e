/* The changes between the families that no table of names can say. Each follows the standard's change log. */
#include "convert/lifter.h"
#include "geometry/geometry.h"

#include <math.h>

/* It is the same in every model, so that lifted versions agree on it. */
#define VIRTUAL_ELEMENT_GUID "0VirtualBoundary000000"

/* Attributes that have gone, with the value that says no more than their absence. Empty for any value. */
static const struct {
	enum ifc_attribute attribute;
	char value[12];
} redundant[] = {
	{ Attr_RelatedObjectsType, "" }, /* the members' classes say it */
	{ Attr_Sizeable, ".F." },
};

static bool lacks_element(const struct model *model, step_id id)
{
	return model_class(model, id) == IfcRelSpaceBoundary && model->family == SCHEMA_IFC2X3 &&
	       model_refs(model, id, Attr_RelatedBuildingElement).count == 0;
}

/* An export in a later family has virtual elements of its own or none, and must not seem to have lost ours.
 */
static bool wants_virtual_element(const struct model *peer)
{
	for (step_id id = 0; peer && id < peer->file->count; id++)
		if (model_class(peer, id) == IfcVirtualElement &&
		    text_is(model_guid(peer, id), VIRTUAL_ELEMENT_GUID))
			return true;
	return !peer;
}

/* From IFC4 on, a profile's centre of gravity is among its properties. */
static bool is_profile_property(enum ifc_attribute name)
{
	return name == Attr_CentreOfGravityInX || name == Attr_CentreOfGravityInY;
}

static bool may_add(const struct lifter *lifter, uint32_t class)
{
	return class == IfcRelSequence || lifter->classes[class].way == LIFT_AS_PROPERTIES ||
	       (lifter->classes[class].way == LIFT_BY_NAME &&
	        schema_is(lifter->from, class, IfcParameterizedProfileDef));
}

static void note_owner(struct lifter *lifter, step_id owner, enum ifc_attribute listed)
{
	struct step_ids references = model_refs(lifter->model, owner, listed);

	ARRAY_EACH (reference, references)
		if (*reference != NONE)
			table_intern(&lifter->owners, table_key(*reference), owner);
}

void lift_survey(struct lifter *lifter, struct arena *arena)
{
	const struct model *model = lifter->model;
	struct geometry *geometry = geometry_new(arena, model);
	bool adds_element = wants_virtual_element(lifter->peer);

	lifter->owners.arena = lifter->adders.arena = arena;
	lifter->first_virtual_boundary = NONE;
	for (step_id id = 0; id < model->file->count; id++) {
		uint32_t class = model_class(model, id);

		if (class == IfcDocumentInformation)
			note_owner(lifter, id, Attr_DocumentReferences);
		else if (class == IfcLibraryInformation)
			note_owner(lifter, id, Attr_LibraryReference);
		else if (class == IfcGridPlacement && geometry_placement_parent(geometry, id) != NONE)
			table_set(&lifter->owners, table_key(id), geometry_placement_parent(geometry, id));
		if (adds_element && lifter->first_virtual_boundary == NONE && lacks_element(model, id))
			lifter->first_virtual_boundary = id;
		if (may_add(lifter, class) || id == lifter->first_virtual_boundary)
			table_set(&lifter->adders, table_key(id), (uint32_t)lifter->adders.count);
	}
}

bool lift_has_rule(const struct lifter *lifter, uint32_t class)
{
	return lifter->from == SCHEMA_IFC2X3 &&
	       (class == IfcRelConnectsPortToElement || class == IfcOwnerHistory);
}

static uint64_t first_free_name(const struct lifter *lifter, step_id adder)
{
	return lifter->model->file->highest_name + 1 +
	       (uint64_t)table_get(&lifter->adders, table_key(adder)) * LIFT_MOST_ATTRIBUTES;
}

struct step_value lift_add(struct lifting *lifting, enum ifc_class class, const struct step_value *values)
{
	uint64_t name = first_free_name(lifting->lifter, lifting->id) + lifting->added_count++;

	buffer_add_string(&lifting->added, lifting->lifter->model->file->newline);
	write_instance(&lifting->added, name, schema_class_keyword(class), values);
	lifting->rewritten = true;
	return made_reference(lifting->arena, name);
}

static struct step_value old_value(const struct lifting *lifting, enum ifc_attribute name)
{
	return model_get(lifting->arena, lifting->lifter->model, lifting->id, name);
}

static void begin_as(struct lifting *lifting, enum ifc_class class)
{
	lift_begin(lifting, class);
	for (uint32_t i = 0; i < lifting->new.count; i++)
		lifting->new.items[i] =
		        old_value(lifting, schema_attributes(lifting->lifter->to, class).items[i].name);
}

bool lift_recast(struct lifting *lifting)
{
	const struct lifter *lifter = lifting->lifter;
	const struct model *model = lifter->model;
	uint32_t class = model_class(model, lifting->id);

	if (lifting->old.count != schema_attributes(lifter->from, class).count)
		return false;
	/* From IFC4 on, only a distribution element is connected to its ports. Any other nests them. */
	if (class == IfcRelConnectsPortToElement && lifter->from == SCHEMA_IFC2X3) {
		uint32_t element = model_class(model, model_ref(model, lifting->id, Attr_RelatedElement));

		if (schema_is(lifter->to, lifter->classes[element].class, IfcDistributionElement))
			return false;
		begin_as(lifting, IfcRelNests);
		*lift_slot(lifting, Attr_RelatingObject) = old_value(lifting, Attr_RelatedElement);
		*lift_slot(lifting, Attr_RelatedObjects) =
		        made_list_of(lifting->arena, old_value(lifting, Attr_RelatingPort));
		return true;
	}
	/* A type cannot say that it is sizeable, so such a style stays one for as long as there are styles.
	 */
	if ((class == IfcDoorStyle || class == IfcWindowStyle) && schema_is_concrete(lifter->to, class) &&
	    text_is(old_value(lifting, Attr_Sizeable).source, ".T.")) {
		begin_as(lifting, class);
		return true;
	}
	/* IFC4X3 has a class of its own for a count that is no whole number. */
	if (class == IfcQuantityCount && lifter->to == SCHEMA_IFC4X3) {
		struct step_value count = old_value(lifting, Attr_CountValue);

		if (count.kind != STEP_REAL || count.number == floor(count.number))
			return false;
		begin_as(lifting, IfcQuantityNumber);
		*lift_slot(lifting, Attr_NumberValue) = count;
		return true;
	}
	return false;
}

static bool become_property(struct lifting *lifting, int position)
{
	const struct schema_attribute *attribute = lift_old_attribute(lifting, position);
	enum schema_family to = lifting->lifter->to;
	struct arena *arena = lifting->arena;
	struct step_value value = lifting->old.items[position];
	struct step_value property = made_list(arena, schema_attributes(to, IfcPropertySingleValue).count);
	struct step_value *set = &lifting->properties;
	int place = schema_position(to, IfcPropertySingleValue, Attr_NominalValue);
	struct schema_domain values = schema_domain(to, IfcPropertySingleValue, place);

	if (value.kind == STEP_REF || value.kind == STEP_LIST)
		return false;
	if (schema_allows_type(&values, attribute->type))
		property.items[place] = made_typed(arena, attribute->type, value);
	else if (value.kind == STEP_ENUM)
		property.items[place] = made_typed(
		        arena, Type_IfcLabel, made_string(arena, arena_string(arena, step_word(&value))));
	else
		return false;
	property.items[0] = made_string(arena, schema_attribute_name(attribute->name));
	if (set->kind == STEP_UNSET) {
		*set = made_list(arena, LIFT_MOST_ATTRIBUTES);
		set->count = 0;
	}
	set->items[set->count++] = lift_add(lifting, IfcPropertySingleValue, &property);
	return true;
}

/* The references now name their document or library, so each must have had this one alone. */
static bool is_owner_of_all(const struct lifting *lifting, const struct step_value *references)
{
	for (uint32_t i = 0; i < references->count; i++) {
		const struct step_value *reference = &references->items[i];

		if (reference->kind != STEP_REF ||
		    table_get(&lifting->lifter->owners, table_key(reference->ref)) != lifting->id)
			return false;
	}
	return references->kind == STEP_LIST;
}

bool lift_rehouse(struct lifting *lifting, int position)
{
	const struct lifter *lifter = lifting->lifter;
	enum ifc_attribute name = lift_old_attribute(lifting, position)->name;
	const struct step_value *value = &lifting->old.items[position];

	for (size_t i = 0; i < COUNT_OF(redundant); i++)
		if (name == redundant[i].attribute)
			return !*redundant[i].value || text_is(value->source, redundant[i].value);
	if (name == Attr_DocumentReferences || name == Attr_LibraryReference)
		return is_owner_of_all(lifting, value);
	if (lifter->classes[model_class(lifter->model, lifting->id)].way == LIFT_AS_PROPERTIES ||
	    is_profile_property(name))
		return become_property(lifting, position);
	return text_is(value->source, "''");
}

/* Sets an attribute, if the class has it and nothing has set it. */
static void supply(struct lifting *lifting, enum ifc_attribute name, struct step_value value)
{
	struct step_value *slot = lift_slot(lifting, name);

	if (slot && slot->kind == STEP_UNSET) {
		*slot = value;
		lifting->rewritten = true;
	}
}

/* IFC4 demands an element on every space boundary, and has the virtual element for those that have none. */
static void supply_virtual_element(struct lifting *lifting)
{
	const struct lifter *lifter = lifting->lifter;
	struct arena *arena = lifting->arena;

	if (lifting->id == lifter->first_virtual_boundary) {
		struct step_value element =
		        made_list(arena, schema_attributes(lifter->to, IfcVirtualElement).count);

		element.items[0] = made_string(arena, VIRTUAL_ELEMENT_GUID);
		lift_add(lifting, IfcVirtualElement, &element);
	}
	supply(lifting, Attr_RelatedBuildingElement,
	       made_reference(arena, first_free_name(lifter, lifter->first_virtual_boundary)));
}

static void house_properties(struct lifting *lifting)
{
	enum schema_family to = lifting->lifter->to;
	struct arena *arena = lifting->arena;

	supply(lifting, lifting->class == IfcPropertySet ? Attr_HasProperties : Attr_Properties,
	       lifting->properties);
	if (!schema_is(to, lifting->class, IfcProfileDef))
		return;
	struct step_value set = made_list(arena, schema_attributes(to, IfcProfileProperties).count);

	set.items[schema_position(to, IfcProfileProperties, Attr_Name)] =
	        made_string(arena, lift_set_name(IfcGeneralProfileProperties));
	set.items[schema_position(to, IfcProfileProperties, Attr_Properties)] = lifting->properties;
	set.items[schema_position(to, IfcProfileProperties, Attr_ProfileDefinition)] =
	        made_reference(arena, step_name(lifting->lifter->model->file, lifting->id));
	lift_add(lifting, IfcProfileProperties, &set);
}

void lift_complete(struct lifting *lifting)
{
	static const enum ifc_attribute to_owners[] = { Attr_ReferencedDocument, Attr_ReferencedLibrary,
		                                        Attr_PlacementRelTo };
	const struct lifter *lifter = lifting->lifter;
	uint32_t class = model_class(lifter->model, lifting->id);
	step_id owner = table_get(&lifter->owners, table_key(lifting->id));

	for (size_t i = 0; owner != NONE && i < COUNT_OF(to_owners); i++)
		supply(lifting, to_owners[i],
		       made_reference(lifting->arena, step_name(lifter->model->file, owner)));
	if (lifter->classes[class].way == LIFT_AS_PROPERTIES)
		supply(lifting, Attr_Name, made_string(lifting->arena, lift_set_name(class)));
	if (lifting->properties.count)
		house_properties(lifting);
	/* IFC4 demands a date for each change, and an addition has that of its creation. */
	if (class == IfcOwnerHistory && lifter->from == SCHEMA_IFC2X3 &&
	    text_is(old_value(lifting, Attr_ChangeAction).source, ".ADDED."))
		supply(lifting, Attr_LastModifiedDate, old_value(lifting, Attr_CreationDate));
	if (class == IfcStructuralLinearAction || class == IfcStructuralPlanarAction)
		supply(lifting, Attr_PredefinedType, made_item(lifting->arena, "CONST"));
	if (lifter->first_virtual_boundary != NONE && lacks_element(lifter->model, lifting->id))
		supply_virtual_element(lifting);
}
