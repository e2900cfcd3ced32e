"""Judge merges across schema families and units with IfcOpenShell.

Each model is lifted by a union with an empty model of each later family. The result must have no new error,
every GlobalId and every body, and must diff as unchanged but for the schema. With --feet, each merge of a
folder with a verdicts.tsv is done again with one side converted by ifcpatch, and must give the same building.
"""

from __future__ import annotations

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcpatch
from meshes import mesh
from resolve import known_errors, schema_errors

FAMILIES = ("IFC2X3", "IFC4", "IFC4X3")
SLACK = 0.001  # metres
library: Any = ifcopenshell


def boxes(path: Path) -> dict[str, list[float]]:
    model = library.open(str(path))
    return {model.by_id(int(name)).GlobalId: found.box for name, found in mesh(path).products.items()}


def guids(path: Path) -> set[str]:
    return {rooted.GlobalId for rooted in library.open(str(path)).by_type("IfcRoot")}


def displaced(before: dict[str, list[float]], after: dict[str, list[float]]) -> Iterator[str]:
    for guid in before.keys() ^ after.keys():
        yield f"only one has a body for {guid}"
    for guid in before.keys() & after.keys():
        if (off := max(abs(a - b) for a, b in zip(before[guid], after[guid], strict=True))) > SLACK:
            yield f"{guid} is {off:.4f} m off"


def changes(program: Path, old: Path, new: Path) -> Iterator[str]:
    """What the diff reports, but for the schema."""
    run = subprocess.run([program, "diff", "--json", old, new], check=True, capture_output=True)
    for change in json.loads(run.stdout)["changes"]:
        names = [detail["name"] for detail in change["details"]]
        if change["status"] != "equivalent" and names != ["Schema"]:
            yield f"{change['class']} {change['guid']} is {change['status']}: {names}"


def judge_lifts(program: Path, source: Path, folder: Path, *, with_bodies: bool) -> Iterator[bool]:
    empty, out = folder / "empty.ifc", folder / "lifted.ifc"
    before = boxes(source) if with_bodies else {}
    for family in FAMILIES[FAMILIES.index(library.open(str(source)).schema) + 1 :]:
        library.file(schema=family).write(str(empty))
        subprocess.run([program, "union", source, empty, "-o", out], check=True, capture_output=True)
        errors = schema_errors(out)
        # The class of an old error may have been replaced.
        known = {kind.rpartition(".")[2] for kind in known_errors(source)}
        faults = [f"new error at {kind}" for kind in errors if kind.rpartition(".")[2] not in known]
        faults += ["more errors"] if errors.total() > known_errors(source).total() else []
        faults += [f"{guid} is lost" for guid in guids(source) - guids(out)]
        faults += [*displaced(before, boxes(out) if with_bodies else {}), *changes(program, source, out)]
        print(f"{source} to {family}, {len(before)} bodies:", *(faults[:9] or ["right"]), flush=True)
        yield not faults


def merge(program: Path, inputs: list[Path], out: Path) -> list[tuple[str, str]]:
    """Settle the merge as theirs, and return its conflicts."""
    command: list[str | Path] = [program, "merge", "--theirs", "--json", *inputs, "-o", out]
    account = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return sorted((conflict["guid"] or "", conflict["facet"]) for conflict in account["conflicts"])


def in_feet(source: Path, folder: Path) -> Path:
    out = folder / f"feet-{source.name}"
    if not out.exists():
        arguments = {"file": library.open(str(source)), "recipe": "ConvertLengthUnit", "arguments": ["FOOT"]}
        ifcpatch.write(ifcpatch.execute(arguments), str(out))
    return out


def judge_feet(program: Path, edits: Path, folder: Path, *, with_bodies: bool) -> Iterator[bool]:
    plain, mixed = folder / "plain.ifc", folder / "mixed.ifc"
    with (edits / "verdicts.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for number, row in enumerate(rows):
        inputs = [edits / f"{name}.ifc" for name in ("base", row["ours"], row["theirs"])]
        conflicts = merge(program, inputs, plain)
        side = 1 + number % 2
        inputs[side] = in_feet(inputs[side], folder)
        faults = [] if merge(program, inputs, mixed) == conflicts else ["other conflicts"]
        faults += displaced(boxes(plain), boxes(mixed)) if with_bodies else []
        faults += [
            change for change in changes(program, plain, mixed) if not change.endswith("['Length unit']")
        ]
        print(f"{inputs[1].stem} + {inputs[2].stem}:", *(faults[:9] or ["right"]), flush=True)
        yield not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="build/git-ifc")
    parser.add_argument("models", type=Path, nargs="*")
    parser.add_argument("--no-bodies", action="store_true", help="for models that take too long to mesh")
    parser.add_argument("--feet", type=Path, metavar="FOLDER")
    given = parser.parse_args()
    verdicts: list[bool] = []
    with tempfile.TemporaryDirectory() as scratch:
        for model in given.models:
            verdicts += judge_lifts(given.program, model, Path(scratch), with_bodies=not given.no_bodies)
        if given.feet:
            verdicts += judge_feet(given.program, given.feet, Path(scratch), with_bodies=not given.no_bodies)
    print(f"{sum(verdicts)} of {len(verdicts)} right")
    return int(not verdicts or not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
