"""What a BCF camera sees of a model, by IfcOpenShell's meshes and by rays. It owes nothing to git-ifc."""

import math
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np

Array = Any
MOST_RAYS = 150


class Model:
    """`bodies` has the triangles of each product, in the world and in metres, by GlobalId."""

    def __init__(self, path: Path) -> None:
        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        file = ifcopenshell.open(path, ".ifc")
        self.bodies: dict[str, Array] = {}
        for shape in ifcopenshell.geom.iterate(settings, file):
            points = np.array(shape.geometry.verts).reshape(-1, 3)
            self.bodies[shape.guid] = points[np.array(shape.geometry.faces).reshape(-1, 3)]
        self.voids = {
            each.GlobalId for name in ("IfcSpace", "IfcOpeningElement") for each in file.by_type(name)
        }


class Camera:
    def __init__(self, camera: Any) -> None:
        self.eye, self.forward, self.up = (
            np.array([vector.x, vector.y, vector.z])
            for vector in (camera.camera_view_point, camera.camera_direction, camera.camera_up_vector)
        )
        self.slope = math.tan(math.radians(camera.field_of_view) / 2)

    def project(self, points: Array) -> Array:
        """To the right and up, where 1 is the edge of the field of view. What is behind gets infinity."""
        offsets = points.reshape(-1, 3) - self.eye
        depths = (offsets @ self.forward)[:, None]
        across = np.stack([offsets @ np.cross(self.forward, self.up), offsets @ self.up], axis=1)
        return np.where(depths > 0, across / (depths * self.slope), np.inf)

    def is_clear(self, point: Array, obstacles: Array) -> bool:
        """Whether no triangle is in the way, by Möller and Trumbore's test."""
        ray, start = point - self.eye, self.eye - obstacles[:, 0]
        first, second = obstacles[:, 1] - obstacles[:, 0], obstacles[:, 2] - obstacles[:, 0]
        p, q = np.cross(ray, second), np.cross(start, first)
        with np.errstate(divide="ignore", invalid="ignore"):
            u, v, t = np.array([(start * p).sum(1), q @ ray, (second * q).sum(1)]) / (first * p).sum(1)
            return not ((u >= 0) & (v >= 0) & (u + v <= 1) & (t > 0) & (t < 0.999)).any()

    def visible(self, targets: Array, obstacles: Array) -> tuple[Array, float]:
        """Tries points all over the targets' outside. Gives those in sight, and their share."""
        areas = np.linalg.norm(np.cross(targets[:, 1] - targets[:, 0], targets[:, 2] - targets[:, 0]), axis=1)
        random = np.random.default_rng(1)
        chosen = targets[random.choice(len(targets), MOST_RAYS, p=areas / areas.sum())]
        points = (chosen * random.dirichlet([1, 1, 1], MOST_RAYS)[:, :, None]).sum(1)
        front = [point for point in points if self.is_clear(point, targets)]
        seen = [point for point in front if self.is_clear(point, obstacles)]
        return np.array(seen), len(seen) / len(front)
