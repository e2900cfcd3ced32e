"""Times git-ifc beside Git and other IFC tools, checks each result, and prints tables in Markdown.

Exits with 1 if a result is wrong. A missed target is only marked, since times depend on the machine.
"""

import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import inputs
from cases import Case, Cases
from inputs import Sides
from measure import Words, in_turns, seconds, trial

from model import Model

PARTS = ("commands", "others", "start", "scaling")
MEMORY_TARGET = 2.5
GROWTH_TARGET = 12
START_TARGET = 6
SMALL_MEGABYTES = 0.125


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row("---", *["--:"] * (len(columns) - 1))


def against(value: float, target: float) -> str:
    return f"{value:.2f}" + (" (over)" if value > target else "")


def size_of(paths: list[Path]) -> int:
    return sum(path.stat().st_size for path in paths)


def hashing(paths: list[Path]) -> Words:
    return ["git", "hash-object", "--no-filters", *paths]


def describe_machine() -> None:
    cpus = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    git = subprocess.run(["git", "--version"], capture_output=True, text=True, check=True).stdout.strip()
    print(f"{found[1] if found else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, {git}")


@dataclass
class Bench:
    options: argparse.Namespace
    folder: Path
    cases: Cases
    wrong: list[str] = field(default_factory=list)

    def checked_peak(self, case: Case, title: str) -> int:
        """Runs the case once, which also brings its inputs into the page cache."""
        self.cases.out.unlink(missing_ok=True)
        done = trial(case.command, self.folder)
        if not case.is_right(done):
            self.wrong.append(
                f"{case.title} on {title}: exit {done.status} {(self.folder / 'stderr').read_text()[:300]}"
            )
        return done.peak_bytes

    def commands(self, title: str, sides: Sides) -> None:
        table(title, "command", "seconds", "`git hash-object`", "ratio", "target", "peak memory / inputs")
        for case in self.cases.all(sides, *inputs.exported_again(self.folder, sides)):
            memory = self.checked_peak(case, title) / size_of(case.inputs)
            times = in_turns(case.command, hashing(case.inputs), self.options.rounds)
            row(
                case.title,
                f"{times.seconds:.3f}",
                f"{times.yardstick_seconds:.3f}",
                against(times.ratio, case.target),
                f"{case.target:.1f}",
                against(memory, MEMORY_TARGET),
            )

    def other_tool(self, title: str, command: Words, own: Case, times_itself: bool) -> None:
        limit = self.options.patience
        limited: Words = ["timeout", str(limit), *command]
        done = trial(limited, self.folder)
        if done.status == 124 or (times_itself and done.status != 0):
            row(title, f"over {limit}" if done.status == 124 else "failed", "", own.title, "", "")
            return
        taken = float(done.output.read_text().split()[-1]) if times_itself else seconds(limited)
        times = in_turns(own.command, hashing(own.inputs), self.options.rounds)
        row(
            title,
            f"{taken:.3f}",
            f"{taken / times.yardstick_seconds:.1f}",
            own.title,
            f"{taken / times.seconds:.1f}",
            f"{done.peak_bytes / size_of(own.inputs):.1f}",
        )

    def others(self, title: str, sides: Sides) -> None:
        table(
            f"Other tools on {title}",
            "tool",
            "seconds",
            "/ `git hash-object`",
            "beside",
            "/ git-ifc",
            "peak memory / inputs",
        )
        cases, diff = self.cases, self.cases.diff(sides)
        self.other_tool(
            "`git diff --no-index`",
            ["git", "diff", "--no-index", "--no-ext-diff", "--no-textconv", *diff.inputs],
            diff,
            False,
        )
        self.other_tool(
            "`git merge-file`",
            ["git", "merge-file", "-p", sides.ours, sides.base, sides.theirs],
            cases.merge(sides),
            False,
        )
        script: Words = [self.options.python, Path(__file__).with_name("other_tool.py")]
        for name, tool, own in (
            ("ifcfast, indexing both", "ifcfast", diff),
            ("`ifcopenshell.open`, both", "open", diff),
            ("ifcdiff", "ifcdiff", diff),
            ("ifcpatch Optimise", "Optimise", cases.compact(sides)),
            ("ifcpatch MergeProjects", "MergeProjects", cases.union(sides)),
        ):
            self.other_tool(
                name, [*script, tool, sides.base, sides.ours, self.folder / "other.ifc"], own, True
            )

    def start(self) -> None:
        sides = inputs.edited(self.folder / "small", inputs.tiled(Model.read(inputs.HOUSE), SMALL_MEGABYTES))
        case, title = self.cases.diff(sides), f"Two files of {size_of([sides.base]) / 1e3:.0f} KB"
        self.checked_peak(case, title)
        times = in_turns(case.command, ["git", "--version"], 40 * self.options.rounds)
        table(title, "command", "ms", "`git --version`", "ratio", "target")
        row(
            case.title,
            f"{times.seconds * 1e3:.2f}",
            f"{times.yardstick_seconds * 1e3:.2f}",
            against(times.ratio, START_TARGET),
            f"{START_TARGET:.1f}",
        )

    def growing_cases(self, folder: Path, make: inputs.Maker, count: int) -> list[Case]:
        sides = make(folder, count)
        conflicts = count if make is inputs.many_conflicts else 0
        return [self.cases.diff(sides), self.cases.merge(sides, conflicts=conflicts)]

    def growth(self, title: str, make: inputs.Maker, count: int) -> None:
        with tempfile.TemporaryDirectory(dir=self.folder) as folder:
            sizes = [self.growing_cases(Path(folder, str(size)), make, size) for size in (count, 10 * count)]
            for small, large in zip(*sizes, strict=True):
                memory = self.checked_peak(large, title) / self.checked_peak(small, title)
                times = in_turns(large.command, small.command, self.options.rounds)
                row(
                    title,
                    f"{count:,}",
                    small.title,
                    f"{times.yardstick_seconds:.3f}",
                    f"{times.seconds:.3f}",
                    against(times.ratio, GROWTH_TARGET),
                    against(memory, GROWTH_TARGET),
                )

    def scaling(self) -> None:
        table(
            f"At ten times the size (target: {GROWTH_TARGET})",
            "what grows",
            "from",
            "command",
            "seconds",
            "then",
            "time grows",
            "memory grows",
        )
        for title, make, count in (
            ("members of one relationship", inputs.many_members, 50_000),
            ("depth of one chain", inputs.deep_chain, 100_000),
            ("identical elements", inputs.identical_elements, 20_000),
            ("conflicts", inputs.many_conflicts, 10_000),
            ("megabytes", self.generate, self.options.mb),
        ):
            self.growth(title, make, count)

    def generate(self, folder: Path, megabytes: int) -> Sides:
        return inputs.edited(folder, inputs.tiled(Model.read(self.options.seed), megabytes))

    def models(self) -> Iterator[tuple[str, Sides]]:
        folder, place = self.options.folder, self.folder / "sides"
        if not folder:
            yield f"copies of {self.options.seed.name}", self.generate(place, self.options.mb)
        elif all(path.exists() for path in Sides.within(folder).paths()):
            yield folder.resolve().name, Sides.within(folder)
        else:
            paths = sorted(folder.glob("*.[iI][fF][cC]")) if folder.is_dir() else [folder]
            if not paths:
                raise SystemExit(f"bench: {folder} holds no IFC file")
            yield from ((path.name, inputs.edited(place, Model.read(path))) for path in paths)

    def run(self, parts: list[str]) -> None:
        describe_machine()
        for name, sides in self.models() if {"commands", "others"} & set(parts) else ():
            title = f"{name}, {size_of([sides.base]) / 1e6:.0f} MB"
            if "commands" in parts:
                self.commands(title, sides)
            if "others" in parts:
                self.others(title, sides)
        if "start" in parts:
            self.start()
        if "scaling" in parts:
            self.scaling()


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--program", type=Path, default=Path("build/git-ifc"))
    add("--python", default=sys.executable, help="one that has ifcdiff, ifcpatch and ifcfast")
    add(
        "--only",
        nargs="+",
        choices=PARTS,
        default=PARTS[:3],
        help="default: all but scaling, which takes long and needs 16 GB",
    )
    add(
        "--folder",
        type=Path,
        help="a model, a folder of models, or base.ifc with ours.ifc and theirs.ifc that rename objects",
    )
    add("--seed", type=Path, default=inputs.HOUSE, help="the model that the generated input repeats")
    add("--mb", type=int, default=166, help="the size of the generated input")
    add("--rounds", type=int, default=5)
    add("--patience", type=int, default=120, help="seconds after which another tool is stopped")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    with tempfile.TemporaryDirectory(prefix="git-ifc-bench-") as name:
        folder = Path(name)
        bench = Bench(options, folder, Cases(options.program.resolve(), folder / "out.ifc"))
        bench.run(options.only)
    print(
        "\n"
        + (
            "\n".join(f"WRONG: {case}" for case in bench.wrong)
            or "Every result of git-ifc was checked, and is right."
        )
    )
    return bool(bench.wrong)


if __name__ == "__main__":
    sys.exit(main())
