"""What the comparison needs to know about each class, from IfcOpenShell's copy of the schemas."""

from __future__ import annotations

import enum
import functools
import re
from dataclasses import dataclass
from typing import Any

import ifcopenshell


class Role(enum.Enum):
    OBJECT = enum.auto()  # Known by its GlobalId.
    DEFINITION = enum.auto()  # Known by its content, and counted whether anything uses it or not.
    PARTY = enum.auto()  # A definition that is copied with owner history, so that equal ones count once.
    RELATIONSHIP = enum.auto()  # One edge for each member.
    VALUE = enum.auto()  # Part of whatever holds it; how often it is written means nothing.


OBJECTS = {"IfcObjectDefinition", "IfcPropertyTemplateDefinition"}
DEFINITIONS = {
    *("IfcMaterial", "IfcMaterialLayerSet", "IfcMaterialProfileSet", "IfcMaterialConstituentSet"),
    *("IfcMaterialList", "IfcPropertySetDefinition", "IfcPropertyEnumeration", "IfcRepresentationMap"),
    *("IfcRepresentationContext", "IfcPresentationLayerAssignment", "IfcGridAxis", "IfcCompositeCurve"),
    *("IfcVertexPoint", "IfcStructuralLoad", "IfcAppliedValue", "IfcConstraint", "IfcExternalReference"),
    *("IfcClassification", "IfcDocumentInformation", "IfcLibraryInformation"),
}
PARTIES = {"IfcPerson", "IfcOrganization", "IfcPersonAndOrganization", "IfcApplication"}
DEFINITIONS_IF_NAMED = {"IfcProfileDef", "IfcPresentationStyle", "IfcBoundaryCondition"}

# These classes point at what they describe, through the given attribute.
SUBJECTS = {
    "IfcStyledItem": "Item",
    "IfcPresentationLayerAssignment": "AssignedItems",
    "IfcShapeAspect": "PartOfProductDefinitionShape",
    "IfcMaterialDefinitionRepresentation": "RepresentedMaterial",
    "IfcMaterialProperties": "Material",
    "IfcProfileProperties": "ProfileDefinition",
    "IfcCoordinateOperation": "SourceCRS",
    "IfcIndexedColourMap": "MappedTo",
    "IfcIndexedTextureMap": "MappedTo",
}
END = re.compile(r"Relat\w+(?<!Priorities)(?<!ConnectionType)(?<!ObjectsType)(?<!shipType)")
NAMING = {
    *("Name", "ProfileName", "LayerSetName", "AxisTag", "Identification", "ItemReference", "DocumentId"),
    *("Id", "RepresentationIdentifier", "ContextIdentifier", "ContextType", "UnitType"),
}


@dataclass(frozen=True, eq=False)
class Kind:
    """A class of one schema."""

    name: str
    role: Role
    attributes: tuple[str, ...]
    # The attributes whose members have no order.
    unordered: frozenset[str]
    # The attributes that must have a value.
    required: frozenset[str]
    # Whether an instance without a name is a plain value, whatever `role` says.
    needs_name: bool
    # The attribute that points at what an attachment describes.
    subject: str | None
    # The attributes that hold what a relationship relates.
    ends: tuple[str, ...]
    # The one of them that lists the members.
    members: str | None


def aggregation(attribute: Any) -> str | None:
    """'set', 'list' and so on; None for a single value."""
    aggregate = attribute.type_of_attribute().as_aggregation_type()
    return str(aggregate.type_of_aggregation_string()) if aggregate else None


def role_of(name: str, ancestors: set[str]) -> Role:
    if ancestors & OBJECTS:
        return Role.OBJECT
    if ancestors & PARTIES:
        return Role.PARTY
    if "IfcRelationship" in ancestors or name.endswith("Relationship"):
        return Role.RELATIONSHIP
    return Role.DEFINITION if ancestors & (DEFINITIONS | DEFINITIONS_IF_NAMED) else Role.VALUE


@functools.cache
def kind_of(schema: str, keyword: str) -> Kind:
    entity = ifcopenshell.schema_by_name(schema).declaration_by_name(keyword)
    ancestors, ancestor = set(), entity
    while ancestor:
        ancestors.add(ancestor.name())
        ancestor = ancestor.supertype()
    attributes = entity.all_attributes()
    role = role_of(entity.name(), ancestors)
    ends = [a for a in attributes if role is Role.RELATIONSHIP and END.fullmatch(a.name())]
    return Kind(
        name=entity.name(),
        role=role,
        attributes=tuple(a.name() for a in attributes),
        unordered=frozenset(a.name() for a in attributes if aggregation(a) in ("set", "bag")),
        required=frozenset(a.name() for a in attributes if not a.optional()),
        needs_name=bool(ancestors & DEFINITIONS_IF_NAMED),
        subject=next((SUBJECTS[name] for name in ancestors if name in SUBJECTS), None),
        ends=tuple(a.name() for a in ends),
        members=next((a.name() for a in ends if a.name().startswith("Related") and aggregation(a)), None),
    )
