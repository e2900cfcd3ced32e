#!/usr/bin/env python3
"""Prints fixtures/house.ifc. Many tests stand on its names and numbers, so change it with care."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass

from authoring import DERIVED, Model, Product, Raw, Vector, item, reals, typed

LENGTH, WIDTH = 9000, 7000
STOREY, SLAB, EAVES = 3000, 200, 2600
PITCH = 0.75
RISE = PITCH * WIDTH / 2
SINE, COSINE = PITCH / math.hypot(PITCH, 1), 1 / math.hypot(PITCH, 1)
EAST, NORTH, WEST, SOUTH = (1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)

COLOURS = {
    "Brick": (0.7, 0.38, 0.28),
    "Plaster": (0.92, 0.9, 0.85),
    "Concrete": (0.65, 0.65, 0.63),
    "Timber": (0.6, 0.44, 0.25),
    "Clay tile": (0.5, 0.2, 0.15),
}


@dataclass(frozen=True)
class LayeredType:
    ref: Raw
    layer_set: Raw
    thickness: float
    style: Raw


@dataclass(frozen=True)
class FillingType:
    class_name: str
    ref: Raw
    shape_map: Raw
    width: float
    height: float


@dataclass(frozen=True)
class Wall:
    product: Product
    storey: Product
    thickness: float


class House(Model):
    def __init__(self) -> None:
        super().__init__()
        self.styles = {name: self.style(f"{name} finish", colour) for name, colour in COLOURS.items()}
        self.glass = self.style("Clear glass", (0.55, 0.75, 0.85), 0.6)
        system = self.add("IfcClassification", None, "1", None, "Sample element codes", None, None, None)
        self.codes = {
            name: self.add("IfcClassificationReference", None, code, name, system, None, None)
            for code, name in (("21", "External walls"), ("22", "Internal walls"), ("27", "Roofs"))
        }
        self.tags = iter(range(1001, 2000))

    def material(self, name: str) -> Raw:
        return self.share("IfcMaterial", name, None, None)

    def type(self, class_name: str, name: str, maps: list[Raw] | None, *rest: Raw | None) -> Raw:
        return self.rooted(class_name, name, None, None, maps, None, None, *rest)

    def layered_type(self, class_name: str, name: str, kind: str, layers: dict[str, float]) -> LayeredType:
        members = [
            self.add("IfcMaterialLayer", self.material(material), float(thickness), *[None] * 5)
            for material, thickness in layers.items()
        ]
        layer_set = self.add("IfcMaterialLayerSet", members, f"{name} layers", None)
        ref = self.type(class_name, name, None, item(kind))
        self.relate("IfcRelAssociatesMaterial", layer_set, ref)
        return LayeredType(ref, layer_set, sum(layers.values()), self.styles[next(iter(layers))])

    def filling_type(self, class_name: str, name: str, width: float, height: float) -> FillingType:
        if class_name == "IfcDoor":
            solids = [self.styled(self.box((width, 50, height)), self.styles["Timber"])]
            rest = [item("DOOR"), item("SINGLE_SWING_LEFT"), None, None]
        else:
            centre = self.add("IfcAxis2Placement2D", self.point((width / 2, height / 2)), None)
            outline = self.add(
                "IfcRectangleHollowProfileDef",
                item("AREA"),
                None,
                centre,
                *reals((width, height, 60)),
                None,
                None,
            )
            frame = self.extrusion(outline, 70, self.frame((0, 70, 0), EAST, SOUTH))
            pane = self.box((width - 120, 24, height - 120), (60, 23, 60))
            solids = [self.styled(frame, self.styles["Timber"]), self.styled(pane, self.glass)]
            rest = [item("WINDOW"), item("SINGLE_PANEL"), None, None]
        shape_map = self.add("IfcRepresentationMap", self.frame(), self.shape(solids, None))
        ref = self.type(f"{class_name}Type", name, [shape_map], *rest)
        self.relate("IfcRelAssociatesMaterial", self.material("Timber"), ref)
        return FillingType(class_name, ref, shape_map, width, height)

    def element(
        self,
        class_name: str,
        name: str,
        storey: Product,
        frame: Raw,
        shapes: list[Raw],
        kind: str | None = None,
    ) -> Product:
        tag = str(next(self.tags))
        element = self.product(class_name, name, storey, frame, shapes, tag, item(kind) if kind else None)
        self.relate("IfcRelContainedInSpatialStructure", storey.ref, element.ref)
        return element

    def use_layers(self, element: Product, kind: LayeredType, axis: str) -> None:
        usage = self.share(
            "IfcMaterialLayerSetUsage", kind.layer_set, item(axis), item("POSITIVE"), 0.0, None
        )
        self.relate("IfcRelAssociatesMaterial", usage, element.ref)
        self.relate("IfcRelDefinesByType", kind.ref, element.ref)

    def gable(self, solid: Raw, length: float) -> Raw:
        """Cuts a wall along both slopes of the roof."""
        for sign in (-1, 1):
            slope = self.frame((length / 2, 0, EAVES + RISE), NORTH, (sign * SINE, 0, COSINE))
            above = self.add("IfcHalfSpaceSolid", self.add("IfcPlane", slope), False)
            solid = self.add("IfcBooleanClippingResult", item("DIFFERENCE"), solid, above)
        return solid

    def wall(
        self, name: str, storey: Product, kind: LayeredType, start: Vector, along: Vector, size: Vector
    ) -> Wall:
        length, height = size
        external, is_gable = kind.thickness > 200, height > STOREY
        solid = self.box((length, kind.thickness, height))
        solid = self.styled(self.gable(solid, length) if is_gable else solid, kind.style)
        axis = self.add("IfcPolyline", [self.point((0, 0)), self.point((length, 0))])
        shapes = [
            self.shape([axis], None, "Curve2D"),
            self.shape([solid], "A-WALL", "Clipping" if is_gable else "SweptSolid"),
        ]
        wall = self.element("IfcWall", name, storey, self.frame((*start, 0), along), shapes)
        self.use_layers(wall, kind, "AXIS2")
        code = self.codes["External walls" if external else "Internal walls"]
        self.relate("IfcRelAssociatesClassification", code, wall.ref)
        self.properties(
            wall.ref,
            "Pset_WallCommon",
            IsExternal=typed("IfcBoolean", external),
            LoadBearing=typed("IfcBoolean", external),
            FireRating=typed("IfcLabel", "60" if external else "30"),
        )
        self.quantities(wall.ref, "Qto_WallBaseQuantities", Length=length, Height=height)
        return Wall(wall, storey, kind.thickness)

    def opening(self, name: str, host: Product, at: Vector, size: Vector) -> Product:
        shapes = [self.shape([self.box(size)], None)]
        opening = self.product("IfcOpeningElement", name, host, self.frame(at), shapes, None, item("OPENING"))
        self.rooted("IfcRelVoidsElement", None, host.ref, opening.ref)
        return opening

    def filling(self, name: str, wall: Wall, kind: FillingType, offset: float, sill: float = 0) -> None:
        is_door = kind.class_name == "IfcDoor"
        size = (kind.width, wall.thickness + 100, kind.height)
        opening = self.opening(f"Opening for {name}", wall.product, (offset, -50, sill), size)
        origin = self.share("IfcCartesianPoint", reals((0, 0, 0)))
        identity = self.share("IfcCartesianTransformationOperator3D", None, None, origin, None, None)
        mapped = self.add("IfcMappedItem", kind.shape_map, identity)
        shapes = [self.shape([mapped], "A-DOOR" if is_door else "A-GLAZ", "MappedRepresentation")]
        rest = [str(next(self.tags)), *reals((kind.height, kind.width)), None, None, None]
        filling = self.product(kind.class_name, name, opening, self.frame((0, 100, 0)), shapes, *rest)
        self.rooted("IfcRelFillsElement", None, opening.ref, filling.ref)
        self.relate("IfcRelContainedInSpatialStructure", wall.storey.ref, filling.ref)
        self.relate("IfcRelDefinesByType", kind.ref, filling.ref)
        self.properties(
            filling.ref,
            "Pset_DoorCommon" if is_door else "Pset_WindowCommon",
            IsExternal=typed("IfcBoolean", wall.thickness > 200),
            ThermalTransmittance=typed("IfcThermalTransmittanceMeasure", 1.8 if is_door else 1.1),
        )

    def slab(self, name: str, storey: Product, kind: LayeredType, at: Vector, size: Vector) -> Product:
        outline = self.polygon([(0, 0), (size[0], 0), size, (0, size[1])])
        shapes = [self.shape([self.styled(self.extrusion(outline, kind.thickness), kind.style)], "A-FLOR")]
        slab = self.element("IfcSlab", name, storey, self.frame((*at, -kind.thickness)), shapes)
        self.use_layers(slab, kind, "AXIS3")
        self.quantities(slab.ref, "Qto_SlabBaseQuantities", GrossArea=size[0] * size[1] / 1e6)
        return slab

    def roof(self, storey: Product) -> None:
        kind = self.layered_type("IfcSlabType", "Tiled roof 220", "ROOF", {"Clay tile": 40, "Timber": 180})
        roof = self.element("IfcRoof", "Roof", storey, self.frame((0, 0, EAVES)), [], "GABLE_ROOF")
        self.relate("IfcRelAssociatesClassification", self.codes["Roofs"], roof.ref)
        overhang = 400
        reach = (WIDTH / 2 + overhang) / COSINE
        for name, sign in (("South slope", 1), ("North slope", -1)):
            x, y = LENGTH / 2 - sign * (LENGTH / 2 + overhang), WIDTH / 2 - sign * (WIDTH / 2 + overhang)
            frame = self.frame((x, y, -overhang * PITCH), (sign, 0, 0), (0, -sign * SINE, COSINE))
            solid = self.styled(self.box((LENGTH + 2 * overhang, reach, kind.thickness)), kind.style)
            shapes = [self.shape([solid], "A-ROOF")]
            slope = self.product("IfcSlab", name, roof, frame, shapes, str(next(self.tags)), None)
            self.use_layers(slope, kind, "AXIS3")
            self.relate("IfcRelAggregates", roof.ref, slope.ref)

    def columns(self, storey: Product, places: dict[str, Vector]) -> None:
        kind = self.type("IfcColumnType", "Post 200", None, item("COLUMN"))
        self.relate("IfcRelAssociatesMaterial", self.material("Concrete"), kind)
        for name, place in places.items():
            solid = self.extrusion(self.rectangle(200, 200, (0, 0)), STOREY - SLAB)
            shapes = [self.shape([self.styled(solid, self.styles["Concrete"])], "S-COLS")]
            column = self.element("IfcColumn", name, storey, self.frame((*place, 0)), shapes)
            self.relate("IfcRelDefinesByType", kind, column.ref)
            self.properties(column.ref, "Pset_ColumnCommon", LoadBearing=typed("IfcBoolean", True))

    def stair(self, storey: Product, at: Vector) -> None:
        steps, going = 15, 250
        riser = STOREY / steps
        corners = [(step * going, (step + up) * riser) for step in range(steps) for up in (0, 1)]
        corners += [(steps * going, STOREY), (steps * going, STOREY - 2 * riser), (2 * going, 0)]
        points = self.add("IfcCartesianPointList2D", [reals(corner) for corner in [*corners, corners[0]]])
        outline = self.add("IfcIndexedPolyCurve", points, None, False)
        profile = self.add("IfcArbitraryClosedProfileDef", item("AREA"), None, outline)
        solid = self.extrusion(profile, 900, self.frame((0, 900, 0), EAST, SOUTH))
        shapes = [self.shape([self.styled(solid, self.styles["Timber"])], "A-FLOR")]
        stair = self.element("IfcStair", "Stair", storey, self.frame((*at, 0)), shapes, "STRAIGHT_RUN_STAIR")
        self.relate("IfcRelAssociatesMaterial", self.material("Timber"), stair.ref)

    def chimney(self, storey: Product, at: Vector) -> None:
        corners = [reals((x, y, z)) for z in (0, 5800) for x, y in ((0, 0), (500, 0), (500, 500), (0, 500))]
        sides = [(1, 4, 3, 2), (5, 6, 7, 8), (1, 2, 6, 5), (2, 3, 7, 6), (3, 4, 8, 7), (4, 1, 5, 8)]
        triangles = [triangle for a, b, c, d in sides for triangle in ((a, b, c), (a, c, d))]
        points = self.add("IfcCartesianPointList3D", corners)
        mesh = self.add("IfcTriangulatedFaceSet", points, None, True, triangles, None)
        shapes = [self.shape([self.styled(mesh, self.styles["Brick"])], "A-ROOF", "Tessellation")]
        chimney = self.element("IfcChimney", "Chimney", storey, self.frame((*at, 0)), shapes)
        self.relate("IfcRelAssociatesMaterial", self.material("Brick"), chimney.ref)

    def space(self, name: str, storey: Product, at: Vector, size: Vector) -> None:
        shapes = [self.shape([self.box((*size, EAVES))], "A-AREA")]
        rest = [None, item("ELEMENT"), item("INTERNAL"), None]
        space = self.product("IfcSpace", name, storey, self.frame((*at, 0)), shapes, *rest)
        self.relate("IfcRelAggregates", storey.ref, space.ref)
        area = size[0] * size[1] / 1e6
        self.quantities(space.ref, "Qto_SpaceBaseQuantities", NetFloorArea=area, NetVolume=area * EAVES / 1e3)

    def unit(self, kind: str, name: str, prefix: str | None = None) -> Raw:
        return self.add("IfcSIUnit", DERIVED, item(kind), item(prefix) if prefix else None, item(name))

    def project(self) -> Raw:
        units = [
            self.unit("LENGTHUNIT", "METRE", "MILLI"),
            self.unit("AREAUNIT", "SQUARE_METRE"),
            self.unit("VOLUMEUNIT", "CUBIC_METRE"),
            self.unit("PLANEANGLEUNIT", "RADIAN"),
        ]
        metre = self.unit("LENGTHUNIT", "METRE")
        crs = self.add(
            "IfcProjectedCRS", "EPSG:25832", "ETRS89 / UTM zone 32N", "ETRS89", None, None, None, metre
        )
        self.add("IfcMapConversion", self.context, crs, 500000.0, 5500000.0, 120.0, 1.0, 0.0, 0.001)
        assignment = self.add("IfcUnitAssignment", units)
        return self.rooted("IfcProject", "Sample house", None, None, None, [self.context], assignment)

    def storeys(self) -> list[Product]:
        project, whole = self.project(), item("ELEMENT")
        site = self.product("IfcSite", "Site", None, self.frame(), [], None, whole, *[None] * 5)
        building = self.product("IfcBuilding", "House", site, self.frame(), [], None, whole, *[None] * 3)
        self.relate("IfcRelAggregates", project, site.ref)
        self.relate("IfcRelAggregates", site.ref, building.ref)
        storeys = [
            self.product("IfcBuildingStorey", name, building, self.frame((0, 0, z)), [], None, whole, z)
            for name, z in (("Ground floor", 0.0), ("Upper floor", float(STOREY)))
        ]
        for storey in storeys:
            self.relate("IfcRelAggregates", building.ref, storey.ref)
        return storeys


def build(house: House) -> None:
    ground, upper = house.storeys()
    outer = house.layered_type(
        "IfcWallType", "Cavity wall 300", "SOLIDWALL", {"Brick": 100, "Mineral wool": 80, "Concrete": 120}
    )
    inner = house.layered_type("IfcWallType", "Partition 100", "PARTITIONING", {"Plaster": 25, "Timber": 75})
    floor = house.layered_type("IfcSlabType", "Floor 200", "FLOOR", {"Concrete": SLAB})
    door = house.filling_type("IfcDoor", "Door 900 x 2100", 900, 2100)
    window = house.filling_type("IfcWindow", "Window 1200 x 1200", 1200, 1200)
    wide_window = house.filling_type("IfcWindow", "Window 2400 x 1500", 2400, 1500)
    clear, inside = STOREY - SLAB, WIDTH - 600

    house.slab("Ground slab", ground, floor, (0, -2000), (LENGTH, WIDTH + 2000))
    south = house.wall("South wall", ground, outer, (0, 0), EAST, (LENGTH, clear))
    east = house.wall("East wall", ground, outer, (LENGTH, 300), NORTH, (inside, clear))
    house.wall("North wall", ground, outer, (LENGTH, WIDTH), WEST, (LENGTH, clear))
    west = house.wall("West wall", ground, outer, (0, WIDTH - 300), SOUTH, (inside, clear))
    partition = house.wall("Kitchen partition", ground, inner, (5600, 300), NORTH, (inside, clear))
    house.filling("Front door", south, door, 4200)
    house.filling("Kitchen door", partition, door, 1200)
    house.filling("W1", south, wide_window, 900, 600)
    house.filling("W2", south, window, 6600, 900)
    house.filling("W3", east, window, 2600, 900)
    house.filling("W4", west, window, 2600, 900)
    house.columns(ground, {"C1": (3200, -1800), "C2": (6100, -1800)})
    house.stair(ground, (1000, 5800))
    house.space("Living room", ground, (300, 300), (5200, inside))
    house.space("Kitchen", ground, (5600, 300), (3100, inside))

    slab = house.slab("Upper slab", upper, floor, (0, 0), (LENGTH, WIDTH))
    house.opening("Stairwell", slab, (1750, 5800, -50), (3000, 900, SLAB + 100))
    house.slab("Porch canopy", upper, floor, (3000, -2000), (3300, 2000))
    south = house.wall("Upper south wall", upper, outer, (0, 0), EAST, (LENGTH, EAVES))
    east = house.wall("East gable", upper, outer, (LENGTH, 300), NORTH, (inside, EAVES + RISE))
    house.wall("Upper north wall", upper, outer, (LENGTH, WIDTH), WEST, (LENGTH, EAVES))
    west = house.wall("West gable", upper, outer, (0, WIDTH - 300), SOUTH, (inside, EAVES + RISE))
    partition = house.wall("Bedroom partition", upper, inner, (5600, 300), NORTH, (inside, EAVES))
    house.filling("Bedroom door", partition, door, 4200)
    house.filling("W5", south, window, 1500, 900)
    house.filling("W6", south, window, 6600, 900)
    house.filling("W7", east, window, 2600, 900)
    house.filling("W8", west, window, 2600, 900)
    house.space("Studio", upper, (300, 300), (5200, inside))
    house.space("Bedroom", upper, (5600, 300), (3100, inside))
    house.roof(upper)
    house.chimney(upper, (5000, 2600))


def main() -> None:
    house = House()
    build(house)
    sys.stdout.write(house.finish("house.ifc"))


if __name__ == "__main__":
    main()
