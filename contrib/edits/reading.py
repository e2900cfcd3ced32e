"""Reads STEP text. The files of a run share nearly all their instances, so each is parsed once."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from kinds import NAMING, Kind, Role, kind_of

# A reference is an int, an aggregate a tuple, and anything else its text in one spelling.
Parsed: TypeAlias = "int | str | tuple[Parsed, ...]"

INSTANCE = re.compile(r"#(\d+)\s*=\s*((?:[^';]++|'[^']*+')++);")
TOKEN = re.compile(r"(?:'[^']*')+|[A-Z]\w*\(|[()]|[^\s,()]+")
DIGITS = 7


class Unsound(Exception):
    """The text is no well-formed model."""


@dataclass(frozen=True, eq=False)
class Instance:
    kind: Kind
    role: Role
    guid: str | None
    # The values of the naming attributes, for people to read and to tell members apart.
    title: str
    # The attributes that have a value, but for GlobalId, owner history and the subject.
    values: dict[str, Parsed]
    # Every reference in `values`.
    references: tuple[int, ...]
    # What an attachment describes.
    subjects: tuple[int, ...]


def number(value: float) -> str:
    return repr(round(value, DIGITS) + 0.0)


def parse(tokens: Iterator[str]) -> tuple[Parsed, ...]:
    """The values up to the next closing parenthesis."""
    values: list[Parsed] = []
    for token in tokens:
        if token == ")":
            break
        if token == "(":
            values.append(parse(tokens))
        elif token[0] == "#":
            values.append(int(token[1:]))
        elif token[-1] == "(":
            values.append(f"{token}{','.join(map(str, parse(tokens)))})")
        else:
            values.append(number(float(token)) if token[0] in "+-0123456789" else token)
    return tuple(values)


def references_in(value: Parsed) -> tuple[int, ...]:
    if isinstance(value, tuple):
        return tuple(name for member in value for name in references_in(member))
    return (value,) if isinstance(value, int) else ()


@functools.lru_cache(maxsize=100_000)
def instance_of(schema: str, text: str) -> Instance:
    keyword, _, rest = text.partition("(")
    kind = kind_of(schema, keyword.strip())
    parsed = parse(iter(TOKEN.findall(rest)))
    if len(parsed) != len(kind.attributes):
        raise Unsound(f"an {kind.name} has {len(parsed)} attributes")
    values = {a: v for a, v in zip(kind.attributes, parsed, strict=True) if v not in ("$", "*", ())}
    guid = values.pop("GlobalId", None)
    values.pop("OwnerHistory", None)
    subjects = references_in(values.pop(kind.subject, ())) if kind.subject else ()
    title = " ".join(v for a, v in values.items() if a in NAMING and isinstance(v, str))
    role = Role.VALUE if kind.needs_name and not title else kind.role
    references = references_in(tuple(values.values()))
    return Instance(kind, role, str(guid).strip("'") if guid else None, title, values, references, subjects)


def read(schema: str, text: str) -> dict[int, Instance]:
    found = INSTANCE.findall(text, text.find("DATA;"))
    instances = {int(name): instance_of(schema, body) for name, body in found}
    if len(instances) != len(found):
        raise Unsound("an instance name is repeated")
    guids = [instance.guid for instance in instances.values() if instance.guid]
    if len(guids) != len(set(guids)):
        raise Unsound("a GlobalId is repeated")
    return instances
