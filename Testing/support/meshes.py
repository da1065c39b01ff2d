"""The topology of triangle meshes, and clouds on known surfaces."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from vtkmodules.util.numpy_support import vtk_to_numpy


class Topology(NamedTuple):
    components: int
    euler: int
    border_edges: int
    manifold: bool  # and consistently oriented


def topology(triangles: np.ndarray) -> Topology:
    count = int(triangles.max()) + 1
    a, b = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    directed = np.unique(a * count + b)
    border = directed[~np.isin(directed, b * count + a)]
    edges = (len(directed) + len(border)) // 2
    components = connected_components(coo_matrix((np.ones(len(a)), (a, b)), (count, count)), directed=False)[0]
    manifold = len(directed) == len(a) and len(np.unique(border // count)) == len(border)
    return Topology(components, count - edges + len(triangles), len(border), manifold)


def sphere(rng: np.random.Generator, count: int) -> np.ndarray:
    points = rng.normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1)[:, None]


def torus(rng: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points spread evenly on the torus around z with radii 1 and 0.35, and their normals."""
    v = rng.uniform(0, 2 * np.pi, 2 * count)
    v = v[1.35 * rng.random(2 * count) < 1 + 0.35 * np.cos(v)][:count]
    u = rng.uniform(0, 2 * np.pi, count)
    normals = np.column_stack([np.cos(u) * np.cos(v), np.sin(u) * np.cos(v), np.sin(v)])
    return np.column_stack([np.cos(u), np.sin(u), 0 * u]) + 0.35 * normals, normals


def torus_distance(points: np.ndarray) -> np.ndarray:
    return np.hypot(np.hypot(points[:, 0], points[:, 1]) - 1, points[:, 2]) - 0.35


def box(rng: np.random.Generator, count: int, sides: list[float]) -> tuple[np.ndarray, np.ndarray]:
    """Points spread evenly on the faces of a box, and their normals."""
    areas = 1 / np.array(sides)
    axis, side = rng.choice(3, count, p=areas / areas.sum()), rng.integers(2, size=count)
    points = rng.random((count, 3))
    points[np.arange(count), axis] = side
    return points * sides, np.eye(3)[axis] * (2 * side - 1)[:, None]


def triangles_of(data: Any) -> np.ndarray:
    return vtk_to_numpy(data.GetPolys().GetConnectivityArray()).reshape(-1, 3)


def polylines_of(data: Any) -> list[np.ndarray]:
    """The point numbers of each."""
    lines = data.GetLines()
    return np.split(vtk_to_numpy(lines.GetConnectivityArray()), vtk_to_numpy(lines.GetOffsetsArray())[1:])[:-1]
