"""Edits of types and profiles."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def rename_type(m: Model) -> None:
    m.attribute.edit_attributes(m["wall type"], {"Name": "Cavity wall"})


@edit
def rename_spare_type(m: Model) -> None:
    m.attribute.edit_attributes(m["spare type"], {"Name": "Stud"})


@edit
def add_type(m: Model) -> None:
    wall_type = do.create(m, "IfcWallType", "Cavity, rendered", "STANDARD")
    m.material.assign_material([wall_type], "IfcMaterialLayerSet", m["cavity"])


@edit
def copy_type(m: Model) -> None:
    m.root.copy_class(m["wall type"]).Name = "Cavity copy"


@edit
def delete_spare_type(m: Model) -> None:
    m.root.remove_product(m["spare type"])


@edit
def delete_door_type(m: Model) -> None:
    m.root.remove_product(m["door type"])


@edit
def type_wall(m: Model) -> None:
    m.type.assign_type([m["upper wall"]], m["wall type"])


@edit
def type_wall_as_spare(m: Model) -> None:
    m.type.assign_type([m["upper wall"]], m["spare type"])


@edit
def retype_wall(m: Model) -> None:
    m.type.assign_type([m["east wall"]], m["spare type"])


@edit
def untype_wall(m: Model) -> None:
    m.type.unassign_type([m["east wall"]])


@edit
def raise_door_type(m: Model) -> None:
    m.attribute.edit_attributes(do.solid(m["door type"]), {"Depth": 2.2})


@edit
def widen_door_type(m: Model) -> None:
    m.profile.edit_profile(do.solid(m["door type"]).SweptArea, {"XDim": 1.0})


@edit
def add_plan_symbol(m: Model) -> None:
    m.geometry.assign_representation(
        m["door type"], do.shape(m, "annotation", "Curve2D", do.polyline(m, (0, 0), (0, 0.9)))
    )


@edit
def widen_profile(m: Model) -> None:
    m.profile.edit_profile(m["profile"], {"XDim": 0.25})


@edit
def deepen_profile(m: Model) -> None:
    m.profile.edit_profile(m["profile"], {"YDim": 0.5})


@edit
def rename_profile(m: Model) -> None:
    m.profile.edit_profile(m["profile"], {"ProfileName": "R200x400"})


@edit
def copy_profile(m: Model) -> None:
    m.profile.edit_profile(m.profile.copy_profile(m["profile"]), {"ProfileName": "R300", "XDim": 0.3})


@edit
def add_outline_profile(m: Model) -> None:
    m.profile.add_arbitrary_profile([(0.0, 0.0), (0.1, 0.0), (0.0, 0.1), (0.0, 0.0)], "Fillet")


@edit_since_ifc4
def swap_profile(m: Model) -> None:
    m.material.assign_profile(m["material profile"], do.rectangle(m, 0.3, 0.3, "S300"))


@edit_since_ifc4
def describe_profile(m: Model) -> None:
    do.set_properties(m, m["profile"], "Pset_ProfileMechanical", MassPerLength=62.0)


@edit
def redraw_door_type(m: Model) -> None:
    do.replace_body(
        m, m["door type"], do.shape(m, "body", "SweptSolid", do.extrusion(m, do.rectangle(m, 0.8, 0.04), 2.0))
    )


@edit
def shape_spare_type(m: Model) -> None:
    do.give_box(m, m["spare type"], 1.0, 0.1, 3.0)


@edit
def delete_wall_type(m: Model) -> None:
    m.root.remove_product(m["wall type"])


@edit
def untype_door(m: Model) -> None:
    m.type.unassign_type([m["door"]])
