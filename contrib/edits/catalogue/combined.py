"""Several steps in one edit, as people make them between two commits."""

import ifcopenshell.util.element
import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def add_thick_wall_type(m: Model) -> None:
    layers = m.material.add_material_set("Cavity 400", "IfcMaterialLayerSet")
    do.add_layer(m, layers, m["brick"], 0.2)
    do.add_layer(m, layers, m["wool"], 0.2)
    wall_type = do.create(m, "IfcWallType", "Thick", "STANDARD")
    m.material.assign_material([wall_type], "IfcMaterialLayerSet", layers)
    m.type.assign_type([m["south wall"]], wall_type)


@edit
def rename_and_thicken_layer_set(m: Model) -> None:
    m.material.edit_assigned_material(m["cavity"], {"LayerSetName": "Cavity 350"})
    m.material.edit_layer(m["inner layer"], {"LayerThickness": 0.15})


@edit
def swap_layer_materials(m: Model) -> None:
    m.material.edit_layer(m["outer layer"], material=m["wool"])
    m.material.edit_layer(m["inner layer"], material=m["brick"])


@edit
def plaster_both_faces(m: Model) -> None:
    plaster = m.material.add_material("Plaster")
    for _ in range(2):
        do.add_layer(m, m["cavity"], plaster, 0.015)
    m.material.reorder_set_item(m["cavity"], len(m["cavity"].MaterialLayers) - 1, 0)


@edit
def replace_brick(m: Model) -> None:
    m.material.edit_layer(m["outer layer"], material=m.material.add_material("Stone"))
    m.material.remove_material(m["brick"])


@edit
def add_wall_and_thicken(m: Model) -> None:
    m.type.assign_type([do.add_wall(m, "Garden", (0, -4, 0), 3.0)], m["wall type"])
    m.material.edit_layer(m["outer layer"], {"LayerThickness": 0.24})


@edit
def untype_all_walls(m: Model) -> None:
    m.type.unassign_type([m["south wall"], m["east wall"]])


@edit
def resize_and_rename_profile(m: Model) -> None:
    m.profile.edit_profile(m["profile"], {"ProfileName": "R220", "XDim": 0.22})


@edit
def add_column_of_beam_profile(m: Model) -> None:
    column = do.add_element(m, "IfcColumn", "Post", (7, 4, 0))
    body = do.shape(m, "body", "SweptSolid", do.extrusion(m, m["profile"], 2.8))
    m.geometry.assign_representation(column, body)


@edit
def replace_door(m: Model) -> None:
    m.root.remove_product(m["door"])
    m.type.assign_type([do.add_element(m, "IfcDoor", "D2", (5, 4, 0))], m["door type"])


@edit
def give_door_a_wider_type(m: Model) -> None:
    door_type = do.create(m, "IfcDoorStyle" if m.is_2x3 else "IfcDoorType", "D1000")
    do.give_box(m, door_type, 1.0, 0.05, 2.1)
    m.type.assign_type([m["door"]], door_type)


@edit
def add_handle_to_door_type(m: Model) -> None:
    handle = do.extrusion(m, do.rectangle(m, 0.1, 0.1), 0.02, (0.7, 0.05, 1.0))
    do.body(m["door type"]).Items += (handle,)


@edit
def remove_door_type_body(m: Model) -> None:
    body = do.body(m["door type"])
    m.geometry.unassign_representation(m["door type"], body)
    m.geometry.remove_representation(body)


@edit
def rename_and_edit_shared_set(m: Model) -> None:
    m.pset.edit_pset(m["phase"], name="Phasing", properties={"Contractor": "Builder"})


@edit
def share_set_and_edit(m: Model) -> None:
    m.pset.assign_pset([m["south wall"]], m["wall properties"])
    m.pset.edit_pset(m["wall properties"], properties={"IsExternal": False})


@edit
def move_property_to_type(m: Model) -> None:
    m.pset.edit_pset(m["wall properties"], properties={"FireRating": None})
    m.pset.edit_pset(m["type properties"], properties={"FireRating": "60"})


@edit
def mark_all_walls(m: Model) -> None:
    for wall in "south wall", "east wall", "upper wall":
        do.set_properties(m, m[wall], "Survey", Checked=True)


@edit
def swap_wall_names(m: Model) -> None:
    m["south wall"].Name, m["east wall"].Name = m["east wall"].Name, m["south wall"].Name


@edit
def swap_style_colours(m: Model) -> None:
    red, grey = (m[name].Styles[0] for name in ("red", "grey"))
    red.SurfaceColour, grey.SurfaceColour = grey.SurfaceColour, red.SurfaceColour


@edit
def swap_axis_tags(m: Model) -> None:
    m["axis A"].AxisTag, m["axis B"].AxisTag = m["axis B"].AxisTag, m["axis A"].AxisTag


@edit
def move_and_retag_axis(m: Model) -> None:
    m["axis 1"].AxisTag = "01"
    m["axis 1"].AxisCurve = do.polyline(m, (-1, 0.5), (9, 0.5))


@edit
def move_column_to_other_axes(m: Model) -> None:
    m["column"].ObjectPlacement.PlacementLocation.IntersectingAxes = (m["axis B"], m["axis 2"])


@edit
def reclassify_wall(m: Model) -> None:
    m.classification.remove_reference(m["class"], [m["upper wall"]])
    m.classification.add_reference([m["upper wall"]], None, "EF_30", "Gable", m["classification"])


@edit
def move_window_to_east_wall(m: Model) -> None:
    m.feature.add_feature(m["window opening"], m["east wall"])
    do.place(m, m["window opening"], (2, -0.1, 1), on=m["east wall"])


@edit
def add_mezzanine_for_beam(m: Model) -> None:
    m.spatial.assign_container(
        [m["beam"]], do.add_part(m, "IfcBuildingStorey", "Mezzanine", m["building"], (0, 0, 1.5))
    )


@edit
def assemble_beam_and_table(m: Model) -> None:
    assembly = do.add_element(m, "IfcElementAssembly", "Fit-out", (1, 1, 0))
    m.aggregate.assign_object([m["beam"], m["table"]], assembly)


@edit
def copy_flight_material(m: Model) -> None:
    m.material.assign_material([m["flight"]], material=ifcopenshell.util.element.get_material(m["slab"]))


@edit
def move_joint_and_add_member(m: Model) -> None:
    do.vertex(m["right joint"]).VertexGeometry.Coordinates = (8.0, 1.0, 3.0)
    do.add_member(m, "M3", m["left joint"], m["right joint"])


@edit_since_ifc4
def replace_task(m: Model) -> None:
    m.sequence.remove_task(m["lay"])
    m.sequence.add_task(parent_task=m["works"], name="Render")


@edit_since_ifc4
def reverse_cost_items(m: Model) -> None:
    nest = m["shell"].IsNestedBy[0]
    nest.RelatedObjects = nest.RelatedObjects[::-1]


@edit_since_ifc4
def move_cost_item(m: Model) -> None:
    m.nest.change_nest(m["paint"], m["masonry"])


@edit_since_ifc4
def share_rate_and_raise(m: Model) -> None:
    m.cost.assign_cost_value(m["screed"], m["rate item"])
    m.cost.edit_cost_value(m["rate"], {"AppliedValue": 13.0})
