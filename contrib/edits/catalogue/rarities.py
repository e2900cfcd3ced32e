"""Edits through the less common calls of the API."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def copy_boundary(m: Model) -> None:
    m.boundary.copy_boundary(m["boundary"])


@edit
def shift_origin(m: Model) -> None:
    m.georeference.edit_wcs(x=10.0, y=5.0)


@edit
def unassign_library_entry(m: Model) -> None:
    m.library.unassign_reference(m["entry"], [m["table"]])


@edit
def unassign_actor(m: Model) -> None:
    m.owner.unassign_actor(m["actor"], m["stair"])


@edit
def remove_role(m: Model) -> None:
    m.owner.remove_role(m["role"])


@edit
def hollow_beam(m: Model) -> None:
    outer = [(0.0, 0.0), (0.2, 0.0), (0.2, 0.4), (0.0, 0.4), (0.0, 0.0)]
    inner = [(0.05, 0.05), (0.15, 0.05), (0.15, 0.35), (0.05, 0.35), (0.05, 0.05)]
    do.solid(m["beam"]).SweptArea = m.profile.add_arbitrary_profile_with_voids(outer, [inner], "Box")


@edit
def slant_slab(m: Model) -> None:
    do.solid(m["slab"]).ExtrudedDirection = m.new("IfcDirection", (0.0, 0.6, 0.8))


@edit
def share_table_shape(m: Model) -> None:
    table = do.add_element(m, "IfcFurnishingElement", "Desk", (6, 1, 0))
    m.geometry.assign_representation(table, do.shape(m, "body", "SweptSolid", *do.body(m["table"]).Items))


@edit
def add_context_dependent_unit(m: Model) -> None:
    m.unit.assign_unit([m.unit.add_context_dependent_unit(name="BAGS")])


@edit
def unassign_currency(m: Model) -> None:
    m.unit.unassign_unit([m["currency"]])


@edit
def leave_analysis(m: Model) -> None:
    m.structural.unassign_structural_analysis_model([m["right joint"]], m["analysis"])


@edit
def share_support(m: Model) -> None:
    m["right joint"].AppliedCondition = m["support"]


@edit
def describe_finish(m: Model) -> None:
    m["finish"][1] = "As the sample"


@edit
def share_property(m: Model) -> None:
    m.pset.add_pset(m["stair"], "Product").HasProperties = [m["range"]]


@edit
def nest_properties(m: Model) -> None:
    parts = [
        m.new("IfcPropertySingleValue", name, None, m.new("IfcLabel", "Oak")) for name in ("Top", "Edge")
    ]
    m["phase"].HasProperties += (m.new("IfcComplexProperty", "Woods", None, "Finish", parts),)


@edit
def add_sub_classification(m: Model) -> None:
    source = m["classification"] if m.is_2x3 else m["class"]
    reference = m.new("IfcClassificationReference", None, "EF_25_10", "Outer wall", source)
    m.classification.add_reference([m["south wall"]], reference=reference, classification=m["classification"])


@edit_since_ifc4
def remove_material_profile(m: Model) -> None:
    m.material.remove_profile(m["material profile"])


@edit_since_ifc4
def name_layers(m: Model) -> None:
    for name in "outer", "inner":
        m.material.edit_layer(m[f"{name} layer"], {"Name": name.title()})


@edit_since_ifc4
def share_constituents(m: Model) -> None:
    m.material.assign_material([m["window"]], "IfcMaterialConstituentSet", m["constituents"])


@edit_since_ifc4
def unassign_output(m: Model) -> None:
    m.sequence.unassign_product(m["slab"], m["pour"])


@edit_since_ifc4
def stop_recurrence(m: Model) -> None:
    m.sequence.unassign_recurrence_pattern(m["recurrence"])


@edit_since_ifc4
def unlink_cost(m: Model) -> None:
    m.control.unassign_control(m["screed"], [m["slab"]])


@edit_since_ifc4
def add_load_case(m: Model) -> None:
    m.group.assign_group([m["action"]], m.structural.add_structural_load_case("Drift"))


@edit_since_ifc4
def add_rate_component(m: Model) -> None:
    do.add_cost_value(m, m["rate"], 2.0, "Delivery")
