"""A smooth function through samples."""
from __future__ import annotations

import os
from functools import cached_property
from typing import Any, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _features
from ._declarations import Array, Grid, Output, Samples
from ._inputs import as_doubles, as_int, as_rows, as_values, entry_of
from ._library import Handle, ask, call, empty, make
from ._options import field_options
from .results import CriticalPoints, Mesh


class Field:
    """A smooth function fitted to samples, with exact derivatives. It is immutable, so threads can share it.

    `points` has a row of 1, 2 or 3 coordinates for each sample, and `values` a number or an array for each. Samples
    that are NaN or masked are skipped. The settings are the filters' properties in snake case, with their entries as
    strings. `value_kind` is "Number", "Category" or "Angle".

    The methods take points with their coordinates along the last axis, and keep the other axes.
    """

    def __init__(self, points: ArrayLike, values: ArrayLike, method: str = "Blended RBF", kernel: str = "Automatic",
                 degree: int | None = None, *, value_kind: str = "Number", sample_weights: ArrayLike | None = None,
                 estimate_axis_scales: bool = False, **settings: Any) -> None:
        places = as_rows(points, "points", [1, 2, 3])
        count, dimension = places.shape
        rows, shape, is_complex = as_values(values, count)
        kinds = np.array([entry_of("Number", "Category", "Angle")(value_kind, "value_kind")], np.intc)
        options = field_options({"method": method, "kernel": kernel, "degree": degree, **settings})
        weights = None if sample_weights is None else as_rows(sample_weights, "sample_weights", [1], count)
        ask("options_set_weights", options, 0 if weights is None else count, weights)
        if estimate_axis_scales:
            first, scales = np.ascontiguousarray(rows[:, 0]), np.ones(3)
            ask("options_set_anisotropy", options, 1)
            samples = Samples(dimension, count, places.ctypes.data, first.ctypes.data)
            call("estimate_axis_scales", options, samples, scales)
            ask("options_set_axis_scales", options, *scales)
        geometry = make("geometry", "geometry_create", options, dimension, count, places)
        array = Array(b"values", rows.shape[1], rows.ctypes.data)
        self._adopt(make("field", "field_fit_kinds", geometry, 1, array, kinds), shape, is_complex)

    def _adopt(self, handle: Handle, shape: tuple[int, ...] | None = None, is_complex: bool = False) -> Field:
        self._handle, self._is_complex = handle, is_complex
        self._components: int = ask("field_array", handle, 0).components
        self._shape = shape if shape is not None else (self._components,) * (self._components > 1)
        self.dimension: int = ask("field_dimension", handle)
        return self

    @property
    def estimated_error(self) -> float:
        """The RMS error at samples left out, or NaN if there are too few."""
        error: float = ask("field_estimated_error", self._handle, 0)
        return error if error >= 0 else float("nan")

    @property
    def kernel(self) -> str:
        """The one that was used."""
        return str(ask("kernel_name", ask("field_kernel", self._handle, 0)).decode())

    @property
    def degree(self) -> int:
        return int(ask("field_degree", self._handle, 0))

    @cached_property
    def bounds(self) -> np.ndarray:
        """The least and the greatest coordinate of the samples, in a row for each axis."""
        points = empty((ask("field_sample_count", self._handle), 3))
        ask("field_sample_points", self._handle, points)
        points = points[np.isfinite(points).all(axis=1), :self.dimension]
        box = np.column_stack([points.min(axis=0), points.max(axis=0)])
        box.flags.writeable = False
        return box

    def _as_queries(self, points: ArrayLike) -> tuple[np.ndarray, tuple[int, ...]]:
        queries = as_doubles(points, "points")
        if self.dimension == 1 and (queries.ndim < 2 or queries.shape[-1] != 1):
            queries = queries[..., None]
        if queries.shape[-1:] != (self.dimension,):
            raise ValueError(f"points must have {self.dimension} coordinates along their last axis, "
                             f"and not the shape {queries.shape}.")
        return queries.reshape(-1, self.dimension), queries.shape[:-1]

    def _arrange(self, results: np.ndarray, places: tuple[int, ...]) -> np.ndarray:
        """From [point][component][derivatives] to the shapes that the caller gave."""
        if self._is_complex:
            results = results[:, 0::2] + 1j * results[:, 1::2]
        return results.reshape(places + self._shape + results.shape[2:])

    def _evaluate(self, points: ArrayLike, member: str, order: int) -> np.ndarray:
        queries, places = self._as_queries(points)
        results = empty((len(queries), self._components) + (self.dimension,) * order)
        call("field_evaluate", self._handle, len(queries), queries, Output(**{member: results.ctypes.data}))
        return self._arrange(results, places)

    def __call__(self, points: ArrayLike) -> np.ndarray:
        return self._evaluate(points, "values", 0)

    def gradient(self, points: ArrayLike) -> np.ndarray:
        """With one more axis at the end than the values have."""
        return self._evaluate(points, "gradients", 1)

    def hessian(self, points: ArrayLike) -> np.ndarray:
        """With two more."""
        return self._evaluate(points, "hessians", 2)

    def valid(self, points: ArrayLike) -> np.ndarray:
        """False where no samples are around, and the value is a guess."""
        queries, places = self._as_queries(points)
        marks = empty((len(queries),), bool)
        call("field_evaluate", self._handle, len(queries), queries, Output(valid=marks.ctypes.data))
        return marks.reshape(places)

    @cached_property
    def _uncertainty(self) -> Handle:
        return make("uncertainty", "uncertainty_create", self._handle, 0, needs=self._handle)

    def uncertainty(self, points: ArrayLike) -> np.ndarray:
        """The standard deviation of the error in predicting a new measurement."""
        queries, places = self._as_queries(points)
        results = empty((len(queries), self._components))
        call("uncertainty_evaluate", self._uncertainty, len(queries), queries, results)
        return self._arrange(results, places)

    def on_grid(self, shape: int | Sequence[int] = 0, bounds: ArrayLike | None = None) -> np.ndarray:
        """The values at a regular grid's nodes, indexed [x, y, z]; faster than at as many points.

        `shape` is the nodes along each axis, where 0 follows the samples. `bounds` has the first and the last
        coordinate of each axis, and is the samples' box by default. An axis without extent gets one node.
        """
        counts: Any = np.full(self.dimension, shape) if np.ndim(shape) == 0 else shape
        if len(counts) != self.dimension:
            raise ValueError(f"shape must have {self.dimension} numbers, and not {len(counts)}.")
        nodes, box, grid = np.ones(3, np.int64), np.zeros((3, 2)), Grid()
        nodes[:self.dimension] = [as_int(count, "shape") for count in counts]
        given = self.bounds if bounds is None else as_doubles(bounds, "bounds")
        box[:self.dimension] = as_rows(given.reshape(-1, 2) if given.size % 2 == 0 else given, "bounds", [2],
                                       self.dimension)
        call("grid_from_bounds", box, nodes, ask("field_sample_count", self._handle), grid)
        places = tuple(grid.nodes[:self.dimension])
        results = empty((grid.nodes[0] * grid.nodes[1] * grid.nodes[2], self._components))
        call("field_evaluate_grid", self._handle, grid, Output(values=results.ctypes.data))
        axes = list(range(self.dimension))
        return np.moveaxis(self._arrange(results, places[::-1]), axes, axes[::-1])

    @cached_property
    def _in_space(self) -> Handle:
        if self.dimension == 3:
            return self._handle
        return make("field", "field_extract", self._handle, 1, np.zeros(1, np.intc))

    def contour(self, isosurfaces: ArrayLike | None = None, *, number_of_levels: int | None = None,
                domain: str = "Automatic", component: int = 0, **settings: Any) -> Mesh:
        """Iso-surfaces in a volume, or iso-curves in a plane or on a point-sampled surface.

        Give the levels, or about how many round ones; by default it is the middle of the range. The other settings
        are `resolution`, `tolerance` and `extrapolate`.
        """
        levels = (_features.choose_levels(self._in_space, as_int(component, "component"), number_of_levels)
                  if isosurfaces is None else as_doubles(isosurfaces, "isosurfaces").ravel())
        return _features.draw_contour(self._in_space, self.dimension, levels, domain,
                                      {"component": component, **settings})

    def critical_points(self, persistence_threshold: float | None = None, *, domain: str = "Automatic",
                        **settings: Any) -> CriticalPoints:
        """Minima, saddles and maxima that stand out by this share of the range, or by default from the noise.

        The other settings are `keep`, `keep_boundary`, `mode`, `component`, `resolution` and `extrapolate`.
        """
        return _features.find_critical_points(self._in_space, self.dimension, domain,
                                              {"persistence_threshold": persistence_threshold, **settings})

    def save(self, path: str | os.PathLike[str]) -> None:
        """As a .mfield file, which ParaView opens too. It holds a value's components in one row, as real numbers."""
        call("model_save", self._handle, os.fsencode(path))

    @classmethod
    def load(cls, path: str | os.PathLike[str], array: int = 0) -> Field:
        """`array` chooses among those of a file that has several."""
        handle = make("field", "model_load", os.fsencode(path))
        if array != 0 or ask("field_array_count", handle) > 1:
            handle = make("field", "field_extract", handle, 1, np.array([as_int(array, "array")], np.intc))
        return cls.__new__(cls)._adopt(handle)

    def __getstate__(self) -> tuple[bytes, tuple[int, ...], bool]:
        model = empty((ask("model_size", self._handle),), np.uint8)
        call("model_encode", self._handle, model)
        return model.tobytes(), self._shape, self._is_complex

    def __setstate__(self, state: tuple[bytes, tuple[int, ...], bool]) -> None:
        self._adopt(make("field", "model_decode", len(state[0]), state[0]), *state[1:])
