"""Contours and critical points of a field that takes three coordinates."""
from __future__ import annotations

from typing import Any

import numpy as np

from ._declarations import CriticalPoint
from ._inputs import DOMAINS, Settings, apply_settings, as_float, as_int, entry_of
from ._library import Handle, ask, call, create, make
from .results import CriticalPoints, Mesh, copy_mesh

MOST_LEVELS = 1000
KEPT = ("All", "Extrema", "Minima", "Saddles", "Maxima", "Summits")
KEPT_TYPES = (0b11111, 0b01001, 0b00001, 0b10110, 0b01000, 0b01000)  # a bit for each type

SEARCH_SETTINGS: Settings = {name: (name, as_int, 1) for name in ("component", "resolution", "extrapolate")}
CONTOUR_SETTINGS: Settings = {**SEARCH_SETTINGS, "tolerance": ("tolerance", as_float, 1)}
TOPOLOGY_SETTINGS: Settings = {
    **SEARCH_SETTINGS,
    "persistence_threshold": ("threshold", as_float, 1),
    "mode": ("smooth", entry_of("Piecewise Linear", "Smooth"), 1),
    "keep": ("types", lambda given, name: KEPT_TYPES[entry_of(*KEPT)(given, name)], 1),
    "keep_boundary": ("boundary", as_int, 1),
}


def choose_levels(field: Handle, component: int, wanted: int | None) -> np.ndarray:
    """About so many round levels, or the middle of the range."""
    span, levels, count = np.zeros(2), np.zeros(2 * MOST_LEVELS), np.zeros(1, np.intc)
    call("field_range", field, 0, component, span)
    if wanted is None:
        return span.mean(keepdims=True)
    is_logarithmic = ask("field_value_scale", field, 0) == 2
    call("choose_levels", span, 2 * is_logarithmic, as_int(wanted, "number_of_levels"), levels, count)
    return levels[:count[0]]


def draw_contour(field: Handle, dimension: int, levels: np.ndarray, domain: str, settings: dict[str, Any]) -> Mesh:
    options = apply_settings("contour_options", create("contour_options"), CONTOUR_SETTINGS, settings)
    region = make("domain", "domain_create", field, 0, entry_of(*DOMAINS)(domain, "domain"))
    return copy_mesh(make("mesh", "contour", field, region, options, len(levels), levels), dimension)


def find_critical_points(field: Handle, dimension: int, domain: str, settings: dict[str, Any]) -> CriticalPoints:
    options = apply_settings("topology_options", create("topology_options"), TOPOLOGY_SETTINGS, settings)
    if str(settings.get("keep")).lower() == "summits":
        ask("topology_options_set_boundary", options, 0)
    simplices = make("complex", "complex_create", field, entry_of(*DOMAINS)(domain, "domain"), options)
    pairs = make("persistence", "persistence_compute", simplices, None, field, options, needs=(simplices, field))
    found = make("critical_points", "critical_points_find", pairs, options, needs=pairs)
    rows = [CriticalPoint.from_address(ask("critical_points_at", found, index))
            for index in range(ask("critical_points_count", found))]
    return CriticalPoints(np.array([row.position[:dimension] for row in rows], float).reshape(-1, dimension),
                          np.array([row.type for row in rows], int), np.array([row.value for row in rows], float),
                          np.array([row.persistence for row in rows], float),
                          np.array([row.is_on_boundary for row in rows], bool),
                          copy_mesh(ask("critical_points_lines", found), dimension))
