"""Edits of an alignment and of survey points."""

import modelling as do
from editing import Model, edit_since_ifc4x3


@edit_since_ifc4x3
def rename_road(m: Model) -> None:
    m.attribute.edit_attributes(m["road"], {"Name": "Access road"})


@edit_since_ifc4x3
def add_bend(m: Model) -> None:
    start = do.point(m, 100, -10)
    bend = m.new(
        "IfcAlignmentHorizontalSegment", None, None, start, 0.0, 50.0, 50.0, 30.0, None, "CIRCULARARC"
    )
    m.alignment.create_layout_segment(m["layout"], bend)


@edit_since_ifc4x3
def add_vertical_layout(m: Model) -> None:
    m.alignment.add_vertical_layout(m["road"])


@edit_since_ifc4x3
def add_station(m: Model) -> None:
    m.alignment.add_stationing_referent("0+060", m["road"], 60.0, 60.0)


@edit_since_ifc4x3
def rename_station(m: Model) -> None:
    m.attribute.edit_attributes(m["station"], {"Name": "Gate"})


@edit_since_ifc4x3
def delete_station(m: Model) -> None:
    m.root.remove_product(m["station"])


@edit_since_ifc4x3
def tag_segment(m: Model) -> None:
    m.attribute.edit_attributes(m["straight"], {"StartTag": "BP"})


@edit_since_ifc4x3
def position_sign(m: Model) -> None:
    m.alignment.add_positioning_referent("Sign", m["road"], 40.0, 40.0, do.create(m, "IfcSign", "Stop"))


@edit_since_ifc4x3
def add_second_road(m: Model) -> None:
    m.alignment.create("Track")


@edit_since_ifc4x3
def move_survey_point(m: Model) -> None:
    do.first_shape(m["survey point"]).Items[0].Coordinates = (11.0, 20.0, 0.5)


@edit_since_ifc4x3
def add_survey_point(m: Model) -> None:
    m.cogo.add_survey_point(do.point(m, 30, 20, 0), m["site"])


@edit_since_ifc4x3
def add_profile_grades(m: Model) -> None:
    layout = m.alignment.add_vertical_layout(m["road"])
    m.alignment.layout_vertical_alignment_by_pi_method(
        layout, [(0.0, 5.0), (50.0, 6.0), (100.0, 5.0)], [20.0]
    )
