"""Compare git-ifc's meshes with IfcOpenShell's, product by product, and print a Markdown table.

Exits with 1 if fewer than 99% of any model's products agree.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from meshes import Measure, Meshed, cached

BOX_TOLERANCE = 0.001
AREA_TOLERANCE = 0.01
LEAST_AGREEMENT = 0.99


@dataclass
class Ours:
    """One line of the measuring program's output."""

    kind: str
    measure: Measure
    chord_error: float
    gap: str | None


def run_ours(program: Path, model: Path) -> tuple[dict[str, Ours], float]:
    """The products by instance name, and the CPU seconds that meshing took."""
    output = subprocess.run([program, model], check=True, stdout=subprocess.PIPE, text=True).stdout
    *lines, times = output.splitlines()
    products = {}
    for line in lines:
        name, kind, *numbers, _triangles, gap = line.split()
        *box, area, chord_error = map(float, numbers)
        products[name] = Ours(kind, Measure(box, area), chord_error, None if gap == "-" else gap)
    return products, float(times.split()[0])


def disagreement(ours: Ours | None, theirs: Measure) -> str | None:
    if ours is None:
        return "has no body"
    if ours.gap:
        return f"{ours.kind}: {ours.gap} is not meshed"
    box = max(abs(a - b) for a, b in zip(ours.measure.box, theirs.box, strict=True))
    if box > BOX_TOLERANCE + ours.chord_error:
        return f"{ours.kind}: the boxes differ by {box * 1000:.1f} mm"
    if abs(ours.measure.area - theirs.area) > AREA_TOLERANCE * theirs.area:
        return f"{ours.kind}: the area is {ours.measure.area:.5g}, not {theirs.area:.5g}"
    return None


def judge(model: Path, program: Path, oracle: Meshed) -> bool:
    ours, seconds = run_ours(program, model)
    faults = {
        name: why for name, theirs in oracle.products.items() if (why := disagreement(ours.get(name), theirs))
    }
    for name, why in faults.items():
        print(f"{model.name}: #{name} {why}", file=sys.stderr)
    total = len(oracle.products)
    share = 1 - len(faults) / max(total, 1)
    print(
        f"| {model.parent.name}/{model.stem} | {total} | {total - len(faults)} | {share:.2%} "
        f"| {len(ours.keys() - oracle.products.keys())} | {seconds:.3f} | {oracle.cpu:.2f} |",
        flush=True,
    )
    return share >= LEAST_AGREEMENT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--program", type=Path, default=Path("build/measure"))
    parser.add_argument("--cache", type=Path, default=Path.home() / ".cache/git-ifc-oracle")
    parser.add_argument("--fresh", action="store_true", help="mesh with IfcOpenShell again, to time it")
    options = parser.parse_args()
    print("| model | products | agree | share | only ours | git-ifc, s | IfcOpenShell, s |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    passed = True
    for model in options.models:
        if oracle := cached(model, options.cache, fresh=options.fresh):
            passed &= judge(model, options.program, oracle)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
