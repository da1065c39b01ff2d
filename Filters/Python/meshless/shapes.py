"""Surfaces: from scans to meshes, their eigenfunctions, and functions on them taken into space."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._declarations import Array
from ._inputs import DOMAINS, Settings, apply_settings, as_float, as_int, as_rows, as_values, entry_of
from ._library import Handle, ask, call, create, empty, make
from ._options import field_options
from .field import Field
from .results import Mesh, Spectrum, copy_mesh

_SURFACE_SETTINGS: Settings = {
    "method": ("method", entry_of("Adaptive RBF", "Moving Least Squares", "Local RBF"), 1),
    "domain": ("domain", entry_of(*DOMAINS), 1),
    "sparsity": ("sparsity", as_float, 1),
    "minimum_support": ("minimum_support", as_float, 1),
    "detail": ("detail", as_int, 1),
    "remove_outliers": ("remove_outliers", as_int, 1),
}
_LAPLACIAN_SETTINGS: Settings = {
    "laplacian": ("weights", entry_of("Cotangent", "Gaussian", "Diffusion"), 1),
    "mass_matrix": ("consistent", entry_of("Lumped", "Consistent"), 1),
}


def reconstruct(points: ArrayLike, normals: ArrayLike | None = None, *, confidences: ArrayLike | None = None,
                resolution: int = 0, hole_size: float = 3, **settings: Any) -> Mesh:
    """The triangles of a scan or of the free surface of particles. Normals are estimated unless given.

    The other settings are `method`, `domain`, `remove_outliers`, `sparsity`, `minimum_support` and `detail`.
    """
    places = as_rows(points, "points", [3])
    count = len(places)
    surface = make("surface", "surface_fit",
                   apply_settings("surface_options", create("surface_options"), _SURFACE_SETTINGS, settings),
                   count, places, None if normals is None else as_rows(normals, "normals", [3], count),
                   None if confidences is None else as_rows(confidences, "confidences", [1], count))
    return copy_mesh(make("mesh", "surface_polygonize", surface, as_int(resolution, "resolution"),
                          as_float(hole_size, "hole_size")))


def _make_laplacian(places: np.ndarray, triangles: ArrayLike | None, normals: ArrayLike | None,
                    settings: dict[str, Any]) -> Handle:
    corners = np.zeros((0, 3)) if triangles is None else as_rows(triangles, "triangles", [3])
    if not ((corners == np.floor(corners)) & (0 <= corners) & (corners < len(places))).all():
        raise ValueError(f"triangles must hold the numbers of points, from 0 to {len(places) - 1}.")
    options = apply_settings("laplacian_options", create("laplacian_options"), _LAPLACIAN_SETTINGS, settings)
    directions = None if normals is None else as_rows(normals, "normals", [3], len(places))
    ask("laplacian_options_set_normals", options, directions)
    return make("laplacian", "laplacian_create", options, len(places), places, len(corners), corners.astype(np.int64))


def _make_spectrum(laplacian: Handle, count: int) -> Handle:
    return make("spectrum", "spectrum_compute", laplacian, as_int(count, "number_of_eigenfunctions"), 0,
                needs=laplacian)


def eigenfunctions(points: ArrayLike, triangles: ArrayLike | None = None, number_of_eigenfunctions: int = 10, *,
                   normals: ArrayLike | None = None, **settings: Any) -> Spectrum:
    """The lowest eigenpairs of the Laplacian of a mesh or, without triangles, of a point-sampled surface.

    The other settings are `laplacian` and `mass_matrix`.
    """
    places = as_rows(points, "points", [3])
    laplacian = _make_laplacian(places, triangles, normals, settings)
    spectrum, count = _make_spectrum(laplacian, number_of_eigenfunctions), int(number_of_eigenfunctions)
    functions, masses = empty((len(places), count)), empty((len(places),))
    ask("spectrum_functions", spectrum, 0, count, functions)
    ask("laplacian_masses", laplacian, masses)
    return Spectrum(np.array([ask("spectrum_eigenvalue", spectrum, i) for i in range(count)]), functions, masses)


def extend(points: ArrayLike, values: ArrayLike, triangles: ArrayLike | None = None, *, extension: str = "Local",
           number_of_eigenfunctions: int = 0, harmonic_resolution: int = 0, normals: ArrayLike | None = None,
           **settings: Any) -> Field:
    """A field in space that meets the values on a surface, after any projection onto its eigenfunctions.

    `extension` is "Local" or "Harmonic". The other settings are those of `eigenfunctions`, and for "Local" of `Field`.
    """
    places = as_rows(points, "points", [3])
    rows, shape, is_complex = as_values(values, len(places))
    is_harmonic = entry_of("Local", "Harmonic")(extension, "extension")
    own = {name: settings.pop(name, None) for name in _LAPLACIAN_SETTINGS}
    options, laplacian = field_options(settings), _make_laplacian(places, triangles, normals, own)
    if number_of_eigenfunctions:
        projected = np.empty_like(rows)
        call("spectrum_project", _make_spectrum(laplacian, number_of_eigenfunctions),
             Array(b"values", rows.shape[1], rows.ctypes.data), projected, None)
        rows = projected
    array = Array(b"values", rows.shape[1], rows.ctypes.data)
    handle = (make("field", "extend_harmonically", laplacian, array, as_int(harmonic_resolution, "harmonic_resolution"))
              if is_harmonic else make("field", "extend_locally", laplacian, array, options))
    return Field.__new__(Field)._adopt(handle, shape, is_complex)
