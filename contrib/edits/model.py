"""The base: a small building with a little of everything that the API can make."""

from __future__ import annotations

import datetime

import ifcopenshell.api.alignment
import ifcopenshell.api.project
import modelling as do
from editing import Model, perform


def add_project(m: Model) -> None:
    m["person"] = m.owner.add_person("AR", "Architect", "Ann")
    m["office"] = m.owner.add_organisation("OFF", "Office")
    m.owner.add_person_and_organisation(m["person"], m["office"])
    m["application"] = m.owner.add_application(m["office"], "1", "Modeller", "modeller")
    m["project"] = do.create(m, "IfcProject", "House")
    for kind in "length", "area", "volume":
        m[f"{kind} unit"] = m.unit.add_si_unit(f"{kind.upper()}UNIT")
    m["currency"] = m.unit.add_monetary_unit("EUR")
    m.unit.assign_unit([m["length unit"], m["area unit"], m["volume unit"], m["currency"]])
    m["model"] = m.context.add_context("Model")
    m["plan"] = m.context.add_context("Plan")
    m["body"] = m.context.add_context("Model", "Body", "MODEL_VIEW", parent=m["model"])
    m["reference"] = m.context.add_context("Model", "Reference", "GRAPH_VIEW", parent=m["model"])
    m["axis"] = m.context.add_context("Plan", "Axis", "GRAPH_VIEW", parent=m["plan"])
    m["annotation"] = m.context.add_context("Plan", "Annotation", "PLAN_VIEW", parent=m["plan"])
    m["site"] = do.create(m, "IfcSite", "Plot")
    m.aggregate.assign_object([m["site"]], m["project"])
    do.place(m, m["site"], (0, 0, 0))
    m["building"] = do.add_part(m, "IfcBuilding", "Main", m["site"])
    m["ground"] = do.add_part(m, "IfcBuildingStorey", "Ground", m["building"])
    m["upper"] = do.add_part(m, "IfcBuildingStorey", "Upper", m["building"], (0, 0, 3))
    m.georeference.add_georeferencing()
    m.georeference.edit_georeferencing({"Eastings": 1000.0, "Northings": 2000.0}, {"Name": "EPSG:25832"})


def add_materials(m: Model) -> None:
    for name in "brick", "wool", "concrete", "steel", "timber", "cork":
        m[name] = m.material.add_material(name.title())
    m["red"] = do.add_style(m, "Red", 0.8, 0.1, 0.1)
    m["grey"] = do.add_style(m, "Grey", 0.5, 0.5, 0.5)
    m["green"] = do.add_style(m, "Green", 0.1, 0.7, 0.1)
    m.style.assign_material_style(m["brick"], m["red"], m["body"])
    m["cavity"] = m.material.add_material_set("Cavity 300", "IfcMaterialLayerSet")
    m["outer layer"] = do.add_layer(m, m["cavity"], m["brick"], 0.2)
    m["inner layer"] = do.add_layer(m, m["cavity"], m["wool"], 0.1)
    m["profile"] = do.rectangle(m, 0.2, 0.4, "R200")
    if not m.is_2x3:
        m["brick properties"] = do.set_properties(
            m, m["brick"], "Pset_MaterialCommon", MassDensity=1800.0, Porosity=0.2
        )
        m["profile set"] = m.material.add_material_set("R200", "IfcMaterialProfileSet")
        m["material profile"] = m.material.add_profile(m["profile set"], m["steel"], m["profile"])
        m["constituents"] = m.material.add_material_set("Door leaf", "IfcMaterialConstituentSet")
        m["frame"] = m.material.add_constituent(m["constituents"], m["timber"], "Frame")
        m["handle"] = m.material.add_constituent(m["constituents"], m["steel"], "Handle")
    m["material list"] = m.material.add_material_set("Table", "IfcMaterialList")
    for name in "timber", "steel":
        m.material.add_list_item(m["material list"], m[name])


def add_types(m: Model) -> None:
    m["wall type"] = do.create(m, "IfcWallType", "Cavity", "STANDARD")
    m.material.assign_material([m["wall type"]], "IfcMaterialLayerSet", m["cavity"])
    m["type properties"] = do.set_properties(
        m, m["wall type"], "Pset_WallCommon", AcousticRating="45", Combustible=False
    )
    m["spare type"] = do.create(m, "IfcWallType", "Partition", "STANDARD")
    m["beam type"] = do.create(m, "IfcBeamType", "R200", "BEAM")
    m["door type"] = do.create(m, "IfcDoorStyle" if m.is_2x3 else "IfcDoorType", "D900")
    do.give_box(m, m["door type"], 0.9, 0.05, 2.1)
    if m.is_2x3:
        m.material.assign_material([m["beam type"]], material=m["steel"])
    else:
        m.material.assign_material([m["beam type"]], "IfcMaterialProfileSet", m["profile set"])
        m.material.assign_material([m["door type"]], "IfcMaterialConstituentSet", m["constituents"])


def add_elements(m: Model) -> None:
    m["south wall"] = do.add_wall(m, "South", (0, 0, 0), 8.0)
    m["east wall"] = do.add_wall(m, "East", (8, 0, 0), 5.0, degrees=90)
    m["upper wall"] = do.add_wall(m, "Gable", (0, 5, 0), 6.0, "upper")
    m.type.assign_type([m["south wall"], m["east wall"]], m["wall type"])
    m.geometry.connect_path(m["south wall"], m["east wall"], "ATEND", "ATSTART")
    m["window opening"] = do.add_opening(m, "Window opening", m["south wall"], (5, -0.1, 1))
    m["window"] = do.fill(m, m["window opening"], "IfcWindow", "W1")
    do.give_box(m, m["window"], 0.9, 0.1, 1.2)
    m["door"] = do.add_element(m, "IfcDoor", "D1", (2, 3, 0))
    m.type.assign_type([m["door"]], m["door type"])
    m["slab"] = do.add_element(m, "IfcSlab", "Floor", (0, 0, -0.2))
    do.give_box(m, m["slab"], 8.0, 5.0, 0.2)
    m.material.assign_material([m["slab"]], material=m["concrete"])
    m.style.assign_representation_styles(do.body(m["slab"]), [m["grey"]])
    m["beam"] = do.add_beam(m, "B1", (1, 1, 0))
    m["table"] = do.add_element(m, "IfcFurnishingElement", "Table", (3, 2, 0))
    top, leg = (
        do.extrusion(m, do.rectangle(m, 1.6, 0.8), 0.04, (0, 0, 0.7)),
        do.extrusion(m, do.rectangle(m, 0.1, 0.1), 0.7),
    )
    m.geometry.assign_representation(m["table"], do.shape(m, "body", "SweptSolid", top, leg))
    m["table top"], m["table leg"] = top, leg
    m["aspect"] = m.geometry.add_shape_aspect("Top", [top], do.body(m["table"]), m["table"].Representation)
    m.material.assign_material([m["table"]], "IfcMaterialList", m["material list"])
    m["stair"] = do.add_element(m, "IfcStair", "Stair", (6, 3, 0))
    m["flight"] = do.add_part(m, "IfcStairFlight", "Flight", m["stair"], (0, 0.5, 0))
    m["room"] = do.add_part(m, "IfcSpace", "Kitchen", m["ground"], (0.3, 0.3, 0))
    m["boundary"] = do.add_boundary(m, m["room"], m["east wall"])
    m["cad layer"] = m.layer.add_layer("A-WALL")
    m.layer.assign_layer([do.body(m["east wall"]), do.body(m["beam"])], m["cad layer"])


def add_drawings(m: Model) -> None:
    m["grid"] = do.add_element(m, "IfcGrid", "Grid", (0, 0, 0))
    m["axis A"] = do.add_axis(m, "A", "UAxes", (0, -1), (0, 6))
    m["axis B"] = do.add_axis(m, "B", "UAxes", (4, -1), (4, 6))
    m["axis 1"] = do.add_axis(m, "1", "VAxes", (-1, 0), (9, 0))
    m["axis 2"] = do.add_axis(m, "2", "VAxes", (-1, 5), (9, 5))
    m["column"] = do.add_grid_column(m, "A1", m["axis A"], m["axis 1"])
    m["note"] = do.add_text(m, "Note", "Check on site", (1, 4, 0))
    m.drawing.assign_product(m["door"], m["note"])
    m["lines"] = do.add_element(m, "IfcAnnotation", "Lines", (0, 0, 0))
    lines = [do.polyline(m, (0, 0), (1, 0)), do.polyline(m, (0, 1), (1, 1))]
    m.geometry.assign_representation(m["lines"], do.shape(m, "annotation", "Annotation2D", *lines))
    m["first line"], m["second line"] = lines


def add_data(m: Model) -> None:
    m["wall properties"] = do.set_properties(
        m, m["east wall"], "Pset_WallCommon", FireRating="60", IsExternal=True
    )
    m["phase"] = do.set_properties(m, m["upper wall"], "Phase", Stage=1, Contractor="None yet")
    m.pset.assign_pset([m["beam"]], m["phase"])
    m["quantities"] = m.pset.add_qto(m["slab"], "Qto_SlabBaseQuantities")
    m.pset.edit_qto(m["quantities"], properties={"GrossArea": 40.0, "Perimeter": 26.0})
    m["finishes"] = m.new(
        "IfcPropertyEnumeration", "Finishes", [m.new("IfcLabel", v) for v in ("Oil", "Wax")]
    )
    m["finish"] = m.new(
        "IfcPropertyEnumeratedValue", "Finish", None, [m.new("IfcLabel", "Oil")], m["finishes"]
    )
    m["range"] = m.new("IfcPropertyBoundedValue", "Load", None, m.new("IfcReal", 80.0), m.new("IfcReal", 0.0))
    m.pset.add_pset(m["table"], "Product").HasProperties = [m["finish"], m["range"]]
    m["classification"] = m.classification.add_classification("Uniclass")
    m["class"] = m.classification.add_reference([m["upper wall"]], None, "EF_25", "Wall", m["classification"])
    m["document"] = do.add_document(m, "D1", "Datasheet")
    m["page"] = m.document.add_reference(m["document"])
    m.document.assign_document([m["door"]], m["page"])
    m["library"] = m.library.add_library("Catalogue")
    m["entry"] = m.library.add_reference(m["library"])
    m.library.edit_reference(m["entry"], {"Name": "Table 160"})
    m.library.assign_reference([m["table"]], m["entry"])
    m["objective"] = m.constraint.add_objective()
    m.constraint.edit_objective(m["objective"], {"Name": "Headroom"})
    m.constraint.assign_constraint([m["stair"]], m["objective"])
    m["group"] = m.group.add_group("Package")
    m.group.assign_group([m["door"], m["stair"]], m["group"])
    m["builder"] = m.owner.add_organisation("BLD", "Builder")
    m["address"] = m.owner.add_address(m["builder"], "IfcPostalAddress")
    m.owner.edit_address(m["address"], {"Town": "Leeds", "PostalCode": "LS1"})
    m["role"] = m.owner.add_role(m["builder"], "CONTRACTOR")
    m["actor"] = m.owner.add_actor(m["builder"])
    m.owner.assign_actor(m["actor"], m["stair"])
    if not m.is_2x3:
        m["metric"] = m.constraint.add_metric(m["objective"])
        m["template"] = m.pset_template.add_pset_template("Delivery")
        m["colour template"] = m.pset_template.add_prop_template(m["template"], "Colour")
        m["weight template"] = m.pset_template.add_prop_template(m["template"], "Weight")
        m.project.assign_declaration([m["template"]], m["project"])


def add_services(m: Model) -> None:
    m["pipe"], m["inlet"], m["outlet"] = do.add_pipe(m, "P1", (1, 1, 2))
    m["next pipe"], m["next inlet"], m["next outlet"] = do.add_pipe(m, "P2", (3, 1, 2))
    m.system.connect_port(m["outlet"], m["next inlet"], "SOURCE")
    m["system"] = m.system.add_system()
    m.system.edit_system(m["system"], {"Name": "Cold water"})
    m.system.assign_system([m["pipe"], m["next pipe"]], m["system"])
    m["sensor"] = do.create(m, "IfcDistributionControlElement", "Sensor")
    m.system.assign_flow_control(m["pipe"], m["sensor"])


def add_structure(m: Model) -> None:
    m["analysis"] = m.structural.add_structural_analysis_model()
    for index, name in enumerate(("left joint", "middle joint", "right joint")):
        m[name] = do.add_joint(m, f"J{index + 1}", (4 * index, 0, 3))
    m["member"] = do.add_member(m, "M1", m["left joint"], m["middle joint"])
    m["support"] = m.structural.add_structural_boundary_condition("Pinned", m["left joint"])
    m["load"] = m.structural.add_structural_load("Snow", "IfcStructuralLoadSingleForce")
    m.structural.edit_structural_load(m["load"], {"ForceZ": -10.0})
    m["action"] = do.add_action(m, "Snow on J2", m["load"], m["middle joint"])
    m["load group"] = m.structural.add_structural_load_group("Winter")
    m.group.assign_group([m["action"]], m["load group"])


def add_planning(m: Model) -> None:
    """The API has schedules, costs and resources only from IFC4 on."""
    m["work plan"] = m.sequence.add_work_plan("Plan")
    m["schedule"] = m.sequence.add_work_schedule("Programme")
    m["works"] = m.sequence.add_task(m["schedule"], name="Works")
    for name in "dig", "pour", "lay":
        m[name] = m.sequence.add_task(parent_task=m["works"], name=name.title())
    m["sequence"] = m.sequence.assign_sequence(m["dig"], m["pour"])
    m["lag"] = m.sequence.assign_lag_time(m["sequence"], "P1D")
    m["task time"] = m.sequence.add_task_time(m["lay"])
    m.sequence.edit_task_time(
        m["task time"], {"ScheduleStart": datetime.date(2026, 4, 6), "ScheduleDuration": "P3D"}
    )
    m.sequence.assign_product(m["slab"], m["pour"])
    m["calendar"] = m.sequence.add_work_calendar("Site week")
    m["work time"] = m.sequence.add_work_time(m["calendar"], "WorkingTimes")
    m["recurrence"] = m.sequence.assign_recurrence_pattern(m["work time"], "WEEKLY")
    m.sequence.edit_recurrence_pattern(m["recurrence"], {"WeekdayComponent": [1, 2, 3, 4, 5]})
    m["budget"] = m.cost.add_cost_schedule("Budget")
    m["shell"] = do.add_cost_item(m, "Shell")
    for name in "masonry", "screed", "paint":
        m[name] = do.add_cost_item(m, name.title(), m["shell"])
    m["rate item"] = do.add_cost_item(m, "Rate")
    m["rate"] = do.add_cost_value(m, m["rate item"], 12.0)
    m["price"] = do.add_cost_value(m, m["masonry"], 90.0)
    m["count"] = m.cost.add_cost_item_quantity(m["masonry"], "IfcQuantityArea")
    m.cost.assign_cost_item_quantity(m["screed"], [m["slab"]], "GrossArea")
    m["crew"] = m.resource.add_resource(name="Crew")
    m["mason"] = m.resource.add_resource(m["crew"], "IfcLaborResource", "Mason")
    m["mixer"] = m.resource.add_resource(m["crew"], "IfcConstructionEquipmentResource", "Mixer")
    m["resource time"] = m.resource.add_resource_time(m["mason"])
    m["hours"] = m.resource.add_resource_quantity(m["mason"], "IfcQuantityTime")


def add_road(m: Model) -> None:
    m["road"] = m.alignment.create("Road")
    m["layout"] = ifcopenshell.api.alignment.get_horizontal_layout(m["road"])
    line = m.new(
        "IfcAlignmentHorizontalSegment", None, None, do.point(m, 0, -10), 0.0, 0.0, 0.0, 100.0, None, "LINE"
    )
    m.alignment.create_layout_segment(m["layout"], line)
    m["straight"] = line
    m["station"] = m.alignment.add_stationing_referent("0+020", m["road"], 20.0, 20.0)
    m["survey"] = m.context.add_context("Model", "Annotation", "MODEL_VIEW", parent=m["model"])
    m["survey point"] = m.cogo.add_survey_point(do.point(m, 10, 20, 0), m["site"])


def share_owner_history(m: Model) -> None:
    """One for all, as exporters write it. It comes last, so no edit can reuse a name of the base."""
    histories = m.file.by_type("IfcOwnerHistory")
    shared = m.owner.create_owner_history()
    for rooted in m.file.by_type("IfcRoot"):
        rooted.OwnerHistory = shared
    for history in histories:
        m.file.remove(history)


def add_everything(m: Model) -> None:
    for add in (
        add_project,
        add_materials,
        add_types,
        add_elements,
        add_drawings,
        add_data,
        add_services,
        add_structure,
    ):
        add(m)
    if not m.is_2x3:
        add_planning(m)
    if m.file.schema == "IFC4X3":
        add_road(m)
    share_owner_history(m)


def build(schema: str) -> tuple[str, dict[str, int]]:
    """The text, and the instance name behind each handle."""
    m = Model(ifcopenshell.api.project.create_file(schema), {})
    m.file.header.file_name.time_stamp = "2026-03-02T09:00:00"
    return perform("base", add_everything, m), m.handles
