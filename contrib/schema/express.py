"""Reads the part of EXPRESS (ISO 10303-11) in which the IFC schemas declare types and entities."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Aggregate:
    """One level of a LIST, SET, BAG or ARRAY. The bounds are on its size; `upper` is 0 for none."""

    kind: str
    lower: int
    upper: int


@dataclass(frozen=True)
class TypeUse:
    """A named type inside any number of aggregates, the outermost first."""

    levels: tuple[Aggregate, ...]
    name: str


@dataclass(frozen=True)
class Attribute:
    name: str
    type: TypeUse
    optional: bool


@dataclass(frozen=True)
class Inverse:
    name: str
    source: TypeUse
    through: str


@dataclass(frozen=True)
class Entity:
    """Holds only what the entity itself declares."""

    name: str
    supertype: str | None
    attributes: list[Attribute]
    inverses: list[Inverse]
    derived: set[str]
    abstract: bool


@dataclass(frozen=True)
class Schema:
    name: str
    entities: dict[str, Entity]
    defined: dict[str, TypeUse]
    enumerations: dict[str, list[str]]
    selects: dict[str, list[str]]

    def lineage(self, name: str) -> list[Entity]:
        """The entity's supertypes from the root down, and then the entity."""
        entity = self.entities[name]
        return [*(self.lineage(entity.supertype) if entity.supertype else []), entity]

    def attributes(self, name: str) -> list[Attribute]:
        """In the order of a STEP file."""
        return [attribute for entity in self.lineage(name) for attribute in entity.attributes]

    def choices(self, name: str) -> set[str]:
        """The entities and types that a select offers, through other selects too; else just the name."""
        if name not in self.selects:
            return {name}
        return {choice for member in self.selects[name] for choice in self.choices(member)}

    def definitions(self, use: TypeUse) -> list[TypeUse]:
        """The use, and then what each defined type behind it stands for."""
        return [use, *(self.definitions(self.defined[use.name]) if use.name in self.defined else [])]


AGGREGATE = re.compile(r"(LIST|SET|BAG|ARRAY) ?(?:\[(\d+) ?: ?(\d+|\?)\] ?)?OF (?:UNIQUE |OPTIONAL )*")
SECTION = re.compile(r"(DERIVE|INVERSE|UNIQUE|WHERE) ")


def expect(pattern: str, text: str) -> re.Match[str]:
    found = re.match(pattern, text)
    if not found:
        raise ValueError(f"cannot read the EXPRESS {text!r}")
    return found


def parse_type(text: str) -> TypeUse:
    levels = []
    while found := AGGREGATE.match(text):
        lower = int(found[2] or 0)
        upper = 0 if found[3] in (None, "?") else int(found[3])
        if found[1] == "ARRAY":  # whose bounds are on the index
            lower = upper = upper - lower + 1
        levels.append(Aggregate(found[1], lower, upper))
        text = text[found.end() :]
    return TypeUse(tuple(levels), expect(r"\w+", text)[0])


def parse_entity(text: str) -> Entity:
    head, *statements = (statement.strip() for statement in text.split(";")[:-1])
    supertype = re.search(r"SUBTYPE OF ?\( ?(\w+) ?\)", head)
    entity = Entity(head.split()[0], supertype[1] if supertype else None, [], [], set(), "ABSTRACT" in head)
    section = None
    for statement in statements:
        body = statement
        if found := SECTION.match(statement):
            section, body = found[1], statement[found.end() :]
        if section is None:
            found = expect(r"(\w+) ?: ?(OPTIONAL )?(.*)", body)
            entity.attributes.append(Attribute(found[1], parse_type(found[3]), bool(found[2])))
        elif section == "INVERSE":
            found = expect(r"(\w+) ?: ?(.*) FOR (\w+)$", body)
            entity.inverses.append(Inverse(found[1], parse_type(found[2]), found[3]))
        elif section == "DERIVE" and body.startswith("SELF"):
            entity.derived.add(expect(r"SELF\\\w+\.(\w+)", body)[1])
    return entity


def read(path: Path) -> Schema:
    text = re.sub(r"\(\*.*?\*\)", " ", path.read_text(encoding="latin-1"), flags=re.DOTALL)
    text = " ".join(text.split())
    schema = Schema(expect(r"SCHEMA (\w+)", text)[1], {}, {}, {}, {})
    for name, body in re.findall(r"\bTYPE (\w+) = (.*?);", text):
        if body.startswith("ENUMERATION"):
            schema.enumerations[name] = re.findall(r"\w+", body.partition("(")[2])
        elif body.startswith("SELECT"):
            schema.selects[name] = re.findall(r"\w+", body.partition("(")[2])
        else:
            schema.defined[name] = parse_type(body)
    for body in re.findall(r"\bENTITY (.*?)END_ENTITY", text):
        entity = parse_entity(body)
        schema.entities[entity.name] = entity
    return schema
