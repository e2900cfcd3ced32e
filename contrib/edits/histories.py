"""The files of one schema: the base, each edit's side, and two edits made in turn."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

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
    def __init__(self, schema: str, cache: Cache, earlier: Sequence[Edit] = ()) -> None:
        """The base is the house after those of the `earlier` edits that can be made."""
        self.schema = schema
        self.cache = cache
        key = ("base", schema, EDITING, version_of("model"))
        self.base, self.handles = cache.get(key, lambda: model.build(schema))
        for edit in earlier:
            # Under another name, the edit gives other GlobalIds than when a side makes it again.
            self.base = self.attempt(replace(edit, name=f"earlier {edit.name}"), self.base) or self.base
        self.origin = digest_of(self.base + repr(self.handles)) + EDITING
        self.has_past = bool(earlier)
        self.sides: dict[str, str] = {}

    def attempt(self, edit: Edit, text: str) -> str | None:
        """None where the edit cannot be made, as when its subject is gone."""
        try:
            return editing.apply(edit, text, self.handles)
        except Exception:
            return None

    def allows(self, edit: Edit) -> bool:
        """On the house itself every edit of the schema must work, so none is passed over there."""
        if self.schema not in edit.schemas:
            return False
        return not self.has_past or self.cache.get(
            ("allows", *self.key(edit)), lambda: bool(self.attempt(edit, self.base))
        )

    def key(self, *edits: Edit) -> tuple[str, ...]:
        return self.origin, *(f"{edit.name} {edit.version}" for edit in edits)

    def side(self, edit: Edit) -> str:
        if edit.name not in self.sides:
            make = functools.partial(editing.apply, edit, self.base, self.handles)
            self.sides[edit.name] = self.cache.get(("side", *self.key(edit)), make)
        return self.sides[edit.name]

    def in_turn(self, first: Edit, second: Edit) -> str | None:
        return self.cache.get(
            ("turn", *self.key(first, second)), lambda: self.attempt(second, self.side(first))
        )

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
