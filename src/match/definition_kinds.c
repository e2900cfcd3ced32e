#include "match/definition_kinds.h"

/* The supertypes of the values that are no definitions: they are too small, or have one place only. */
static const enum ifc_class plain[] = {
	IfcPoint,
	IfcDirection,
	IfcVector,
	IfcPlacement,
	IfcCartesianTransformationOperator,
	IfcObjectPlacement,
	IfcRepresentation,
	IfcProductRepresentation,
	IfcProperty,
	IfcMeasureWithUnit,
	IfcDimensionalExponents,
	IfcDerivedUnitElement,
	IfcPresentationStyleAssignment,
	IfcPresentationItem,
	IfcColourSpecification,
	IfcSurfaceStyleShading,
	IfcConnectionGeometry,
	IfcMaterialLayerSetUsage,
	IfcMaterialUsageDefinition,
};

/* The first that fits counts, and the last fits all. */
static const struct definition_kind kinds[] = {
	{ IfcRepresentationMap, SHARED_WITH_SPONSOR, IfcTypeProduct, true },
	{ IfcCurve, SHARED_WITH_SPONSOR, IfcLinearPositioningElement, true },
	{ IfcVertex, SHARED_WITH_SPONSOR, IfcStructuralItem },
	{ IfcRepresentationItem, SHARED_WITH_SPONSOR, IfcShapeAspect },
	{ IfcProfileDef, SHARED_UNFOLDED, IfcMaterialProfile },
	{ IfcPhysicalQuantity, SHARED_WITH_SPONSOR, IfcControl },
	{ IfcPropertySetDefinition, SHARED_UNFOLDED },
	{ IfcGridAxis, SHARED_AT_ALL, IfcGrid, true },
	{ IfcRelationship, SHARED_AT_ALL },
	{ IfcExternalReference, SHARED_AT_ALL },
	{ IfcMaterialLayerSet, SHARED_AT_ALL },
	{ IfcMaterialProfileSet, SHARED_AT_ALL },
	{ IfcMaterialConstituentSet, SHARED_AT_ALL },
	{ IFC_NO_CLASS, SHARED_UNFOLDED },
};

const struct definition_kind *definition_kind_of(const struct model *model, step_id id)
{
	enum role role = model_role(model, id);
	const struct definition_kind *kind = kinds;

	if ((role != ROLE_VALUE && role != ROLE_RELATIONSHIP) ||
	    !schema_has(model->family, model_class(model, id)))
		return NULL;
	for (size_t i = 0; i < COUNT_OF(plain); i++)
		if (model_is(model, id, plain[i]))
			return NULL;
	while (kind->class != IFC_NO_CLASS && !model_is(model, id, kind->class))
		kind++;
	return kind;
}

bool definition_may_lie_under(const struct model *model, step_id id, step_id root)
{
	static const enum ifc_class closed[] = { IfcManifoldSolidBrep, IfcConnectedFaceSet,
		                                 IfcTessellatedItem, IfcPlacement, IfcConnectionGeometry };

	for (size_t i = 0; i < COUNT_OF(closed); i++)
		if (model_is(model, id, closed[i]))
			return false;
	return !model_is(model, id, IfcCurve) || model_is(model, root, IfcLinearPositioningElement);
}

bool definition_may_be_named_under(const struct model *model, step_id id)
{
	static const enum ifc_class closed[] = { IfcProductRepresentation,
		                                 IfcRepresentationMap,
		                                 IfcRepresentationItem,
		                                 IfcLocalPlacement,
		                                 IfcRelDefines,
		                                 IfcRelConnects,
		                                 IfcRelDecomposes,
		                                 IfcPropertySetDefinition,
		                                 IfcOwnerHistory };

	for (size_t i = 0; i < COUNT_OF(closed); i++)
		if (model_is(model, id, closed[i]))
			return false;
	return true;
}
