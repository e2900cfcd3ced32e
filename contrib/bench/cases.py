"""The commands that are timed, and what each must bring about. The sides differ in their objects' names."""

import filecmp
import json
import re
import subprocess
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from inputs import Sides, Versions
from measure import Trial, Words

from model import ENCODING, Model, object_names


@dataclass(frozen=True)
class Case:
    command: Words
    inputs: list[Path]
    target: float  # times `git hash-object` of the inputs
    is_right: Callable[[Trial], bool]


@cache
def input_names(path: Path) -> Counter[str]:
    return object_names(path)


def new_names(sides: Sides) -> Counter[str]:
    return input_names(sides.ours) - input_names(sides.base)


def modified_count(trial: Trial) -> int:
    found = re.search(r"(\d+) modified", trial.output.read_text().partition("\n")[0].replace(",", ""))
    return int(found[1]) if found and trial.status == 0 else 0


@dataclass(frozen=True)
class Cases:
    program: Path
    out: Path

    def succeeds(self, *words: str | Path) -> bool:
        return subprocess.run([self.program, *words], capture_output=True, check=False).returncode == 0

    def holds(self, trial: Trial, model: Path) -> bool:
        same_names = trial.status == 0 and object_names(self.out) == input_names(model)
        return same_names and self.succeeds("diff", "--exit-code", model, self.out)

    def diff(self, sides: Sides, target: float = 1, options: Words = ()) -> Case:
        inputs = [sides.base, sides.ours]
        command: Words = [self.program, "diff", *options, *inputs]
        return Case(command, inputs, target, lambda trial: modified_count(trial) == new_names(sides).total())

    def reshaping(self, inputs: list[Path], count: int | None = None) -> Case:
        """Without a count of the changed shapes, all that is checked is that there are some."""

        def is_right(trial: Trial) -> bool:
            return modified_count(trial) == count if count else modified_count(trial) > 0

        return Case([self.program, "diff", *inputs], inputs, 10, is_right)

    def merge(self, sides: Sides, target: float = 1, conflicts: int = 0) -> Case:
        def is_right(trial: Trial) -> bool:
            if conflicts:
                return trial.status == 1 and self.out.read_bytes().count(b"\n<<<<<<<") == conflicts
            base, ours, theirs = map(input_names, sides.paths())
            return trial.status == 0 and object_names(self.out) == ours + theirs - base

        command: Words = [self.program, "merge", *sides.paths(), "-o", self.out]
        return Case(command, sides.paths(), target, is_right)

    def similarity(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            result = json.loads(trial.output.read_text() or "{}")
            return (
                trial.status == 0 and result["instances"][0] / 2 < result["matched"] < result["instances"][0]
            )

        inputs = [sides.base, sides.ours]
        return Case([self.program, "similarity", "--json", *inputs], inputs, 1, is_right)

    def check(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            lines = sum(line.startswith(b"#") for line in sides.base.read_bytes().splitlines())
            return trial.status in (0, 1) and json.loads(trial.output.read_text())["instances"] == lines

        return Case([self.program, "check", "--json", sides.base], [sides.base], 1.5, is_right)

    def compact(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            return self.holds(trial, sides.base) and self.out.stat().st_size <= sides.base.stat().st_size

        return Case([self.program, "compact", sides.base, "-o", self.out], [sides.base], 1.5, is_right)

    def textconv(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            text = trial.output.read_text(ENCODING)
            return trial.status == 0 and all(name.strip("'") in text for name in new_names(sides))

        return Case([self.program, "textconv", sides.ours], [sides.ours], 1.5, is_right)

    def of_two(self, command: str, sides: Sides, is_right: Callable[[Trial], bool]) -> Case:
        inputs = [sides.base, sides.ours]
        return Case([self.program, command, *inputs, "-o", self.out], inputs, 3, is_right)

    def union(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            return trial.status == 0 and input_names(sides.base) <= object_names(self.out)

        return self.of_two("union", sides, is_right)

    def delta(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            restored = self.out.with_name("restored.ifc")
            applies = trial.status == 0 and self.succeeds("apply", sides.base, self.out, "-o", restored)
            return applies and filecmp.cmp(restored, sides.ours, shallow=False)

        return self.of_two("delta", sides, is_right)

    def align(self, sides: Sides) -> Case:
        return self.of_two("align", sides, lambda trial: self.holds(trial, sides.ours))

    def lifting(self, sides: Sides, newer: Path) -> Case:
        def is_right(trial: Trial) -> bool:
            is_lifted = trial.status == 0 and "IFC4X3" in Model.read(self.out).head
            return is_lifted and input_names(sides.base) <= object_names(self.out)

        return Case([self.program, "union", sides.base, newer, "-o", self.out], [sides.base], 3, is_right)


COMMANDS: dict[str, Callable[[Cases, Versions], Case]] = {
    "diff": lambda cases, of: cases.diff(of.plain),
    "similarity": lambda cases, of: cases.similarity(of.plain),
    "merge": lambda cases, of: cases.merge(of.plain),
    "check": lambda cases, of: cases.check(of.plain),
    "compact": lambda cases, of: cases.compact(of.plain),
    "textconv": lambda cases, of: cases.textconv(of.plain),
    "union": lambda cases, of: cases.union(of.plain),
    "delta": lambda cases, of: cases.delta(of.plain),
    "align": lambda cases, of: cases.align(of.plain),
    "diff-shuffled": lambda cases, of: cases.diff(of.shuffled),
    "merge-shuffled": lambda cases, of: cases.merge(of.shuffled, 1.5),
    "align-shuffled": lambda cases, of: cases.align(of.shuffled),
    "diff-regenerated": lambda cases, of: cases.diff(of.regenerated, 3),
    "merge-regenerated": lambda cases, of: cases.merge(of.regenerated, 3),
    "union-regenerated": lambda cases, of: cases.union(of.regenerated),
}
