"""Edits of the structural analysis model."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def move_joint(m: Model) -> None:
    do.vertex(m["middle joint"]).VertexGeometry.Coordinates = (5.0, 0.0, 3.0)


@edit
def add_member(m: Model) -> None:
    do.add_member(m, "M2", m["middle joint"], m["right joint"])


@edit
def add_post(m: Model) -> None:
    do.add_member(m, "Post", do.add_joint(m, "J4", (0, 0, 0)), m["left joint"])


@edit
def delete_member(m: Model) -> None:
    m.root.remove_product(m["member"])


@edit_since_ifc4
def turn_member(m: Model) -> None:
    m.structural.edit_structural_item_axis(m["member"], (0.0, 1.0, 0.0))


@edit
def link_member(m: Model) -> None:
    m.structural.assign_product(m["member"], m["beam"])


@edit
def add_support(m: Model) -> None:
    m.structural.add_structural_boundary_condition("Roller", m["right joint"])


@edit_since_ifc4
def stiffen_support_in_x(m: Model) -> None:
    m.structural.edit_structural_boundary_condition(
        m["support"], {"TranslationalStiffnessX": {"type": "IfcBoolean", "value": True}}
    )


@edit_since_ifc4
def stiffen_support_in_z(m: Model) -> None:
    m.structural.edit_structural_boundary_condition(
        m["support"], {"TranslationalStiffnessZ": {"type": "IfcBoolean", "value": True}}
    )


@edit
def delete_support(m: Model) -> None:
    m.structural.remove_structural_boundary_condition(m["left joint"])


@edit
def increase_load(m: Model) -> None:
    m.structural.edit_structural_load(m["load"], {"ForceZ": -15.0})


@edit
def incline_load(m: Model) -> None:
    m.structural.edit_structural_load(m["load"], {"ForceX": 2.0})


@edit
def reuse_load(m: Model) -> None:
    m.group.assign_group([do.add_action(m, "Snow on J3", m["load"], m["right joint"])], m["load group"])


@edit
def delete_load_group(m: Model) -> None:
    m.structural.remove_structural_load_group(m["load group"])


@edit
def rename_analysis(m: Model) -> None:
    m.structural.edit_structural_analysis_model(m["analysis"], {"Name": "Frame"})


@edit
def analysis_to_building(m: Model) -> None:
    m.structural.assign_to_building(m["analysis"], m["building"])


@edit
def delete_load(m: Model) -> None:
    m.structural.remove_structural_load(m["load"])


@edit
def delete_analysis(m: Model) -> None:
    m.structural.remove_structural_analysis_model(m["analysis"])


@edit
def release_member(m: Model) -> None:
    m.structural.add_structural_boundary_condition("Hinge", m["left joint"].ConnectsStructuralMembers[0])


@edit
def delete_joint(m: Model) -> None:
    m.root.remove_product(m["right joint"])
