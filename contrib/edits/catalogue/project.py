"""Edits of the project's units, contexts, libraries and place on the map."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def rename_project(m: Model) -> None:
    m.attribute.edit_attributes(m["project"], {"Name": "Cottage", "Phase": "Tender"})


@edit
def add_mass_unit(m: Model) -> None:
    m.unit.assign_unit([m.unit.add_si_unit("MASSUNIT", "KILO")])


@edit
def add_derived_unit(m: Model) -> None:
    m.unit.assign_unit(
        [
            m.unit.add_derived_unit(
                "LINEARVELOCITYUNIT", None, {m["length unit"]: 1, m.unit.add_si_unit("TIMEUNIT"): -1}
            )
        ]
    )


@edit
def change_currency(m: Model) -> None:
    m.unit.edit_monetary_unit(m["currency"], {"Currency": "GBP"})


@edit
def remove_volume_unit(m: Model) -> None:
    m.unit.remove_unit(m["volume unit"])


@edit
def add_context(m: Model) -> None:
    m.context.add_context("Model", "Clearance", "MODEL_VIEW", parent=m["model"])


@edit
def scale_context(m: Model) -> None:
    m.context.edit_context(m["annotation"], {"TargetScale": 0.01})


@edit
def delete_context(m: Model) -> None:
    m.context.remove_context(m["axis"])


@edit_since_ifc4
def add_project_library(m: Model) -> None:
    m.project.assign_declaration([do.create(m, "IfcProjectLibrary", "Office types")], m["project"])


@edit_since_ifc4
def declare_type(m: Model) -> None:
    m.project.assign_declaration([m["spare type"]], m["project"])


@edit
def set_eastings(m: Model) -> None:
    m.georeference.edit_georeferencing({"Eastings": 1500.0})


@edit
def set_height(m: Model) -> None:
    m.georeference.edit_georeferencing({"OrthogonalHeight": 35.0})


@edit
def set_map(m: Model) -> None:
    m.georeference.edit_georeferencing(projected_crs={"Name": "EPSG:25833"})


@edit
def set_true_north(m: Model) -> None:
    m.georeference.edit_true_north(30.0)


@edit
def remove_georeferencing(m: Model) -> None:
    m.georeference.remove_georeferencing()


@edit
def use_degrees(m: Model) -> None:
    m.unit.assign_unit([m.unit.add_conversion_based_unit("degree")])


@edit
def add_equal_context(m: Model) -> None:
    m.context.add_context("Model")
