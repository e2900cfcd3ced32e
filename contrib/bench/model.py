"""IFC files as text, so that the benchmark's inputs and checks owe nothing to git-ifc."""

import hashlib
import random
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

STRING = r"'(?:[^']|'')*+'"
NAME_OR_STRING = re.compile(rf"{STRING}|#(\d+)")
ROOTED = re.compile(
    rf"#\d+\s*=\s*(?P<kind>\w+)\('(?P<guid>[\w$]{{22}})',\s*(?:#\d+|\$),\s*(?P<name>{STRING}|\$)"
)
NOT_AN_OBJECT = re.compile(r"IFC(REL|PROPERTY|ELEMENTQUANTITY)|.*PROPERTIES")
ELEMENT = re.compile(
    r"IFC(WALL|WALLSTANDARDCASE|SLAB|DOOR|WINDOW|COLUMN|BEAM|MEMBER|PLATE|BUILDINGELEMENTPROXY|FLOW\w+)"
)
SET_OF_PARTS = re.compile(
    r"(#\d+\s*=\s*IFC(?:SHAPEREPRESENTATION|\w+SHELL|CONNECTEDFACESET)\(.*\()([#\d,]+)(\)\);)"
)
GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
TO_GUID_DIGITS = (GUID_DIGITS * 4).encode()
ENCODING = "latin-1"  # keeps every byte


def guid_for(key: str) -> str:
    return "1" + hashlib.shake_128(key.encode()).digest(21).translate(TO_GUID_DIGITS).decode()


def name_of(instance: str) -> int:
    return int(instance[1 : instance.index("=")])


def with_field(instance: str, found: re.Match[str], field: str, value: str) -> str:
    return instance[: found.start(field)] + value + instance[found.end(field) :]


def with_parts_reversed(instance: str) -> str:
    found = SET_OF_PARTS.match(instance)
    return found[1] + ",".join(found[2].split(",")[::-1]) + instance[found.end(2) :] if found else instance


@dataclass(frozen=True)
class Model:
    head: str
    instances: list[str]

    @staticmethod
    def read(path: Path) -> "Model":
        text = path.read_text(ENCODING)
        start, end = text.index("DATA;") + len("DATA;"), text.rindex("ENDSEC;")
        start = text.index("\n#", start) + 1
        return Model(text[:start], re.split(r"(?<=;)\s*\n(?=#\d+\s*=)", text[start:end].rstrip()))

    def write(self, path: Path) -> None:
        with path.open("w", encoding=ENCODING, newline="") as out:
            out.write(self.head)
            out.writelines(instance + "\n" for instance in self.instances)
            out.write("ENDSEC;\nEND-ISO-10303-21;\n")

    def elements(self) -> list[int]:
        """Their places in `instances`."""
        found = map(ROOTED.match, self.instances)
        return [at for at, rooted in enumerate(found) if rooted and ELEMENT.fullmatch(rooted["kind"])]

    def renamed(self, places: list[int], author: str) -> "Model":
        instances = self.instances.copy()
        for at in places:
            if found := ROOTED.match(instances[at]):
                instances[at] = with_field(instances[at], found, "name", f"'Renamed by {author} {at}'")
        return replace(self, instances=instances)

    def reordered(self, seed: str, run_length: int) -> "Model":
        starts = list(range(0, len(self.instances), run_length))
        random.Random(seed).shuffle(starts)
        return replace(self, instances=[one for at in starts for one in self.instances[at : at + run_length]])

    def shuffled(self, seed: str) -> "Model":
        """Renumbered, in an order unrelated to the references: the worst that an exporter can do."""
        shuffled = self.reordered(seed, 1).instances
        names = {str(name_of(one)): f"#{new}" for new, one in enumerate(shuffled, 1)}

        def rename(found: re.Match[str]) -> str:
            return names.get(found[1], "#0") if found[1] else found[0]

        return replace(
            self, instances=[NAME_OR_STRING.sub(rename, with_parts_reversed(one)) for one in shuffled]
        )

    def with_new_guids(self, seed: str) -> "Model":
        def renew(instance: str) -> str:
            found = ROOTED.match(instance)
            return with_field(instance, found, "guid", guid_for(seed + found["guid"])) if found else instance

        return replace(self, instances=[renew(one) for one in self.instances])


def object_names(path: Path) -> Counter[str]:
    """How many objects have each Name, as it is written."""
    is_object = cache(lambda kind: not NOT_AN_OBJECT.match(kind))
    with path.open(encoding=ENCODING) as lines:
        return Counter(
            found["name"] for found in map(ROOTED.match, lines) if found and is_object(found["kind"])
        )
