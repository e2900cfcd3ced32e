"""Edits of properties, quantities and their templates."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def set_fire_rating(m: Model) -> None:
    m.pset.edit_pset(m["wall properties"], properties={"FireRating": "90"})


@edit
def set_fire_rating_otherwise(m: Model) -> None:
    m.pset.edit_pset(m["wall properties"], properties={"FireRating": "120"})


@edit
def add_property(m: Model) -> None:
    m.pset.edit_pset(m["wall properties"], properties={"LoadBearing": True})


@edit
def remove_property(m: Model) -> None:
    m.pset.edit_pset(m["wall properties"], properties={"FireRating": None}, should_purge=True)


@edit
def rename_set(m: Model) -> None:
    m.pset.edit_pset(m["wall properties"], name="Acme_WallCommon")


@edit
def describe_set(m: Model) -> None:
    m.attribute.edit_attributes(m["wall properties"], {"Description": "Checked"})


@edit
def delete_set(m: Model) -> None:
    m.pset.remove_pset(m["east wall"], m["wall properties"])


@edit
def share_set(m: Model) -> None:
    m.pset.assign_pset([m["south wall"]], m["wall properties"])


@edit
def add_review(m: Model) -> None:
    do.set_properties(m, m["door"], "Review", Status="Open")


@edit
def add_reviewer(m: Model) -> None:
    do.set_properties(m, m["door"], "Review", Reviewer="Client")


@edit
def edit_shared_set(m: Model) -> None:
    m.pset.edit_pset(m["phase"], properties={"Stage": 2})


@edit
def edit_shared_set_elsewhere(m: Model) -> None:
    m.pset.edit_pset(m["phase"], properties={"Contractor": "Builder"})


@edit
def join_shared_set(m: Model) -> None:
    m.pset.assign_pset([m["slab"]], m["phase"])


@edit
def leave_shared_set(m: Model) -> None:
    m.pset.unassign_pset([m["beam"]], m["phase"])


@edit
def unshare_set(m: Model) -> None:
    (own,) = m.pset.unshare_pset([m["beam"]], m["phase"])
    m.pset.edit_pset(own, properties={"Stage": 3})


@edit
def edit_type_property(m: Model) -> None:
    m.pset.edit_pset(m["type properties"], properties={"AcousticRating": "50"})


@edit
def add_type_set(m: Model) -> None:
    do.set_properties(m, m["wall type"], "Maker", Model="C300")


@edit
def delete_type_set(m: Model) -> None:
    m.pset.remove_pset(m["wall type"], m["type properties"])


@edit
def edit_quantity(m: Model) -> None:
    m.pset.edit_qto(m["quantities"], properties={"GrossArea": 42.0})


@edit
def add_quantity(m: Model) -> None:
    m.pset.edit_qto(m["quantities"], properties={"GrossVolume": 8.0})


@edit
def take_off_beam(m: Model) -> None:
    m.pset.edit_qto(
        m.pset.add_qto(m["beam"], "Qto_BeamBaseQuantities"), properties={"Length": do.solid(m["beam"]).Depth}
    )


@edit
def choose_finish(m: Model) -> None:
    m["finish"].EnumerationValues = [m.new("IfcLabel", "Wax")]


@edit
def extend_enumeration(m: Model) -> None:
    m["finishes"].EnumerationValues += (m.new("IfcLabel", "Paint"),)


@edit
def use_enumeration(m: Model) -> None:
    finish = m.new("IfcPropertyEnumeratedValue", "Finish", None, [m.new("IfcLabel", "Wax")], m["finishes"])
    m.pset.add_pset(m["flight"], "Product").HasProperties = [finish]


@edit
def raise_upper_bound(m: Model) -> None:
    m["range"].UpperBoundValue = m.new("IfcReal", 100.0)


@edit
def raise_lower_bound(m: Model) -> None:
    m["range"].LowerBoundValue = m.new("IfcReal", 5.0)


@edit_since_ifc4
def add_template(m: Model) -> None:
    m.pset_template.add_prop_template(m["template"], "Batch")


@edit_since_ifc4
def edit_template(m: Model) -> None:
    m.pset_template.edit_prop_template(m["weight template"], {"PrimaryMeasureType": "IfcMassMeasure"})


@edit_since_ifc4
def delete_template(m: Model) -> None:
    m.pset_template.remove_prop_template(m["colour template"])


@edit_since_ifc4
def rename_set_template(m: Model) -> None:
    m.pset_template.edit_pset_template(m["template"], {"Name": "Logistics"})


@edit_since_ifc4
def delete_set_template(m: Model) -> None:
    m.project.unassign_declaration([m["template"]], m["project"])
    m.pset_template.remove_pset_template(m["template"])
