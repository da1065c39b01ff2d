"""What the calls return. All arrays are the caller's own."""
from __future__ import annotations

from ctypes import c_double, c_int64
from typing import Any, NamedTuple

import numpy as np

from ._library import ask, copy_from


class Mesh(NamedTuple):
    """Triangles or polylines. What a mesh lacks is empty."""
    points: np.ndarray
    triangles: np.ndarray  #: three point numbers each, counter-clockwise around the normals
    lines: list[np.ndarray]  #: point numbers in order; a closed line ends with its first
    normals: np.ndarray  #: at the points
    levels: np.ndarray  #: the field's value at the points of a contour


class CriticalPoints(NamedTuple):
    """The most persistent come first."""
    points: np.ndarray
    types: np.ndarray  #: 0 minimum, 1 saddle, 2 a volume's 2-saddle, 3 maximum, 4 degenerate
    values: np.ndarray
    persistence: np.ndarray
    is_on_boundary: np.ndarray
    separatrices: Mesh


class Spectrum(NamedTuple):
    eigenvalues: np.ndarray  #: ascending from 0
    functions: np.ndarray  #: a column for each, orthonormal in the masses
    masses: np.ndarray  #: the area that each point stands for


def copy_mesh(mesh: Any, dimension: int = 3) -> Mesh:
    """Of an mf_mesh, with the first coordinates of its points."""
    count, cells = ask("mesh_point_count", mesh), ask("mesh_cell_count", mesh)
    starts = copy_from(ask("mesh_cell_starts", mesh), c_int64, cells + 1)
    corners = copy_from(ask("mesh_corners", mesh), c_int64, starts[-1] if cells else 0)
    is_surface = ask("mesh_dimension", mesh) == 2
    return Mesh(copy_from(ask("mesh_points", mesh), c_double, count, 3)[:, :dimension],
                (corners if is_surface else corners[:0]).reshape(-1, 3),
                np.split(corners, starts[1:-1]) if cells and not is_surface else [],
                copy_from(ask("mesh_normals", mesh), c_double, count, 3)[:, :dimension],
                copy_from(ask("mesh_levels", mesh), c_double, count))
