"""Settle real merges each way, and have IfcOpenShell say where everything ended up.

HISTORY has successive versions v1.ifc, v2.ifc and so on. Any three of them are a merge, which takes in every
revert and cherry-pick. EDITS has base.ifc and edits of it, and any two of those are a merge.
"""

from __future__ import annotations

import argparse
import itertools
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
from numpy.typing import NDArray

SLACK = 0.002  # metres
Box: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Element:
    """The box around an element's body in the world, without openings cut, and what it goes with."""

    title: str
    box: Box
    carriers: list[str]
    length: float | None


Model = dict[str, Element]


def carriers_of(element: Any) -> list[str]:
    """The GlobalIds of what it fills, voids, is part of or stands in, from the nearest outwards."""
    found = []
    util: Any = ifcopenshell.util.element
    while element := util.get_filled_void(element) or util.get_parent(element):
        found.append(element.GlobalId)
    return found


def length_of(element: Any) -> float | None:
    quantities = ifcopenshell.util.element.get_psets(element, qtos_only=True, should_inherit=False)
    return next((values["Length"] for values in quantities.values() if "Length" in values), None)


def read(path: Path) -> Model:
    library: Any = ifcopenshell
    model = library.open(str(path))
    settings = library.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    iterator = library.geom.iterator(settings, model, 1, geometry_library="hybrid-cgal-simple-opencascade")
    elements = {}
    more = iterator.initialize()
    while more:
        shape = iterator.get()
        vertices = np.frombuffer(shape.geometry.verts_buffer, dtype="d").reshape(-1, 3)
        element = model.by_id(shape.id)
        if len(vertices):
            box = np.array([vertices.min(axis=0), vertices.max(axis=0)])
            title = f"{element.is_a()} {shape.guid}"
            elements[shape.guid] = Element(title, box, carriers_of(element), length_of(element))
        more = iterator.next()
    return elements


read_input = cache(read)


def near(a: Box, b: Box) -> bool:
    return bool(np.abs(a - b).max() <= SLACK)


def same_size(a: Box, b: Box) -> bool:
    return near(a[1] - a[0], b[1] - b[0])


def shifts(old: Box, new: Box) -> Iterator[Box]:
    """The moves that may have taken one box to the other: along each axis none, or that of either end."""
    low, high = new - old
    along = [
        [start]
        if abs(start - end) <= SLACK
        else [0]
        if min(abs(start), abs(end)) <= SLACK
        else [0, start, end]
        for start, end in zip(low, high, strict=True)
    ]
    return (np.array(shift) for shift in itertools.product(*along))


def is_aligned(a: Box, b: Box) -> bool:
    """Whether along each axis the boxes start, end or have their middle at one place."""
    low, high = a - b
    return bool((np.abs([low, high, (low + high) / 2]).min(axis=0) <= SLACK).all())


def explain(guid: str, base: Model, sides: list[Model], result: Model) -> str | None:
    """How the element's box in the result follows from the sides, or None if it does not."""
    box = result[guid].box
    versions = [side[guid].box for side in sides if guid in side]
    if len(versions) == len(sides) and near(*versions):
        return "at one place on both sides" if near(box, versions[0]) else None
    if any(near(box, version) for version in versions):
        return "as one side has it"
    if guid in base and len(versions) == len(sides):
        if near(box, sum(versions) - base[guid].box):
            return "changed by both sides"
        for own, other in itertools.permutations(versions):
            if any(near(box, own + shift) for shift in shifts(base[guid].box, other)):
                return "one side's shape, moved by the other"
            if same_size(box, own) and is_aligned(box, other) and not is_aligned(base[guid].box, other):
                return "one side's shape, where the other moved it"
    for side in sides:
        for carrier in side[guid].carriers if guid in side else ():
            if carrier in side and carrier in result:
                moves = shifts(side[carrier].box, result[carrier].box)
                if any(near(box, side[guid].box + shift) for shift in moves):
                    return "one side's, carried by its host"
    return None


def has_true_length(guid: str, sides: list[Model], result: Model) -> bool:
    """An element whose body is as long as just one side's must have that side's Length, or none."""
    element = result[guid]
    versions = [side[guid] for side in sides if guid in side]
    alike = [version for version in versions if same_size(version.box, element.box)]
    if len(alike) != 1 or element.length is None or alike[0].length is None:
        return True
    return abs(element.length - alike[0].length) <= 1e-3 * abs(element.length)


def merges(history: Path, edits: Path) -> Iterator[tuple[str, tuple[Path, ...]]]:
    for versions in itertools.permutations(sorted(history.glob("v[0-9]*.ifc")), 3):
        yield history.name, versions
    base = edits / "base.ifc"
    for pair in itertools.combinations(sorted(set(edits.glob("*.ifc")) - {base}), 2):
        yield edits.name, (base, *pair)


def results(program: Path, inputs: tuple[Path, ...], output: Path) -> Iterator[str]:
    """Write each result in turn, and name the way in which it was settled."""
    command: list[str | Path] = [program, "merge", *inputs, "-o", output]
    if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode == 0:
        yield "clean"
        return
    for way in ("--ours", "--theirs"):
        subprocess.run([*command, way], stdout=subprocess.DEVNULL, check=True)
        yield way


def judge(inputs: tuple[Path, ...], result: Model, tally: Counter[str]) -> Iterator[str]:
    base, *sides = (read_input(path) for path in inputs)
    for guid in (sides[0].keys() & sides[1].keys()) - result.keys():
        yield f"{sides[0][guid].title} has vanished"
    for guid, element in result.items():
        if reason := explain(guid, base, sides, result):
            tally[f"boxes {reason}"] += 1
        else:
            yield f"{element.title} is out of place"
        if not has_true_length(guid, sides, result):
            yield f"{element.title} has the Length of another body"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="build/git-ifc")
    parser.add_argument("history", type=Path)
    parser.add_argument("edits", type=Path)
    arguments = parser.parse_args()

    tallies: dict[str, Counter[str]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "result.ifc"
        for name, inputs in merges(arguments.history, arguments.edits):
            tally = tallies.setdefault(name, Counter())
            tally["merges"] += 1
            for way in results(arguments.program, inputs, output):
                found = list(judge(inputs, read(output), tally))
                tally["results wrong" if found else "results right"] += 1
                if found:
                    print(" ".join([*(path.stem for path in inputs), way]), *found, sep="\n  ", flush=True)
    for name, tally in tallies.items():
        print(f"{name}:", *(f"{count} {what}" for what, count in tally.items()), sep="\n  ")
    return int(not tallies or any(tally["results wrong"] for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
