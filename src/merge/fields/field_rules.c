#include "merge/fields/field_rules.h"

#include "model/identity.h"

static bool is_any(const struct model *model, step_id id, const enum ifc_class *classes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (model_is(model, id, classes[i]))
			return true;
	return false;
}

bool field_is_atom(const struct model *model, step_id id)
{
	static const enum ifc_class atoms[] = {
		IfcCartesianPoint,
		IfcDirection,
		IfcVector,
		IfcCurve,
		IfcBSplineSurface,
		IfcTessellatedItem,
		IfcCartesianPointList,
		IfcManifoldSolidBrep,
		IfcFaceBasedSurfaceModel,
		IfcShellBasedSurfaceModel,
		IfcConnectedFaceSet,
		IfcFace,
		IfcLoop,
		IfcMeasureWithUnit,
		IfcSIUnit,
		IfcConversionBasedUnit,
		IfcIndexedColourMap,
		IfcTextureCoordinate,
		IfcCalendarDate,
		IfcLocalTime,
	};

	return !schema_has(model->family, model_class(model, id)) ||
	       is_any(model, id, atoms, COUNT_OF(atoms));
}

bool field_governs(const struct model *model, step_id id, int position, int other)
{
	static const enum ifc_attribute pairs[][2] = {
		{ Attr_Axis, Attr_RefDirection },
		{ Attr_Axis1, Attr_Axis2 },
		{ Attr_Axis1, Attr_Axis3 },
		{ Attr_Axis2, Attr_Axis3 },
		{ Attr_XAxisAbscissa, Attr_XAxisOrdinate },
		{ Attr_DefiningValues, Attr_DefinedValues },
		{ Attr_DefiningUnit, Attr_DefiningValues },
		{ Attr_DefinedUnit, Attr_DefinedValues },
		{ Attr_BaseSurface, Attr_AgreementFlag },
	};
	const struct schema_attribute *first = model_attribute(model, id, position),
	                              *second = model_attribute(model, id, other);

	if (!first || !second)
		return false;
	if (first->name == Attr_Unit)
		return second->name != Attr_Name && second->name != Attr_Description &&
		       second->name != Attr_Specification;
	for (size_t i = 0; i < COUNT_OF(pairs); i++)
		if (pairs[i][0] == first->name && pairs[i][1] == second->name)
			return true;
	return false;
}

bool field_members_compete(const struct model *ours, step_id holder, step_id our_member,
                           const struct model *theirs, step_id their_member)
{
	/* An item has one style and is on one layer, and a style has one shading, one lighting and so on. */
	static const enum ifc_class holders[] = { IfcPresentationStyle, IfcStyledItem,
		                                  IfcPresentationStyleAssignment, IfcStyledRepresentation };
	static const enum ifc_class singles[] = { IfcStyledItem, IfcPresentationLayerAssignment,
		                                  IfcIndexedColourMap, IfcCoordinateOperation,
		                                  IfcMaterialDefinitionRepresentation };

	for (size_t i = 0; i < COUNT_OF(singles); i++)
		if (model_is(ours, our_member, singles[i]) && model_is(theirs, their_member, singles[i]))
			return true;
	return is_any(ours, holder, holders, COUNT_OF(holders)) &&
	       (model_is(ours, our_member, model_class(theirs, their_member)) ||
	        model_is(theirs, their_member, model_class(ours, our_member)));
}

bool field_attachment_is_bound(const struct model *model, step_id attachment)
{
	return model_is(model, attachment, IfcIndexedColourMap) ||
	       model_is(model, attachment, IfcTextureCoordinate);
}

bool field_is_replaced(struct arena *scratch, const struct view *old_view, step_id old,
                       const struct view *new_view, step_id new)
{
	/* The name of one of these stands for its content, as "HEA200" does. */
	static const enum ifc_class designated[] = {
		IfcProfileDef,         IfcExternalReference,      IfcMaterialLayerSet,
		IfcMaterialProfileSet, IfcMaterialConstituentSet, IfcGridAxis
	};
	struct digest rests[2];

	if (!is_any(old_view->model, old, designated, COUNT_OF(designated)) ||
	    identity_names_are_akin(scratch, identity_name(scratch, old_view->model, old),
	                            identity_name(scratch, new_view->model, new)))
		return false;
	identity_all_but_name(&rests[0], scratch, old_view, old_view->digests, old);
	identity_all_but_name(&rests[1], scratch, new_view, new_view->digests, new);
	return !digest_equal(rests[0], rests[1]);
}

size_t field_cut_count(const struct model *model, step_id id)
{
	size_t count = 0;

	for (; count < VIEW_MAX_STEPS && model_is(model, id, IfcBooleanResult); count++)
		id = model_ref(model, id, Attr_FirstOperand);
	return count;
}

bool field_counts_by_form(struct arena *scratch, const struct model *old_model, step_id holder, step_id old,
                          const struct model *new_model, step_id new)
{
	if (model_is(old_model, holder, IfcArbitraryClosedProfileDef))
		return true;
	/* Within one class a dimension may be too fine for a mesh to show. Other sweeps pair their corners.
	 */
	return model_class(old_model, holder) == IfcExtrudedAreaSolid &&
	       model_is(old_model, old, IfcProfileDef) &&
	       model_class(old_model, old) != model_class(new_model, new) &&
	       strcmp(identity_name(scratch, old_model, old), identity_name(scratch, new_model, new)) == 0;
}
