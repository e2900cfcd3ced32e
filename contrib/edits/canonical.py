"""A model's canonical form: equal for two files exactly if they hold the same model.

It leaves out instance names and order, owner history, the GlobalIds of relationships and property sets, how
edges are grouped into relationships, and whether plain values are shared. It keeps places in the world, the
order of lists, and how many there are of each definition, used or not.
"""

from __future__ import annotations

import functools
import hashlib
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import TypeAlias

import places
from kinds import Role
from reading import Instance, Parsed, Unsound, read

# A term is the text of a simple value, "@" and the label of an object or definition, or "%" and the digest
# of a tree. A tuple of terms is an aggregate.
Term: TypeAlias = "str | tuple[str, ...]"


@dataclass(frozen=True)
class Tree:
    """The content of an instance."""

    kind: str
    title: str
    fields: dict[str, Term]
    unordered: frozenset[str]


TREES: dict[str, Tree] = {}


@dataclass
class Form:
    # The trees of objects, definitions and edges by label. An edge's label is its class and its ends.
    entries: dict[tuple[str, ...], list[str]]
    # The class and name behind each label of an object or definition.
    titles: dict[str, str]
    # The number of relationships that lack an end. They say nothing, and are in no entry.
    debris: int

    def digest(self) -> str:
        return digest_of(repr(sorted((label, sorted(trees)) for label, trees in self.entries.items())))


def digest_of(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()


def plant(kind: str, title: str, fields: dict[str, Term], unordered: frozenset[str] = frozenset()) -> str:
    term = "%" + digest_of(repr((kind, fields)))
    TREES.setdefault(term, Tree(kind, title, fields, unordered))
    return term


@functools.lru_cache(maxsize=200_000)
def tree_of(instance: Instance, targets: tuple[str, ...], attached: tuple[str, ...], skip: str = "") -> str:
    """The tree of an instance whose references stand for `targets`."""
    terms = dict(zip(instance.references, targets, strict=True))

    def spell(value: Parsed) -> str:
        if isinstance(value, tuple):
            return f"({','.join(map(spell, value))})"
        return terms[value] if isinstance(value, int) else value

    fields: dict[str, Term] = {}
    for attribute, value in instance.values.items():
        if attribute == skip:
            continue
        if isinstance(value, tuple):
            members = [spell(member) for member in value]
            if attribute in instance.kind.unordered:
                members.sort()
            fields[attribute] = tuple(members) if isinstance(value[0], int) else spell(tuple(members))
        else:
            fields[attribute] = spell(value)
    if attached:
        fields["attached"] = attached
    return plant(instance.kind.name, instance.title, fields, instance.kind.unordered | {"attached"})


@functools.cache
def placement_tree(anchor: str, world: str, local: str) -> str:
    return plant("IfcLocalPlacement", "", {"anchor": anchor, "world": world, "local": local})


@functools.lru_cache(maxsize=10_000)
def vector_of(instance: Instance | None) -> places.Vector | None:
    """The numbers of a point or a direction."""
    numbers = next(iter(instance.values.values()), None) if instance else None
    return (*(float(str(n)) for n in numbers), 0.0)[:3] if isinstance(numbers, tuple) else None


def label_in(term: str) -> str:
    """The label that a reference names, without the content that tells namesakes apart."""
    return term.partition("%")[0]


class Former:
    """Works out one file's form."""

    def __init__(self, instances: dict[int, Instance], traced: bool) -> None:
        self.instances = instances
        self.traced = traced
        self.terms: dict[int, str] = {}
        self.labels: dict[int, str] = {}
        self.worlds: dict[int, tuple[str, places.Frame]] = {}
        self.attachments: dict[int, list[int]] = defaultdict(list)
        for name, instance in instances.items():
            if instance.role is Role.OBJECT:
                self.labels[name] = f"@{instance.guid}"
            elif instance.role is Role.DEFINITION or (traced and instance.role is Role.PARTY):
                self.labels[name] = f"@#{name}" if traced else f"@{instance.kind.name} {instance.title}"
            for subject in instance.subjects:
                self.attachments[subject].append(name)
        self.namesakes = Counter(self.labels.values())

    def term(self, name: int) -> str:
        term = self.terms.get(name)
        if term is None:
            self.terms[name] = "a cycle"
            label = self.labels.get(name, "")
            term = self.terms[name] = label if self.namesakes.get(label) == 1 else label + self.tree(name)
        return term

    def tree(self, name: int) -> str:
        instance = self.instances[name]
        if instance.kind.name == "IfcLocalPlacement":
            anchor, world = self.world(name)
            local = places.spell(self.frame(instance)) if self.traced else ""
            return placement_tree(anchor, places.spell(world), local)
        attached = tuple(sorted(map(self.term, self.attachments[name]))) if name in self.attachments else ()
        return tree_of(instance, tuple(map(self.term, instance.references)), attached)

    def target(self, instance: Instance, attribute: str) -> Instance | None:
        name = instance.values.get(attribute)
        return self.instances[name] if isinstance(name, int) else None

    def frame(self, placement: Instance) -> places.Frame:
        axes = self.target(placement, "RelativePlacement")
        if not axes:
            raise Unsound("a placement has no axes")
        return places.frame_of(
            vector_of(self.target(axes, "Location")) or places.ORIGIN,
            vector_of(self.target(axes, "Axis")) or places.Z,
            vector_of(self.target(axes, "RefDirection")) or places.X,
        )

    def world(self, name: int) -> tuple[str, places.Frame]:
        """A placement's frame in the world, or on the grid or linear placement that is returned with it."""
        placement = self.instances[name]
        if placement.kind.name != "IfcLocalPlacement":
            return self.term(name), places.WORLD
        if name not in self.worlds:
            parent = placement.values.get("PlacementRelTo")
            anchor, outer = self.world(parent) if isinstance(parent, int) else ("", places.WORLD)
            self.worlds[name] = anchor, places.compose(outer, self.frame(placement))
        return self.worlds[name]

    def add_edges(self, form: Form, instance: Instance) -> None:
        kind = instance.kind
        if any(end in kind.required and end not in instance.values for end in kind.ends):
            form.debris += 1
            return
        targets = tuple(map(self.term, instance.references))
        single = (instance.values.get(end) for end in kind.ends)
        label = (kind.name, *(label_in(self.term(end)) for end in single if isinstance(end, int)))
        members = instance.values.get(kind.members or "")
        if not kind.members or not isinstance(members, tuple):
            form.entries[label].append(tree_of(instance, targets, ()))
            return
        if kind.members not in kind.unordered:
            form.entries[label].append(tree_of(instance, targets, ()))
        shared = tree_of(instance, targets, (), kind.members)
        for member in members:
            term = self.term(int(str(member)))
            form.entries[*label, term].append(shared)

    def form(self) -> Form:
        form = Form(defaultdict(list), {}, 0)
        for name, instance in self.instances.items():
            if label := self.labels.get(name):
                form.entries[label,].append(self.tree(name))
                form.titles[label] = f"{instance.kind.name} {instance.title}".strip()
            elif instance.role is Role.RELATIONSHIP:
                self.add_edges(form, instance)
            elif instance.role is Role.PARTY:
                trees = form.entries[f"{instance.kind.name} {instance.title}",]
                trees[:] = {*trees, self.term(name)}
        form.entries = dict(form.entries)
        return form


def form_of(schema: str, text: str, traced: bool = False) -> Form:
    """With `traced`, definitions are known by instance name and placements keep their local frame.

    That follows a definition through a rename, but only among files that IfcOpenShell made from one another.
    """
    instances = read(schema, text)
    for instance in instances.values():
        for name in instance.references + instance.subjects:
            if name not in instances:
                raise Unsound(f"an {instance.kind.name} refers to an instance that is missing")
    try:
        return Former(instances, traced).form()
    except RecursionError:
        raise Unsound("placements stand on each other") from None
