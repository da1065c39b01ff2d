"""Iso-surfaces against resampling with ParaView's Contour, and surfaces against Open3D."""
from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple

from resampling import samples
from support import meshes, plugin
from support.functions import rms
from timing import best_time, peak_growth, show, time_filter


def isosurface() -> None:
    """One level of 100,000 samples of Franke's function, at 256 cells a side"""
    data = samples(100_000)

    def contour() -> Any:
        return simple.MeshlessContour(Input=plugin.source(data), ContourBy="f", Isosurfaces=[0.3], Resolution=256)

    def resample_first() -> Any:
        grid = simple.MeshlessResampleToImage(Input=plugin.source(data), SamplingDimensions=[257] * 3)
        return plugin.output(simple.Contour(Input=grid, ContourBy="f", Isosurfaces=[0.3]))

    ours, found = time_filter(contour)
    show(f"MeshlessContour, {found.GetNumberOfCells()} triangles", ours, "s")
    proxy = contour()
    plugin.output(proxy)
    proxy.Isosurfaces = [0.31]
    show("  another level, on the same fit", best_time(lambda: plugin.output(proxy), 1)[0], "s")
    theirs, found = best_time(resample_first, 3)
    show(f"MeshlessResampleToImage, then Contour, {found.GetNumberOfCells()} triangles", theirs, "s")
    show("  its time over ours", theirs / ours, "times", least=2)


def open3d(job: str, data: Any) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        np.save(folder + "/cloud.npy", np.hstack([plugin.positions(data), plugin.values(data, "Normals")]))
        subprocess.run([sys.executable, Path(__file__).with_name("poisson.py"), job, "cloud.npy", "result.npz"],
                       cwd=folder, check=True)
        return dict(np.load(folder + "/result.npz"))


def torus(count: int, noise: float) -> Any:
    rng = np.random.default_rng(0)
    points, normals = meshes.torus(rng, count)
    return plugin.cloud(points + rng.normal(0, noise, points.shape), Normals=normals)


def reconstruct(data: Any, **settings: Any) -> Any:
    return simple.MeshlessSurfaceReconstruction(Input=plugin.source(data), **settings)


def reconstruction() -> None:
    """200,000 points on a torus with radii 1 and 0.35, with their true normals"""
    for noise in (0, 0.002):
        data = torus(200_000, noise)
        peer = open3d("surface", data)
        error = rms(meshes.torus_distance(peer["vertices"]))
        show(f"Noise {noise}: Open3D's Poisson at depth 8, {peer['triangles']} triangles", peer["seconds"], "s")
        show("  RMS distance to the torus", error)
        ours, found = time_filter(lambda: reconstruct(data, Resolution=233), 3)
        show(f"Meshless at resolution 233, {found.GetNumberOfCells()} triangles", ours, "s")
        show("  RMS distance to the torus", rms(meshes.torus_distance(plugin.positions(found))), most=error)
        show("  Open3D's time over ours", peer["seconds"] / ours, "times", least=2)


def normals() -> None:
    """The noisy torus. On the clean one, Open3D's orientation takes many times as long"""
    data = torus(200_000, 0.002)
    theirs = open3d("normals", data)["seconds"]
    show("Open3D, 20 neighbours, oriented by tangent planes over 10", theirs, "s")
    ours, _ = time_filter(lambda: simple.MeshlessNormals(Input=plugin.source(data)), 3)
    show("MeshlessNormals", ours, "s")
    show("  Open3D's time over ours", theirs / ours, "times", least=10)


def large_cloud() -> None:
    """Ten times the points on the clean torus, with no settings"""
    small, large = torus(200_000, 0), torus(2_000_000, 0)
    base, found = time_filter(lambda: reconstruct(small), 3)
    show(f"200,000 points, {found.GetNumberOfCells()} triangles", base, "s")
    growth, (tenfold, found) = peak_growth(lambda: time_filter(lambda: reconstruct(large), 1))
    show(f"2,000,000 points, {found.GetNumberOfCells()} triangles", tenfold, "s")
    show("  over the time of 200,000", tenfold / base, "times", most=13)
    show("  peak memory, output included", growth / 1e9, "GB", most=2)


BENCHMARKS = [isosurface, reconstruction, normals, large_cloud]
