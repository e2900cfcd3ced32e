"""Settle every conflict of a corpus through Git in three ways, and have two outside checkers judge each result.

Each folder of the corpus has a verdicts.tsv that names the sides of its merges. The checker takes
`merged BASE OURS THEIRS RESULT` and exits with 0 if no edit is lost or invented and no fault is new.
"""

from __future__ import annotations

import argparse
import csv
import os
import re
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
                    yield Case(*(table.parent / f"{row.get(side, side)}.ifc" for side in ("base", "ours", "theirs")))


def schema_errors(path: Path) -> Counter[str]:
    """Count IfcOpenShell's findings by class and attribute, since instance names differ between versions."""
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger)
    return Counter(
        f"{re.sub(r'^#[0-9]+=|[(].*', '', str(finding.get('instance')), flags=re.DOTALL)} {finding.get('attribute')}"
        for finding in logger.statements
    )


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


def stop_merge(folder: Path, case: Case) -> int:
    """Leave the merge stopped, and return the number of its conflicts."""
    git(folder, "init", "-b", "main")
    git(folder, "ifc", "install", "--no-hook")
    commit(folder, case.base)
    git(folder, "checkout", "-b", "theirs")
    commit(folder, case.theirs)
    git(folder, "checkout", "main")
    commit(folder, case.ours)
    git(folder, "merge", "theirs", expect=1)
    return int(git(folder, "ifc", "resolve", "--list", expect=1).split()[1])


def ways(count: int) -> Iterator[list[str]]:
    yield ["--ours"]
    yield ["--theirs"]
    if count > 1:
        for sides in (("ours", "theirs"), ("theirs", "ours")):
            yield ["--take", ",".join(f"{number + 1}={sides[number % 2]}" for number in range(count))]


def findings(case: Case, result: Path, checker: Path) -> list[str]:
    run = subprocess.run(
        [checker, "merged", case.base, case.ours, case.theirs, result], capture_output=True, text=True, check=False
    )
    new = schema_errors(result) - (known_errors(case.ours) | known_errors(case.theirs))
    return ((run.stdout + run.stderr).splitlines() if run.returncode else []) + [f"validate: {kind}" for kind in new]


def judge(case: Case, checker: Path) -> Iterator[tuple[str, list[str]]]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for way in ways(stop_merge(folder, case)):
            git(folder, "ifc", "resolve", *way)
            yield " ".join(way), findings(case, folder / MODEL, checker)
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
