"""Short ways to run and read MeshlessCriticalPoints."""
from __future__ import annotations

from typing import Any

import numpy as np

from support.plugin import simple, source, values


def critical(data: Any, **settings: Any) -> Any:
    return simple.MeshlessCriticalPoints(Input=source(data), Scalars="f", **settings)


def counts(found: Any, inside: bool = False) -> list[int]:
    """The number of points of each type."""
    chosen = values(found, "IsOnBoundary") <= 1 - inside
    return list(np.bincount(values(found, "CriticalType")[chosen], minlength=5))


def alternating_sum(found: Any) -> int:
    """Minima - saddles + maxima, on a surface."""
    kind = values(found, "CriticalType")
    return int(np.where(kind == 4, -values(found, "SaddleOrder"), np.where(kind == 1, -1, 1)).sum())
