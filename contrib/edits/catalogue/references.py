"""Edits of classifications, documents, libraries, constraints, groups and actors."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def classify_alike(m: Model) -> None:
    m.classification.add_reference([m["east wall"]], None, "EF_25", "Wall", m["classification"])


@edit
def classify_slab(m: Model) -> None:
    m.classification.add_reference([m["slab"]], None, "EF_30", "Floor", m["classification"])


@edit
def rename_class(m: Model) -> None:
    m.classification.edit_reference(m["class"], {"Name": "Walls"})


@edit
def unclassify(m: Model) -> None:
    m.classification.remove_reference(m["class"], [m["upper wall"]])


@edit
def date_classification(m: Model) -> None:
    m.classification.edit_classification(m["classification"], {"Edition": "2015"})


@edit
def add_classification(m: Model) -> None:
    m.classification.add_classification("Omniclass")


@edit
def delete_classification(m: Model) -> None:
    m.classification.remove_classification(m["classification"])


@edit
def document_window(m: Model) -> None:
    m.document.assign_document([m["window"]], m.document.add_reference(do.add_document(m, "D2", "Manual")))


@edit
def document_pipe(m: Model) -> None:
    m.document.assign_document([m["pipe"]], m.document.add_reference(do.add_document(m, "D3", "Manual")))


@edit
def add_subdocument(m: Model) -> None:
    do.add_document(m, "D1.1", "Annex", m["document"])


@edit
def revise_document(m: Model) -> None:
    m.document.edit_information(m["document"], {"Revision": "B"})


@edit
def rename_document(m: Model) -> None:
    m.document.edit_information(m["document"], {"Name": "Door datasheet"})


@edit
def locate_page(m: Model) -> None:
    m.document.edit_reference(m["page"], {"Location": "door.pdf"})


@edit
def share_page(m: Model) -> None:
    m.document.assign_document([m["door type"]], m["page"])


@edit
def unassign_page(m: Model) -> None:
    m.document.unassign_document([m["door"]], m["page"])


@edit
def delete_document(m: Model) -> None:
    m.document.remove_information(m["document"])


@edit
def version_library(m: Model) -> None:
    m.library.edit_library(m["library"], {"Version": "2"})


@edit
def add_library_entry(m: Model) -> None:
    entry = m.library.add_reference(m["library"])
    m.library.edit_reference(entry, {"Name": "Stair 12"})
    m.library.assign_reference([m["stair"]], entry)


@edit
def locate_library_entry(m: Model) -> None:
    m.library.edit_reference(m["entry"], {"Location": "tables/160"})


@edit
def share_library_entry(m: Model) -> None:
    m.library.assign_reference([m["room"]], m["entry"])


@edit
def delete_library(m: Model) -> None:
    m.library.remove_library(m["library"])


@edit
def harden_objective(m: Model) -> None:
    m.constraint.edit_objective(m["objective"], {"ConstraintGrade": "HARD"})


@edit
def constrain_room(m: Model) -> None:
    m.constraint.assign_constraint([m["room"]], m["objective"])


@edit_since_ifc4
def edit_metric(m: Model) -> None:
    m.constraint.edit_metric(m["metric"], {"Name": "Clear height", "Benchmark": "GREATERTHAN"})


@edit_since_ifc4
def add_metric(m: Model) -> None:
    m.constraint.edit_metric(m.constraint.add_metric(m["objective"]), {"Name": "Width"})


@edit
def delete_objective(m: Model) -> None:
    m.constraint.remove_constraint(m["objective"])


@edit
def rename_group(m: Model) -> None:
    m.group.edit_group(m["group"], {"Name": "Joinery"})


@edit
def join_group(m: Model) -> None:
    m.group.assign_group([m["window"]], m["group"])


@edit
def leave_group(m: Model) -> None:
    m.group.unassign_group([m["stair"]], m["group"])


@edit
def add_subgroup(m: Model) -> None:
    m.group.assign_group([m.group.add_group("Ironmongery")], m["group"])


@edit
def delete_group(m: Model) -> None:
    m.group.remove_group(m["group"])


@edit
def add_zone(m: Model) -> None:
    m.group.assign_group([m["room"]], do.create(m, "IfcZone", "Flat 1"))


@edit
def rename_organisation(m: Model) -> None:
    m.owner.edit_organisation(m["builder"], {"Name": "Builder Ltd"})


@edit
def edit_town(m: Model) -> None:
    m.owner.edit_address(m["address"], {"Town": "York"})


@edit
def edit_postcode(m: Model) -> None:
    m.owner.edit_address(m["address"], {"PostalCode": "LS2"})


@edit
def add_telephone(m: Model) -> None:
    m.owner.edit_address(
        m.owner.add_address(m["builder"], "IfcTelecomAddress"), {"TelephoneNumbers": ["0100"]}
    )


@edit
def edit_role(m: Model) -> None:
    m.owner.edit_role(m["role"], {"Role": "SUBCONTRACTOR"})


@edit
def edit_person(m: Model) -> None:
    m.owner.edit_person(m["person"], {"GivenName": "Anne"})


@edit
def add_employee(m: Model) -> None:
    m.owner.add_person_and_organisation(m.owner.add_person("FM", "Foreman", "Fay"), m["builder"])


@edit
def assign_actor(m: Model) -> None:
    m.owner.assign_actor(m["actor"], m["column"])


@edit
def delete_actor(m: Model) -> None:
    m.owner.remove_actor(m["actor"])


@edit
def delete_page(m: Model) -> None:
    m.document.remove_reference(m["page"])


@edit
def delete_library_entry(m: Model) -> None:
    m.library.remove_reference(m["entry"])


@edit
def unconstrain_stair(m: Model) -> None:
    m.constraint.unassign_constraint([m["stair"]], m["objective"])


@edit_since_ifc4
def delete_metric(m: Model) -> None:
    m.constraint.remove_metric(m["metric"])


@edit
def regroup(m: Model) -> None:
    m.group.update_group_products(m["group"], [m["door"], m["table"]])


@edit
def remove_address(m: Model) -> None:
    m.owner.remove_address(m["address"])


@edit
def delete_organisation(m: Model) -> None:
    m.owner.remove_organisation(m["builder"])


@edit_since_ifc4
def classify_material(m: Model) -> None:
    m.classification.add_reference([m["brick"]], None, "Pr_20", "Bricks", m["classification"])
