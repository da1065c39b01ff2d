"""Writes example.csv and rain.csv: scattered samples of known functions. Run it with any Python 3 and NumPy."""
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


def write_rain(path: Path) -> None:
    """A day of showers over 100 km by 100 km, in mm, at noisy gauges that crowd in five towns."""
    rng = np.random.default_rng(5)
    towns = np.repeat(rng.uniform(15, 85, (5, 2)), 10, axis=0) + 3 * rng.normal(size=(50, 2))
    places = np.round(np.r_[100 * rng.random((100, 2)), towns], 2)
    waves, phases = 0.06 * rng.normal(size=(2, 40)), rng.uniform(0, 2 * np.pi, 40)
    storm = np.cos(places @ waves + phases).sum(axis=1) / np.sqrt(20)
    rain = np.maximum(6 + 12 * storm, 0) * np.exp(0.15 * rng.normal(size=len(places)))
    np.savetxt(path, np.c_[places, rain], delimiter=",", fmt=["%.2f", "%.2f", "%.1f"], header="x,y,rain", comments="")


if __name__ == "__main__":
    write_rain(PATH.with_name("rain.csv"))
    east, north = np.round(10 * np.random.default_rng(2).random((2, 400)), 3)
    np.savetxt(PATH, np.column_stack([east, north, temperature(east, north)]), delimiter=",",
               fmt=["%.3f", "%.3f", "%.6f"], header="x,y,temperature", comments="")
