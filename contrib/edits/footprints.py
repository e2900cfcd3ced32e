"""What an edit touches and uses, read from the files before and after it, and what follows for two edits."""

from __future__ import annotations

import functools
from collections import defaultdict
from dataclasses import dataclass

from canonical import TREES, Form
from difference import Change, changes

# Along these edges an object takes on something from the other end.
INHERITING = ("IfcRelDefines", "IfcRelAssociates", "IfcRelVoids", "IfcRelFills")
PLACING = ("IfcRelAggregates", "IfcRelContainedInSpatialStructure")


@dataclass(frozen=True)
class Footprint:
    """Labels of objects and definitions in the base's traced form."""

    # Those whose content or edges the edit changes.
    touched: frozenset[str]
    # Those that it changes in themselves, and not only by an edge.
    altered: frozenset[str]
    # Those that it moves or deletes.
    moved: frozenset[str]
    # Those that the touched and the new ones refer to or take values from, at any remove.
    used: frozenset[str]
    # Those that the touched and the new ones stand in, at any remove.
    supports: frozenset[str]

    def reaches(self, other: Footprint) -> bool:
        return bool(self.touched & other.touched or self.altered & other.used or self.moved & other.supports)

    def overlaps(self, other: Footprint) -> bool:
        return self.reaches(other) or other.reaches(self)


@functools.cache
def labels_in(term: str) -> frozenset[str]:
    if term not in TREES:
        return frozenset([term] if term.startswith("@") else [])
    fields = (field if isinstance(field, tuple) else (field,) for field in TREES[term].fields.values())
    return frozenset(label for field in fields for member in field for label in labels_in(member))


def needs_in(form: Form, edges: tuple[str, ...], by_reference: bool) -> dict[str, set[str]]:
    needs: dict[str, set[str]] = defaultdict(set)
    for entry, trees in form.entries.items():
        if len(entry) == 1 and by_reference:
            needs[entry[0]] |= labels_in(trees[0])
        elif entry[0].startswith(edges):
            needs[entry[-1]] |= labels_in(trees[0])
    return needs


def closure(start: set[str], needs: dict[str, set[str]]) -> set[str]:
    found, waiting = set(start), list(start)
    while waiting:
        fresh = needs[waiting.pop()] - found
        found |= fresh
        waiting.extend(fresh)
    return found


def footprint_of(base: Form, side: Form) -> Footprint:
    touched: set[str] = set()
    altered: set[str] = set()
    moved: set[str] = set()
    for change in changes(base, side):
        touched.update(label for label in change.entry if label.startswith("@"))
        if len(change.entry) == 1:
            altered.add(change.entry[0])
            if change.path[:1] == ("ObjectPlacement",) or (not change.path and change.new is None):
                moved.add(change.entry[0])
    used: set[str] = set()
    supports: set[str] = set()
    for form in base, side:
        used |= closure(touched, needs_in(form, INHERITING, by_reference=True))
        supports |= closure(touched, needs_in(form, PLACING, by_reference=False))
    return Footprint(*(frozenset(s & base.titles.keys()) for s in (touched, altered, moved, used, supports)))


def undoes(later: Change, earlier: Change) -> bool:
    shared = min(len(later.path), len(earlier.path))
    if later.entry != earlier.entry or later.path[:shared] != earlier.path[:shared]:
        return False
    if earlier.new is None:
        return later.old is None and later.path == earlier.path
    return later.old is not None


def loses_an_edit(base: Form, first: Form, both: Form) -> bool:
    """Whether the second edit overwrote or removed what the first wrote, or put back what it removed."""
    earlier = changes(base, first)
    return any(undoes(later, change) for later in changes(first, both) for change in earlier)
