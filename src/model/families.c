#include "model/families.h"
#include "base/array.h"

static const struct {
	enum ifc_class old, new;
} renamed_classes[] = {
	{ Ifc2DCompositeCurve, IfcCompositeCurve },
	{ IfcBeamStandardCase, IfcBeam },
	{ IfcBuildingSystem, IfcBuiltSystem },
	{ IfcColumnStandardCase, IfcColumn },
	{ IfcDoorStandardCase, IfcDoor },
	{ IfcDoorStyle, IfcDoorType },
	{ IfcElectricDistributionPoint, IfcElectricDistributionBoard },
	{ IfcElectricHeaterType, IfcSpaceHeaterType },
	{ IfcExtendedMaterialProperties, IfcMaterialProperties },
	{ IfcGasTerminalType, IfcBurnerType },
	{ IfcMemberStandardCase, IfcMember },
	{ IfcOpeningStandardCase, IfcOpeningElement },
	{ IfcPlateStandardCase, IfcPlate },
	{ IfcSlabElementedCase, IfcSlab },
	{ IfcSlabStandardCase, IfcSlab },
	{ IfcWallElementedCase, IfcWall },
	{ IfcWallStandardCase, IfcWall },
	{ IfcWindowStandardCase, IfcWindow },
	{ IfcWindowStyle, IfcWindowType },
};

uint32_t families_common_class(const struct model *model, step_id id, enum schema_family other)
{
	uint32_t class = model_class(model, id);

	for (size_t i = 0; i < COUNT_OF(renamed_classes); i++)
		if (class == renamed_classes[i].old || class == renamed_classes[i].new)
			return renamed_classes[i].new;
	for (uint32_t above = class; above != IFC_NO_CLASS; above = schema_supertype(model->family, above))
		if (schema_has(other, above))
			return above;
	return class;
}

bool families_same_class(const struct model *old_model, step_id old, const struct model *new_model,
                         step_id new)
{
	uint32_t old_class = model_class(old_model, old), new_class = model_class(new_model, new);

	if (old_class >= IFC_CLASS_COUNT || new_class >= IFC_CLASS_COUNT)
		return text_is(text_of(model_class_name(old_model, old)), model_class_name(new_model, new));
	if (old_class == new_class || old_model->family == new_model->family)
		return old_class == new_class;
	return families_common_class(old_model, old, new_model->family) ==
	       families_common_class(new_model, new, old_model->family);
}

int families_counterpart(const struct model *model, step_id id, int position, const struct model *other_model,
                         step_id other)
{
	const struct schema_attribute *attribute = model_attribute(model, id, position);
	const struct schema_attribute *opposite = model_attribute(other_model, other, position);

	if (!attribute)
		return opposite ? -1 : position;
	if (!model_attribute(other_model, other, 0))
		return position;

	int namesake = model_position(other_model, other, attribute->name);

	if (namesake >= 0)
		return namesake;
	/* An attribute was renamed if each family has one at its position that the other lacks. */
	if (opposite && model_class(model, id) == model_class(other_model, other) &&
	    model_position(model, id, opposite->name) < 0)
		return position;
	return -1;
}

enum ifc_attribute families_latest_name(const struct model *model, step_id id, int position)
{
	enum ifc_attribute name = model_attribute(model, id, position)->name;
	struct schema_attributes latest = schema_attributes(SCHEMA_IFC4X3, model_class(model, id));

	if ((size_t)position >= latest.count || latest.items[position].name == name ||
	    schema_position(SCHEMA_IFC4X3, model_class(model, id), name) >= 0 ||
	    model_position(model, id, latest.items[position].name) >= 0)
		return name;
	return latest.items[position].name;
}

bool families_says_nothing(const struct step_value *value)
{
	return value->kind == STEP_UNSET || value->kind == STEP_DERIVED ||
	       (value->kind == STEP_ENUM && text_is(step_word(value), "NOTDEFINED"));
}
