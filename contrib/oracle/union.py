"""Judge `git ifc union` on a corpus with IfcOpenShell, and time it beside ifcpatch's MergeProjects."""

from __future__ import annotations

import argparse
import itertools
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.api.root
import ifcopenshell.guid
import ifcpatch
from meshes import mesh
from resolve import known_errors, schema_errors

CLASSES = ("Project", "Site", "Building", "BuildingStorey", "Wall", "Slab", "Window", "Door", "Column")
VILLA = {
    (1, 2): (1, 1, 1, 3, 21, 3, 11, 8, 30),
    (3, 4): (1, 1, 1, 3, 21, 3, 11, 8, 30),
    (5, 6): (1, 1, 1, 1, 9, 1, 6, 4, 15),
}
DUPLEX = ("models/duplex-architecture-revit2011.ifc", "models/duplex-electrical-revit2013.ifc")
SPLIT = ("revit-house/base.ifc", "revit-office/ARC-v1.ifc", "bonsai-room/base.ifc", "villa/3A.ifc")
PARTS = 3


def opened(path: Path) -> Any:
    return ifcopenshell.open(str(path))


def unite(program: Path, inputs: list[Path], out: Path) -> None:
    subprocess.run([program, "union", *inputs, "-o", out], check=True, capture_output=True)


def merge_projects(inputs: list[Path], out: Path) -> None:
    arguments = {"file": opened(inputs[0]), "recipe": "MergeProjects", "arguments": [[str(inputs[1])]]}
    ifcpatch.write(ifcpatch.execute(arguments), str(out))


def seconds(work: Callable[..., None], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def counts(path: Path) -> tuple[int, ...]:
    model = opened(path)
    return tuple(len(model.by_type(f"Ifc{name}")) for name in CLASSES)


def adds_errors(inputs: list[Path], out: Path) -> bool:
    return bool(schema_errors(out) - (known_errors(inputs[0]) + known_errors(inputs[1])))


def judge_villa(program: Path, corpus: Path, out: Path) -> bool:
    right = True
    print("| pair | tool | right |", " | ".join(CLASSES), "| median ms |")
    for (first, second), expected in VILLA.items():
        pairs = [
            [corpus / f"villa/{number}{tool}.ifc" for number, tool in order]
            for tools in itertools.product("RA", repeat=2)
            for order in itertools.permutations(zip((first, second), tools, strict=True))
        ]
        for name, work, given in (("union", unite, [program]), ("MergeProjects", merge_projects, [])):
            times, found, good = [], [], 0
            for inputs in pairs:
                times.append(seconds(work, *given, inputs, out))
                found.append(counts(out))
                good += found[-1] == expected and not adds_errors(inputs, out)
            ranges = ["-".join(map(str, sorted({min(each), max(each)}))) for each in zip(*found, strict=True)]
            median = 1000 * statistics.median(times)
            print(f"| {first}+{second} | {name} | {good} of 8 |", " | ".join(ranges), f"| {median:.0f} |")
            right &= name != "union" or good == len(pairs)
    return right


def boxes(path: Path) -> dict[str, list[float]]:
    model = opened(path)
    return {model.by_id(int(name)).GlobalId: found.box for name, found in mesh(path).products.items()}


def judge_duplex(program: Path, corpus: Path, out: Path) -> bool:
    inputs = [corpus / name for name in DUPLEX]
    before = boxes(inputs[0]) | boxes(inputs[1])
    right = True
    for order in (inputs, inputs[::-1]):
        unite(program, order, out)
        after = boxes(out)
        moves = [abs(a - b) for guid in after for a, b in zip(before[guid], after[guid], strict=True)]
        print(f"{order[0].stem} first: {len(after)} of {len(before)} bodies, {max(moves):.2g} m off at most")
        right &= len(after) == len(before) and max(moves) <= 0.001 and not adds_errors(order, out)
    return right


def write_part(source: Path, dropped: set[str], path: Path, chance: random.Random) -> None:
    """Leave out some elements, and give everything a new GlobalId."""
    model = opened(source)
    for guid in sorted(dropped):
        # Removing a product with its shape would also strip the colours from its type's maps.
        model.by_guid(guid).Representation = None
        ifcopenshell.api.root.remove_product(model, model.by_guid(guid))
    for rooted in model.by_type("IfcRoot"):
        rooted.GlobalId = ifcopenshell.guid.compress(uuid.UUID(int=chance.getrandbits(128)).hex)
    model.write(str(path))


def stands_alone(element: Any) -> bool:
    """A relation comes back only if some part has both its ends, so elements with such ties are in all."""
    ties = ("HasOpenings", "IsDecomposedBy", "Decomposes", "ConnectedTo", "ConnectedFrom")
    return not element.is_a("IfcFeatureElement") and not any(getattr(element, tie) for tie in ties)


def judge_split(program: Path, source: Path, out: Path) -> bool:
    chance = random.Random(1)
    model = opened(source)
    free = [element.GlobalId for element in model.by_type("IfcElement") if stands_alone(element)]
    homes = {guid: chance.sample(range(PARTS), chance.randint(1, PARTS - 1)) for guid in free}
    parts = [out.with_name(f"part{index}.ifc") for index in range(PARTS)]
    for index, path in enumerate(parts):
        write_part(source, {guid for guid in free if index not in homes[guid]}, path, chance)
    unite(program, parts, out)
    run = subprocess.run([program, "diff", "--json", source, out], check=True, capture_output=True)
    summary = json.loads(run.stdout)["summary"]
    print(f"{source.parent.name}/{source.stem}, {len(free)} elements shared out: {summary}")
    return not any(summary[status] for status in ("added", "removed", "modified"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="build/git-ifc")
    parser.add_argument("corpus", type=Path)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "union.ifc")
        verdicts = [judge_split(given.program, given.corpus / name, out) for name in SPLIT]
        verdicts += [judge(given.program, given.corpus, out) for judge in (judge_villa, judge_duplex)]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
