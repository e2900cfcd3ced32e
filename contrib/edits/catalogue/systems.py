"""Edits of systems and ports."""

import modelling as do
from editing import Model, edit


@edit
def extend_run(m: Model) -> None:
    pipe, inlet, _ = do.add_pipe(m, "P3", (5, 1, 2))
    m.system.connect_port(m["next outlet"], inlet, "SOURCE")
    m.system.assign_system([pipe], m["system"])


@edit
def close_loop(m: Model) -> None:
    m.system.connect_port(m["next outlet"], m["inlet"], "SOURCE")


@edit
def disconnect(m: Model) -> None:
    m.system.disconnect_port(m["outlet"])


@edit
def add_port(m: Model) -> None:
    m.system.add_port(m["pipe"]).Name = "P1 branch"


@edit
def rename_port(m: Model) -> None:
    m.attribute.edit_attributes(m["outlet"], {"Name": "Out"})


@edit
def move_pipe(m: Model) -> None:
    do.place(m, m["pipe"], (1, 1, 2.4), on=m["ground"])


@edit
def delete_pipe(m: Model) -> None:
    m.root.remove_product(m["next pipe"])


@edit
def rename_system(m: Model) -> None:
    m.system.edit_system(m["system"], {"Name": "Mains"})


@edit
def change_system(m: Model) -> None:
    m.system.unassign_system([m["next pipe"]], m["system"])
    m.system.assign_system([m["next pipe"]], m.system.add_system())


@edit
def delete_system(m: Model) -> None:
    m.system.remove_system(m["system"])


@edit
def move_sensor(m: Model) -> None:
    m.system.unassign_flow_control(m["pipe"], m["sensor"])
    m.system.assign_flow_control(m["next pipe"], m["sensor"])


@edit
def move_port_to_next_pipe(m: Model) -> None:
    m.system.unassign_port(m["pipe"], m["inlet"])
    m.system.assign_port(m["next pipe"], m["inlet"])
