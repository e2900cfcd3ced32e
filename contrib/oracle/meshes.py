"""Mesh a model with IfcOpenShell, and keep each product's box and area in a cache."""

from __future__ import annotations

import hashlib
import json
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np


@dataclass
class Measure:
    """A product's body in the world, in metres, with its openings cut."""

    box: list[float]
    area: float


@dataclass
class Meshed:
    """Measures by instance name, and the seconds that meshing took, without reading the file."""

    products: dict[str, Measure]
    cpu: float
    wall: float


def measure(geometry: Any) -> Measure | None:
    vertices = np.frombuffer(geometry.verts_buffer, dtype="d").reshape(-1, 3)
    corners = vertices[np.frombuffer(geometry.faces_buffer, dtype="i").reshape(-1, 3)]
    if len(corners) == 0:
        return None
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    box = [*corners.min(axis=(0, 1)), *corners.max(axis=(0, 1))]
    return Measure([float(side) for side in box], float(np.linalg.norm(normals, axis=1).sum() / 2))


def mesh(path: Path) -> Meshed:
    """Run the iterator on one thread. Only the time spent inside it counts."""
    library: Any = ifcopenshell
    model = library.open(str(path))
    settings = library.geom.settings()
    settings.set("use-world-coords", True)
    # Left to itself, the iterator also takes clearances and structural surfaces for bodies.
    bodies = [it for it in model.by_type("IfcShapeRepresentation") if it.RepresentationIdentifier == "Body"]
    settings.set("context-ids", sorted({body.ContextOfItems.id() for body in bodies}))
    iterator = library.geom.iterator(settings, model, 1)
    meshed = Meshed({}, 0, 0)
    advance = iterator.initialize
    while True:
        cpu, wall = time.process_time(), time.perf_counter()
        more = advance()
        meshed.cpu += time.process_time() - cpu
        meshed.wall += time.perf_counter() - wall
        if not more:
            return meshed
        shape = iterator.get()
        if found := measure(shape.geometry):
            meshed.products[str(shape.id)] = found
        advance = iterator.next


def cached(path: Path, cache: Path, *, fresh: bool = False) -> Meshed | None:
    """None if IfcOpenShell does not open the model."""
    library: Any = ifcopenshell
    entry = cache / f"{hashlib.sha256(path.read_bytes()).hexdigest()[:24]}-{library.version}.json"
    if fresh or not entry.exists():
        try:
            meshed = mesh(path)
        except library.Error as error:
            print(f"{path}: {error}", file=sys.stderr)
            return None
        cache.mkdir(parents=True, exist_ok=True)
        entry.write_text(json.dumps(asdict(meshed)))
    stored = json.loads(entry.read_text())
    products = {name: Measure(**values) for name, values in stored["products"].items()}
    return Meshed(products, stored["cpu"], stored["wall"])
