"""Real samples that the tests and the benchmarks share."""
from __future__ import annotations

import csv
import struct
from pathlib import Path

import numpy as np

Pair = tuple[np.ndarray, np.ndarray]
Triple = tuple[np.ndarray, np.ndarray, np.ndarray]


def sic97(data: Path) -> Triple:
    """The 467 rain gauges, their rain, and which are the 100 that the contest gave out."""
    given, full = (np.loadtxt(data / "scattered2d" / name, skiprows=6, delimiter=",")
                   for name in ("sic_obs.dat", "sic_full.dat"))
    return full[:, 1:3], full[:, 3], np.isin(full[:, 0], given[:, 0])


def ocean_bottles(data: Path) -> Triple:
    """The bottles of WOCE's section A03 in degrees east and decibars, their temperature, and their station's rank."""
    rows = [line.split(",") for line in (data / "scattered3d/a03_hy1.csv").read_text().splitlines()
            if line.strip().startswith("RUCT")]
    table = np.array([[float(row[i]) for i in (10, 12, 13)] for row in rows])
    table = table[table[:, 2] > -9]
    return table[:, :2], table[:, 2], np.unique(table[:, 0], return_inverse=True)[1]


def ocean_section(data: Path) -> Triple:
    """The same in metres east and down."""
    points, temperature, station = ocean_bottles(data)
    metres_per_degree = 111_320 * np.cos(np.radians(36.25))
    return points * [metres_per_degree, 1], temperature, station


def colorado(data: Path) -> Pair:
    """The SRTM heights of the Front Range in rows from south to north, and the steps east and north in metres."""
    three_seconds = 111_320 / 1200
    heights = np.loadtxt(data / "terrain/srtm_colorado.asc", skiprows=6)[::-1]
    return heights, three_seconds * np.array([np.cos(np.radians(40.15)), 1])


def _by_hole(path: Path, *columns: str) -> dict[str, np.ndarray]:
    """Those columns of the rows that have them all."""
    holes: dict[str, list[list[float]]] = {}
    for row in csv.DictReader(path.read_text().splitlines()):
        if all(row[name] for name in columns):
            holes.setdefault(row["BHID"], []).append([float(row[name]) for name in columns])
    return {hole: np.array(rows) for hole, rows in holes.items()}


def _desurvey(survey: np.ndarray, depths: np.ndarray) -> np.ndarray:
    """Offsets from the collar. Between two surveys the direction changes linearly with the depth along the hole."""
    azimuth, dip = np.radians(survey[:, 1:].T)
    directions = np.cos(dip) * np.sin(azimuth), np.cos(dip) * np.cos(azimuth), -np.sin(dip)
    stops = np.unique(np.r_[0, survey[:, 0], depths])
    steps = np.stack([np.interp((stops[:-1] + stops[1:]) / 2, survey[:, 0], d) for d in directions], axis=1)
    steps *= (np.diff(stops) / np.linalg.norm(steps, axis=1))[:, None]
    return np.vstack([np.zeros(3), steps.cumsum(axis=0)])[np.searchsorted(stops, depths)]


def babbitt(data: Path) -> Triple:
    """The middles of the Babbitt deposit's assayed intervals in feet, their copper in percent, and their hole."""
    folder = data / "scattered3d"
    collars = _by_hole(folder / "collar_BABBITT.csv", "XCOLLAR", "YCOLLAR", "ZCOLLAR")
    surveys = _by_hole(folder / "survey_BABBITT.csv", "AT", "AZ", "DIP")
    assays = _by_hole(folder / "assay_BABBITT.csv", "FROM", "TO", "CU")
    points = [collars[hole] + _desurvey(surveys[hole], rows[:, :2].mean(axis=1)) for hole, rows in assays.items()]
    return (np.vstack(points), np.vstack(list(assays.values()))[:, 2],
            np.repeat(np.arange(len(points)), [len(hole) for hole in points]))


def lidar_ground(data: Path) -> Pair:
    """The ground returns of an airborne scan of a forest in metres, and their heights."""
    content = (data / "terrain/Topography.las").read_bytes()
    start, _, _, size, count = struct.unpack_from("<IIBHI", content, 96)
    scale, offset = np.frombuffer(content, "<f8", 6, 131).reshape(2, 3)
    layout = np.dtype([("xyz", "<i4", 3), ("returns", "V3"), ("class", "u1"), ("rest", f"V{size - 16}")])
    records = np.frombuffer(content, layout, count, start)
    ground = records["xyz"][records["class"] % 32 == 2] * scale + offset
    return ground[:, :2], ground[:, 2]


def dam_break(data: Path) -> Pair:
    """The particles of a simulated double dam break, and their velocities."""
    content, count = (data / "scattered3d/double_dam_break_frame_26_4732_particles.vtk").read_bytes(), 4732

    def vectors(title: str) -> np.ndarray:
        header = f"{title} {count} float\n".encode()
        start = content.index(header) + len(header)
        return np.frombuffer(content, ">f4", 3 * count, start).reshape(count, 3).astype(float)

    return vectors("POINTS"), vectors("velocity 3")


def gslib(data: Path) -> Triple:
    """GSLIB's 140 preferential samples, their values, and the 50 by 50 cells that they were drawn from."""
    def table(name: str) -> np.ndarray:
        lines = (data / "scattered2d" / name).read_text().splitlines()
        return np.loadtxt(lines[2 + int(lines[1].split()[0]):])

    samples = table("cluster.dat")
    return samples[:, :2], samples[:, 2], table("true.dat")[:, 0]


def blunt_fin(data: Path) -> Pair:
    """The nodes of a grid that is stretched towards a fin and a plate, and the density of the air at them."""
    grid, solution = ((data / "simulation" / name).read_bytes() for name in ("bluntfinxyz.bin", "bluntfinq.bin"))
    count = int(np.frombuffer(grid, ">i4", 3).prod())
    return (np.frombuffer(grid, ">f4", 3 * count, 12).reshape(3, count).T.astype(float),
            np.frombuffer(solution, ">f4", count, 28).astype(float))
