"""The settings of a fit: the filters' properties, in snake case."""
from __future__ import annotations

from typing import Any

from ._inputs import Settings, apply_settings, as_float, as_int, as_rows, entry_of
from ._library import Handle, ask, create

FIELD_SETTINGS: Settings = {
    "method": ("method", entry_of("Blended RBF", "Local RBF", "Local Least Squares", "Global RBF",
                                  "Moving Least Squares", "Weighted Average", "Spline Quasi Interpolant"), 1),
    "kernel": ("kernel", entry_of("Automatic", "Linear", "Thin Plate", "Cubic", "Quintic", "Gaussian", "Multiquadric",
                                  "Inverse Multiquadric", "Wendland", "Exponential", "Matern"), 1),
    "degree": ("degree", as_int, 1),
    "polynomial_degree": ("degree", as_int, 1),
    "neighbors": ("neighbors", as_int, 1),
    "radius": ("radius", as_float, 1),
    "shape_parameter": ("shape", as_float, 1),
    "smoothing": ("smoothing", entry_of("Off", "Automatic", "Manual"), 1),
    "smoothing_length": ("smoothing_length", as_float, 1),
    "axis_scales": ("axis_scales", as_float, 3),
    "axis_rotation": ("axis_rotation", as_float, 3),
    "anisotropy": ("anisotropy", entry_of("Automatic", "Off"), 1),
    "use_regression_plane": ("regression_plane", as_int, 1),
    "window_weights": ("window_weights", entry_of("Automatic", "Nearest", "Characteristic", "Gaussian", "Exponential",
                                                  "Inverse Distance", "Shepard"), 1),
    "number_of_splines": ("splines", as_int, 3),
    "outlier_filter": ("outlier_filter", entry_of("Automatic", "Off", "On"), 1),
    "noise_level": ("noise", as_float, 1),
    "valid_distance": ("valid_distance", as_float, 1),
    "value_bounds": ("value_bounds", entry_of("Automatic", "None", "Sample Range", "Manual"), 1),
    "manual_bounds": ("manual_bounds", as_float, 2),
    "value_scale": ("value_scale", entry_of("Automatic", "Linear", "Logarithmic"), 1),
    "coordinate_system": ("coordinate_system", lambda given, name: int(
        entry_of("Automatic", "Cartesian", "Longitude Latitude")(given, name) == 2), 1),
}


def field_options(settings: dict[str, Any]) -> Handle:
    options, rest = create("options"), dict(settings)
    for axis, name in enumerate(("x_knots", "y_knots", "z_knots")):
        if (knots := rest.pop(name, None)) is not None:
            knots = as_rows(knots, name, [1])
            ask("options_set_knots", options, axis, len(knots), knots)
    for name, last in (("axis_scales", 1), ("number_of_splines", 0)):  # for samples on a line or in a plane
        if hasattr(rest.get(name), "__len__") and 0 < len(rest[name]) < 3:
            rest[name] = [*rest[name], last, last][:3]
    return apply_settings("options", options, FIELD_SETTINGS, rest)
