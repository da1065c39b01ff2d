"""Writes example.csv: scattered samples of a known function. Run it with any Python 3 and NumPy."""
from __future__ import annotations

from pathlib import Path

import numpy as np

PATH = Path(__file__).with_name("example.csv")


def temperature(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Two warm spots, a cold one and a wave, over 10 km by 10 km."""
    def spot(east: float, north: float, width: float) -> np.ndarray:
        return np.exp(-((x - east) ** 2 + (y - north) ** 2) / width ** 2)

    return (12 + 9 * spot(2.5, 2.8, 2.0) + 6 * spot(7.6, 6.8, 1.5) - 6 * spot(3.8, 7.4, 1.3)
            + 1.5 * np.sin(0.9 * x - 0.6 * y))


if __name__ == "__main__":
    east, north = np.round(10 * np.random.default_rng(2).random((2, 400)), 3)
    np.savetxt(PATH, np.column_stack([east, north, temperature(east, north)]), delimiter=",",
               fmt=["%.3f", "%.3f", "%.6f"], header="x,y,temperature", comments="")
