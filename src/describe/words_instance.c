/* Instances in words. */
#include "describe/words.h"

/* Classes that people know by a few attributes. Their values come first, without class or labels. */
static const struct form {
	enum ifc_class class;
	enum ifc_attribute main[3];
} forms[] = {
	{ IfcPropertySingleValue, { Attr_NominalValue } },
	{ IfcQuantityLength, { Attr_LengthValue } },
	{ IfcQuantityArea, { Attr_AreaValue } },
	{ IfcQuantityVolume, { Attr_VolumeValue } },
	{ IfcQuantityWeight, { Attr_WeightValue } },
	{ IfcQuantityCount, { Attr_CountValue } },
	{ IfcQuantityTime, { Attr_TimeValue } },
	{ IfcQuantityNumber, { Attr_NumberValue } },
	{ IfcPropertyEnumeratedValue, { Attr_EnumerationValues } },
	{ IfcPropertyEnumeration, { Attr_EnumerationValues } },
	{ IfcPropertyListValue, { Attr_ListValues } },
	{ IfcComplexProperty, { Attr_HasProperties } },
	{ IfcPhysicalComplexQuantity, { Attr_HasQuantities } },
	{ IfcCartesianPoint, { Attr_Coordinates } },
	{ IfcDirection, { Attr_DirectionRatios } },
	{ IfcAxis2Placement2D, { Attr_Location } },
	{ IfcAxis2Placement3D, { Attr_Location } },
	{ IfcClassificationReference, { Attr_Identification, Attr_ItemReference, Attr_Name } },
	{ IfcMaterialLayerSetUsage, { Attr_ForLayerSet } },
	{ IfcMaterialLayerSet, { Attr_LayerSetName, Attr_MaterialLayers } },
	{ IfcMaterialLayer, { Attr_Material, Attr_LayerThickness } },
	{ IfcMaterialList, { Attr_Materials } },
	{ IfcMaterialConstituentSet, { Attr_MaterialConstituents } },
	{ IfcMaterialConstituent, { Attr_Material } },
	{ IfcMaterialProfileSetUsage, { Attr_ForProfileSet } },
	{ IfcMaterialProfileSet, { Attr_MaterialProfiles } },
	{ IfcMaterialProfile, { Attr_Material, Attr_Profile } },
	{ IfcMaterialDefinitionRepresentation, { Attr_Representations } },
	{ IfcStyledRepresentation, { Attr_Items } },
	{ IfcStyledItem, { Attr_Styles } },
	{ IfcPresentationStyleAssignment, { Attr_Styles } },
	{ IfcSurfaceStyleShading, { Attr_SurfaceColour } },
	{ IfcSurfaceStyleRendering, { Attr_SurfaceColour } },
	{ IfcMaterialProperties, { Attr_Properties } },
	{ IfcProfileProperties, { Attr_Properties } },
	{ IfcExternalReferenceRelationship, { Attr_RelatingReference } },
	{ IfcGridAxis, { Attr_AxisTag, Attr_AxisCurve } },
	{ IfcPolyline, { Attr_Points } },
	{ IfcIndexedPolyCurve, { Attr_Points } },
	{ IfcCartesianPointList2D, { Attr_CoordList } },
	{ IfcCartesianPointList3D, { Attr_CoordList } },
	{ IfcMonetaryUnit, { Attr_Currency } },
};

static const struct form *form_of(const struct model *model, step_id id)
{
	uint32_t class = model_class(model, id);

	for (size_t i = 0; i < COUNT_OF(forms); i++)
		if (forms[i].class == class)
			return schema_has(model->family, class) ? &forms[i] : NULL;
	return NULL;
}

static bool is_in_form(const struct form *form, enum ifc_attribute attribute)
{
	return form && attribute != IFC_NO_ATTRIBUTE &&
	       (form->main[0] == attribute || form->main[1] == attribute || form->main[2] == attribute);
}

static int relating_position(const struct model *model, step_id id)
{
	return id == NONE ? -1 : model->traits[model_class(model, id)].relating;
}

bool words_is_main(const struct model *model, struct place place)
{
	const struct form *form = form_of(model, place.holder);

	if (form)
		return form->main[1] == IFC_NO_ATTRIBUTE && is_in_form(form, place_attribute(model, place));
	return place.position >= 0 && place.position == relating_position(model, place.holder);
}

static bool add_colour(struct words *words, step_id id)
{
	static const enum ifc_attribute channels[] = { Attr_Red, Attr_Green, Attr_Blue };

	if (model_class(words->model, id) != IfcColourRgb || words->extra_places ||
	    model_position(words->model, id, Attr_Red) < 0)
		return false;

	const char *name = words_name_of(words->scratch, words->model, id);

	for (size_t i = 0; i < COUNT_OF(channels); i++) {
		words_add(words, i ? ", " : "RGB (");
		number_write(
		        words->out,
		        number_round(model_number(words->scratch, words->model, id, channels[i], NAN) * 255,
		                     0));
	}
	words_add(words, name ? ") " : ")");
	if (name)
		words_quote(words->out, name);
	return true;
}

static bool add_unit_instance(struct words *words, step_id id)
{
	if (!model_is(words->model, id, IfcNamedUnit) && !model_is(words->model, id, IfcDerivedUnit))
		return false;

	struct unit unit = units_read(words->scratch, words->model, id);

	if (!*unit.symbol)
		return false;
	words_add(words, unit.symbol);
	if (model_is(words->model, id, IfcConversionBasedUnit)) {
		words_add(words, " (");
		number_write(words->out,
		             number_round(unit.scale, number_places(unit.scale, 6 + words->extra_places)));
		words_add(words, " in SI units)");
	}
	/* The symbol leaves out what it is a unit of, which only the name of a project's unit says. */
	words->incomplete |= words->depth > 0 || !model_is(words->model, id, IfcSIUnit);
	return true;
}

static struct step_value values_of(struct words *words, step_id id)
{
	struct arena *lasting = words->large_by_instance.arena;

	if (model_subjects(words->model, id).count <= WORDS_MOST_MEMBERS)
		return step_decode(words->scratch, words->model->file, id);

	uint32_t index = table_intern(&words->large_by_instance, table_key(id), (uint32_t)words->large.count);

	if (index == words->large.count)
		ARRAY_PUSH(lasting, words->large, step_decode(lasting, words->model->file, id));
	return words->large.items[index];
}

/* An instance that is being written. */
struct telling {
	step_id id;
	const struct form *form;
	enum ifc_attribute skipped;
	struct step_value values;
};

static bool says_nothing(const struct step_value *value)
{
	return (value->kind == STEP_LIST && value->count == 0) ||
	       (value->kind == STEP_ENUM && text_is(step_word(value), "NOTDEFINED"));
}

static bool is_told(const struct words *words, const struct telling *telling, int position)
{
	const struct model *model = words->model;
	enum ifc_attribute attribute = place_attribute(model, (struct place){ telling->id, position });

	if (telling->values.items[position].kind <= STEP_DERIVED ||
	    position == model_subject_position(model, telling->id))
		return false;
	if (words->brief && says_nothing(&telling->values.items[position]) &&
	    !is_in_form(telling->form, attribute))
		return false;
	if (position < 2 && model->traits[model_class(model, telling->id)].rooted)
		return false;
	if (attribute == Attr_Name || attribute == Attr_Description)
		return attribute != telling->skipped && model_role(model, telling->id) != ROLE_RELATIONSHIP;
	return attribute == IFC_NO_ATTRIBUTE || attribute != telling->skipped;
}

static bool is_leading(const struct words *words, const struct telling *telling, int position)
{
	enum ifc_attribute attribute = place_attribute(words->model, (struct place){ telling->id, position });

	if (attribute == Attr_Name)
		return !telling->form || model_is(words->model, telling->id, IfcProperty) ||
		       model_is(words->model, telling->id, IfcPhysicalQuantity) ||
		       is_in_form(telling->form, attribute);
	return is_in_form(telling->form, attribute) ||
	       position == relating_position(words->model, telling->id);
}

/* Its class, unless it has a form or is a relationship, and then its name and main values. */
static void add_leading(struct words *words, const struct telling *telling)
{
	size_t start = words->out->length;
	int set_name = model_position(words->model, telling->id, Attr_LayerSetName);

	if (!telling->form && relating_position(words->model, telling->id) < 0)
		words_add(words, model_class_name(words->model, telling->id));
	for (int turn = 0; turn < 2; turn++)
		for (int i = 0; i < (int)telling->values.count; i++) {
			if ((i == set_name) == turn || !is_told(words, telling, i) ||
			    !is_leading(words, telling, i))
				continue;
			words_add(words, words->out->length > start ? " " : "");
			words_value(words, &telling->values.items[i], (struct place){ telling->id, i });
		}
	if (words->out->length == start)
		words_add(words, WORDS_EMPTY);
}

/* Of a name such as ReferencedDocument, "Document"; of TargetCRS, "CRS". */
static const char *last_word(const char *name)
{
	const char *word = name + strlen(name);

	while (word > name && word[-1] >= 'a')
		word--;
	while (word > name && word[-1] < 'a')
		word--;
	return word;
}

/* A label would only stutter in "PhysicalOrVirtualBoundary PHYSICAL" or "TimeLag IfcLagTime". */
static bool speaks_for_itself(const struct words *words, const struct step_value *value, struct place place)
{
	enum ifc_attribute attribute = place_attribute(words->model, place);

	if (!words->brief || attribute == IFC_NO_ATTRIBUTE)
		return false;

	const char *name = schema_attribute_name(attribute);

	if (value->kind == STEP_ENUM)
		return step_word(value).length > 1 && attribute != Attr_ProfileType &&
		       (strcmp(last_word(name), "Type") == 0 || strcmp(last_word(name), "Boundary") == 0);
	return value->kind == STEP_REF && value->ref != NONE && !form_of(words->model, value->ref) &&
	       !model_is(words->model, value->ref, IfcMaterial) &&
	       !model_is(words->model, value->ref, IfcNamedUnit) &&
	       !model_is(words->model, value->ref, IfcRepresentationItem) &&
	       !model_is(words->model, value->ref, IfcColourRgb) &&
	       strstr(model_class_name(words->model, value->ref), last_word(name));
}

/* Returns whether there was any. `opening` goes before the first. */
static bool add_rest(struct words *words, const struct telling *telling, const char *opening)
{
	bool shows_unit = telling->form && words->unit;
	bool is_joint = model_is(words->model, telling->id, IfcRelConnectsPathElements);
	size_t told = 0;

	for (int i = 0; i < (int)telling->values.count; i++) {
		struct place place = { telling->id, i };

		if (!is_told(words, telling, i) || is_leading(words, telling, i) ||
		    (shows_unit && place_attribute(words->model, place) == Attr_Unit))
			continue;
		if (told == WORDS_MOST_MEMBERS || (words->brief && (telling->form || is_joint))) {
			words->incomplete = true;
			break;
		}
		words_add(words, told++ ? ", " : opening);
		if (!speaks_for_itself(words, &telling->values.items[i], place)) {
			words_attribute_name(words, place);
			buffer_add_char(words->out, ' ');
		}
		words_value(words, &telling->values.items[i], place);
	}
	return told > 0;
}

bool words_attributes(struct words *words, step_id id, enum ifc_attribute skipped)
{
	struct telling telling = { id, NULL, skipped, values_of(words, id) };

	return add_rest(words, &telling, "");
}

void words_instance(struct words *words, step_id id, enum ifc_attribute skipped)
{
	if (id == NONE) {
		words_add(words, "missing");
		return;
	}

	const struct form *form = form_of(words->model, id);

	if (!form && (add_colour(words, id) || add_unit_instance(words, id)))
		return;

	struct telling telling = { id, form, skipped, values_of(words, id) };
	bool is_outermost = words->depth == 0;

	words->visits = is_outermost ? 0 : words->visits + 1;
	words->depth += is_outermost;
	words->unit = NULL;
	add_leading(words, &telling);
	if (add_rest(words, &telling, " ("))
		words_add(words, ")");
	words->depth -= is_outermost;
}
