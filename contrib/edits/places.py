"""Where a chain of local placements ends up."""

from __future__ import annotations

import functools
import math
from typing import TypeAlias

Vector: TypeAlias = tuple[float, ...]
# The x, y and z axes, then the origin.
Frame: TypeAlias = tuple[Vector, ...]

X, Y, Z, ORIGIN = WORLD = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (0.0, 0.0, 0.0))


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def unit(a: Vector) -> Vector:
    return tuple(c / math.hypot(*a) for c in a)


@functools.cache
def frame_of(location: Vector, axis: Vector, reference: Vector) -> Frame:
    y = unit(cross(axis, reference))
    return cross(y, unit(axis)), y, unit(axis), location


@functools.cache
def compose(outer: Frame, inner: Frame) -> Frame:
    *axes, origin = (tuple(sum(outer[k][i] * v[k] for k in range(3)) for i in range(3)) for v in inner)
    return *axes, tuple(a + b for a, b in zip(origin, outer[3], strict=True))


@functools.cache
def spell(frame: Frame) -> str:
    x, _, z, origin = (tuple(round(c, 5) + 0.0 for c in vector) for vector in frame)
    return f"at {origin}" + (f" x {x} z {z}" if (x, z) != (X, Z) else "")
