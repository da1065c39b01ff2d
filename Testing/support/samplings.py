"""Uneven samplings, each with the true values in its gaps. None of this needs ParaView.

In the synthetic ones `count` is about the number of samples, `angle` turns them about the z axis in
radians, and `scale` is their width.
"""
from __future__ import annotations

from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
from scipy import ndimage

from support import real
from support.functions import clustered, franke, nodes

QUERIES = 4000


class Sampling(NamedTuple):
    points: np.ndarray
    values: np.ndarray
    queries: np.ndarray
    truth: np.ndarray


def _turned(points: np.ndarray, angle: float | np.ndarray) -> np.ndarray:
    x, y, cosine, sine = points[:, 0], points[:, 1], np.cos(angle), np.sin(angle)
    return np.c_[cosine * x - sine * y, sine * x + cosine * y, points[:, 2:]]


def _placed(function: Callable[[np.ndarray], np.ndarray], points: np.ndarray, queries: np.ndarray,
            angle: float = 0, scale: float = 1) -> Sampling:
    """The function is taken before the points move, so the angle and the scale leave all values as they are."""
    return Sampling(scale * _turned(points, angle), function(points), scale * _turned(queries, angle),
                    function(queries))


def _split(points: np.ndarray, values: np.ndarray, left_out: np.ndarray) -> Sampling:
    return Sampling(points[~left_out], values[~left_out], points[left_out], values[left_out])


def _some_of(groups: np.ndarray, share: float, seed: int) -> np.ndarray:
    """Marks a random share of the numbered groups, each as a whole."""
    return (np.random.default_rng(seed).random(groups.max() + 1) < share)[groups]


def survey_lines(count: int = 8000, lines: int = 16, angle: float = 0.4, scale: float = 1000,
                 seed: int = 0) -> Sampling:
    """Franke's function along parallel lines, each of which wanders by a twentieth of their distance."""
    rng = np.random.default_rng(seed)
    points = nodes(count // lines, lines)
    phase = np.repeat(rng.uniform(0, 2 * np.pi, lines), count // lines)
    points[:, 1] += 0.05 / lines * np.sin(25 * points[:, 0] + phase)
    return _placed(franke, points, rng.random((QUERIES, 2)), angle, scale)


def crossing_tracks(count: int = 8000, tracks: int = 24, angle: float = 0, scale: float = 1000,
                    seed: int = 0) -> Sampling:
    """Franke's function along straight tracks, half of them from west to east and half from south to north."""
    rng = np.random.default_rng(seed)
    along = np.linspace(0, 1, count // tracks)
    points = np.vstack([np.c_[along, start + (end - start) * along][:, ::(-1) ** track]
                        for track, (start, end) in enumerate(rng.random((tracks, 2)))])
    return _placed(franke, points, rng.random((QUERIES, 2)), angle, scale)


def hill_contours(count: int = 6000, levels: int = 10, angle: float = 0, scale: float = 1000,
                  seed: int = 0) -> Sampling:
    """Contour lines at equal steps of a bell-shaped hill of height 100 with three spurs."""
    rng = np.random.default_rng(seed)

    def place(radius: np.ndarray, bearing: np.ndarray) -> np.ndarray:
        width = 0.25 * (1 + 0.15 * np.cos(3 * bearing) + 0.1 * np.sin(2 * bearing))
        return scale * (radius * width)[:, None] * np.c_[np.cos(bearing + angle), np.sin(bearing + angle)]

    heights = 100 * (np.arange(levels) + 0.5) / levels
    radii = np.sqrt(-np.log(heights / 100))
    sizes = np.ceil(count * radii / radii.sum()).astype(int)
    bearings = np.concatenate([2 * np.pi * (np.arange(size) + rng.random()) / size for size in sizes])
    asked = radii[0] * np.sqrt(rng.random(QUERIES))
    return Sampling(place(np.repeat(radii, sizes), bearings), np.repeat(heights, sizes),
                    place(asked, rng.uniform(0, 2 * np.pi, QUERIES)), 100 * np.exp(-asked ** 2))


def wells(count: int = 6000, holes: int = 40, depth: float = 0.1, dip: float = 0.03, angle: float = 0.4,
          scale: float = 2000, seed: int = 0) -> Sampling:
    """Nearly vertical wells through gently folded layers. `depth` is a share of the width, and `dip` a slope."""
    rng = np.random.default_rng(seed)

    def layers(at: np.ndarray) -> np.ndarray:
        level = (at[:, 2] + dip * at[:, 0]) / depth + 0.04 * np.sin(4 * at[:, 1])
        return np.sin(12 * level) + 0.4 * np.sin(29 * level)

    down = np.linspace(0, depth, count // holes)[:, None]
    points = np.vstack([np.r_[rng.random(2), 0] + down * np.r_[0.05 * rng.normal(size=2), -1] for _ in range(holes)])
    return _placed(layers, points, rng.random((QUERIES, 3)) * [1, 1, -depth], angle, scale)


def terrain_layers(side: int = 24, layers: int = 12, depth: float = 0.005, angle: float = 0,
                   scale: float = 20_000, seed: int = 0) -> Sampling:
    """A sea model's layers, which follow the bottom, across a thermocline. `depth` is a share of the width."""
    def place(at: np.ndarray) -> np.ndarray:
        x, y, share = at.T
        bank = np.exp(-((x - 0.6) ** 2 + (y - 0.4) ** 2) / 0.06)
        return np.c_[x, y, -share * depth * (0.6 + 0.4 * x - 0.35 * bank)]

    def temperature(at: np.ndarray) -> np.ndarray:
        return 12 + 5 * np.tanh((at[:, 2] / depth + 0.25 + 0.05 * at[:, 1]) / 0.1)

    queries = np.random.default_rng(seed).random((QUERIES, 3))
    return _placed(temperature, place(nodes(side, side, layers)), place(queries), angle, scale)


def mixed_units(count: int = 500, seed: int = 0) -> Sampling:
    """Measurements of carbon dioxide's density by van der Waals, over 320 to 600 K and 1 to 20 million pascals."""
    def density(at: np.ndarray) -> np.ndarray:
        attraction, covolume, gas_constant, molar_mass = 0.364, 4.267e-5, 8.314, 0.04401
        moles = np.linspace(0, 0.8 / covolume, 4000)
        isotherms = (gas_constant * kelvin * moles / (1 - covolume * moles) - attraction * moles ** 2
                     for kelvin in at[:, 0])
        return molar_mass * np.array([np.interp(pascals, curve, moles) for pascals, curve in zip(at[:, 1], isotherms)])

    at = np.random.default_rng(seed).uniform([320, 1e6], [600, 2e7], (count + QUERIES, 2))
    return _placed(density, at[:count], at[count:])


def clusters(count: int = 3000, dimension: int = 2, angle: float = 0, scale: float = 1, seed: int = 0) -> Sampling:
    """Franke's function with nine tenths of the samples in tight clusters."""
    rng = np.random.default_rng(seed)
    return _placed(franke, clustered(rng, count, dimension), rng.random((QUERIES, dimension)), angle, scale)


def wall_layer(along: int = 80, across: int = 40, first: float = 1e-4, angle: float = 0, scale: float = 1,
               seed: int = 0) -> Sampling:
    """The speed in a boundary layer, at the nodes of a grid over a bump whose cells grow from a height of `first`.

    As in another grid of this kind, each cell holds about equally many queries.
    """
    growth = np.log(0.5 / first)

    def place(at: np.ndarray) -> real.Pair:
        x, height = at[:, 0], first * np.expm1(growth * at[:, 1]) / np.expm1(growth / (across - 1))
        thickness = 30 * first * np.sqrt(0.2 + x)
        points = np.c_[x, 0.08 * np.sin(np.pi * x) ** 2 + height]
        return scale * _turned(points, angle), (1 + 0.3 * np.sin(np.pi * x)) * np.tanh(height / thickness)

    return Sampling(*place(nodes(along, across)), *place(np.random.default_rng(seed).random((QUERIES, 2))))


def blade_sections(count: int = 3000, sections: int = 12, thickness: float = 0.06, twist: float = 0.7,
                   angle: float = 0, scale: float = 1, seed: int = 0) -> Sampling:
    """A pressure that differs between the sides of a thin cambered blade, on sections of it. The chord is `scale`."""
    def place(at: np.ndarray) -> real.Pair:
        around, span = 2 * np.pi * at[:, 0], at[:, 1]
        chord, side = np.cos(around) / 2, np.sin(around)
        section = np.c_[chord, 0.05 * side ** 2 + thickness / 2 * side * (1 - chord), 2.5 * span]
        pressure = np.exp(-12 * (chord + 0.5)) - side * (0.7 - chord) * (1 - 0.6 * span ** 2)
        return scale * _turned(section, angle + twist * span), pressure

    each = count // sections
    return Sampling(*place(nodes(each, sections) * [1 - 1 / each, 1]),
                    *place(np.random.default_rng(seed).random((QUERIES, 2))))


def hole(count: int = 3000, radius: float = 0.2, dimension: int = 2, angle: float = 0, scale: float = 1,
         seed: int = 0) -> Sampling:
    """Franke's function at even samples around a round hole. All queries lie in the hole."""
    rng = np.random.default_rng(seed)
    points, directions = rng.random((count, dimension)), rng.normal(size=(QUERIES, dimension))
    lengths = radius * rng.random(QUERIES) ** (1 / dimension) / np.linalg.norm(directions, axis=1)
    return _placed(franke, points[np.linalg.norm(points - 0.5, axis=1) > radius],
                   0.5 + lengths[:, None] * directions, angle, scale)


def _over_grid(points: np.ndarray, values: np.ndarray, heights: np.ndarray, steps: np.ndarray) -> Sampling:
    """Samples given in columns and rows of a terrain, with all its nodes as the queries."""
    rows, columns = np.indices(heights.shape).reshape(2, -1)
    return Sampling(points * steps, values, np.c_[columns, rows] * steps, heights.ravel())


def colorado_lines(data: Path, gap: float = 6, step: float = 0.25, angle: float = 0.3) -> Sampling:
    """A real terrain along straight lines. The gap between them and the step along them are in cells."""
    heights, steps = real.colorado(data)
    last = np.array(heights.shape[::-1]) - 1
    half = np.linalg.norm(last) / 2
    along, across = np.meshgrid(np.arange(-half, half, step), np.arange(-half, half, gap))
    points = last / 2 + _turned(np.c_[along.ravel(), across.ravel()], angle)
    points = points[((points >= 0) & (points <= last)).all(axis=1)]
    return _over_grid(points, ndimage.map_coordinates(heights, points.T[::-1], mode="nearest"), heights, steps)


def colorado_contours(data: Path, interval: float = 100) -> Sampling:
    """The same terrain where contour lines, `interval` metres apart, cross the edges of its grid."""
    heights, steps = real.colorado(data)
    found = []
    # The heights are whole metres, so these levels pass through no node.
    for level in np.arange(0.5, heights.max(), interval):
        for east, start, end in ((1, heights[:, :-1], heights[:, 1:]), (0, heights[:-1], heights[1:])):
            crossed = (start < level) != (end < level)
            rows, columns = np.nonzero(crossed)
            share = (level - start[crossed]) / (end - start)[crossed]
            found.append(np.c_[columns + east * share, rows + (1 - east) * share, np.full(len(share), level)])
    table = np.vstack(found)
    return _over_grid(table[:, :2], table[:, 2], heights, steps)


def ocean_stations(data: Path, every: int = 4) -> Sampling:
    """The temperature of WOCE's section A03 over degrees and decibars, with whole stations left out."""
    points, temperature, station = real.ocean_bottles(data)
    return _split(points, temperature, station % every == every // 2)


def babbitt_holes(data: Path, share: float = 0.2, seed: int = 0) -> Sampling:
    """Copper along the drill holes of the Babbitt deposit, with whole holes left out."""
    points, copper, number = real.babbitt(data)
    return _split(points, copper, _some_of(number, share, seed))


def lidar_ground(data: Path, share: float = 0.2, seed: int = 0) -> Sampling:
    """The ground under a forest, with a random share of its returns left out."""
    points, heights = real.lidar_ground(data)
    return _split(points, heights, _some_of(np.arange(len(points)), share, seed))


def lidar_gaps(data: Path, side: float = 20, share: float = 0.2, seed: int = 0) -> Sampling:
    """The same with whole squares left out, as under buildings. Their side is in metres."""
    points, heights = real.lidar_ground(data)
    square = np.unique(points // side, axis=0, return_inverse=True)[1]
    return _split(points, heights, _some_of(square, share, seed))


def blunt_fin(data: Path, share: float = 0.2, seed: int = 0) -> Sampling:
    """The density around a blunt fin, with a random share of the stretched grid's nodes left out."""
    points, density = real.blunt_fin(data)
    return _split(points, density, _some_of(np.arange(len(points)), share, seed))


def gslib_clusters(data: Path) -> Sampling:
    """Samples that cluster where the values are high, and the whole field."""
    points, values, cells = real.gslib(data)
    return Sampling(points, values, 0.5 + 49 * nodes(50, 50), cells)


def dam_break(data: Path, share: float = 0.2, seed: int = 0) -> Sampling:
    """The speed of the water, with a random share of its particles left out."""
    points, velocities = real.dam_break(data)
    return _split(points, np.linalg.norm(velocities, axis=1), _some_of(np.arange(len(points)), share, seed))


def sic97(data: Path) -> Sampling:
    """The contest's 100 rain gauges, and the 367 that it asked for."""
    points, rain, given = real.sic97(data)
    return _split(points, rain, ~given)


SYNTHETIC: dict[str, Callable[[], Sampling]] = {
    "Survey lines": survey_lines, "Crossing tracks": crossing_tracks, "Contours of a hill": hill_contours,
    "Wells": wells, "Terrain-following layers": terrain_layers, "Mixed units": mixed_units, "Clusters": clusters,
    "Wall layer": wall_layer, "Blade sections": blade_sections, "Hole": hole}
REAL: dict[str, Callable[[Path], Sampling]] = {
    "Colorado, survey lines": colorado_lines, "Colorado, contours": colorado_contours,
    "WOCE A03, stations": ocean_stations, "Babbitt, drill holes": babbitt_holes, "LiDAR, ground": lidar_ground,
    "LiDAR, gaps": lidar_gaps, "Blunt fin, density": blunt_fin, "GSLIB, clusters": gslib_clusters,
    "Dam break, speed": dam_break, "SIC97, rain": sic97}
