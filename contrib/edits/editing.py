"""Makes edits through IfcOpenShell's API, so that the same edit of the same file gives the same bytes."""

from __future__ import annotations

import ast
import datetime
import functools
import importlib
import inspect
import itertools
import re
import types
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ifcopenshell
import ifcopenshell.guid
from canonical import digest_of

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
NOW = datetime.datetime(2026, 3, 2, 9, tzinfo=datetime.UTC)
PROVISIONAL = re.compile(r"(IFC\w+)\('(0provisional\d{10})'")


class Module:
    """A module of the API, whose functions are given the file."""

    def __init__(self, name: str, file: Any) -> None:
        self.module = importlib.import_module(f"ifcopenshell.api.{name}")
        self.file = file

    def __getattr__(self, function: str) -> Any:
        return functools.partial(getattr(self.module, function), self.file)


class Model:
    """An open file. `m.pset.edit_pset(...)` calls the API, and `m["wall"]` is something that the base has.

    As for a user who clicks on it, a thing is found whatever it is now called, and not once it is deleted.
    """

    def __init__(self, file: Any, handles: dict[str, int]) -> None:
        self.file = file
        self.handles = handles
        self.is_2x3: bool = file.schema == "IFC2X3"

    def __getattr__(self, module: str) -> Module:
        return Module(module, self.file)

    def __getitem__(self, handle: str) -> Any:
        return self.file.by_id(self.handles[handle])

    def __setitem__(self, handle: str, instance: Any) -> None:
        self.handles[handle] = instance.id()

    def new(self, ifc_class: str, *values: Any, **named: Any) -> Any:
        return self.file.create_entity(ifc_class, *values, **named)


Action = Callable[[Model], None]


@dataclass(frozen=True)
class Edit:
    name: str
    action: Action
    schemas: tuple[str, ...]

    @functools.cached_property
    def version(self) -> str:
        return digest_of(ast.dump(ast.parse(inspect.getsource(self.action))))


EDITS: dict[str, Edit] = {}


def edit_in(*schemas: str) -> Callable[[Action], Action]:
    def register(action: Action) -> Action:
        name = f"{action.__module__.removeprefix('catalogue.')}.{action.__name__}"
        EDITS[name] = Edit(name, action, schemas)
        return action

    return register


edit = edit_in(*SCHEMAS)
edit_since_ifc4 = edit_in("IFC4", "IFC4X3")
edit_since_ifc4x3 = edit_in("IFC4X3")


@functools.cache
def remove_chance() -> None:
    """Stops the API's clocks, and makes its sets of instances iterate alike in every process."""

    class Stopped(datetime.datetime):
        @classmethod
        def now(cls, tz: Any = None) -> Any:
            return NOW.replace(tzinfo=tz)

    def patch(module: str, name: str, value: Any) -> None:
        setattr(importlib.import_module(f"ifcopenshell.api.{module}"), name, value)

    for module in "sequence.add_work_plan", "sequence.add_work_schedule", "cost.add_cost_schedule":
        patch(module, "datetime", Stopped)
    for module in "owner.create_owner_history", "owner.update_owner_history":
        patch(module, "time", types.SimpleNamespace(time=NOW.timestamp))
    ifcopenshell.entity_instance.__hash__ = lambda instance: instance.id()


def perform(seed: str, action: Action, model: Model) -> str:
    """The model's text after the action.

    A new GlobalId follows from the seed, the class and a count within that class. So a new wall has the same
    one whether or not the API had to make a relationship first.
    """
    remove_chance()
    serial = itertools.count()
    ifcopenshell.guid.new = lambda: f"0provisional{next(serial):010}"
    action(model)
    text: str = model.file.to_string()
    counts: Counter[str] = Counter()
    for keyword, provisional in sorted(PROVISIONAL.findall(text), key=lambda found: found[1]):
        counts[keyword] += 1
        digits = digest_of(f"{seed} {keyword} {counts[keyword]}")
        text = text.replace(provisional, ifcopenshell.guid.compress((digits * 2)[:32]))
    return text


def apply(change: Edit, text: str, handles: dict[str, int]) -> str:
    return perform(change.name, change.action, Model(ifcopenshell.file.from_string(text), handles))
