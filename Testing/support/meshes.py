"""The topology of triangle meshes, and meshes and clouds of known shapes."""
from __future__ import annotations

from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull
from vtkmodules.util.numpy_support import numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_TETRA, vtkCellArray, vtkUnstructuredGrid

from support.plugin import cloud, output, positions, simple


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


def coil(rng: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points, normals and angles along an open tube of radius 0.15, whose two turns are two spacings apart."""
    pitch = (0.3 + 2 * np.sqrt(1.2 * np.pi**2 / count)) / (2 * np.pi)
    v = rng.uniform(0, 2 * np.pi, 2 * count)
    v = v[1.15 * rng.random(2 * count) < 1 + 0.15 * np.cos(v)][:count, None]
    u = rng.uniform(0, 4 * np.pi, count)
    outward, ahead = np.c_[np.cos(u), np.sin(u), 0 * u], np.c_[-np.sin(u), np.cos(u), pitch + 0 * u]
    normals = np.cos(v) * outward + np.sin(v) * np.cross(outward, ahead) / np.hypot(1, pitch)
    return outward + np.outer(u, [0, 0, pitch]) + 0.15 * normals, normals, u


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


def with_cells(points: np.ndarray, cells: np.ndarray, **arrays: np.ndarray) -> Any:
    """Triangles as polydata, or tetrahedra as an unstructured grid."""
    data = cloud(points, **arrays)
    corners = vtkCellArray()
    corners.SetData(cells.shape[1], numpy_to_vtkIdTypeArray(cells.astype(np.int64).ravel(), deep=True))
    if cells.shape[1] == 3:
        data.SetPolys(corners)
        return data
    solid = vtkUnstructuredGrid()
    solid.SetPoints(data.GetPoints())
    solid.GetPointData().ShallowCopy(data.GetPointData())
    solid.SetCells(VTK_TETRA, corners)
    return solid


def grid_simplices(*counts: int) -> np.ndarray:
    """Freudenthal's triangulation of a grid whose first axis runs fastest."""
    numbers = np.arange(np.prod(counts)).reshape(counts[::-1])
    first = numbers[(slice(-1),) * len(counts)].ravel()
    strides = np.cumprod([1, *counts[:-1]])
    return np.vstack([first[:, None] + np.cumsum([0, *order]) for order in permutations(strides)])


def torus_mesh(around: int, across: int, turn: float = 0) -> tuple[np.ndarray, np.ndarray]:
    """The same torus as above. `turn` shifts the vertices, in cells."""
    i, j = (index.ravel() for index in np.meshgrid(np.arange(around), np.arange(across), indexing="ij"))
    u, v = 2 * np.pi * (i + turn) / around, 2 * np.pi * (j + turn) / across
    radius = 1 + 0.35 * np.cos(v)
    a, b, c, d = ((i + di) % around * across + (j + dj) % across for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return (np.column_stack([radius * np.cos(u), radius * np.sin(u), 0.35 * np.sin(v)]),
            np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])]))


def read_mesh(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The points and triangles of a file."""
    data = output(simple.Triangulate(Input=simple.OpenDataFile(str(path))))
    return positions(data).astype(float), triangles_of(data).copy()


def icosphere(levels: int) -> tuple[np.ndarray, np.ndarray]:
    """The unit sphere with all the symmetry of the icosahedron, and 10 * 4^levels + 2 vertices."""
    corners = np.array([np.roll([0, a, b * (1 + 5**0.5) / 2], k) for a in (-1, 1) for b in (-1, 1) for k in range(3)])
    points = corners / np.linalg.norm(corners[0])
    triangles = ConvexHull(points).simplices
    for _ in range(levels):
        edges, side = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0, return_inverse=True)
        middles, (ab, bc, ca), (a, b, c) = points[edges].sum(1), len(points) + side.reshape(-1, 3).T, triangles.T
        points = np.vstack([points, middles / np.linalg.norm(middles, axis=1)[:, None]])
        triangles = np.hstack([[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]).T
    return points, triangles


def bumpy_torus(around: int, across: int) -> tuple[np.ndarray, np.ndarray]:
    """A torus without any symmetry."""
    points, triangles = torus_mesh(around, across)
    return points * [1.3, 1, 1] + 0.1 * np.sin(points[:, [1, 2, 0]] * [2, 5, 3] + 1), triangles


def cotangent_matrices(points: np.ndarray, triangles: np.ndarray, lumped: bool = True) -> tuple[Any, Any]:
    """The stiffness and the mass of linear finite elements, from the gradients of the hat functions."""
    sides = points[triangles[:, [2, 0, 1]]] - points[triangles[:, [1, 2, 0]]]
    areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)[:, None, None] / 2
    places = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
    stiffness, mass = (coo_matrix((blocks.ravel(), places), (len(points),) * 2).tocsc() for blocks in (
        sides @ sides.transpose(0, 2, 1) / (4 * areas), areas * (np.eye(3) / 3 if lumped else (1 + np.eye(3)) / 12)))
    mass.eliminate_zeros()
    return stiffness, mass


def pretzel(holes: int) -> tuple[np.ndarray, np.ndarray]:
    """A closed, bent and rounded slab with so many holes, whose Euler characteristic is 2 - 2 holes."""
    solid = np.ones((10 * max(holes, 1) + 5, 15, 5), int)
    for hole in range(holes):
        solid[10 * hole + 5:10 * hole + 10, 5:10] = 0
    squares = []
    for axis in range(3):
        steps = np.diff(np.pad(solid, 1), axis=axis)
        u, v = np.roll(np.eye(3, dtype=int), -axis, axis=0)[1:]
        for sign in (1, -1):
            corners = np.argwhere(steps == sign) + np.eye(3, dtype=int)[axis]
            squares.append(corners[:, None] + np.array([0 * u, u, u + v, v])[::-sign])
    nodes, quads = np.unique(np.vstack(squares).reshape(-1, 3), axis=0, return_inverse=True)
    triangles = quads.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    edges = coo_matrix((np.ones(triangles.size), (triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()))).tocsr()
    points = nodes / 10
    for _ in range(4):
        points = edges @ points / (edges @ np.ones((len(points), 1)))
    return points + 0.08 * np.sin(points[:, [1, 0, 0]] * [2, 1.3, 1.7] + 1), triangles


def scraps() -> tuple[np.ndarray, np.ndarray]:
    """Two parts, with borders and an edge of three triangles."""
    (points, triangles), (others, more) = pretzel(1), icosphere(2)
    fin = [[*triangles[-1, :2], len(points)]]
    return np.vstack([points, others - 2]), np.vstack([triangles[9:], fin, more[5:] + len(points)])


GENERATED = {"pretzel": lambda: pretzel(3), "pebble": lambda: pretzel(0), "scraps": scraps}
