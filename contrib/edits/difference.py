"""Where two canonical forms differ."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from canonical import TREES, Form, Term, label_in

Path = tuple[str, ...]


@dataclass(frozen=True)
class Change:
    # The label of the object, definition or edge.
    entry: Path
    # The attributes and members that lead from there to the value.
    path: Path
    # None stands for a value that is not there.
    old: str | None
    new: str | None


def key_of(term: str) -> str:
    """What a member is known by among its siblings."""
    tree = TREES.get(term)
    return f"{tree.kind} {tree.title}".strip() if tree else label_in(term)


def between_members(entry: Path, path: Path, old: Sequence[str], new: Sequence[str]) -> Iterator[Change]:
    added = list((Counter(new) - Counter(old)).elements())
    for term in (Counter(old) - Counter(new)).elements():
        partner = next((other for other in added if key_of(other) == key_of(term)), None)
        if partner:
            added.remove(partner)
        yield from between_terms(entry, (*path, key_of(term)), term, partner)
    for term in added:
        yield Change(entry, (*path, key_of(term)), None, term)


def between_orders(entry: Path, path: Path, old: Sequence[str], new: Sequence[str]) -> Iterator[Change]:
    for known_by in (str, key_of):
        before, after = [known_by(term) for term in old], [known_by(term) for term in new]
        common = {key for key in before if before.count(key) == after.count(key)}
        before, after = [key for key in before if key in common], [key for key in after if key in common]
        if before != after:
            yield Change(entry, (*path, "order"), ", ".join(before), ", ".join(after))
            return


def between_terms(entry: Path, path: Path, old: Term | None, new: Term | None) -> Iterator[Change]:
    if old == new:
        return
    if isinstance(old, tuple) or isinstance(new, tuple):
        yield from between_members(entry, path, old or (), new or ())
        return
    before, after = TREES.get(old or ""), TREES.get(new or "")
    if not before or not after or (path and before.kind != after.kind):
        yield Change(entry, path, old, new)
        return
    if before.kind != after.kind:
        yield Change(entry, ("class",), before.kind, after.kind)
    if before.kind == "IfcLocalPlacement" and before.fields["local"]:
        # In traced forms, to follow a parent is no edit, and neither is to stay behind.
        if all(before.fields[field] != after.fields[field] for field in ("world", "local")):
            yield Change(entry, path, old, new)
        return
    for field in before.fields | after.fields:
        a, b = before.fields.get(field), after.fields.get(field)
        yield from between_terms(entry, (*path, field), a, b)
        if a != b and isinstance(a, tuple) and isinstance(b, tuple) and field not in before.unordered:
            yield from between_orders(entry, (*path, field), a, b)


def changes(old: Form, new: Form) -> list[Change]:
    found: list[Change] = []
    for entry in old.entries | new.entries:
        before, after = old.entries.get(entry, []), new.entries.get(entry, [])
        if before != after:
            removed = list((Counter(before) - Counter(after)).elements())
            added = list((Counter(after) - Counter(before)).elements())
            while removed or added:
                a, b = removed.pop() if removed else None, added.pop() if added else None
                found.extend(between_terms(entry, (), a, b))
    return found


def describe(expected: Form, result: Form) -> list[tuple[str, str]]:
    """For each difference, its kind and a line about it."""
    titles = expected.titles | result.titles

    def words(term: str | None) -> str:
        if term is None:
            return "nothing"
        return ", ".join(
            titles.get(part, key_of(part) if part in TREES else part) for part in term.split(", ")
        )

    lines = []
    for change in changes(expected, result):
        where = " / ".join(map(words, change.entry + change.path))
        fault = "extra" if change.old is None else "missing" if change.new is None else "other"
        kind = ".".join([words(change.entry[0]).split()[0], *change.path[:1]])
        lines.append((f"{fault} {kind}", f"{where}: expected {words(change.old)}, found {words(change.new)}"))
    return sorted(lines)
