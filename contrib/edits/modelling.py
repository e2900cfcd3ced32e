"""Steps of several API calls, which the base model and the edits share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import ifcopenshell.util.element
import ifcopenshell.util.placement
import numpy as np
from editing import Model

Point = Sequence[float]


def matrix(at: Point, degrees: float = 0) -> Any:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array(
        [[cos, -sin, 0, at[0]], [sin, cos, 0, at[1]], [0, 0, 1, at[2]], [0, 0, 0, 1]], dtype=float
    )


def world(product: Any) -> Any:
    return ifcopenshell.util.placement.get_local_placement(product.ObjectPlacement)


def place(m: Model, product: Any, at: Point, degrees: float = 0, on: Any = None) -> None:
    """Puts a product at a point of the world, or of the product `on`. What stands on it goes along."""
    target = world(on) @ matrix(at, degrees) if on else matrix(at, degrees)
    m.geometry.edit_object_placement(product, target, should_transform_children=True)


def create(m: Model, ifc_class: str, name: str, predefined_type: str | None = None) -> Any:
    return m.root.create_entity(ifc_class, predefined_type, name)


def add_element(
    m: Model, ifc_class: str, name: str, at: Point, storey: str = "ground", degrees: float = 0
) -> Any:
    element = create(m, ifc_class, name)
    m.spatial.assign_container([element], m[storey])
    place(m, element, at, degrees, on=m[storey])
    return element


def add_part(m: Model, ifc_class: str, name: str, whole: Any, at: Point = (0, 0, 0)) -> Any:
    part = create(m, ifc_class, name)
    m.aggregate.assign_object([part], whole)
    place(m, part, at, on=whole)
    return part


def point(m: Model, *coordinates: float) -> Any:
    return m.new("IfcCartesianPoint", [float(c) for c in coordinates])


def polyline(m: Model, *points: Point) -> Any:
    return m.new("IfcPolyline", [point(m, *p) for p in points])


def rectangle(m: Model, x: float, y: float, name: str | None = None) -> Any:
    profile = m.profile.add_parameterized_profile("IfcRectangleProfileDef")
    position = m.new("IfcAxis2Placement2D", point(m, x / 2, y / 2)) if m.is_2x3 or not name else None
    m.profile.edit_profile(profile, {"ProfileName": name, "XDim": x, "YDim": y, "Position": position})
    return profile


def extrusion(m: Model, profile: Any, depth: float, at: Point = (0, 0, 0)) -> Any:
    position = m.new("IfcAxis2Placement3D", point(m, *at))
    return m.new("IfcExtrudedAreaSolid", profile, position, m.new("IfcDirection", (0.0, 0.0, 1.0)), depth)


def shape(m: Model, context: str, shape_type: str, *items: Any) -> Any:
    return m.new("IfcShapeRepresentation", m[context], m[context].ContextIdentifier, shape_type, items)


def give_box(m: Model, product: Any, x: float, y: float, z: float) -> None:
    m.geometry.assign_representation(
        product, shape(m, "body", "SweptSolid", extrusion(m, rectangle(m, x, y), z))
    )


def body(product: Any) -> Any:
    if product.is_a("IfcTypeProduct"):
        shapes = [mapped.MappedRepresentation for mapped in product.RepresentationMaps]
    else:
        shapes = product.Representation.Representations
    return next(s for s in shapes if s.RepresentationIdentifier == "Body")


def solid(product: Any) -> Any:
    """The first item of the body, without what is cut from it."""
    item = body(product).Items[0]
    while item.is_a("IfcBooleanResult"):
        item = item.FirstOperand
    return item


def replace_body(m: Model, product: Any, representation: Any) -> None:
    old = body(product)
    m.geometry.unassign_representation(product, old)
    m.geometry.remove_representation(old)
    m.geometry.assign_representation(product, representation)


def add_wall(
    m: Model, name: str, at: Point, length: float, storey: str = "ground", degrees: float = 0
) -> Any:
    wall = add_element(m, "IfcWall", name, at, storey, degrees)
    m.geometry.assign_representation(
        wall, m.geometry.add_wall_representation(m["body"], length, 3.0, thickness=0.3)
    )
    return wall


def add_opening(m: Model, name: str, host: Any, at: Point) -> Any:
    opening = create(m, "IfcOpeningElement", name)
    give_box(m, opening, 0.9, 0.5, 1.2)
    m.feature.add_feature(opening, host)
    place(m, opening, at, on=host)
    return opening


def fill(m: Model, opening: Any, ifc_class: str, name: str) -> Any:
    element = create(m, ifc_class, name)
    m.spatial.assign_container([element], m["ground"])
    m.feature.add_filling(opening, element)
    place(m, element, (0, 0, 0), on=opening)
    return element


def add_beam(m: Model, name: str, at: Point) -> Any:
    beam = add_element(m, "IfcBeam", name, at, "upper")
    m.type.assign_type([beam], m["beam type"])
    m.geometry.assign_representation(beam, shape(m, "body", "SweptSolid", extrusion(m, m["profile"], 4.0)))
    return beam


def add_grid_column(m: Model, name: str, u: Any, v: Any) -> Any:
    column = create(m, "IfcColumn", name)
    m.spatial.assign_container([column], m["ground"])
    crossing = m.new("IfcVirtualGridIntersection", (u, v), (0.0, 0.0))
    column.ObjectPlacement = m.new("IfcGridPlacement", PlacementLocation=crossing)
    return column


def add_axis(m: Model, tag: str, axes: str, start: Point, end: Point) -> Any:
    axis = m.grid.create_grid_axis(m["grid"], tag, True, axes)
    axis.AxisCurve = polyline(m, start, end)
    return axis


def set_properties(m: Model, product: Any, name: str, **properties: Any) -> Any:
    pset = m.pset.add_pset(product, name)
    m.pset.edit_pset(pset, properties=properties)
    return pset


def colour(red: float, green: float, blue: float) -> dict[str, Any]:
    return {"SurfaceColour": {"Name": None, "Red": red, "Green": green, "Blue": blue}}


def add_style(m: Model, name: str, red: float, green: float, blue: float) -> Any:
    style = m.style.add_style(name)
    m.style.add_surface_style(style, "IfcSurfaceStyleShading", colour(red, green, blue))
    return style


def add_layer(m: Model, layer_set: Any, material: Any, thickness: float) -> Any:
    layer = m.material.add_layer(layer_set, material)
    m.material.edit_layer(layer, {"LayerThickness": thickness})
    return layer


def material_of(product: Any) -> Any:
    return ifcopenshell.util.element.get_material(product, should_inherit=False)


def add_document(m: Model, identification: str, name: str, parent: Any = None) -> Any:
    document = m.document.add_information(parent)
    m.document.edit_information(
        document, {"DocumentId" if m.is_2x3 else "Identification": identification, "Name": name}
    )
    return document


def add_boundary(m: Model, space: Any, element: Any) -> Any:
    boundary = m.root.create_entity("IfcRelSpaceBoundary")
    m.boundary.edit_attributes(boundary, space, element, None, None, "PHYSICAL", "INTERNAL")
    return boundary


def add_pipe(m: Model, name: str, at: Point) -> tuple[Any, Any, Any]:
    """The pipe and its two ports."""
    pipe = add_element(m, "IfcFlowSegment" if m.is_2x3 else "IfcPipeSegment", name, at)
    ports = [m.system.add_port(pipe), m.system.add_port(pipe)]
    for port, end, x in zip(ports, ("inlet", "outlet"), (0, 2), strict=True):
        port.Name = f"{name} {end}"
        place(m, port, (x, 0, 0), on=pipe)
    return pipe, ports[0], ports[1]


def add_cost_item(m: Model, name: str, parent: Any = None) -> Any:
    item = m.cost.add_cost_item(cost_item=parent) if parent else m.cost.add_cost_item(m["budget"])
    m.cost.edit_cost_item(item, {"Name": name})
    return item


def add_cost_value(m: Model, parent: Any, amount: float, category: str | None = None) -> Any:
    value = m.cost.add_cost_value(parent)
    m.cost.edit_cost_value(value, {"AppliedValue": amount, "Category": category})
    return value


def give_topology(m: Model, product: Any, item: Any) -> None:
    m.geometry.assign_representation(product, m.geometry.add_topology_representation(m["reference"], item))
    m.structural.assign_structural_analysis_model([product], m["analysis"])


def add_joint(m: Model, name: str, at: Point) -> Any:
    joint = create(m, "IfcStructuralPointConnection", name)
    give_topology(m, joint, m.new("IfcVertexPoint", point(m, *at)))
    return joint


def vertex(joint: Any) -> Any:
    return joint.Representation.Representations[0].Items[0]


def add_member(m: Model, name: str, start: Any, end: Any) -> Any:
    member = create(m, "IfcStructuralCurveMember", name, "RIGID_JOINED_MEMBER")
    if not m.is_2x3:
        member.Axis = m.new("IfcDirection", (0.0, 0.0, 1.0))
    give_topology(m, member, m.new("IfcEdge", vertex(start), vertex(end)))
    for joint in start, end:
        m.structural.add_structural_member_connection(member, joint)
    return member


def add_action(m: Model, name: str, load: Any, joint: Any) -> Any:
    action = m.structural.add_structural_activity(load, joint, "IfcStructuralPointAction")
    action.Name = name
    return action


def add_text(m: Model, name: str, text: str, at: Point) -> Any:
    note = add_element(m, "IfcAnnotation", name, at)
    origin = m.new("IfcAxis2Placement3D", point(m, 0, 0, 0))
    literal = m.new(
        "IfcTextLiteralWithExtent", text, origin, "RIGHT", m.new("IfcPlanarExtent", 1.0, 1.0), "center"
    )
    m.geometry.assign_representation(note, shape(m, "annotation", "Annotation2D", literal))
    return note


def first_shape(product: Any) -> Any:
    return product.Representation.Representations[0]
