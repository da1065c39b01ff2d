"""Real surveys in a plane, each as splits into known samples and ones that are left out."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from support.samplings import Sampling

Survey = list[Sampling]


def folds(points: np.ndarray, values: np.ndarray, count: int = 10) -> Survey:
    fold = np.random.default_rng(len(values)).permutation(len(values)) % count
    return [Sampling(points[fold != k], values[fold != k], points[fold == k], values[fold == k]) for k in range(count)]


def swiss_rain(data: Path) -> tuple[Survey, Survey]:
    """The comparison's own split, and all its stations in folds."""
    known, every = (np.loadtxt(data / f"scattered2d/sic_{part}.dat", skiprows=6, delimiter=",")
                    for part in ("obs", "full"))
    hidden = every[~np.isin(every[:, 0], known[:, 0])]
    return [Sampling(known[:, 1:3], known[:, 3], hidden[:, 1:3], hidden[:, 3])], folds(every[:, 1:3], every[:, 3])


def meuse(data: Path, column: str) -> Survey:
    table: Any = np.genfromtxt(data / "scattered2d/meuse.txt", delimiter=",", names=True, usecols=range(7))
    return folds(np.c_[table["x"], table["y"]], table[column])


def gslib_clusters(data: Path) -> Survey:
    known = np.loadtxt(data / "scattered2d/cluster.dat", skiprows=7)
    truth = np.loadtxt(data / "scattered2d/true.dat", skiprows=4)[:, 0]
    return [Sampling(known[:, :2], known[:, 2], np.indices((50, 50)).reshape(2, -1).T[:, ::-1] + 0.5, truth)]


def daily_rain(data: Path, first: int = 0, step: int = 15) -> Survey:
    """Days on which a tenth of the stations are wet, each with a fifth of them left out."""
    places = np.loadtxt(data / "scattered2d/Stationinfo.dat")[:, :0:-1]
    places[:, 0] *= np.cos(np.radians(places[:, 1].mean()))
    days = np.loadtxt(data / "scattered2d/Precip_1990.dat")[first::step]
    return [folds(places[day >= 0], day[day >= 0], 5)[number % 5]
            for number, day in enumerate(days) if (day > 0).sum() >= 0.1 * (day >= 0).sum()]


def terrain(data: Path, count: int = 3000) -> Survey:
    heights = np.loadtxt(data / "terrain/srtm_colorado.asc", skiprows=6)
    nodes = np.random.default_rng(0).permutation(np.c_[np.indices(heights.shape).reshape(2, -1).T, heights.ravel()])
    return [Sampling(nodes[:count, :2], nodes[:count, 2], nodes[-4000:, :2], nodes[-4000:, 2])]


def all_in(data: Path) -> dict[str, Survey]:
    split, every = swiss_rain(data)
    return {"SIC97, 100 stations": split, "SIC97, all stations": every, "Meuse, zinc": meuse(data, "zinc"),
            "Meuse, copper": meuse(data, "copper"), "Meuse, elevation": meuse(data, "elev"),
            "GSLIB, clusters": gslib_clusters(data), "Daily rain, USA": daily_rain(data),
            "Colorado, heights": terrain(data)}
