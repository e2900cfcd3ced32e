"""Edits of elements and of the spatial structure."""

import modelling as do
from editing import Model, edit


@edit
def rename_wall(m: Model) -> None:
    m.attribute.edit_attributes(m["south wall"], {"Name": "Front"})


@edit
def rename_wall_otherwise(m: Model) -> None:
    m.attribute.edit_attributes(m["south wall"], {"Name": "Street side"})


@edit
def tag_door(m: Model) -> None:
    m.attribute.edit_attributes(m["door"], {"Tag": "D-01", "OverallHeight": 2.1})


@edit
def rename_storey(m: Model) -> None:
    m.attribute.edit_attributes(m["upper"], {"Name": "First floor"})


@edit
def name_room(m: Model) -> None:
    m.attribute.edit_attributes(m["room"], {"LongName": "Kitchen and dining"})


@edit
def reclass_wall(m: Model) -> None:
    m.root.reassign_class(m["upper wall"], "IfcCurtainWall")


@edit
def reclass_slab(m: Model) -> None:
    m.root.reassign_class(m["slab"], "IfcFooting", "PAD_FOOTING")


@edit
def add_typed_wall(m: Model) -> None:
    m.type.assign_type([do.add_wall(m, "West", (0, 5, 0), 5.0, degrees=270)], m["wall type"])


@edit
def add_door(m: Model) -> None:
    m.type.assign_type([do.add_element(m, "IfcDoor", "D2", (4, 3, 0), "upper")], m["door type"])


@edit
def add_beam(m: Model) -> None:
    do.add_beam(m, "B2", (3, 1, 0))


@edit
def add_window(m: Model) -> None:
    opening = do.add_opening(m, "Second opening", m["south wall"], (2, -0.1, 1))
    do.give_box(m, do.fill(m, opening, "IfcWindow", "W2"), 0.9, 0.1, 1.2)


@edit
def cut_slab(m: Model) -> None:
    do.add_opening(m, "Shaft", m["slab"], (1, 1, -0.5))


@edit
def copy_wall(m: Model) -> None:
    do.place(m, m.root.copy_class(m["east wall"]), (12, 0, 0), 90, on=m["ground"])


@edit
def copy_table(m: Model) -> None:
    copy = m.root.copy_class(m["table"])
    m.geometry.copy_representation(m["table"], copy)
    do.place(m, copy, (5, 2, 0), on=m["ground"])


@edit
def delete_east_wall(m: Model) -> None:
    m.root.remove_product(m["east wall"])


@edit
def delete_south_wall(m: Model) -> None:
    m.root.remove_product(m["south wall"])


@edit
def delete_upper_wall(m: Model) -> None:
    m.root.remove_product(m["upper wall"])


@edit
def delete_door(m: Model) -> None:
    m.root.remove_product(m["door"])


@edit
def delete_window(m: Model) -> None:
    m.root.remove_product(m["window"])


@edit
def delete_beam(m: Model) -> None:
    m.root.remove_product(m["beam"])


@edit
def delete_slab(m: Model) -> None:
    m.root.remove_product(m["slab"])


@edit
def delete_table(m: Model) -> None:
    m.root.remove_product(m["table"])


@edit
def delete_room(m: Model) -> None:
    m.root.remove_product(m["room"])


@edit
def close_opening(m: Model) -> None:
    m.feature.remove_feature(m["window opening"])


@edit
def unfill_opening(m: Model) -> None:
    m.feature.remove_filling(m["window"])


@edit
def add_storey(m: Model) -> None:
    do.add_part(m, "IfcBuildingStorey", "Roof", m["building"], (0, 0, 6))


@edit
def add_room(m: Model) -> None:
    do.add_part(m, "IfcSpace", "Bedroom", m["upper"], (1, 1, 0))


@edit
def add_landing(m: Model) -> None:
    do.add_part(m, "IfcSlab", "Landing", m["stair"], (0, 3, 1.5))


@edit
def detach_flight(m: Model) -> None:
    m.aggregate.unassign_object([m["flight"]])
    m.spatial.assign_container([m["flight"]], m["ground"])


@edit
def slab_to_upper_storey(m: Model) -> None:
    m.spatial.assign_container([m["slab"]], m["upper"])


@edit
def table_to_room(m: Model) -> None:
    m.spatial.assign_container([m["table"]], m["room"])


@edit
def table_to_upper_storey(m: Model) -> None:
    m.spatial.assign_container([m["table"]], m["upper"])


@edit
def uncontain_beam(m: Model) -> None:
    m.spatial.unassign_container([m["beam"]])


@edit
def reference_stair(m: Model) -> None:
    m.spatial.reference_structure([m["stair"]], m["upper"])


@edit
def add_boundary(m: Model) -> None:
    do.add_boundary(m, m["room"], m["slab"])


@edit
def name_boundary(m: Model) -> None:
    m.attribute.edit_attributes(m["boundary"], {"Name": "1stLevel"})


@edit
def make_boundary_external(m: Model) -> None:
    m.boundary.edit_attributes(m["boundary"], m["room"], m["east wall"], None, None, "PHYSICAL", "EXTERNAL")


@edit
def shape_boundary(m: Model) -> None:
    outline = [(0.0, 0.0), (5.0, 0.0), (5.0, 3.0), (0.0, 3.0)]
    m.boundary.assign_connection_geometry(
        m["boundary"], outline, (7.4, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)
    )


@edit
def delete_boundary(m: Model) -> None:
    m.boundary.remove_boundary(m["boundary"])
