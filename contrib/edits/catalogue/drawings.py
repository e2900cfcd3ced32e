"""Edits of grids and annotations."""

import modelling as do
from editing import Model, edit


@edit
def move_axis(m: Model) -> None:
    m.grid.create_axis_curve(p1=(1.0, -1.0, 0.0), p2=(1.0, 6.0, 0.0), grid_axis=m["axis A"])


@edit
def retag_axis(m: Model) -> None:
    m.attribute.edit_attributes(m["axis A"], {"AxisTag": "A0"})


@edit
def retag_unused_axis(m: Model) -> None:
    m.attribute.edit_attributes(m["axis B"], {"AxisTag": "B0"})


@edit
def add_axis(m: Model) -> None:
    do.add_axis(m, "C", "UAxes", (8, -1), (8, 6))


@edit
def add_cross_axis(m: Model) -> None:
    do.add_axis(m, "3", "VAxes", (-1, 9), (9, 9))


@edit
def delete_axis(m: Model) -> None:
    m.grid.remove_grid_axis(m["axis B"])


@edit
def add_column_on_used_axis(m: Model) -> None:
    do.add_grid_column(m, "A2", m["axis A"], m["axis 2"])


@edit
def add_column_on_unused_axis(m: Model) -> None:
    do.add_grid_column(m, "B1", m["axis B"], m["axis 1"])


@edit
def offset_column(m: Model) -> None:
    m["column"].ObjectPlacement.PlacementLocation.OffsetDistances = (0.1, 0.0)


@edit
def edit_text(m: Model) -> None:
    m.drawing.edit_text_literal(do.first_shape(m["note"]).Items[0], {"Literal": "Checked"})


@edit
def align_text(m: Model) -> None:
    m.drawing.edit_text_literal(do.first_shape(m["note"]).Items[0], {"BoxAlignment": "top-left"})


@edit
def label_window(m: Model) -> None:
    m.drawing.assign_product(m["window"], do.add_text(m, "Label", "W1", (5, -1, 0)))


@edit
def detach_note(m: Model) -> None:
    m.drawing.unassign_product(m["door"], m["note"])


@edit
def delete_note(m: Model) -> None:
    m.root.remove_product(m["note"])


@edit
def draw_line(m: Model) -> None:
    do.first_shape(m["lines"]).Items += (do.polyline(m, (0, 2), (1, 2)),)


@edit
def draw_line_twice(m: Model) -> None:
    do.first_shape(m["lines"]).Items += (do.polyline(m, (0, 0), (1, 0)),)


@edit
def stretch_line(m: Model) -> None:
    m["second line"].Points[1].Coordinates = (3.0, 1.0)
