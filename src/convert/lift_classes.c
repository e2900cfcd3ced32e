/* Deciding once for each class what a lift does with its instances. */
#include "convert/lifter.h"
#include "model/families.h"

/* IFC4 has text for dates and for formats, and IFC4X3 lists styles without a wrapper. */
static const enum ifc_class plain_values[] = {
	IfcCalendarDate, IfcCoordinatedUniversalTimeOffset, IfcDateAndTime, IfcDocumentElectronicFormat,
	IfcLocalTime,    IfcPresentationStyleAssignment,
};

/* IFC2X3 has a class for each of these sets of properties, where IFC4 has a name. */
static const struct {
	enum ifc_class old, new;
	char name[32];
} property_sets[] = {
	{ IfcFuelProperties, IfcMaterialProperties, "Pset_MaterialFuel" },
	{ IfcGeneralMaterialProperties, IfcMaterialProperties, "Pset_MaterialCommon" },
	{ IfcHygroscopicMaterialProperties, IfcMaterialProperties, "Pset_MaterialHygroscopic" },
	{ IfcMechanicalConcreteMaterialProperties, IfcMaterialProperties, "Pset_MaterialConcrete" },
	{ IfcMechanicalMaterialProperties, IfcMaterialProperties, "Pset_MaterialMechanical" },
	{ IfcMechanicalSteelMaterialProperties, IfcMaterialProperties, "Pset_MaterialSteel" },
	{ IfcOpticalMaterialProperties, IfcMaterialProperties, "Pset_MaterialOptical" },
	{ IfcProductsOfCombustionProperties, IfcMaterialProperties, "Pset_MaterialCombustion" },
	{ IfcThermalMaterialProperties, IfcMaterialProperties, "Pset_MaterialThermal" },
	{ IfcWaterProperties, IfcMaterialProperties, "Pset_MaterialWater" },
	{ IfcGeneralProfileProperties, IfcProfileProperties, "Pset_ProfileMechanical" },
	{ IfcStructuralProfileProperties, IfcProfileProperties, "Pset_ProfileMechanical" },
	{ IfcStructuralSteelProfileProperties, IfcProfileProperties, "Pset_ProfileMechanical" },
	{ IfcElectricalBaseProperties, IfcPropertySet, "ElectricalBaseProperties" },
	{ IfcEnergyProperties, IfcPropertySet, "EnergyProperties" },
	{ IfcSpaceThermalLoadProperties, IfcPropertySet, "SpaceThermalLoadProperties" },
};

const char *lift_set_name(uint32_t class)
{
	for (size_t i = 0; i < COUNT_OF(property_sets); i++)
		if (class == property_sets[i].old)
			return property_sets[i].name;
	return NULL;
}

static struct class_lift choose_class(enum schema_family to, uint32_t class)
{
	/* IFC4 still has these two, but its rules demand that a door or a window has a type. */
	if (schema_is_concrete(to, class) && class != IfcDoorStyle && class != IfcWindowStyle)
		return (struct class_lift){ LIFT_BY_NAME, class };
	if (schema_is_concrete(to, families_replacement(class)))
		return (struct class_lift){ LIFT_BY_NAME, families_replacement(class) };
	for (size_t i = 0; i < COUNT_OF(plain_values); i++)
		if (class == plain_values[i])
			return (struct class_lift){ LIFT_INTO_USERS };
	for (size_t i = 0; i < COUNT_OF(property_sets); i++)
		if (class == property_sets[i].old)
			return (struct class_lift){ LIFT_AS_PROPERTIES, property_sets[i].new };
	return (struct class_lift){ LIFT_REFUSED };
}

static void find_positions(struct class_lift *plan, const struct lifter *lifter, uint32_t class)
{
	struct schema_attributes attributes = schema_attributes(lifter->from, class);

	for (size_t i = 0; i < attributes.count; i++) {
		int position = families_later_position(lifter->to, plan->class, attributes.items[i].name);

		/* IFC4X3 keeps the place of an attribute that it has given up. */
		if (position >= 0 && schema_attributes(lifter->to, plan->class).items[position].type ==
		                             Type_IfcStrippedOptional)
			position = -1;
		plan->positions[i] = (int8_t)position;
	}
}

static bool keeps_items(const struct lifter *lifter, enum ifc_type old, enum ifc_type new)
{
	for (const char *at = schema_items(lifter->from, old); *at; at = strchr(at, ' ') + 1)
		if (!schema_has_item(lifter->to, new, text_between(at, strchr(at, ' '))))
			return false;
	return true;
}

static bool keeps_choices(const struct lifter *lifter, const struct schema_domain *old,
                          const struct schema_domain *new, const id_list *present)
{
	ARRAY_EACH (class, *present)
		if (schema_allows_class(old, *class) &&
		    !schema_allows_class(new, lifter->classes[*class].class))
			return false;
	for (int type = IFC_NO_TYPE + 1; type < IFC_TYPE_COUNT; type++)
		if (schema_allows_type(old, type) &&
		    (!schema_allows_type(new, type) ||
		     schema_form_of(lifter->from, type) != schema_form_of(lifter->to, type)))
			return false;
	return true;
}

static bool keeps_attribute(const struct lifter *lifter, uint32_t class, int position, const id_list *present)
{
	const struct schema_attribute *old = &schema_attributes(lifter->from, class).items[position];
	const struct schema_attribute *new = &schema_attributes(lifter->to, class).items[position];
	struct schema_domain old_domain = schema_domain(lifter->from, class, position);
	struct schema_domain new_domain = schema_domain(lifter->to, class, position);

	if (lifter->classes[class].positions[position] != position || (old->optional && !new->optional) ||
	    !old->aggregate != !new->aggregate || old->lower < new->lower ||
	    old_domain.form != new_domain.form || old_domain.derived != new_domain.derived)
		return false;
	return old_domain.form ? keeps_items(lifter, old->type, new->type)
	                       : keeps_choices(lifter, &old_domain, &new_domain, present);
}

static bool keeps_all(const struct lifter *lifter, uint32_t class, const id_list *present)
{
	size_t count = schema_attributes(lifter->from, class).count;

	if (lifter->classes[class].class != class || count != schema_attributes(lifter->to, class).count ||
	    lift_has_rule(lifter, class))
		return false;
	for (int i = 0; i < (int)count; i++)
		if (!keeps_attribute(lifter, class, i, present))
			return false;
	return true;
}

void lift_plan_classes(struct lifter *lifter, struct arena *arena, const bool *present)
{
	const struct step_file *file = lifter->model->file;
	id_list classes = { 0 };

	lifter->classes = ARENA_ARRAY(arena, struct class_lift, file->class_count);
	for (uint32_t class = 0; class < file->class_count; ++class) {
		if (!present[class])
			continue;
		/* An exporter may have used a class of the later family before its time. */
		if (!schema_has(lifter->from, class)) {
			if (schema_is_concrete(lifter->to, class))
				lifter->classes[class] = (struct class_lift){ LIFT_AS_WRITTEN, class };
			continue;
		}
		lifter->classes[class] = choose_class(lifter->to, class);
		find_positions(&lifter->classes[class], lifter, class);
		ARRAY_PUSH(arena, classes, class);
	}
	/* A draft or an older release may lack attributes that the tables have, so all its instances are
	 * examined. */
	if (!schema_is_exact(file->schema))
		return;
	ARRAY_EACH (class, classes)
		if (keeps_all(lifter, *class, &classes))
			lifter->classes[*class].way = LIFT_AS_WRITTEN;
}
