#include "model/families.h"
#include "base/array.h"

/* The newer class may be one that the older family has too. A lift keeps the older one as long as it can. */
static const struct {
	enum ifc_class old, new;
} replaced_classes[] = {
	{ Ifc2DCompositeCurve, IfcCompositeCurve },
	{ IfcAnnotationCurveOccurrence, IfcStyledItem },
	{ IfcAnnotationFillAreaOccurrence, IfcStyledItem },
	{ IfcAnnotationSurfaceOccurrence, IfcStyledItem },
	{ IfcAnnotationTextOccurrence, IfcStyledItem },
	{ IfcBeamStandardCase, IfcBeam },
	{ IfcBuildingSystem, IfcBuiltSystem },
	{ IfcChamferEdgeFeature, IfcVoidingFeature },
	{ IfcColumnStandardCase, IfcColumn },
	{ IfcDoorStandardCase, IfcDoor },
	{ IfcDoorStyle, IfcDoorType },
	{ IfcElectricDistributionPoint, IfcElectricDistributionBoard },
	{ IfcElectricHeaterType, IfcSpaceHeaterType },
	{ IfcElectricalCircuit, IfcDistributionCircuit },
	{ IfcElectricalElement, IfcDistributionElement },
	{ IfcExtendedMaterialProperties, IfcMaterialProperties },
	{ IfcGasTerminalType, IfcBurnerType },
	{ IfcMemberStandardCase, IfcMember },
	{ IfcOpeningStandardCase, IfcOpeningElement },
	{ IfcPlateStandardCase, IfcPlate },
	{ IfcProductRepresentation, IfcProductDefinitionShape },
	{ IfcRelAssignsTasks, IfcRelAssignsToControl },
	{ IfcRelAssignsToProjectOrder, IfcRelAssignsToControl },
	{ IfcRelOccupiesSpaces, IfcRelAssignsToActor },
	{ IfcRelSchedulesCostItems, IfcRelAssignsToControl },
	{ IfcRoundedEdgeFeature, IfcVoidingFeature },
	{ IfcSlabElementedCase, IfcSlab },
	{ IfcSlabStandardCase, IfcSlab },
	{ IfcWallElementedCase, IfcWall },
	{ IfcWallStandardCase, IfcWall },
	{ IfcWindowStandardCase, IfcWindow },
	{ IfcWindowStyle, IfcWindowType },
};

/* A pair counts for any class whose later version has the new name and not the old one. */
static const struct {
	enum ifc_attribute old, new;
} renamed_attributes[] = {
	{ Attr_ApprovalDateTime, Attr_TimeOfApproval },
	{ Attr_ApprovalLevel, Attr_Level },
	{ Attr_ApprovalQualifier, Attr_Qualifier },
	{ Attr_ApprovalStatus, Attr_Status },
	{ Attr_AssetID, Attr_Identification },
	{ Attr_Axis, Attr_AxisDirection },
	{ Attr_BarRole, Attr_PredefinedType },
	{ Attr_CompositionType, Attr_PredefinedType },
	{ Attr_ConstructionType, Attr_ElementType },
	{ Attr_CostType, Attr_Category },
	{ Attr_CurveFont, Attr_CurveStyleFont },
	{ Attr_DeltaT_Constant, Attr_DeltaTConstant },
	{ Attr_DeltaT_Y, Attr_DeltaTY },
	{ Attr_DeltaT_Z, Attr_DeltaTZ },
	{ Attr_Description, Attr_Specification },
	{ Attr_DistributionPointFunction, Attr_PredefinedType },
	{ Attr_DocumentId, Attr_Identification },
	{ Attr_Expression, Attr_MaterialExpression },
	{ Attr_ExtendedProperties, Attr_Properties },
	{ Attr_FilletRadius, Attr_BottomFlangeFilletRadius },
	{ Attr_Finish, Attr_FinishDate },
	{ Attr_FlangeThickness, Attr_BottomFlangeThickness },
	{ Attr_ID, Attr_Identification },
	{ Attr_Id, Attr_Identification },
	{ Attr_Identifier, Attr_Identification },
	{ Attr_InteriorOrExteriorSpace, Attr_PredefinedType },
	{ Attr_InventoryType, Attr_PredefinedType },
	{ Attr_ItemReference, Attr_Identification },
	{ Attr_JobDescription, Attr_LongDescription },
	{ Attr_LinearStiffnessByAreaX, Attr_TranslationalStiffnessByAreaX },
	{ Attr_LinearStiffnessByAreaY, Attr_TranslationalStiffnessByAreaY },
	{ Attr_LinearStiffnessByAreaZ, Attr_TranslationalStiffnessByAreaZ },
	{ Attr_LinearStiffnessByLengthX, Attr_TranslationalStiffnessByLengthX },
	{ Attr_LinearStiffnessByLengthY, Attr_TranslationalStiffnessByLengthY },
	{ Attr_LinearStiffnessByLengthZ, Attr_TranslationalStiffnessByLengthZ },
	{ Attr_LinearStiffnessX, Attr_TranslationalStiffnessX },
	{ Attr_LinearStiffnessY, Attr_TranslationalStiffnessY },
	{ Attr_LinearStiffnessZ, Attr_TranslationalStiffnessZ },
	{ Attr_Location, Attr_Specification },
	{ Attr_ModelorDraughting, Attr_ModelOrDraughting },
	{ Attr_NumberOfRiser, Attr_NumberOfRisers },
	{ Attr_OperationType, Attr_PartitioningType },
	{ Attr_OperationType, Attr_PredefinedType },
	{ Attr_OverallWidth, Attr_BottomFlangeWidth },
	{ Attr_PermitID, Attr_Identification },
	{ Attr_ProcedureID, Attr_Identification },
	{ Attr_ProcedureType, Attr_PredefinedType },
	{ Attr_RelatedApproval, Attr_RelatedApprovals },
	{ Attr_RelatedSpace, Attr_RelatingSpace },
	{ Attr_RequestID, Attr_Identification },
	{ Attr_ResourceIdentifier, Attr_Identification },
	{ Attr_ShapeType, Attr_PredefinedType },
	{ Attr_SkillSet, Attr_LongDescription },
	{ Attr_Start, Attr_StartDate },
	{ Attr_TaskId, Attr_Identification },
	{ Attr_TextureType, Attr_Mode },
	{ Attr_UrlReference, Attr_URLReference },
	{ Attr_WorkControlType, Attr_PredefinedType },
};

/* Leads back from a lifted instance to the one in the user's file, unless the lift made it up. */
static void unlift(const struct model **model, step_id *id)
{
	const struct model *source = (*model)->lifted_from;
	step_id original =
	        source && *id != NONE ? step_find(source->file, step_name((*model)->file, *id)) : NONE;

	if (original != NONE) {
		*model = source;
		*id = original;
	}
}

const char *families_class_name(const struct model *model, step_id id)
{
	unlift(&model, &id);
	return model_class_name(model, id);
}

enum ifc_class families_replacement(uint32_t class)
{
	for (size_t i = 0; i < COUNT_OF(replaced_classes); i++)
		if (class == replaced_classes[i].old)
			return replaced_classes[i].new;
	return IFC_NO_CLASS;
}

int families_later_position(enum schema_family later, uint32_t class, enum ifc_attribute attribute)
{
	int position = schema_position(later, class, attribute);

	for (size_t i = 0; position < 0 && i < COUNT_OF(renamed_attributes); i++)
		if (attribute == renamed_attributes[i].old)
			position = schema_position(later, class, renamed_attributes[i].new);
	return position;
}

uint32_t families_common_class(const struct model *model, step_id id, enum schema_family other)
{
	uint32_t class = model_class(model, id);

	for (size_t i = 0; i < COUNT_OF(replaced_classes); i++)
		if (class == replaced_classes[i].old || class == replaced_classes[i].new)
			return replaced_classes[i].new;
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
	if (old_class == new_class || !families_differ(old_model, new_model))
		return old_class == new_class;
	unlift(&old_model, &old);
	unlift(&new_model, &new);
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

	if (model->family < other_model->family)
		return families_later_position(other_model->family, model_class(other_model, other),
		                               attribute->name);
	for (int i = 0; (opposite = model_attribute(other_model, other, i)); i++)
		if (families_later_position(model->family, model_class(model, id), opposite->name) ==
		    position)
			return i;
	return -1;
}

enum ifc_attribute families_latest_name(const struct model *model, step_id id, int position)
{
	enum ifc_attribute name = model_attribute(model, id, position)->name;
	uint32_t class = model_class(model, id);

	if (!schema_has(SCHEMA_IFC4X3, class))
		class = families_replacement(class);
	int latest = families_later_position(SCHEMA_IFC4X3, class, name);

	return latest < 0 ? name : schema_attributes(SCHEMA_IFC4X3, class).items[latest].name;
}

bool families_says_nothing(const struct step_value *value)
{
	return value->kind == STEP_UNSET || value->kind == STEP_DERIVED ||
	       (value->kind == STEP_ENUM && text_is(step_word(value), "NOTDEFINED"));
}
