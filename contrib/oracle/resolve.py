"""Settle every conflict of a corpus through Git, each way, and have two outside checkers judge.

Each folder of the corpus has a verdicts.tsv that names the sides of its merges. The checker's commands
`merged BASE OURS THEIRS RESULT` and `same OLD NEW` print a line for each wrong fact and new fault.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate

MODEL = "model.ifc"


@dataclass(frozen=True)
class Case:
    base: Path
    ours: Path
    theirs: Path


def conflict_cases(corpus: Path) -> Iterator[Case]:
    for table in sorted(corpus.glob("*/verdicts.tsv")):
        with table.open() as rows:
            for row in csv.DictReader(rows, delimiter="\t"):
                if row["verdict"] == "conflict":
                    yield Case(
                        *(table.parent / f"{row.get(side, side)}.ifc" for side in ("base", "ours", "theirs"))
                    )


def schema_errors(path: Path) -> Counter[str]:
    """Count IfcOpenShell's findings by class and attribute, since instance names differ between versions."""
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger)
    kinds: Counter[str] = Counter()
    for finding in logger.statements:
        entity = str(finding.get("instance")).partition("(")[0].rpartition("=")[2]
        kinds[f"{entity}.{finding.get('attribute')}"] += 1
    return kinds


@cache
def known_errors(path: Path) -> Counter[str]:
    return schema_errors(path)


def git(folder: Path, *arguments: str, expect: int = 0) -> str:
    run = subprocess.run(["git", *arguments], cwd=folder, capture_output=True, text=True, check=False)
    if run.returncode != expect:
        raise RuntimeError(f"git {' '.join(arguments)} exited with {run.returncode}: {run.stderr}")
    return run.stdout


def commit(folder: Path, model: Path) -> None:
    shutil.copyfile(model, folder / MODEL)
    git(folder, "add", ".")
    git(folder, "commit", "-m", model.stem)


def stop_merge(folder: Path, case: Case) -> None:
    git(folder, "init", "-b", "main")
    git(folder, "ifc", "install", "--no-hook")
    commit(folder, case.base)
    git(folder, "checkout", "-b", "theirs")
    commit(folder, case.theirs)
    git(folder, "checkout", "main")
    commit(folder, case.ours)
    git(folder, "merge", "theirs", expect=1)


def decided_facts(folder: Path, case: Case) -> list[set[str]]:
    """For each conflict, what marks the checker's facts that stay or go by the choice.

    These are the GlobalIds of the objects that it names, its subject's placement if it names that, and its
    subject's relations if it is about one: to the checker, two materials for one wall are separate edits.
    """
    sides = [str(case.ours), str(case.theirs)]
    merge = json.loads(
        git(folder, "ifc", "merge", "--json", str(case.base), *sides, "-o", ".git/marked", expect=1)
    )
    titles = {
        change["guid"]: f'{change["class"]} "{change["name"]}"' if change["name"] else change["class"]
        for side in sides
        for change in json.loads(git(folder, "ifc", "diff", "--json", str(case.base), side))["changes"]
        if change["guid"]
    }
    return [
        {
            guid
            for guid, title in titles.items()
            if any(line.startswith(title) for line in conflict["dependents"])
        }
        | ({conflict["guid"]} if conflict["kind"] in ("deleted", "built_upon") else set())
        | ({f"{conflict['guid']}', 'relation'"} if conflict["facet"] == "relation" else set())
        | {
            f"{conflict['guid']}', 'placement'"
            for line in conflict["dependents"]
            if line.startswith("Placement of")
        }
        for conflict in merge["conflicts"]
    ]


def ways(count: int) -> Iterator[tuple[list[str], list[str]]]:
    """The options, and the side that they give each conflict."""
    for side in ("ours", "theirs"):
        yield [f"--{side}"], [side] * count
    for turns in (("ours", "theirs"), ("theirs", "ours")) if count > 1 else ():
        sides = [turns[index % 2] for index in range(count)]
        yield ["--take", ",".join(f"{number}={side}" for number, side in enumerate(sides, 1))], sides


def complaints(checker: Path, command: str, *files: Path) -> set[str]:
    run = subprocess.run([checker, command, *files], capture_output=True, text=True, check=False)
    return set((run.stdout + run.stderr).splitlines()) if run.returncode else set()


def findings(case: Case, result: Path, checker: Path, chosen: list[tuple[set[str], str]]) -> list[str]:
    """A choice overrules the other side's edits, and what it decides must be as its own side has it."""
    found = complaints(checker, "merged", case.base, case.ours, case.theirs, result)
    for marks, side in chosen:
        overruled = {fact for fact in found if any(mark in fact for mark in marks)}
        if overruled:
            found -= overruled - complaints(checker, "same", getattr(case, side), result)
    new = schema_errors(result) - (known_errors(case.ours) | known_errors(case.theirs))
    return sorted(found) + [f"validate: {kind}" for kind in new]


def judge(case: Case, checker: Path) -> Iterator[tuple[str, list[str]]]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        stop_merge(folder, case)
        decided = decided_facts(folder, case)
        for options, sides in ways(len(decided)):
            git(folder, "ifc", "resolve", *options)
            yield (
                " ".join(options),
                findings(case, folder / MODEL, checker, list(zip(decided, sides, strict=True))),
            )
            git(folder, "checkout", "--merge", MODEL)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="build/git-ifc")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("checker", type=Path)
    arguments = parser.parse_args()
    os.environ["PATH"] = f"{arguments.program.resolve().parent}{os.pathsep}{os.environ['PATH']}"
    os.environ |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    for role in ("AUTHOR", "COMMITTER"):
        os.environ |= {f"GIT_{role}_NAME": "Test", f"GIT_{role}_EMAIL": "test@example.invalid"}

    tally: Counter[str] = Counter()
    for case in conflict_cases(arguments.corpus.resolve()):
        tally["merges"] += 1
        for way, found in judge(case, arguments.checker):
            tally["wrong" if found else "right"] += 1
            if found:
                print(f"{case.ours.stem} x {case.theirs.stem}, {way}:", *found, sep="\n  ", flush=True)
    print(f"{tally['merges']} merges: {tally['right']} results right, {tally['wrong']} wrong")
    return int(tally["wrong"] > 0 or tally["right"] == 0)


if __name__ == "__main__":
    sys.exit(main())
