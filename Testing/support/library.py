"""libmeshless for NumPy, through ctypes. MESHLESS_LIBRARY names the shared library."""
from __future__ import annotations

import ctypes as c
import os
from typing import Any, NamedTuple, Optional, Sequence

import numpy as np

METHODS = ["Blended RBF", "Local RBF", "Local Least Squares"]
KERNELS = ["Automatic", "Linear", "Thin Plate", "Cubic", "Quintic", "Gaussian", "Multiquadric",
           "Inverse Multiquadric", "Wendland"]

lib = c.CDLL(os.environ["MESHLESS_LIBRARY"])
lib.mf_context_create.restype = lib.mf_options_create.restype = c.c_void_p
lib.mf_context_error.restype = lib.mf_context_warning.restype = c.c_char_p
lib.mf_field_shape.restype = lib.mf_field_estimated_error.restype = c.c_double
lib.mf_field_skipped_count.restype = lib.mf_field_merged_count.restype = c.c_int64


class MeshlessError(Exception):
    pass


class Grid(c.Structure):
    _fields_ = [("nodes", c.c_int64 * 3), ("origin", c.c_double * 3), ("step", c.c_double * 9)]

    @staticmethod
    def unit(*nodes: int) -> Grid:
        """The grid over the unit box, with x running fastest."""
        padded = (*nodes, 1, 1)[:3]
        steps = np.diag([1 / max(n - 1, 1) for n in padded])
        return Grid(padded, (0, 0, 0), tuple(steps.ravel()))


class _Array(c.Structure):
    _fields_ = [("name", c.c_char_p), ("components", c.c_int), ("values", c.c_void_p)]


class Result(NamedTuple):
    values: np.ndarray
    gradients: Any
    hessians: Any
    valid: Any


def _address(array: Optional[np.ndarray]) -> c.c_void_p:
    return c.c_void_p(None if array is None else array.ctypes.data)


def _options(settings: dict[str, Any]) -> c.c_void_p:
    options = c.c_void_p(lib.mf_options_create())
    for name, value in settings.items():
        arguments: Sequence[Any] = [value]
        if name in ("method", "kernel"):
            arguments = [(METHODS if name == "method" else KERNELS).index(value)]
        elif name not in ("degree", "neighbors"):
            arguments = [c.c_double(v) for v in np.atleast_1d(value)]
        getattr(lib, "mf_options_set_" + name)(options, *arguments)
    return options


class Field:
    """A field of one array. The settings are named like the mf_options_set functions."""

    def __init__(self, samples: np.ndarray | Grid, values: np.ndarray, threads: int = 0,
                 **settings: Any) -> None:
        self._field, geometry = c.c_void_p(), c.c_void_p()
        self._context = c.c_void_p(lib.mf_context_create())
        self.warnings: list[str] = []
        lib.mf_context_set_threads(self._context, threads)
        values = np.ascontiguousarray(values, float)
        self._shape = values.shape[1:]
        array = _Array(b"f", int(np.prod(self._shape)), _address(values))
        options = _options(settings)
        try:
            if isinstance(samples, Grid):
                self._dimension = 3
                self._call("geometry_create_grid", options, c.byref(samples), c.byref(geometry))
            else:
                points = np.ascontiguousarray(samples, float).reshape(len(values), -1)
                self._dimension = points.shape[1]
                self._call("geometry_create", options, self._dimension, c.c_int64(len(points)),
                           _address(points), c.byref(geometry))
            self._call("field_fit", geometry, 1, c.byref(array), c.byref(self._field))
        finally:
            lib.mf_geometry_destroy(geometry)
            lib.mf_options_destroy(options)
        self.kernel = KERNELS[lib.mf_field_kernel(self._field, 0)]
        self.degree = lib.mf_field_degree(self._field, 0)
        self.shape = lib.mf_field_shape(self._field, 0)
        self.estimated_error = lib.mf_field_estimated_error(self._field, 0)
        self.skipped = lib.mf_field_skipped_count(self._field, 0)
        self.merged = lib.mf_field_merged_count(self._field, 0)

    def __del__(self) -> None:
        lib.mf_field_destroy(self._field)
        lib.mf_context_destroy(self._context)

    def _call(self, name: str, *arguments: Any) -> None:
        if getattr(lib, "mf_" + name)(self._context, *arguments):
            raise MeshlessError(lib.mf_context_error(self._context).decode())
        self.warnings += [lib.mf_context_warning(self._context, i).decode()
                          for i in range(lib.mf_context_warning_count(self._context))]

    def evaluate(self, where: np.ndarray | Grid, order: int = 0, mask: bool = True) -> Result:
        d = self._dimension
        if isinstance(where, Grid):
            count = int(np.prod(list(where.nodes)))
            call: tuple[Any, ...] = ("field_evaluate_grid", self._field, c.byref(where))
        else:
            points = np.ascontiguousarray(where, float).reshape(-1, d)
            count = len(points)
            call = ("field_evaluate", self._field, c.c_int64(count), _address(points))
        shape = (count, *self._shape)
        result = Result(np.empty(shape), np.empty((*shape, d)) if order > 0 else None,
                        np.empty((*shape, d, d)) if order > 1 else None,
                        np.empty(count, bool) if mask else None)
        self._call(*call, (c.c_void_p * 4)(*map(_address, result)))
        return result

    def __call__(self, where: np.ndarray | Grid) -> np.ndarray:
        return self.evaluate(where, mask=False).values
