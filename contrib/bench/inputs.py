"""Makes what the benchmark reads."""

import math
import random
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from model import NAME_OR_STRING, ROOTED, Model, guid_for, name_of, with_field

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
HOUSE = FIXTURES / "house.ifc"
BALLS = [FIXTURES / "geometry" / "ball" / name for name in ("a.ifc", "b.ifc")]
RENAMES = 100
RUN_LENGTH = 20_000
MILLIMETRES = ".LENGTHUNIT.,.MILLI."
REAL = re.compile(r"-?\d+\.\d*(?:E[-+]?\d+)?")
SHARED = re.compile(
    r"#\d+\s*=\s*IFC(PROJECT|OWNERHISTORY|GEOMETRICREPRESENTATION(SUB)?CONTEXT|MATERIAL|SURFACESTYLE|CLASSIFICATION\w*|MAPCONVERSION)\("
)


@dataclass(frozen=True)
class Sides:
    base: Path
    ours: Path
    theirs: Path

    @staticmethod
    def within(folder: Path) -> "Sides":
        return Sides(folder / "base.ifc", folder / "ours.ifc", folder / "theirs.ifc")

    def paths(self) -> list[Path]:
        return [self.base, self.ours, self.theirs]


def write_sides(folder: Path, base: Model, ours: Model, theirs: Model) -> Sides:
    folder.mkdir(parents=True, exist_ok=True)
    sides = Sides.within(folder)
    for model, path in zip((base, ours, theirs), sides.paths(), strict=True):
        model.write(path)
    return sides


def shared_names(seed: Model) -> set[int]:
    """The project and its resources, with all that they refer to."""
    by_name = {name_of(one): one for one in seed.instances}
    waiting = [name for name, one in by_name.items() if SHARED.match(one)]
    shared: set[int] = set()
    while waiting:
        if (name := waiting.pop()) not in shared and name in by_name:
            shared.add(name)
            waiting += [int(target) for target in NAME_OR_STRING.findall(by_name[name]) if target]
    return shared


def tiled(seed: Model, megabytes: float) -> Model:
    """Copies under one project, each with its own GlobalIds and place, and stretched to share no points."""
    shared = shared_names(seed)
    own = [one for one in seed.instances if name_of(one) not in shared]
    stride = max(map(name_of, seed.instances)) + 3
    spacing = 200_000 if any(MILLIMETRES in one for one in seed.instances) else 200
    instances = list(seed.instances)
    size, copy = sum(map(len, instances)), 0

    def shift(found: re.Match[str]) -> str:
        return found[0] if not found[1] or int(found[1]) in shared else f"#{int(found[1]) + copy * stride}"

    def stretch(found: re.Match[str]) -> str:
        return f"{float(found[0]) * (1 + copy / 9973):.6f}".rstrip("0")

    while size < megabytes * 1e6:
        copy += 1
        plot = (copy + 1) * stride
        instances += [
            f"#{plot - 2}=IFCCARTESIANPOINT(({copy % 50 * spacing}.,{copy // 50 * spacing}.,0.));",
            f"#{plot - 1}=IFCAXIS2PLACEMENT3D(#{plot - 2},$,$);",
            f"#{plot}=IFCLOCALPLACEMENT($,#{plot - 1});",
        ]
        for one in own:
            line = NAME_OR_STRING.sub(shift, one).replace("IFCLOCALPLACEMENT($", f"IFCLOCALPLACEMENT(#{plot}")
            if "IFCCARTESIANPOINT" in line:
                line = REAL.sub(stretch, line)
            elif found := ROOTED.match(line):
                line = with_field(line, found, "guid", guid_for(f"{copy} {found['guid']}"))
            instances.append(line)
            size += len(line) + 1
    return replace(seed, instances=instances)


def edited(folder: Path, base: Model) -> Sides:
    """Each side renames elements of its own, and writes the file in another order."""
    elements = base.elements()
    if len(elements) < 2:
        raise SystemExit(f"bench: {folder.name} has too few elements to edit")
    chosen = random.Random(0).sample(elements, max(2, min(2 * RENAMES, len(elements) // 4)))
    ours = base.renamed(chosen[::2], "ours").reordered("ours", RUN_LENGTH)
    return write_sides(
        folder, base, ours, base.renamed(chosen[1::2], "theirs").reordered("theirs", RUN_LENGTH)
    )


@dataclass
class Versions:
    """Three sides, and the same as an exporter might write them again. Each is made when it is first used."""

    folder: Path
    plain: Sides

    def rewritten(self, kind: str, sides: Sides, change: Callable[[Model, str], Model]) -> Sides:
        made = replace(Sides.within(self.folder / kind), base=sides.base)
        made.ours.parent.mkdir(parents=True, exist_ok=True)
        for side in ("ours", "theirs"):
            change(Model.read(getattr(sides, side)), side).write(getattr(made, side))
        return made

    @cached_property
    def shuffled(self) -> Sides:
        return self.rewritten("shuffled", self.plain, Model.shuffled)

    @cached_property
    def regenerated(self) -> Sides:
        return self.rewritten("regenerated", self.shuffled, Model.with_new_guids)


def empty_in_newest_schema(path: Path) -> Path:
    head = re.sub(r"FILE_SCHEMA\(.*\);", "FILE_SCHEMA(('IFC4X3_ADD2'));", Model.read(HOUSE).head)
    Model(head, [f"#1=IFCPROJECT('{guid_for('empty')}',$,'Empty',$,$,$,$,$,$);"]).write(path)
    return path


# Models that are extreme in one respect. Each is the house, with instances from this name on added.
FIRST = 10_000


def house_with(instances: list[str]) -> Model:
    house = Model.read(HOUSE)
    return replace(house, instances=house.instances + instances)


def in_house(kind: str) -> int:
    """The name of its first instance of a class."""
    return next(name_of(one) for one in Model.read(HOUSE).instances if f"={kind}(" in one)


def proxy(name: int, label: str, placement: str = "$", shape: str = "$") -> str:
    guid = guid_for(str(name))
    return f"#{name}=IFCBUILDINGELEMENTPROXY('{guid}',$,'{label}',$,$,{placement},{shape},$,$);"


def storey_of(labels: list[str]) -> Model:
    storey = in_house("IFCBUILDINGSTOREY")
    members = ",".join(f"#{FIRST + 1 + i}" for i in range(len(labels)))
    contains = f"#{FIRST}=IFCRELCONTAINEDINSPATIALSTRUCTURE('{guid_for('all')}',$,$,$,({members}),#{storey});"
    return house_with([contains, *(proxy(FIRST + 1 + i, label) for i, label in enumerate(labels))])


def many_members(folder: Path, count: int) -> Sides:
    labels = [f"Part {i}" for i in range(count)]
    base = storey_of(labels)
    return write_sides(
        folder, base, base.renamed(base.elements()[-1:], "ours"), storey_of([*labels, "One more"])
    )


def deep_chain(folder: Path, count: int) -> Sides:
    def chain(height: int, label: str) -> Model:
        start = [
            f"#{FIRST - 4}=IFCCARTESIANPOINT((0.,0.,0.));",
            f"#{FIRST - 3}=IFCAXIS2PLACEMENT3D(#{FIRST - 4},$,$);",
            f"#{FIRST - 2}=IFCCARTESIANPOINT((0.,0.,{height}.));",
            f"#{FIRST - 1}=IFCAXIS2PLACEMENT3D(#{FIRST - 2},$,$);",
            f"#{FIRST}=IFCLOCALPLACEMENT($,#{FIRST - 1});",
        ]
        links = [f"#{FIRST + i + 1}=IFCLOCALPLACEMENT(#{FIRST + i},#{FIRST - 3});" for i in range(count)]
        return house_with([*start, *links, proxy(FIRST + count + 1, label, f"#{FIRST + count}")])

    return write_sides(folder, chain(0, "End"), chain(500, "Raised end"), chain(0, "End").reordered("", 1))


def identical_elements(folder: Path, count: int) -> Sides:
    base = storey_of(["Bolt"] * count)
    first, second = base.elements()[:2]
    ours, theirs = base.renamed([first], "ours"), base.renamed([second], "theirs")
    return write_sides(folder, base, ours.with_new_guids("ours"), theirs.with_new_guids("theirs"))


def many_conflicts(folder: Path, count: int) -> Sides:
    base = storey_of([f"Part {i}" for i in range(count)])
    parts = base.elements()[-count:]
    return write_sides(folder, base, base.renamed(parts, "ours"), base.renamed(parts, "theirs"))


def gear(name: int, context: int, dent: float) -> list[str]:
    """Each has a size of its own. A dent between two teeth leaves the box as it is."""
    teeth = 12
    radii = [(400 + name / 100) * (1.2 if i % 2 else 1) - dent * (i == 2) for i in range(2 * teeth)]
    turns = [math.pi * i / teeth for i in range(2 * teeth)]
    corners = [f"({r * math.cos(a):.3f},{r * math.sin(a):.3f})" for r, a in zip(radii, turns, strict=True)]
    return [
        f"#{name}=IFCCARTESIANPOINTLIST2D(({','.join([*corners, corners[0]])}));",
        f"#{name + 1}=IFCINDEXEDPOLYCURVE(#{name},$,$);",
        f"#{name + 2}=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{name + 1});",
        f"#{name + 3}=IFCDIRECTION((0.,0.,1.));",
        f"#{name + 4}=IFCEXTRUDEDAREASOLID(#{name + 2},$,#{name + 3},100.);",
        f"#{name + 5}=IFCSHAPEREPRESENTATION(#{context},'Body','SweptSolid',(#{name + 4}));",
        f"#{name + 6}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{name + 5}));",
        proxy(name + 7, f"Gear {name}", shape=f"#{name + 6}"),
    ]


def changed_shapes(folder: Path, count: int) -> Sides:
    context = in_house("IFCGEOMETRICREPRESENTATIONSUBCONTEXT")
    base, dented = (
        house_with([one for i in range(count) for one in gear(FIRST + 8 * i, context, dent)])
        for dent in (0, 5)
    )
    return write_sides(folder, base, dented, base.renamed(base.elements()[-1:], "theirs"))


Maker = Callable[[Path, int], Sides]
