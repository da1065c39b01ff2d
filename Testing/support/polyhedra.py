"""The unit cube in conforming cells that vtkCellTypeSource does not make, with shuffled points."""
from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np
from scipy.spatial import Voronoi
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkIdList

from support.plugin import cloud

PRISMS = {3: model.VTK_WEDGE, 4: model.VTK_HEXAHEDRON, 5: model.VTK_PENTAGONAL_PRISM, 6: model.VTK_HEXAGONAL_PRISM}
Faces = Sequence[Sequence[int]]


def _mesh(points: np.ndarray, cells: Iterable[tuple[int, Faces]]) -> Any:
    """A polyhedron is given by its faces, and any other cell by rows of its corners."""
    mesh, numbers = model.vtkUnstructuredGrid(), np.random.default_rng(0).permutation(len(points))
    mesh.SetPoints(cloud(points[np.argsort(numbers)]).GetPoints())
    for kind, faces in cells:
        has_faces, stream = kind == model.VTK_POLYHEDRON, vtkIdList()
        for entry in [len(faces)] * has_faces + [n for f in faces for n in [len(f)] * has_faces + list(numbers[f])]:
            stream.InsertNextId(entry)
        mesh.InsertNextCell(kind, stream)
    return mesh


def prisms(side: int) -> Any:
    """Voronoi cells in layers."""
    seeds = (np.array(list(product(range(side), repeat=2))) + np.random.default_rng(0).uniform(0.2, 0.8, (side**2, 2)))
    mirrors = [seeds * flip + shift for flip, shift in (((-1, 1), 0), ((1, -1), 0), ((-1, 1), (2 * side, 0)),
                                                        ((1, -1), (0, 2 * side)))]
    diagram = Voronoi(np.vstack([seeds, *mirrors]) / side)
    regions = [diagram.regions[region] for region in diagram.point_region[:side**2]]
    used = np.unique(np.concatenate(regions))
    points = np.array([[*corner, layer / side] for layer in range(side + 1) for corner in diagram.vertices[used]])
    cells: list[tuple[int, Faces]] = []
    for layer, region in product(range(side), regions):
        low = np.searchsorted(used, region) + layer * len(used)
        ends, walls = [list(low), list(low + len(used))], np.c_[low, np.roll(low, 1)]
        cells.append((PRISMS[len(low)], ends) if len(low) in PRISMS else
                     (model.VTK_POLYHEDRON, ends + np.c_[walls, walls[:, ::-1] + len(used)].tolist()))
    return _mesh(points.round(12), cells)


def _boxes(side: int, refined: np.ndarray) -> tuple[np.ndarray, list[tuple[int, Faces]]]:
    """A face is quartered beside a refined box, and has every point that lies on its edges."""
    boxes = [(2 * np.array(box) + child, 2 - int(refined[box])) for box in np.ndindex(side, side, side)
             for child in np.ndindex(*[1 + int(refined[box])] * 3)]
    nodes = sorted({tuple(low + size * np.array(corner)) for low, size in boxes for corner in np.ndindex(2, 2, 2)})
    numbers = {node: number for number, node in enumerate(nodes)}

    def faces(low: np.ndarray, u: np.ndarray, v: np.ndarray, size: int) -> list[list[int]]:
        if size == 2 and tuple(low + u + v) in numbers:
            return [faces(low + i * u + j * v, u, v, 1)[0] for i, j in np.ndindex(2, 2)]
        path = low + np.cumsum(np.repeat([u, v, -u, -v], size, axis=0), axis=0)
        return [[numbers[node] for node in map(tuple, path) if node in numbers]]

    axes = np.eye(3, dtype=int)
    return np.array(nodes) / (2 * side), [
        (model.VTK_POLYHEDRON, [face for a, end in np.ndindex(3, 2)
                                for face in faces(low + end * size * axes[a], axes[a - 1], axes[a - 2], size)])
        for low, size in boxes]


def warped_polyhedra(side: int) -> Any:
    points, cells = _boxes(side, np.zeros([side] * 3, bool))
    shifts = np.random.default_rng(0).uniform(-0.15, 0.15, points.shape) / side
    return _mesh(points + ((points > 0) & (points < 1)) * shifts, cells)


def octree(side: int) -> Any:
    """As hex-dominant meshers make it: with faces in one plane and corners in one line."""
    return _mesh(*_boxes(side, np.random.default_rng(0).random([side] * 3) < 0.3))
