"""Functions with known values, and places to sample them."""
from __future__ import annotations

import numpy as np


def franke(points: np.ndarray) -> np.ndarray:
    """Franke's test function on the unit square, or its usual extension to the unit cube."""
    x, y = 9 * points[:, 0], 9 * points[:, 1]
    z = 9 * points[:, 2] if points.shape[1] > 2 else None

    def depth(centre: float) -> np.ndarray | float:
        return 0.0 if z is None else (z - centre) ** 2

    ramp = (y + 1) / 10 + (0.0 if z is None else (z + 1) / 10)
    return (0.75 * np.exp(-((x - 2) ** 2 + (y - 2) ** 2 + depth(2)) / 4)
            + 0.75 * np.exp(-(x + 1) ** 2 / 49 - ramp)
            + 0.5 * np.exp(-((x - 7) ** 2 + (y - 3) ** 2 + depth(5)) / 4)
            - 0.2 * np.exp(-(x - 4) ** 2 - (y - 7) ** 2 - depth(5)))


def nodes(*counts: int) -> np.ndarray:
    """The nodes of a grid over the unit box, with x running fastest."""
    axes = np.meshgrid(*[np.linspace(0, 1, n) for n in reversed(counts)], indexing="ij")
    return np.stack([axis.ravel() for axis in reversed(axes)], axis=1)


def clustered(rng: np.random.Generator, count: int, dimension: int) -> np.ndarray:
    """A tenth uniform in the unit box, and the rest in 20 clusters of widths 0.001 to 0.03."""
    centres = 0.1 + 0.8 * rng.random((20, dimension))
    which = rng.integers(20, size=count - count // 10)
    widths = np.geomspace(0.001, 0.03, 20)[which, None]
    clusters = centres[which] + widths * rng.normal(size=(len(which), dimension))
    return np.vstack([rng.random((count // 10, dimension)), clusters.clip(0, 1)])


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def molecule(name: str, step: float, rotation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The shape of a grid and a density on it, in atomic units: exponential shells about the nuclei."""
    shells = {"H": [(0.28, 0.53)], "C": [(120, 0.088), (1.17, 0.55)], "O": [(290, 0.067), (2.9, 0.4)]}
    angles = np.radians({"benzene": np.arange(0.0, 360, 60), "water": np.array([0, 104.5])}[name])
    rays = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(len(angles))]) @ rotation
    elements, nuclei = (("C" * 6 + "H" * 6, np.vstack([2.64 * rays, 4.69 * rays])) if name == "benzene"
                        else ("OHH", np.vstack([np.zeros(3), 1.81 * rays])))
    shape = (np.ptp(nuclei, axis=0) / step + 6 / step).astype(int)
    points = nuclei.min(0) - 2.93 + nodes(*shape) * (shape - 1) * step
    return shape, np.sum([height * np.exp(-np.linalg.norm(points - nucleus, axis=1) / width)
                          for element, nucleus in zip(elements, nuclei) for height, width in shells[element]], axis=0)
