"""Edits of tasks, their order and their calendars."""

import datetime

from editing import Model, edit_since_ifc4


@edit_since_ifc4
def append_task(m: Model) -> None:
    m.sequence.add_task(parent_task=m["works"], name="Roof")


@edit_since_ifc4
def append_other_task(m: Model) -> None:
    m.sequence.add_task(parent_task=m["works"], name="Plaster")


@edit_since_ifc4
def add_subtask(m: Model) -> None:
    m.sequence.add_task(parent_task=m["pour"], name="Cure")


@edit_since_ifc4
def add_phase(m: Model) -> None:
    m.sequence.add_task(m["schedule"], name="Handover")


@edit_since_ifc4
def rename_task(m: Model) -> None:
    m.sequence.edit_task(m["pour"], {"Name": "Cast", "Identification": "1.2"})


@edit_since_ifc4
def delete_task(m: Model) -> None:
    m.sequence.remove_task(m["pour"])


@edit_since_ifc4
def duplicate_task(m: Model) -> None:
    m.sequence.duplicate_task(m["lay"])


@edit_since_ifc4
def task_to_front(m: Model) -> None:
    m.nest.reorder_nesting(m["lay"], m["lay"].Nests[0].RelatedObjects.index(m["lay"]), 0)


@edit_since_ifc4
def indent_task(m: Model) -> None:
    m.nest.change_nest(m["lay"], m["dig"])


@edit_since_ifc4
def lay_after_pour(m: Model) -> None:
    m.sequence.assign_sequence(m["pour"], m["lay"])


@edit_since_ifc4
def dig_after_lay(m: Model) -> None:
    m.sequence.assign_sequence(m["lay"], m["dig"])


@edit_since_ifc4
def unlink_tasks(m: Model) -> None:
    m.sequence.unassign_sequence(m["dig"], m["pour"])


@edit_since_ifc4
def start_together(m: Model) -> None:
    m.sequence.edit_sequence(m["sequence"], {"SequenceType": "START_START"})


@edit_since_ifc4
def lengthen_lag(m: Model) -> None:
    m.sequence.edit_lag_time(m["lag"], {"LagValue": "P2D"})


@edit_since_ifc4
def set_duration(m: Model) -> None:
    m.sequence.edit_task_time(m["task time"], {"ScheduleDuration": "P4D"})


@edit_since_ifc4
def set_completion(m: Model) -> None:
    m.sequence.edit_task_time(m["task time"], {"Completion": 0.5})


@edit_since_ifc4
def assign_output(m: Model) -> None:
    m.sequence.assign_product(m["upper wall"], m["lay"])


@edit_since_ifc4
def assign_calendar(m: Model) -> None:
    m.control.assign_control(m["calendar"], [m["dig"]])


@edit_since_ifc4
def work_saturdays(m: Model) -> None:
    m.sequence.edit_recurrence_pattern(m["recurrence"], {"WeekdayComponent": [1, 2, 3, 4, 5, 6]})


@edit_since_ifc4
def add_shift(m: Model) -> None:
    m.sequence.add_time_period(m["recurrence"], datetime.time(8), datetime.time(16))


@edit_since_ifc4
def add_holiday(m: Model) -> None:
    m.sequence.edit_work_time(m.sequence.add_work_time(m["calendar"], "ExceptionTimes"), {"Name": "May Day"})


@edit_since_ifc4
def delete_calendar(m: Model) -> None:
    m.sequence.remove_work_calendar(m["calendar"])


@edit_since_ifc4
def rename_schedule(m: Model) -> None:
    m.sequence.edit_work_schedule(m["schedule"], {"Name": "Tender programme"})


@edit_since_ifc4
def schedule_to_plan(m: Model) -> None:
    m.sequence.assign_work_plan(m["schedule"], m["work plan"])


@edit_since_ifc4
def copy_schedule(m: Model) -> None:
    m.sequence.copy_work_schedule(m["schedule"]).Name = "Programme B"


@edit_since_ifc4
def delete_schedule(m: Model) -> None:
    m.sequence.remove_work_schedule(m["schedule"])


@edit_since_ifc4
def remove_lag(m: Model) -> None:
    m.sequence.unassign_lag_time(m["sequence"])


@edit_since_ifc4
def remove_work_time(m: Model) -> None:
    m.sequence.remove_work_time(m["work time"])


@edit_since_ifc4
def time_task(m: Model) -> None:
    m.sequence.edit_task_time(m.sequence.add_task_time(m["dig"]), {"ScheduleDuration": "P2D"})


@edit_since_ifc4
def outdent_task(m: Model) -> None:
    m.nest.unassign_object([m["dig"]])
