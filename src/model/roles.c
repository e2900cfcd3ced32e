#include "model/roles.h"

#include "base/array.h"

#define GUID_LENGTH 22

/* The supertypes that the roles start from. The schema gives their subtypes; the first that fits counts. */
static const struct {
	enum ifc_class class;
	enum role role;
	enum ifc_attribute subject;
} supertypes[] = {
	{ IfcObjectDefinition, ROLE_OBJECT, IFC_NO_ATTRIBUTE },
	{ IfcPropertyTemplateDefinition, ROLE_OBJECT, IFC_NO_ATTRIBUTE },
	{ IfcRelationship, ROLE_RELATIONSHIP, IFC_NO_ATTRIBUTE },

	{ IfcMaterial, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcPresentationStyle, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcPresentationLayerAssignment, ROLE_RESOURCE, Attr_AssignedItems },
	{ IfcRepresentationContext, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcClassification, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcDocumentInformation, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcLibraryInformation, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcPerson, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },
	{ IfcOrganization, ROLE_RESOURCE, IFC_NO_ATTRIBUTE },

	{ IfcStyledItem, ROLE_ATTACHMENT, Attr_Item },
	{ IfcIndexedColourMap, ROLE_ATTACHMENT, Attr_MappedTo },
	{ IfcTextureCoordinate, ROLE_ATTACHMENT, Attr_MappedTo },
	{ IfcShapeAspect, ROLE_ATTACHMENT, Attr_PartOfProductDefinitionShape },
	{ IfcMaterialProperties, ROLE_ATTACHMENT, Attr_Material },
	{ IfcProfileProperties, ROLE_ATTACHMENT, Attr_ProfileDefinition },
	{ IfcMaterialDefinitionRepresentation, ROLE_ATTACHMENT, Attr_RepresentedMaterial },
	{ IfcMaterialClassificationRelationship, ROLE_ATTACHMENT, Attr_ClassifiedMaterial },
	{ IfcCoordinateOperation, ROLE_ATTACHMENT, Attr_SourceCRS },
	{ IfcWellKnownText, ROLE_ATTACHMENT, Attr_CoordinateReferenceSystem },
	{ IfcPropertyConstraintRelationship, ROLE_ATTACHMENT, Attr_RelatedProperties },
	{ IfcApprovalPropertyRelationship, ROLE_ATTACHMENT, Attr_ApprovedProperties },
	{ IfcExternalReferenceRelationship, ROLE_ATTACHMENT, Attr_RelatedResourceObjects },
	{ IfcResourceApprovalRelationship, ROLE_ATTACHMENT, Attr_RelatedResourceObjects },
	{ IfcResourceConstraintRelationship, ROLE_ATTACHMENT, Attr_RelatedResourceObjects },

	{ IfcOwnerHistory, ROLE_HISTORY, IFC_NO_ATTRIBUTE },
	{ IfcApplication, ROLE_HISTORY, IFC_NO_ATTRIBUTE },
	{ IfcPersonAndOrganization, ROLE_HISTORY, IFC_NO_ATTRIBUTE },
};

/*
 * The schema names a relationship's ends Relating... and Related.... IfcRelCoversSpaces once had two
 * Related.
 */
static void find_ends(struct class_traits *traits, struct schema_attributes attributes)
{
	for (size_t i = 0; i < attributes.count; i++) {
		struct text name = text_of(schema_attribute_name(attributes.items[i].name));

		if (attributes.items[i].type != IFC_NO_TYPE)
			continue;
		if (text_starts_with(name, "Relating") && traits->relating < 0) {
			traits->relating = (int8_t)i;
		} else if (text_starts_with(name, "Related") && traits->subject < 0) {
			traits->subject = (int8_t)i;
		} else if (text_starts_with(name, "Related") && traits->relating < 0) {
			traits->relating = traits->subject;
			traits->subject = (int8_t)i;
		}
	}
}

int roles_relationship_subject(enum schema_family family, enum ifc_class class)
{
	struct class_traits traits = { .subject = -1, .relating = -1 };

	if (schema_is(family, class, IfcRelationship))
		find_ends(&traits, schema_attributes(family, class));
	return traits.subject;
}

static bool looks_rooted(const struct model *model, step_id sample)
{
	struct step_value first = step_attribute(model->arena, model->file, sample, 0);

	if (!text_starts_with(text_of(model_class_name(model, sample)), "IFC") || first.kind != STEP_STRING ||
	    first.source.length != GUID_LENGTH + 2)
		return false;
	return first.source.start[1] >= '0' && first.source.start[1] <= '3' &&
	       !memchr(first.source.start, ' ', first.source.length);
}

struct class_traits roles_of_class(const struct model *model, step_id sample)
{
	struct class_traits traits = { .role = ROLE_VALUE, .subject = -1, .relating = -1 };
	uint32_t class = model_class(model, sample);

	if (!schema_has(model->family, class)) {
		traits.rooted = looks_rooted(model, sample);
		if (traits.rooted)
			traits.role = ROLE_OBJECT;
		else if (class == IfcOwnerHistory)
			traits.role = ROLE_HISTORY;
		return traits;
	}
	traits.rooted = model_is(model, sample, IfcRoot);
	for (size_t i = 0; i < COUNT_OF(supertypes); i++) {
		if (!model_is(model, sample, supertypes[i].class))
			continue;
		traits.role = (uint8_t)supertypes[i].role;
		if (supertypes[i].subject != IFC_NO_ATTRIBUTE)
			traits.subject = (int8_t)model_position(model, sample, supertypes[i].subject);
		break;
	}
	if (traits.role == ROLE_RELATIONSHIP)
		find_ends(&traits, schema_attributes(model->family, class));
	if (traits.role == ROLE_ATTACHMENT && traits.subject < 0)
		traits.role = ROLE_VALUE;
	return traits;
}

bool roles_is_bounded(enum schema_family family, uint32_t source, int position, uint32_t target)
{
	struct schema_inverses inverses = schema_inverses(family, target);

	ARRAY_EACH (inverse, inverses)
		if (inverse->upper == 1 && inverse->position == position &&
		    schema_is(family, source, inverse->source))
			return true;
	return false;
}

bool roles_is_exclusive(const struct model *model, uint32_t relationship, uint32_t related)
{
	/* The schemas say this of materials, and IFC2X3 of types, in rules and not in bounds. */
	return relationship == IfcRelAssociatesMaterial || relationship == IfcRelDefinesByType ||
	       roles_is_bounded(model->family, relationship, model->traits[relationship].subject, related);
}
