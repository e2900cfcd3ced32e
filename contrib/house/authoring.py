"""Just enough of an IFC4 authoring tool to write the sample house. Lengths are in millimetres."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

Vector = Sequence[float]
APPLICATION = "Sample house generator"
GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"


@dataclass(frozen=True)
class Raw:
    """Text that is written as it is: a reference, an enumeration item or a typed value."""

    text: str


Value = Raw | str | bool | int | float | Sequence["Value"] | None
DERIVED = Raw("*")


def spell(value: Value) -> str:
    match value:
        case None:
            return "$"
        case Raw(text):
            return text
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case float():
            return f"{value + 0.0:.6f}".rstrip("0")
        case str():
            return "'" + value.replace("'", "''") + "'"
        case _:
            return "(" + ",".join(map(spell, value)) + ")"


def item(name: str) -> Raw:
    return Raw(f".{name}.")


def typed(type_name: str, value: Value) -> Raw:
    return Raw(f"{type_name.upper()}({spell(value)})")


def reals(numbers: Vector) -> list[float]:
    return [float(number) for number in numbers]


def guid(seed: str) -> str:
    number = int.from_bytes(hashlib.sha256(seed.encode()).digest()[:16], "big")
    return "".join(GUID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))


@dataclass(frozen=True)
class Product:
    ref: Raw
    name: str
    placement: Raw


class Model:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.shared: dict[str, Raw] = {}
        self.groups: dict[tuple[str, Raw], list[Raw]] = {}
        self.layers: dict[str, list[Raw]] = {}
        organization = self.add("IfcOrganization", None, "git-ifc", None, None, None)
        person = self.add("IfcPerson", "sample", *[None] * 7)
        user = self.add("IfcPersonAndOrganization", person, organization, None)
        application = self.add("IfcApplication", organization, "1", APPLICATION, "house")
        self.history = self.add("IfcOwnerHistory", user, application, *[None] * 5, 1767225600)
        north = self.direction((0, 1))
        self.context = self.add(
            "IfcGeometricRepresentationContext", None, "Model", 3, 0.01, self.frame(), north
        )
        self.subcontexts = {
            name: self.add(
                "IfcGeometricRepresentationSubContext",
                *(name, "Model", *[DERIVED] * 4, self.context, None, item(view), None),
            )
            for name, view in (("Body", "MODEL_VIEW"), ("Axis", "GRAPH_VIEW"))
        }

    def add(self, class_name: str, *values: Value) -> Raw:
        name = f"#{len(self.lines) + 1}"
        self.lines.append(f"{name}={class_name.upper()}{spell(values)};")
        return Raw(name)

    def share(self, class_name: str, *values: Value) -> Raw:
        key = class_name + spell(values)
        if key not in self.shared:
            self.shared[key] = self.add(class_name, *values)
        return self.shared[key]

    def rooted(self, class_name: str, name: str | None, *values: Value) -> Raw:
        return self.add(class_name, guid(f"house {len(self.lines)}"), self.history, name, None, *values)

    def direction(self, ratios: Vector | None) -> Raw | None:
        return self.share("IfcDirection", reals(ratios)) if ratios else None

    def point(self, coordinates: Vector) -> Raw:
        return self.add("IfcCartesianPoint", reals(coordinates))

    def frame(self, at: Vector = (0, 0, 0), x: Vector | None = None, z: Vector | None = None) -> Raw:
        if x or z:
            x, z = x or (1, 0, 0), z or (0, 0, 1)
        return self.add("IfcAxis2Placement3D", self.point(at), self.direction(z), self.direction(x))

    def rectangle(self, width: float, depth: float, centre: Vector | None = None) -> Raw:
        """With a corner at the origin unless a centre is given."""
        position = self.add("IfcAxis2Placement2D", self.point(centre or (width / 2, depth / 2)), None)
        return self.add("IfcRectangleProfileDef", item("AREA"), None, position, float(width), float(depth))

    def polygon(self, corners: Sequence[Vector]) -> Raw:
        points = [self.point(corner) for corner in corners]
        outline = self.add("IfcPolyline", [*points, points[0]])
        return self.add("IfcArbitraryClosedProfileDef", item("AREA"), None, outline)

    def extrusion(self, profile: Raw, depth: float, frame: Raw | None = None) -> Raw:
        return self.add("IfcExtrudedAreaSolid", profile, frame, self.direction((0, 0, 1)), float(depth))

    def box(self, size: Vector, at: Vector | None = None) -> Raw:
        return self.extrusion(self.rectangle(size[0], size[1]), size[2], self.frame(at) if at else None)

    def style(self, name: str, colour: Vector, transparency: float = 0.0) -> Raw:
        rgb = self.add("IfcColourRgb", None, *reals(colour))
        shading = self.add("IfcSurfaceStyleShading", rgb, transparency)
        return self.add("IfcSurfaceStyle", name, item("BOTH"), [shading])

    def styled(self, solid: Raw, style: Raw) -> Raw:
        self.add("IfcStyledItem", solid, [style], None)
        return solid

    def shape(self, items: Sequence[Raw], layer: str | None, kind: str = "SweptSolid") -> Raw:
        identifier = "Axis" if kind == "Curve2D" else "Body"
        shape = self.add("IfcShapeRepresentation", self.subcontexts[identifier], identifier, kind, items)
        if layer:
            self.layers.setdefault(layer, []).append(shape)
        return shape

    def product(
        self, class_name: str, name: str, on: Product | None, frame: Raw, shapes: list[Raw], *rest: Value
    ) -> Product:
        """`rest` are the attributes after Representation."""
        placement = self.add("IfcLocalPlacement", on.placement if on else None, frame)
        definition = self.add("IfcProductDefinitionShape", None, None, shapes) if shapes else None
        return Product(self.rooted(class_name, name, None, placement, definition, *rest), name, placement)

    def relate(self, class_name: str, relating: Raw, related: Raw) -> None:
        """All that are related to one instance go into one relationship."""
        self.groups.setdefault((class_name, relating), []).append(related)

    def properties(self, owner: Raw, name: str, **values: Raw) -> None:
        members = [
            self.add("IfcPropertySingleValue", key, None, value, None) for key, value in values.items()
        ]
        self.rooted("IfcRelDefinesByProperties", None, [owner], self.rooted("IfcPropertySet", name, members))

    def quantities(self, owner: Raw, name: str, **values: float) -> None:
        def class_of(key: str) -> str:
            return "IfcQuantity" + next((kind for kind in ("Area", "Volume") if kind in key), "Length")

        members = [
            self.add(class_of(key), key, None, None, float(value), None) for key, value in values.items()
        ]
        quantities = self.rooted("IfcElementQuantity", name, None, members)
        self.rooted("IfcRelDefinesByProperties", None, [owner], quantities)

    def finish(self, file_name: str) -> str:
        for (class_name, relating), related in self.groups.items():
            ends: list[Value] = (
                [relating, related] if class_name == "IfcRelAggregates" else [related, relating]
            )
            self.rooted(class_name, None, *ends)
        for name, shapes in self.layers.items():
            self.add("IfcPresentationLayerAssignment", name, None, shapes, None)
        header = [
            "ISO-10303-21;",
            "HEADER;",
            "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
            f"FILE_NAME('{file_name}','2026-01-01T00:00:00',(''),('git-ifc'),'','{APPLICATION}','');",
            "FILE_SCHEMA(('IFC4'));",
            "ENDSEC;",
            "DATA;",
        ]
        return "\n".join([*header, *self.lines, "ENDSEC;", "END-ISO-10303-21;", ""])
