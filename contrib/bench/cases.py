"""The commands that are timed, and what each must bring about. The sides differ in their objects' names."""

import filecmp
import json
import subprocess
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from inputs import Sides
from measure import Trial, Words

from model import ENCODING, object_names


@dataclass(frozen=True)
class Case:
    title: str
    command: Words
    inputs: list[Path]
    target: float  # times `git hash-object` of the inputs
    is_right: Callable[[Trial], bool]


@cache
def input_names(path: Path) -> Counter[str]:
    return object_names(path)


def new_names(sides: Sides) -> Counter[str]:
    return input_names(sides.ours) - input_names(sides.base)


@dataclass(frozen=True)
class Cases:
    program: Path
    out: Path

    def succeeds(self, *words: str | Path) -> bool:
        return subprocess.run([self.program, *words], capture_output=True, check=False).returncode == 0

    def holds(self, trial: Trial, model: Path) -> bool:
        same_names = trial.status == 0 and object_names(self.out) == input_names(model)
        return same_names and self.succeeds("diff", "--exit-code", model, self.out)

    def diff(self, sides: Sides, note: str = "", target: float = 1) -> Case:
        def is_right(trial: Trial) -> bool:
            text, renames = trial.output.read_text(), new_names(sides).total()
            return trial.status == 0 and f": {renames} modified" in text.partition("\n")[0].replace(",", "")

        inputs = [sides.base, sides.ours]
        return Case(f"`diff`{note}", [self.program, "diff", *inputs], inputs, target, is_right)

    def merge(self, sides: Sides, note: str = "", target: float = 1, conflicts: int = 0) -> Case:
        def is_right(trial: Trial) -> bool:
            if conflicts:
                return trial.status == 1 and self.out.read_bytes().count(b"\n<<<<<<<") == conflicts
            base, ours, theirs = map(input_names, sides.paths())
            return trial.status == 0 and object_names(self.out) == ours + theirs - base

        command: Words = [self.program, "merge", *sides.paths(), "-o", self.out]
        return Case(f"`merge`{note}", command, sides.paths(), target, is_right)

    def similarity(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            result = json.loads(trial.output.read_text() or "{}")
            return (
                trial.status == 0 and result["instances"][0] / 2 < result["matched"] < result["instances"][0]
            )

        inputs = [sides.base, sides.ours]
        return Case("`similarity`", [self.program, "similarity", "--json", *inputs], inputs, 1, is_right)

    def check(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            lines = sum(line.startswith(b"#") for line in sides.base.read_bytes().splitlines())
            return trial.status in (0, 1) and json.loads(trial.output.read_text())["instances"] == lines

        return Case("`check`", [self.program, "check", "--json", sides.base], [sides.base], 1.5, is_right)

    def compact(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            return self.holds(trial, sides.base) and self.out.stat().st_size <= sides.base.stat().st_size

        return Case(
            "`compact`", [self.program, "compact", sides.base, "-o", self.out], [sides.base], 1.5, is_right
        )

    def textconv(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            text = trial.output.read_text(ENCODING)
            return trial.status == 0 and all(name.strip("'") in text for name in new_names(sides))

        return Case("`textconv`", [self.program, "textconv", sides.ours], [sides.ours], 1.5, is_right)

    def of_two(self, command: str, sides: Sides, note: str, is_right: Callable[[Trial], bool]) -> Case:
        inputs = [sides.base, sides.ours]
        return Case(
            f"`{command}`{note}", [self.program, command, *inputs, "-o", self.out], inputs, 3, is_right
        )

    def union(self, sides: Sides, note: str = "") -> Case:
        def is_right(trial: Trial) -> bool:
            return trial.status == 0 and input_names(sides.base) <= object_names(self.out)

        return self.of_two("union", sides, note, is_right)

    def delta(self, sides: Sides) -> Case:
        def is_right(trial: Trial) -> bool:
            restored = self.out.with_name("restored.ifc")
            applies = trial.status == 0 and self.succeeds("apply", sides.base, self.out, "-o", restored)
            return applies and filecmp.cmp(restored, sides.ours, shallow=False)

        return self.of_two("delta", sides, "", is_right)

    def align(self, sides: Sides, note: str = "") -> Case:
        return self.of_two("align", sides, note, lambda trial: self.holds(trial, sides.ours))

    def all(self, sides: Sides, shuffled: Sides, regenerated: Sides) -> list[Case]:
        return [
            self.diff(sides),
            self.similarity(sides),
            self.merge(sides),
            self.check(sides),
            self.compact(sides),
            self.textconv(sides),
            self.union(sides),
            self.delta(sides),
            self.align(sides),
            self.diff(shuffled, ", shuffled"),
            self.merge(shuffled, ", shuffled"),
            self.align(shuffled, ", shuffled"),
            self.diff(regenerated, ", shuffled, new GlobalIds", 3),
            self.merge(regenerated, ", shuffled, new GlobalIds", 3),
            self.union(regenerated, ", shuffled, new GlobalIds"),
        ]
