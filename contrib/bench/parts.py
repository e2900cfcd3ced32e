"""The parts of the benchmark. Each prints one table."""

import argparse
import statistics
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import inputs
from cases import COMMANDS, Case, Cases, modified_count
from inputs import Sides, Versions
from measure import Trial, Words, in_turns, seconds, trial
from tables import at_least, at_most, row, table

from model import Model

MEMORY_TARGET = 2.5
GROWTH_TARGET = 12
SLOWDOWN_TARGET = 1.1
SHARE_TARGET = 0.1
IFCDIFF_TARGET = 20
SMALL_MEGABYTES = 0.125
TIMED_OUT = 124
# Every element passes, so each filter has all its work to do.
FILTERS = ["--class", "IfcProduct", "--facet", "attribute", "--ignore", "Qto_*"]
GROWING: dict[str, tuple[inputs.Maker, int]] = {
    "members": (inputs.many_members, 50_000),
    "chain": (inputs.deep_chain, 100_000),
    "identical": (inputs.identical_elements, 20_000),
    "conflicts": (inputs.many_conflicts, 10_000),
    "changed-shapes": (inputs.changed_shapes, 1_000),
}


def size_of(paths: list[Path]) -> int:
    return sum(path.stat().st_size for path in paths)


def hashing(paths: list[Path]) -> Words:
    return ["git", "hash-object", "--no-filters", *paths]


def run_by(program: Path, case: Case) -> Words:
    return [program, *case.command[1:]]


@dataclass
class Bench:
    options: argparse.Namespace
    folder: Path
    cases: Cases
    wrong: list[str] = field(default_factory=list)

    def checked(self, case: Case) -> Trial:
        """Runs the case once, which also brings its inputs into the page cache."""
        self.cases.out.unlink(missing_ok=True)
        done = trial(case.command, self.folder)
        if not case.is_right(done):
            words, errors = " ".join(map(str, case.command)), (self.folder / "stderr").read_text()
            self.wrong.append(f"{words}: exit {done.status} {errors[:300]}")
        return done

    def commands(self, title: str, versions: Versions, names: list[str]) -> None:
        other = self.options.against
        columns = ["case", "seconds", "`git hash-object`", "ratio", "target", "peak memory / inputs"]
        table(title, *columns, *([f"/ {other.name}"] if other else []))
        for name in names:
            case = COMMANDS[name](self.cases, versions)
            memory = self.checked(case).peak_bytes / size_of(case.inputs)
            commands = [case.command, hashing(case.inputs), *([run_by(other, case)] if other else [])]
            times = in_turns(commands, self.options.rounds)
            row(
                name,
                f"{times.seconds():.3f}",
                f"{times.seconds(1):.3f}",
                at_most(times.ratio(), case.target),
                f"{case.target:.1f}",
                at_most(memory, MEMORY_TARGET),
                *([at_most(times.ratio(2), SLOWDOWN_TARGET)] if other else []),
            )

    def stage(self, name: str, case: Case, yardstick: Words | None = None) -> None:
        """Holds a stage, as stages.c times it, against a yardstick or else the rest of its command."""
        self.checked(case)
        taken, ratios = [], []
        for _ in range(self.options.rounds):
            whole = seconds(run_by(self.options.stages, case), log := self.folder / "stages")
            lines = [line.split() for line in log.read_text().splitlines()]
            taken.append(sum(float(words[2]) for words in lines if words[:2] == ["stage", name]))
            ratios.append(taken[-1] / (seconds(yardstick) if yardstick else whole - taken[-1]))
        if not min(taken):
            row(name, "did not run", "", "", "")
            return
        target = case.target if yardstick else SHARE_TARGET
        row(
            name,
            f"{statistics.median(taken):.4f}",
            "`git hash-object`" if yardstick else f"the rest of `{case.command[1]}`",
            at_most(statistics.median(ratios), target),
            f"{target:.1f}",
        )

    def stages(self, title: str, sides: Sides) -> None:
        table(f"Stages on {title}", "stage", "seconds", "beside", "ratio", "target")
        self.stage("grouping-and-filters", self.cases.diff(sides, options=FILTERS))
        self.stage("world-check", self.cases.merge(sides))
        lifting = self.cases.lifting(sides, inputs.empty_in_newest_schema(self.folder / "empty.ifc"))
        self.stage("lifting", lifting, hashing(lifting.inputs))

    def patiently(self, command: Words) -> Trial:
        return trial(["timeout", str(self.options.patience), *command], self.folder)

    def python_tool(self, tool: str, old: Path, new: Path) -> Words:
        script = Path(__file__).with_name("other_tool.py")
        return [self.options.python, script, tool, old, new, self.folder / "other.ifc"]

    def excuse(self, done: Trial) -> str:
        return f"stopped at {self.options.patience} s" if done.status == TIMED_OUT else "failed"

    def other_tool(self, title: str, command: Words, own: Case) -> None:
        done, times_itself = self.patiently(command), command[0] != "git"
        if done.status == TIMED_OUT or (times_itself and done.status != 0):
            row(title, self.excuse(done), "", f"`{own.command[1]}`", "", "")
            return
        taken = float(done.output.read_text().split()[-1]) if times_itself else seconds(command)
        times = in_turns([own.command, hashing(own.inputs)], self.options.rounds)
        row(
            title,
            f"{taken:.3f}",
            f"{taken / times.seconds(1):.1f}",
            f"`{own.command[1]}`",
            f"{taken / times.seconds():.1f}",
            f"{done.peak_bytes / size_of(own.inputs):.1f}",
        )

    def others(self, title: str, sides: Sides) -> None:
        columns = ["tool", "seconds", "/ `git hash-object`", "beside", "/ git-ifc", "peak memory / inputs"]
        table(f"Other tools on {title}", *columns)
        cases, diff = self.cases, self.cases.diff(sides)
        self.other_tool(
            "`git diff --no-index`",
            ["git", "diff", "--no-index", "--no-ext-diff", "--no-textconv", *diff.inputs],
            diff,
        )
        self.other_tool(
            "`git merge-file`",
            ["git", "merge-file", "-p", sides.ours, sides.base, sides.theirs],
            cases.merge(sides),
        )
        for name, tool, own in (
            ("ifcfast, indexing both", "ifcfast", diff),
            ("`ifcopenshell.open`, both", "open", diff),
            ("ifcdiff", "ifcdiff", diff),
            ("ifcpatch Optimise", "Optimise", cases.compact(sides)),
            ("ifcpatch MergeProjects", "MergeProjects", cases.union(sides)),
        ):
            self.other_tool(name, self.python_tool(tool, sides.base, sides.ours), own)

    def reshaping(self, title: str, case: Case) -> None:
        modified = modified_count(self.checked(case))
        times = in_turns([case.command, hashing(case.inputs)], self.options.rounds)
        done = self.patiently(self.python_tool("ifcdiff", *case.inputs))
        rival = [self.excuse(done), ""]
        if done.status == 0:
            taken = float(done.output.read_text().split()[-1])
            rival = [f"{taken:.2f}", at_least(taken / times.seconds(), IFCDIFF_TARGET)]
        row(title, str(modified), f"{times.seconds():.3f}", f"{times.ratio():.1f}", *rival)

    def shapes(self) -> None:
        columns = ["pair", "modified", "seconds", "/ `git hash-object`", "ifcdiff, s", "ifcdiff / git-ifc"]
        table("Changes of shape", *columns)
        make, count = GROWING["changed-shapes"]
        sides = make(self.folder / "gears", count)
        self.reshaping("dented gears", self.cases.reshaping([sides.base, sides.ours], count))
        for old, new in self.options.pair:
            self.reshaping(f"{old.name}, {new.name}", self.cases.reshaping([old, new]))
        for model, step in self.options.round:
            rounded = self.folder / "rounded.ifc"
            command: Words = [self.cases.program, "compact", "--round", step, model, "-o", rounded]
            subprocess.run(command, capture_output=True, check=True)
            title = f"{Path(model).name}, rounded to {step}"
            self.reshaping(title, self.cases.reshaping([Path(model), rounded]))

    def start(self) -> None:
        sides = inputs.edited(self.folder / "small", inputs.tiled(Model.read(inputs.HOUSE), SMALL_MEGABYTES))
        table("Small files", "`diff` of", "ms", "`git --version`", "ratio", "target")
        for title, case, target in (
            (f"two files of {size_of([sides.base]) / 1e3:.0f} KB", self.cases.diff(sides), 6),
            ("a revolved ball", self.cases.reshaping(inputs.BALLS, 1), 100),
        ):
            self.checked(case)
            times = in_turns([case.command, ["git", "--version"]], 20 * self.options.rounds)
            milliseconds = (f"{times.seconds(which) * 1e3:.2f}" for which in (0, 1))
            row(title, *milliseconds, at_most(times.ratio(), target), str(target))

    def growing_cases(self, folder: Path, make: inputs.Maker, count: int) -> list[Case]:
        sides = make(folder, count)
        conflicts = count if make is inputs.many_conflicts else 0
        if make is inputs.changed_shapes:
            return [self.cases.reshaping([sides.base, sides.ours], count), self.cases.merge(sides)]
        return [self.cases.diff(sides), self.cases.merge(sides, conflicts=conflicts)]

    def growth(self, name: str, make: inputs.Maker, count: int) -> None:
        with tempfile.TemporaryDirectory(dir=self.folder) as folder:
            sizes = [self.growing_cases(Path(folder, str(size)), make, size) for size in (count, 10 * count)]
            for small, large in zip(*sizes, strict=True):
                memory = self.checked(large).peak_bytes / self.checked(small).peak_bytes
                times = in_turns([large.command, small.command], self.options.rounds)
                row(
                    name,
                    f"{count:,}",
                    f"`{small.command[1]}`",
                    f"{times.seconds(1):.3f}",
                    f"{times.seconds():.3f}",
                    at_most(times.ratio(), GROWTH_TARGET),
                    at_most(memory, GROWTH_TARGET),
                )

    def scaling(self, names: list[str]) -> None:
        columns = ["what grows", "from", "command", "seconds", "then", "time grows", "memory grows"]
        table(f"At ten times the size (target: {GROWTH_TARGET})", *columns)
        for name in names:
            self.growth(name, *(GROWING | {"megabytes": (self.generate, self.options.mb)})[name])

    def generate(self, folder: Path, megabytes: int) -> Sides:
        return inputs.edited(folder, inputs.tiled(Model.read(self.options.seed), megabytes))
