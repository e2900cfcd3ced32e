"""Edits of placements and shapes."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def move_wall(m: Model) -> None:
    do.place(m, m["south wall"], (0, -1, 0), on=m["ground"])


@edit
def turn_wall(m: Model) -> None:
    do.place(m, m["south wall"], (0, 0, 0), 15, on=m["ground"])


@edit
def move_opening(m: Model) -> None:
    do.place(m, m["window opening"], (6, -0.1, 1), on=m["south wall"])


@edit
def move_slab(m: Model) -> None:
    do.place(m, m["slab"], (1, 0, -0.2))


@edit
def move_table(m: Model) -> None:
    do.place(m, m["table"], (4, 1, 0), 30)


@edit
def move_stair(m: Model) -> None:
    do.place(m, m["stair"], (5, 3, 0), on=m["ground"])


@edit
def move_flight(m: Model) -> None:
    do.place(m, m["flight"], (0.2, 0.5, 0), on=m["stair"])


@edit
def raise_storey(m: Model) -> None:
    do.place(m, m["upper"], (0, 0, 3.4), on=m["building"])
    m.attribute.edit_attributes(m["upper"], {"Elevation": 3.4})


@edit
def move_building(m: Model) -> None:
    do.place(m, m["building"], (20, 10, 0), 90)


@edit
def raise_wall(m: Model) -> None:
    m.attribute.edit_attributes(do.solid(m["south wall"]), {"Depth": 3.5})


@edit
def lengthen_wall(m: Model) -> None:
    height = do.solid(m["south wall"]).Depth
    longer = m.geometry.add_wall_representation(m["body"], 9.0, height, thickness=0.3)
    do.solid(m["south wall"]).SweptArea = longer.Items[0].SweptArea
    m.geometry.remove_representation(longer)


@edit
def raise_east_wall(m: Model) -> None:
    m.attribute.edit_attributes(do.solid(m["east wall"]), {"Depth": 2.6})


@edit
def redraw_wall(m: Model) -> None:
    do.replace_body(
        m, m["upper wall"], m.geometry.add_wall_representation(m["body"], 7.0, 2.5, thickness=0.15)
    )


@edit
def clip_wall(m: Model) -> None:
    shape = do.body(m["upper wall"])
    shape.Items = [m.geometry.clip_solid(shape.Items[0], (0.0, 0.0, 2.0), (-0.6, 0.0, 0.8))]
    shape.RepresentationType = "Clipping"


@edit
def notch_beam(m: Model) -> None:
    m.geometry.add_boolean(do.body(m["beam"]).Items[0], [do.extrusion(m, do.rectangle(m, 0.1, 0.1), 0.2)])
    do.body(m["beam"]).RepresentationType = "CSG"


@edit
def add_wall_axis(m: Model) -> None:
    m.geometry.assign_representation(
        m["south wall"], m.geometry.add_axis_representation(m["axis"], [(0.0, 0.0), (8.0, 0.0)])
    )


@edit
def thicken_slab(m: Model) -> None:
    m.attribute.edit_attributes(do.solid(m["slab"]), {"Depth": 0.25})


@edit
def widen_slab(m: Model) -> None:
    m.profile.edit_profile(do.solid(m["slab"]).SweptArea, {"YDim": 6.0})


@edit
def lengthen_beam(m: Model) -> None:
    m.attribute.edit_attributes(do.solid(m["beam"]), {"Depth": 5.0})


@edit
def mesh_flight(m: Model) -> None:
    corners = [(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 3.0, 0.0), (0.0, 3.0, 1.5)]
    faces = [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)]
    m.geometry.assign_representation(
        m["flight"], m.geometry.add_mesh_representation(m["body"], [corners], faces=[faces])
    )


@edit
def shape_room(m: Model) -> None:
    do.give_box(m, m["room"], 7.4, 4.4, 2.8)


@edit
def remove_window_body(m: Model) -> None:
    shape = do.body(m["window"])
    m.geometry.unassign_representation(m["window"], shape)
    m.geometry.remove_representation(shape)


@edit
def thicken_table_top(m: Model) -> None:
    m.attribute.edit_attributes(m["table top"], {"Depth": 0.06})


@edit
def shorten_table_leg(m: Model) -> None:
    m.attribute.edit_attributes(m["table leg"], {"Depth": 0.65})


@edit
def add_table_leg(m: Model) -> None:
    do.body(m["table"]).Items += (do.extrusion(m, do.rectangle(m, 0.1, 0.1), 0.7, (1.5, 0, 0)),)


@edit
def add_shape_aspect(m: Model) -> None:
    m.geometry.add_shape_aspect("Leg", [m["table leg"]], do.body(m["table"]), m["table"].Representation)


@edit
def rename_shape_aspect(m: Model) -> None:
    m.attribute.edit_attributes(m["aspect"], {"Name": "Worktop"})


@edit
def connect_beam(m: Model) -> None:
    m.geometry.connect_element(m["upper wall"], m["beam"], "Bears on")


@edit
def disconnect_walls(m: Model) -> None:
    m.geometry.disconnect_path(m["south wall"], "ATEND")


@edit_since_ifc4
def regenerate_wall(m: Model) -> None:
    m.geometry.regenerate_wall_representation(m["east wall"], 5.0, 3.0)


@edit
def add_footprint(m: Model) -> None:
    outline = do.polyline(m, (0, 0), (8, 0), (8, 5), (0, 5), (0, 0))
    m.geometry.assign_representation(m["slab"], m.geometry.add_footprint_representation(m["axis"], [outline]))


@edit
def redraw_slab(m: Model) -> None:
    outline = [(0.0, 0.0), (8.0, 0.0), (8.0, 5.0), (2.0, 5.0), (0.0, 0.0)]
    do.replace_body(m, m["slab"], m.geometry.add_slab_representation(m["body"], 0.2, polyline=outline))


@edit
def remove_table_leg(m: Model) -> None:
    do.body(m["table"]).Items = [item for item in do.body(m["table"]).Items if item != m["table leg"]]


@edit
def join_walls(m: Model) -> None:
    m.geometry.connect_path(m["east wall"], m["upper wall"], "ATEND", "ATEND")
