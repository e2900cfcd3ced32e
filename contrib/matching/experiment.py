#!/usr/bin/env python3
"""Measure the matcher on real models whose true pairs are known.

Each model gets new GlobalIds and a new order, and a share of its elements is moved, renamed, deleted or
copied at random. `git-ifc diff` then has to find out which object is which. Prints a Markdown table, and
exits with 1 if the whole falls short of the goals.
"""

from __future__ import annotations

import argparse
import functools
import json
import math
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

GOAL_TRUE, GOAL_MATCHED = 0.999, 0.99
SHORTEST_MOVE, LONGEST_MOVE = 0.1, 3.0  # metres

GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
STRING = r"'(?:\\\\|\\S\\.|[^'])*'"
INSTANCE = re.compile(rf"(#\d+)\s*=\s*(\w+)\s*\(((?:{STRING}|[^';])*)\)\s*;")
TOKEN = re.compile(rf"{STRING}|[(),]|[^'(),\s]+")
ROOTED = re.compile(r"\s*'[0-3][\w$]{21}'\s*,\s*[#$]")
NO_ELEMENT = re.compile(
    "IFC(SITE|BUILDING|BUILDINGSTOREY|SPACE|OPENING.*|.*PORT|ANNOTATION|GRID|ALIGNMENT.*)"
)
OWNING = {"IFCRELVOIDSELEMENT", "IFCRELFILLSELEMENT", "IFCRELAGGREGATES", "IFCRELNESTS"}
GUID, NAME, PLACEMENT, TAG = 0, 2, 5, 7
RELATING, RELATED = 4, 5


def split(text: str) -> list[str]:
    """The values of a list, given without its parentheses."""
    values, depth = [""], 0
    for token in TOKEN.findall(text):
        if token == "," and depth == 0:
            values.append("")
        else:
            depth += (token == "(") - (token == ")")
            values[-1] += token
    return values


def references(text: str) -> list[str]:
    return [token for token in TOKEN.findall(text) if token.startswith("#")]


class Model:
    """Just enough of a STEP file to edit it, so that the experiment owes nothing to the program's reader."""

    def __init__(self, path: Path) -> None:
        self.header, data = path.read_text(encoding="latin-1").split("DATA;", 1)
        self.instances: dict[str, tuple[str, str]] = {
            name: (kind.upper(), body) for name, kind, body in INSTANCE.findall(data)
        }
        self.last = max(int(name[1:]) for name in self.instances)
        self.rooted = [name for name, (_, body) in self.instances.items() if ROOTED.match(body)]
        self.relationships: dict[str, list[str]] = defaultdict(list)
        for name in self.rooted:
            if self.kind(name).startswith("IFCREL"):
                for target in references(self.instances[name][1]):
                    self.relationships[target].append(name)

    def kind(self, name: str) -> str:
        return self.instances.get(name, ("", ""))[0]

    def values(self, name: str) -> list[str]:
        return split(self.instances[name][1])

    def set(self, name: str, position: int, value: str) -> None:
        values = self.values(name)
        values[position] = value
        self.instances[name] = self.kind(name), ",".join(values)

    def add(self, kind: str, values: list[str]) -> str:
        self.last += 1
        self.instances[f"#{self.last}"] = kind, ",".join(values)
        return f"#{self.last}"

    def elements(self) -> list[str]:
        return [
            name
            for name in self.rooted
            if len(values := self.values(name)) > TAG
            and self.kind(values[PLACEMENT]) == "IFCLOCALPLACEMENT"
            and not NO_ELEMENT.fullmatch(self.kind(name))
        ]

    def metre(self) -> float:
        """In the model's unit of length."""
        units = " ".join(
            body for kind, body in self.instances.values() if kind.endswith("UNIT") and "LENGTHUNIT" in body
        )
        scales = {"FOOT": 1 / 0.3048, "INCH": 1 / 0.0254, "MILLI": 1000, "CENTI": 100}
        return next((scale for word, scale in scales.items() if word in units.upper()), 1)

    def write(self, path: Path, rng: random.Random) -> dict[str, str]:
        """With new GlobalIds and in random order. Returns the instance name of each GlobalId."""
        names = {}
        for name in self.rooted:
            if name in self.instances:
                guid = rng.choice("0123") + "".join(rng.choices(GUID_DIGITS, k=21))
                self.set(name, GUID, f"'{guid}'")
                names[guid] = name
        lines = [f"{name}={kind}({body});\n" for name, (kind, body) in self.instances.items()]
        rng.shuffle(lines)
        path.write_text(
            f"{self.header}DATA;\n{''.join(lines)}ENDSEC;\nEND-ISO-10303-21;\n", encoding="latin-1"
        )
        return names


class Editor:
    def __init__(self, model: Model, rng: random.Random) -> None:
        self.model, self.rng, self.metre = model, rng, model.metre()

    def shifted(self, placement: str) -> str:
        """A new axis placement, some way off."""
        model = self.model
        axes = model.values(placement)[1]
        point = [float(number) for number in split(model.values(model.values(axes)[0])[0][1:-1])]
        angle = self.rng.uniform(0, math.tau)
        distance = self.rng.uniform(SHORTEST_MOVE, LONGEST_MOVE) * self.metre
        point[0] += distance * math.cos(angle)
        point[1] += distance * math.sin(angle)
        location = model.add("IFCCARTESIANPOINT", [f"({','.join(f'{number:f}' for number in point)})"])
        return model.add(model.kind(axes), [location, *model.values(axes)[1:]])

    def move(self, element: str) -> None:
        placement = self.model.values(element)[PLACEMENT]
        self.model.set(placement, 1, self.shifted(placement))

    def rename(self, element: str) -> None:
        self.model.set(element, NAME, f"'Renamed {self.rng.randrange(10**6)}'")

    def delete(self, element: str) -> None:
        """With its openings, their fillings and its parts."""
        model = self.model
        if model.instances.pop(element, None) is None:
            return
        for relationship in model.relationships[element]:
            if relationship not in model.instances:
                continue
            kind, values = model.kind(relationship), model.values(relationship)
            position = next(i for i, value in enumerate(values) if element in references(value))
            others = [member for member in references(values[position]) if member != element]
            if others:
                model.set(relationship, position, f"({','.join(others)})")
                continue
            del model.instances[relationship]
            if kind in OWNING and position == RELATING:
                for dependent in references(values[RELATED]):
                    self.delete(dependent)

    def copy(self, element: str) -> None:
        """With the same name, type, properties and container. Every other copy keeps even the tag."""
        model, values = self.model, self.model.values(element)
        above = model.values(values[PLACEMENT])[0]
        values[PLACEMENT] = model.add("IFCLOCALPLACEMENT", [above, self.shifted(values[PLACEMENT])])
        if len(values[TAG]) > len("''") and self.rng.choice((True, False)):
            values[TAG] = f"'{self.rng.randrange(10**9)}'"
        twin = model.add(model.kind(element), values)
        model.rooted.append(twin)
        for relationship in filter(model.kind, model.relationships[element]):
            for position, value in enumerate(model.values(relationship)):
                if value.startswith("(") and element in references(value):
                    model.set(relationship, position, f"{value[:-1]},{twin})")

    def edit(self, share: float) -> int:
        elements = self.model.elements()
        chosen = self.rng.sample(elements, math.ceil(share * len(elements)))
        for element in chosen:
            if element in self.model.instances:
                self.rng.choice((self.move, self.rename, self.delete, self.copy))(element)
        return len(chosen)


def blank(model: Model) -> None:
    for element in model.elements():
        model.set(element, NAME, "$")
        model.set(element, TAG, "$")


def are_duplicates(model: Model, one: str, other: str) -> bool:
    """Whether two objects of one model differ in nothing but their GlobalIds and their relationships."""
    rooted = set(model.rooted)

    @functools.cache
    def content(name: str) -> int:
        kind, body = model.instances.get(name, ("", ""))
        body = ",".join(split(body)[NAME:]) if name in rooted else body
        return hash(
            (kind, *(content(token) if token.startswith("#") else token for token in TOKEN.findall(body)))
        )

    return other in model.instances and content(one) == content(other)


def run(path: Path, seed: int, options: argparse.Namespace) -> Counter[str]:
    rng, before, after = random.Random(seed), Model(path), Model(path)
    if options.blank:
        blank(before)
        blank(after)
    tally = Counter(edits=Editor(after, rng).edit(options.share))
    with tempfile.TemporaryDirectory() as scratch:
        old_path, new_path = (
            Path(options.keep or scratch, "old.ifc"),
            Path(options.keep or scratch, "new.ifc"),
        )
        old, new = before.write(old_path, rng), after.write(new_path, rng)
        report = subprocess.run(
            [options.program, "diff", "--json", old_path, new_path], capture_output=True, check=True
        )
    for change in json.loads(report.stdout)["changes"]:
        was = old.get(change.get("old_guid") or change.get("guid"))
        if was is None:
            continue
        now = new.get(change.get("guid"))
        tally["survivors"] += was in after.instances
        if now is None:
            outcome = "missed" if was in after.instances else "gone"
        else:
            outcome = "true" if was == now else "swapped" if are_duplicates(before, was, now) else "false"
        tally[outcome] += 1
        if options.keep and outcome not in ("true", "gone"):
            print(outcome, change["class"], was, now, change.get("matched_by"), file=sys.stderr)
    return tally


def shares(tally: Counter[str]) -> tuple[float, float]:
    """Of true matches and of matched survivors. Swapped duplicates count as true."""
    right = tally["true"] + tally["swapped"]
    return right / max(right + tally["false"], 1), right / max(tally["survivors"], 1)


def print_row(title: str, tally: Counter[str]) -> None:
    counts = (f"{tally[key]:,}" for key in ("edits", "survivors", "swapped", "false", "missed"))
    print("|", " | ".join((title, *counts, *(f"{share:.2%}" for share in shares(tally)))), "|", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--program", default="build/git-ifc")
    parser.add_argument("--seeds", type=int, default=5, help="runs for each model")
    parser.add_argument("--share", type=float, default=0.05, help="of the elements to edit")
    parser.add_argument("--blank", action="store_true", help="first take away the elements' names and tags")
    parser.add_argument(
        "--keep", metavar="DIR", help="keep the last pair of files there, and list the mistakes"
    )
    options = parser.parse_args()
    total: Counter[str] = Counter()
    print("| model | edits | survivors | swapped | false | missed | true matches | survivors matched |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for path in options.models:
        tally = sum((run(path, seed, options) for seed in range(options.seeds)), Counter[str]())
        print_row(path.stem, tally)
        total += tally
    print_row("all", total)
    true, matched = shares(total)
    return 0 if true >= GOAL_TRUE and matched >= GOAL_MATCHED else 1


if __name__ == "__main__":
    sys.exit(main())
