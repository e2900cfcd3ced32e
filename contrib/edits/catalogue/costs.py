"""Edits of costs and resources."""

import modelling as do
from editing import Model, edit_since_ifc4


@edit_since_ifc4
def append_item(m: Model) -> None:
    do.add_cost_item(m, "Roofing", m["shell"])


@edit_since_ifc4
def delete_item(m: Model) -> None:
    m.cost.remove_cost_item(m["paint"])


@edit_since_ifc4
def copy_item(m: Model) -> None:
    m.cost.copy_cost_item(m["masonry"])


@edit_since_ifc4
def rename_item(m: Model) -> None:
    m.cost.edit_cost_item(m["masonry"], {"Name": "Brickwork"})


@edit_since_ifc4
def raise_rate(m: Model) -> None:
    m.cost.edit_cost_value(m["rate"], {"AppliedValue": 14.0})


@edit_since_ifc4
def categorise_rate(m: Model) -> None:
    m.cost.edit_cost_value(m["rate"], {"Category": "Labour"})


@edit_since_ifc4
def price_by_rate(m: Model) -> None:
    m.cost.assign_cost_value(m["paint"], m["rate item"])


@edit_since_ifc4
def raise_price(m: Model) -> None:
    m.cost.edit_cost_value(m["price"], {"AppliedValue": 95.0})


@edit_since_ifc4
def add_price(m: Model) -> None:
    do.add_cost_value(m, m["masonry"], 30.0, "Plant")


@edit_since_ifc4
def remove_price(m: Model) -> None:
    m.cost.remove_cost_value(m["masonry"], m["price"])


@edit_since_ifc4
def copy_prices(m: Model) -> None:
    m.cost.copy_cost_item_values(m["masonry"], m["screed"])


@edit_since_ifc4
def edit_item_quantity(m: Model) -> None:
    m.cost.edit_cost_item_quantity(m["count"], {"AreaValue": 39.0})


@edit_since_ifc4
def price_by_slab_area(m: Model) -> None:
    m.cost.assign_cost_item_quantity(m["paint"], [m["slab"]], "GrossArea")


@edit_since_ifc4
def unlink_slab_area(m: Model) -> None:
    m.cost.unassign_cost_item_quantity(m["screed"], [m["slab"]])


@edit_since_ifc4
def approve_budget(m: Model) -> None:
    m.cost.edit_cost_schedule(m["budget"], {"Status": "APPROVED"})


@edit_since_ifc4
def add_resource(m: Model) -> None:
    m.resource.add_resource(m["crew"], "IfcLaborResource", "Labourer")


@edit_since_ifc4
def rename_resource(m: Model) -> None:
    m.resource.edit_resource(m["mason"], {"Name": "Bricklayer"})


@edit_since_ifc4
def delete_resource(m: Model) -> None:
    m.resource.remove_resource(m["mixer"])


@edit_since_ifc4
def set_work(m: Model) -> None:
    m.resource.edit_resource_time(m["resource time"], {"ScheduleWork": "PT24H"})


@edit_since_ifc4
def set_usage(m: Model) -> None:
    m.resource.edit_resource_time(m["resource time"], {"ScheduleUsage": 2.0})


@edit_since_ifc4
def set_hours(m: Model) -> None:
    m.resource.edit_resource_quantity(m["hours"], {"TimeValue": 8.0})


@edit_since_ifc4
def price_resource(m: Model) -> None:
    do.add_cost_value(m, m["mason"], 35.0)


@edit_since_ifc4
def book_resource(m: Model) -> None:
    m.sequence.assign_process(m["dig"], m["mixer"])


@edit_since_ifc4
def copy_budget(m: Model) -> None:
    m.cost.copy_cost_schedule(m["budget"]).Name = "Budget B"


@edit_since_ifc4
def delete_budget(m: Model) -> None:
    m.cost.remove_cost_schedule(m["budget"])


@edit_since_ifc4
def price_by_formula(m: Model) -> None:
    m.cost.edit_cost_value_formula(m["price"], "60 + 30")


@edit_since_ifc4
def remove_item_quantity(m: Model) -> None:
    m.cost.remove_cost_item_quantity(m["masonry"], m["count"])


@edit_since_ifc4
def assign_labour(m: Model) -> None:
    m.resource.assign_resource(m["mason"], m["south wall"])


@edit_since_ifc4
def remove_hours(m: Model) -> None:
    m.resource.remove_resource_quantity(m["mason"])
