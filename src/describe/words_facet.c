/* Facets in words. */
#include "describe/words.h"

/* What a relationship or an attachment is to its subject. The first that fits counts. */
static const struct {
	enum ifc_class class;
	const char *name;
} attached_names[] = {
	{ IfcRelContainedInSpatialStructure, "Container" },
	{ IfcRelDefinesByType, "Type" },
	{ IfcRelAssociatesMaterial, "Material" },
	{ IfcRelAssociatesClassification, "Classification" },
	{ IfcRelAggregates, "Part of" },
	{ IfcRelNests, "Nested in" },
	{ IfcRelVoidsElement, "Opening in" },
	{ IfcRelFillsElement, "Fills" },
	{ IfcRelProjectsElement, "Projects from" },
	{ IfcRelAdheresToElement, "Adheres to" },
	{ IfcRelSpaceBoundary, "Boundary of" },
	{ IfcRelConnectsElements, "Connected to" },
	{ IfcRelConnectsPorts, "Connected to" },
	{ IfcRelConnectsPortToElement, "Port" },
	{ IfcRelConnectsStructuralMember, "Connects" },
	{ IfcRelConnectsStructuralActivity, "Acts on" },
	{ IfcRelCoversBldgElements, "Covers" },
	{ IfcRelCoversSpaces, "Covers" },
	{ IfcRelInterferesElements, "Interferes with" },
	{ IfcRelReferencedInSpatialStructure, "Also in" },
	{ IfcRelServicesBuildings, "Served by" },
	{ IfcRelFlowControlElements, "Controls" },
	{ IfcRelPositions, "Positioned by" },
	{ IfcRelSequence, "Follows" },
	{ IfcRelAssignsToGroup, "Group" },
	{ IfcRelAssigns, "Assigned to" },
	{ IfcRelDeclares, "Declared in" },
	{ IfcRelDefinesByObject, "Defined by" },
	{ IfcRelAssociatesDocument, "Document" },
	{ IfcRelAssociatesLibrary, "Library" },
	{ IfcRelAssociatesApproval, "Approval" },
	{ IfcRelAssociatesConstraint, "Constraint" },
	{ IfcRelAssociatesProfileDef, "Profile" },
	{ IfcRelAssociatesProfileProperties, "Profile" },
	{ IfcMaterialDefinitionRepresentation, "Style" },
	{ IfcMaterialClassificationRelationship, "Classification" },
	{ IfcExternalReferenceRelationship, "Reference" },
	{ IfcCoordinateOperation, "Map conversion" },
};

static const char *attached_name(const struct model *model, const struct facet *facet)
{
	if (facet->group && *facet->group)
		return facet->group;
	for (size_t i = 0; i < COUNT_OF(attached_names); i++)
		if (model_is(model, facet->items->holder, attached_names[i].class))
			return attached_names[i].name;
	return facet->name;
}

/* "Plane angle unit" for PLANEANGLEUNIT: the name of its measure shows where the words part. */
static void add_unit_name(struct words *words, const char *unit_type)
{
	int length = (int)strlen(unit_type) - (int)strlen("UNIT");
	enum ifc_type type = length > 0 ? schema_find_type(text_of(arena_format(
	                                          words->scratch, "Ifc%.*sMeasure", length, unit_type)))
	                                : IFC_NO_TYPE;

	if (strcmp(unit_type, "IfcMonetaryUnit") == 0) {
		words_add(words, "Currency");
		return;
	}
	if (type == IFC_NO_TYPE) {
		words_add(words, "Unit ");
		words_add(words, unit_type);
		return;
	}

	const char *name = schema_type_name(type) + strlen("Ifc");

	for (int i = 0; i < length; i++) {
		bool starts_word = i > 0 && name[i] < 'a';

		words_add(words, starts_word ? " " : "");
		buffer_add_char(words->out, starts_word ? (char)(name[i] - 'A' + 'a') : name[i]);
	}
	words_add(words, " unit");
}

static void add_member_name(struct words *words, const struct facet *facet)
{
	if (facet->group) {
		words_add(words, facet->group);
		buffer_add_char(words->out, '.');
		words_add(words, facet->name);
	} else if (facet->kind == FACET_ATTRIBUTE) {
		add_unit_name(words, facet->name);
	} else {
		words_add(words, *facet->name ? facet->name : "Shape");
	}
}

static bool is_appearance(const struct model *model, const struct facet *facet)
{
	return model_is(model, facet->items->holder, IfcSurfaceStyle) && strcmp(facet->name, "Styles") == 0;
}

/* A definition's attributes are called what they would be as part of its user. */
static const struct {
	enum ifc_attribute attribute;
	const char *name;
} definition_names[] = {
	{ Attr_MaterialLayers, "Material" },
	{ Attr_MaterialProfiles, "Material" },
	{ Attr_MaterialConstituents, "Material" },
	{ Attr_Materials, "Material" },
	{ Attr_LayerSetName, "Name" },
	{ Attr_ProfileName, "Name" },
	{ Attr_XDim, "Size in x" },
	{ Attr_YDim, "Size in y" },
	{ Attr_OuterCurve, "Outline" },
	{ Attr_AxisCurve, "Line" },
	{ Attr_VertexGeometry, "Position" },
};

static const char *attribute_name(const struct words *words, const struct facet *facet)
{
	struct place place = { facet->items->holder, facet->items->position };
	uint32_t node = view_node_of(words->view, place.holder);

	if (facet->form == FORM_WHOLE_SET && facet->group && *facet->group &&
	    facets_member_position(words->model, facet->items->value.ref) >= 0)
		return facet->group;
	if (facet->form != FORM_ATTRIBUTE || node == NONE ||
	    words->view->nodes.items[node].kind != NODE_DEFINITION)
		return facet->name;
	for (size_t i = 0; i < COUNT_OF(definition_names); i++)
		if (definition_names[i].attribute == place_attribute(words->model, place))
			return definition_names[i].name;
	return facet->name;
}

void words_facet_name(struct words *words, const struct facet *facet)
{
	switch (facet->form) {
	case FORM_CLASS:
		words_add(words, "Class");
		break;
	case FORM_PLACEMENT:
		words_add(words, "Placement");
		break;
	case FORM_MEMBER:
		add_member_name(words, facet);
		break;
	case FORM_COLLECTION:
		words_add(words, facet->group                 ? facet->group
		                 : facet->kind == FACET_SHAPE ? "Shape aspects"
		                                              : "Units");
		break;
	case FORM_ATTACHED:
		words_add(words, attached_name(words->model, facet));
		break;
	case FORM_ORDER:
		words_add(words, "Order of parts");
		break;
	default:
		words_add(words, facet->kind == FACET_SHAPE           ? "Shape"
		                 : is_appearance(words->model, facet) ? "Appearance"
		                                                      : attribute_name(words, facet));
	}
}

static void add_collection(struct words *words, const struct facet_value *value)
{
	const struct schema_attribute *members =
	        model_attribute(words->model, value->holder, value->position);
	struct step_ids attachments = model_attachments(words->model, value->holder);
	bool has_attributes =
	        words_attributes(words, value->holder, members ? members->name : IFC_NO_ATTRIBUTE);
	const char **names = ARENA_ARRAY(words->scratch, const char *, attachments.count);

	if (!has_attributes && attachments.count == 0)
		words_add(words, WORDS_EMPTY);
	if (has_attributes && attachments.count)
		words_add(words, ", ");
	for (size_t i = 0; i < attachments.count; i++)
		names[i] = words_quoted_name(words, attachments.items[i]);
	words_sorted(words, names, attachments.count, " and ");
}

void words_facet_value(struct words *words, const struct facet *facet, const struct facet_value *value)
{
	step_id id = value->value.ref;

	if (facet->form == FORM_CLASS) {
		words_add(words, facet->name);
	} else if (facet->form == FORM_PLACEMENT) {
		words_placement(words, view_node_of(words->view, value->holder));
	} else if (facet->form == FORM_ATTRIBUTE || facet->form == FORM_ORDER || id == NONE ||
	           (facet->form == FORM_MEMBER && facet->kind == FACET_SHAPE) ||
	           model_role(words->model, id) == ROLE_RESOURCE) {
		words_value(words, &value->value, (struct place){ value->holder, value->position });
	} else {
		words->incomplete |= model_attachments(words->model, id).count > 0;
		if (facet->form == FORM_COLLECTION)
			add_collection(words, value);
		else
			words_instance(words, id, facet->form == FORM_MEMBER ? Attr_Name : IFC_NO_ATTRIBUTE);
	}
}

void words_facet(struct words *words, const struct facet *facet)
{
	if (facet->count == 1) {
		words_facet_value(words, facet, facet->items);
		return;
	}

	const char **strings = ARENA_ARRAY(words->scratch, const char *, facet->count);
	struct buffer *out = words->out;

	for (size_t i = 0; i < facet->count; i++) {
		struct buffer own = { .arena = words->scratch };

		words->out = &own;
		words_facet_value(words, facet, &facet->items[i]);
		strings[i] = buffer_string(&own);
	}
	words->out = out;
	words_sorted(words, strings, facet->count, " and ");
}

int words_facet_rank(enum facet_kind kind)
{
	static const int ranks[FACET_KINDS] = {
		[FACET_CLASS] = 0,    [FACET_ATTRIBUTE] = 1, [FACET_PLACEMENT] = 2,
		[FACET_SHAPE] = 3,    [FACET_STYLE] = 4,     [FACET_RELATION] = 5,
		[FACET_PROPERTY] = 6, [FACET_QUANTITY] = 7,  [FACET_OTHER] = 8,
	};

	return ranks[kind];
}
