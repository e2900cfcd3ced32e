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
import time
from collections.abc import Iterator
from pathlib import Path

import inputs
from cases import COMMANDS, Cases, input_names
from inputs import Sides, Versions
from parts import GROWING, Bench, size_of

from model import Model

SCALING = [*GROWING, "megabytes"]
GROUPS = {"commands": list(COMMANDS), "scaling": SCALING}
NAMES = [*GROUPS, "stages", "others", "shapes", "start", *COMMANDS, *SCALING]
USUAL = ["commands", "stages", "shapes", "start", "changed-shapes"]


def describe_machine() -> None:
    cpus = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    git = subprocess.run(["git", "--version"], capture_output=True, text=True, check=True).stdout.strip()
    print(f"{found[1] if found else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, {git}")


def models_in(folder: Path, place: Path) -> Iterator[tuple[str, Sides]]:
    if all(path.exists() for path in Sides.within(folder).paths()):
        yield folder.resolve().name, Sides.within(folder)
        return
    paths = sorted(folder.glob("*.[iI][fF][cC]")) if folder.is_dir() else [folder]
    if not paths:
        raise SystemExit(f"bench: {folder} holds no IFC file")
    yield from ((path.name, inputs.edited(place, Model.read(path))) for path in paths)


def models(bench: Bench) -> Iterator[tuple[str, Sides]]:
    options, place = bench.options, bench.folder / "sides"
    if not options.folder:
        yield f"copies of {options.seed.name}", bench.generate(place, options.mb)
    for folder in options.folder:
        yield from models_in(folder, place)


def run(bench: Bench, wanted: set[str]) -> None:
    commands = [name for name in COMMANDS if name in wanted]
    for name, sides in models(bench) if commands or wanted & {"stages", "others"} else ():
        title = f"{name}, {size_of([sides.base]) / 1e6:.0f} MB"
        input_names.cache_clear()  # each model is written to the same place
        if commands:
            bench.commands(title, Versions(bench.folder, sides), commands)
        if "stages" in wanted:
            bench.stages(title, sides)
        if "others" in wanted:
            bench.others(title, sides)
    if "shapes" in wanted:
        bench.shapes()
    if "start" in wanted:
        bench.start()
    if growing := [name for name in SCALING if name in wanted]:
        bench.scaling(growing)


def existing(word: str) -> Path:
    if not Path(word).exists():
        raise argparse.ArgumentTypeError(f"{word} does not exist")
    return Path(word).absolute()


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--program", type=existing, default="build/git-ifc")
    add("--stages", type=Path, default="build/git-ifc-stages", help="the program, linked with stages.c")
    add("--against", type=existing, help="another git-ifc, to time in turns with each command")
    add("--python", default=sys.executable, help="one that has ifcdiff, ifcpatch and ifcfast")
    add(
        "--only",
        nargs="+",
        choices=NAMES,
        default=USUAL,
        metavar="NAME",
        help=f"of {', '.join(NAMES)} (default: {' '.join(USUAL)}); megabytes needs 8 GB",
    )
    add(
        "--folder",
        type=existing,
        nargs="+",
        default=[],
        help="models, folders of models, or of base.ifc with ours.ifc and theirs.ifc that rename objects",
    )
    add("--seed", type=existing, default=inputs.HOUSE, help="the model that the generated input repeats")
    add("--mb", type=int, default=80, help="the size of the generated input")
    add(
        "--pair",
        type=existing,
        nargs=2,
        action="append",
        default=[],
        metavar=("OLD", "NEW"),
        help="for shapes: two versions of a model",
    )
    add(
        "--round",
        nargs=2,
        action="append",
        default=[],
        metavar=("MODEL", "STEP"),
        help="for shapes: a model and its `compact --round STEP`",
    )
    add("--rounds", type=int, default=5)
    add("--patience", type=int, default=30, help="seconds after which another tool is stopped")
    return parser.parse_args()


def main() -> int:
    options, start = parse_options(), time.perf_counter()
    describe_machine()
    with tempfile.TemporaryDirectory(prefix="git-ifc-bench-") as name:
        bench = Bench(options, Path(name), Cases(options.program, Path(name, "out.ifc")))
        run(bench, {case for word in options.only for case in GROUPS.get(word, [word])})
    print(f"\nThat took {time.perf_counter() - start:.0f} s.")
    print("\n".join(f"WRONG: {case}" for case in bench.wrong) or "Every result of git-ifc passed its check.")
    return bool(bench.wrong)


if __name__ == "__main__":
    sys.exit(main())
