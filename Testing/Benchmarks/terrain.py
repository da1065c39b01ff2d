"""Gridding a rough terrain, against GMT. Our time is a whole update, and GMT's is that of its two programs."""
from __future__ import annotations

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from paraview import simple
from scipy import fft, ndimage

from support import plugin
from support.functions import rms
from timing import best_time, show, time_filter

SIDE = 2048
HURST = 0.8  # a fractal dimension of 2.2, as is usual for landscapes


def fractal(rng: np.random.Generator, side: int) -> np.ndarray:
    """Heights with a standard deviation of 100, whose spectrum is a power law down to the grid's step."""
    frequency = np.hypot(fft.fftfreq(side)[:, None], fft.rfftfreq(side))
    frequency[0, 0] = np.inf
    heights = fft.irfft2(fft.rfft2(rng.normal(size=(side, side))) * frequency ** -(1 + HURST))
    return 100 * heights / heights.std()


def survey(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Random points in steps of the grid, their heights, and the heights at the nodes."""
    rng = np.random.default_rng(0)
    heights = fractal(rng, SIDE)
    points = rng.uniform(0, SIDE - 1, (count, 2))
    return points, ndimage.map_coordinates(heights, points.T[::-1], mode="grid-wrap"), heights.ravel()


def with_gmt(points: np.ndarray, heights: np.ndarray) -> tuple[float, np.ndarray]:
    """The time of blockmean and surface with their default settings, on binary files, and the grid."""
    grid = [f"-R0/{SIDE - 1}/0/{SIDE - 1}", "-I1", "-bi3d"]
    with tempfile.TemporaryDirectory() as folder:
        def gmt(*words: str) -> bytes:
            return subprocess.run(["gmt", *words], cwd=folder, stdout=subprocess.PIPE, check=True).stdout

        def work() -> None:
            Path(folder, "means.bin").write_bytes(gmt("blockmean", "points.bin", *grid, "-bo3d"))
            gmt("surface", "means.bin", *grid, "-Gterrain.nc", "-Ve")

        np.c_[points, heights].tofile(Path(folder, "points.bin"))
        seconds = best_time(work, 2)[0]
        return seconds, np.frombuffer(gmt("grd2xyz", "terrain.nc", "-ZBLd"))


def terrain() -> None:
    """1,000,000 random points of a fractal terrain onto 2048^2"""
    points, heights, truth = survey(1_000_000)
    data = plugin.cloud(points, f=heights)
    ours, found = time_filter(lambda: simple.MeshlessResampleToImage(
        Input=plugin.source(data), SamplingDimensions=[SIDE, SIDE, 1], UseInputBounds=0,
        SamplingBounds=[0, SIDE - 1, 0, SIDE - 1, 0, 0]))
    gmt, theirs = with_gmt(points, heights)
    show("Meshless, defaults", ours, "s")
    show("  RMS error", rms(plugin.values(found) - truth), most=rms(theirs - truth))
    show("GMT blockmean and surface", gmt, "s")
    show("  RMS error", rms(theirs - truth))
    show("  its time over ours", gmt / ours, "times", least=15)


BENCHMARKS = [terrain]
