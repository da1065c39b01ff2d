"""Simulated scans of closed meshes, and how far a reconstruction is from its mesh."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np
from scipy.spatial import cKDTree
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator

from support import meshes, plugin
from support.functions import rms
from support.plugin import simple


Pair = tuple[np.ndarray, np.ndarray]


class Mesh(NamedTuple):
    points: np.ndarray
    triangles: np.ndarray


def _centred(data: Any) -> Mesh:
    used, triangles = np.unique(meshes.triangles_of(data), return_inverse=True)
    points = plugin.positions(data).astype(float)[used]
    points = (points - (points.min(0) + points.max(0)) / 2) / np.linalg.norm(np.ptp(points, axis=0))
    return Mesh(points, triangles.reshape(-1, 3))


def read(path: Path) -> Mesh:
    """Welded, centred and scaled to a diagonal of 1."""
    return _centred(plugin.output(simple.Clean(Input=simple.Triangulate(Input=simple.OpenDataFile(str(path))))))


def level_set(function: Callable[..., np.ndarray], nodes: int = 120) -> Mesh:
    """The same of the surface in [-1, 1]^3 on which a function of x, y and z is 0."""
    z, y, x = np.meshgrid(*[np.linspace(-1, 1, nodes)] * 3, indexing="ij")
    image = plugin.image([nodes] * 3, [1] * 3, f=function(x, y, z).ravel())
    return _centred(plugin.output(simple.Contour(Input=plugin.source(image), ContourBy="f", Isosurfaces=[0])))


def clean(rng: np.random.Generator, mesh: Mesh, count: int) -> Pair:
    """Points that are even in area, and their outward normals."""
    corners = mesh.points[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals *= np.sign(np.vdot(normals, corners[:, 0]))
    areas = np.linalg.norm(normals, axis=1)
    chosen = rng.choice(len(areas), count, p=areas / areas.sum())
    shares = rng.dirichlet(np.ones(3), count)
    return (shares[:, :, None] * corners[chosen]).sum(1), normals[chosen] / areas[chosen, None]


def noisy(rng: np.random.Generator, mesh: Mesh, count: int, noise: float = 0.002) -> Pair:
    points, normals = clean(rng, mesh, count)
    return rng.normal(points, noise), normals


def with_outliers(rng: np.random.Generator, mesh: Mesh, count: int, share: float = 0.05, noise: float = 0) -> Pair:
    """The outliers come last, with random normals. A quarter of them lie in clumps of 10."""
    points, normals = noisy(rng, mesh, count, noise)
    clumps, low, high = int(share * count / 40), mesh.points.min(0), mesh.points.max(0)
    strays = np.r_[rng.uniform(low, high, (30 * clumps, 3)),
                   rng.normal(np.repeat(rng.uniform(low, high, (clumps, 3)), 10, 0), 0.003)]
    return np.r_[points, strays], np.r_[normals, meshes.sphere(rng, len(strays))]


def graded(rng: np.random.Generator, mesh: Mesh, count: int) -> Pair:
    """The density grows 20-fold along the longest side."""
    points, normals = clean(rng, mesh, 20 * count)
    along = points[:, np.ptp(points, axis=0).argmax()]
    kept = np.flatnonzero(rng.random(len(along)) < 20 ** ((along - along.max()) / np.ptp(along)))[:count]
    return points[kept], normals[kept]


def sliced(rng: np.random.Generator, mesh: Mesh, gap: float, step: float, axis: int = 2) -> Pair:
    """Outlines in parallel planes, with about `step` between their points."""
    points, normals = [], []
    for level in np.arange(mesh.points[:, axis].min() + rng.uniform(0.2, 0.8) * gap, mesh.points[:, axis].max(), gap):
        corners = mesh.points[mesh.triangles]
        corners = corners[np.ptp(np.sign(corners[:, :, axis] - level), axis=1) == 2]
        a, b = corners, np.roll(corners, 1, axis=1)
        crosses = (a[..., axis] - level) * (b[..., axis] - level) < 0
        a, b = a[crosses], b[crosses]
        ends = (a + ((level - a[:, axis]) / (b - a)[:, axis])[:, None] * (b - a)).reshape(-1, 2, 3)
        dense = np.linspace(ends[:, 0], ends[:, 1], 40, axis=1).reshape(-1, 3)
        kept = _spread(dense, step)
        points.append(dense[kept])
        normals.append(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[kept // 40])
    joined = np.concatenate(normals)
    return np.concatenate(points), joined / np.linalg.norm(joined, axis=1)[:, None]


def _spread(points: np.ndarray, step: float) -> np.ndarray:
    """The numbers of a subset in which no two are nearer than 3/4 of a step, and none can be added."""
    tree, is_free = cKDTree(points), np.ones(len(points), bool)
    for i in range(len(points)):
        if is_free[i]:
            is_free[tree.query_ball_point(points[i], 0.75 * step)] = False
            is_free[i] = True
    return np.flatnonzero(is_free)


def distances(points: np.ndarray, mesh: Mesh) -> np.ndarray:
    locator, found = vtkStaticCellLocator(), np.empty(len(points))
    locator.SetDataSet(meshes.with_cells(*mesh))
    locator.BuildLocator()
    for i, point in enumerate(points):
        squared = reference(0.0)
        locator.FindClosestPoint(point, [0.0] * 3, reference(0), reference(0), squared)
        found[i] = float(squared) ** 0.5
    return found


def distance(found: Mesh, truth: Mesh, count: int = 4000) -> float:
    """The RMS distance from points spread over one to the other, the worse way."""
    rng = np.random.default_rng(0)
    return max(rms(distances(clean(rng, one, count)[0], other)) for one, other in ((found, truth), (truth, found)))


def mesh_of(data: Any) -> Mesh:
    return Mesh(plugin.positions(data), meshes.triangles_of(data))


def has_topology_of(found: Mesh, truth: Mesh) -> bool:
    return meshes.topology(found.triangles)[:3] == (*meshes.topology(truth.triangles)[:2], 0)
