"""The files of one schema: the base, each edit's side, and two edits made in turn."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass

import editing
import ifcopenshell
from cache import Cache, version_of
from canonical import Form, digest_of, form_of
from editing import Edit
from footprints import Footprint, footprint_of, loses_an_edit
from reading import Unsound

import model

EDITING = version_of("editing", "modelling") + ifcopenshell.version
COMPARING = version_of("kinds", "reading", "places", "canonical")
TRACING = COMPARING + version_of("difference", "footprints")


@dataclass(frozen=True)
class Summary:
    """All that a verdict needs to know of a file."""

    digest: str
    debris: int
    # Why the file is no model, if it is none.
    unsound: str | None = None


@dataclass(frozen=True)
class Order:
    """Two edits made in turn."""

    first: Edit
    second: Edit
    summary: Summary


class Histories:
    def __init__(self, schema: str, cache: Cache) -> None:
        self.schema = schema
        self.cache = cache
        key = ("base", schema, EDITING, version_of("model"))
        self.base, self.handles = cache.get(key, lambda: model.build(schema))
        self.origin = digest_of(self.base + repr(self.handles)) + EDITING
        self.sides: dict[str, str] = {}

    def key(self, *edits: Edit) -> tuple[str, ...]:
        return self.origin, *(f"{edit.name} {edit.version}" for edit in edits)

    def side(self, edit: Edit) -> str:
        if edit.name not in self.sides:
            make = functools.partial(editing.apply, edit, self.base, self.handles)
            self.sides[edit.name] = self.cache.get(("side", *self.key(edit)), make)
        return self.sides[edit.name]

    def in_turn(self, first: Edit, second: Edit) -> str | None:
        """None where the second edit cannot be made after the first, as when its subject is gone."""

        def make() -> str | None:
            side = self.side(first)
            try:
                return editing.apply(second, side, self.handles)
            except Exception:
                return None

        return self.cache.get(("turn", *self.key(first, second)), make)

    def summarise(self, text: str) -> Summary:
        def make() -> Summary:
            try:
                form = form_of(self.schema, text)
            except Unsound as fault:
                return Summary("", 0, str(fault))
            return Summary(form.digest(), form.debris)

        return self.cache.get(("summary", COMPARING, digest_of(text)), make)

    def orders(self, a: Edit, b: Edit) -> list[Order]:
        """Those of the two orders that can be made."""

        def make(first: Edit, second: Edit) -> Callable[[], Summary | None]:
            return lambda: self.summarise(text) if (text := self.in_turn(first, second)) else None

        orders = []
        for first, second in (a, b), (b, a):
            summary = self.cache.get(("order", COMPARING, *self.key(first, second)), make(first, second))
            if summary and not summary.unsound:
                orders.append(Order(first, second, summary))
        return orders

    @functools.cached_property
    def traced_base(self) -> Form:
        return form_of(self.schema, self.base, traced=True)

    def footprint(self, edit: Edit) -> Footprint:
        return self.cache.get(
            ("footprint", TRACING, *self.key(edit)),
            lambda: footprint_of(self.traced_base, form_of(self.schema, self.side(edit), traced=True)),
        )

    def loses_an_edit(self, order: Order) -> bool:
        def make() -> bool:
            texts = self.side(order.first), self.in_turn(order.first, order.second) or ""
            return loses_an_edit(self.traced_base, *(form_of(self.schema, text, True) for text in texts))

        return self.cache.get(("loss", TRACING, *self.key(order.first, order.second)), make)
