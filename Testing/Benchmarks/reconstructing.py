"""Surfaces and normals beside Open3D."""
from __future__ import annotations

import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
from paraview import simple

from approximation import real_data
from support import meshes, plugin, scans as scanning
from support.scans import Mesh
from timing import peak_growth, show, time_filter

SHAPES = "block.off", "wingnut.obj", "fertility.off", "spot.ply", "bone.off", "3holes.off"
KINDS: dict[str, Callable[..., scanning.Pair]] = {
    "Clean": scanning.clean, "Noisy": scanning.noisy, "Outliers": scanning.with_outliers, "Graded": scanning.graded}


def open3d(points: np.ndarray, normals: Optional[np.ndarray], *depths: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        np.save(folder + "/cloud.npy", points if normals is None else np.c_[points, normals])
        subprocess.run([sys.executable, str(Path(__file__).with_name("poisson.py")), "cloud.npy", "result.npz",
                        *map(str, depths)], cwd=folder, check=True, capture_output=True)
        return dict(np.load(folder + "/result.npz"))


def reconstruct(points: np.ndarray, normals: Optional[np.ndarray], **settings: Any) -> Any:
    data = plugin.cloud(points) if normals is None else plugin.cloud(points, Normals=normals)
    return simple.MeshlessSurfaceReconstruction(Input=plugin.source(data), **settings)


def best_poisson(points: np.ndarray, normals: Optional[np.ndarray], truth: Mesh) -> tuple[float, bool]:
    """Its least distance at a depth from 6 to 10, and whether the topology is then right."""
    tried: dict[int, tuple[float, bool]] = {}
    depths = {7, 8, 9}
    while depths:
        peer = open3d(points, normals, *depths)
        for depth in depths:
            mesh = Mesh(peer[f"points{depth}"], peer[f"triangles{depth}"].astype(int))
            tried[depth] = scanning.distance(mesh, truth), scanning.has_topology_of(mesh, truth)
        best = min(tried, key=tried.__getitem__)
        depths = {max(best - 1, 6), min(best + 1, 10)} - set(tried)
    return tried[best]


def scans() -> None:
    """50,000 points of real shapes: our RMS distance over that of screened Poisson at its best depth"""
    if not (data := real_data()):
        return
    print("  | | " + " | ".join(f"{kind} | No normals" for kind in KINDS) + " |")
    results = []
    for name in SHAPES:
        truth = scanning.read(data / "mesh" / name)
        for scan, has_normals in product(KINDS.values(), (True, False)):
            points, normals = scan(np.random.default_rng(0), truth, 50_000)
            given = normals if has_normals else None
            with plugin.listen():
                found = scanning.mesh_of(plugin.output(reconstruct(points, given)))
            theirs, is_right = best_poisson(points, given, truth)
            results.append((scanning.distance(found, truth) / theirs, scanning.has_topology_of(found, truth), is_right))
            plugin.clear()
        row = (f"{ratio:.2g}" + " *" * (not is_right) for ratio, is_right, _ in results[-8:])
        print(f"  | {name} | " + " | ".join(row) + " |", flush=True)
    ratios, ours, peers = np.array(results).T
    show("The ratio's geometric mean", np.exp(np.log(ratios).mean()), "times", most=1)
    show("  with given normals", np.exp(np.log(ratios[::2]).mean()), "times", most=1)
    show("The greatest", ratios.max(), "times", most=1.25)
    show("One piece of the right genus, without a border (the others have a *)", 100 * ours.mean(), "%", least=90)
    show("  Poisson's", 100 * peers.mean(), "%")


def reconstruction() -> None:
    """200,000 points of the fertility statue with their normals, at the same number of triangles"""
    if not (data := real_data()):
        return
    truth = scanning.read(data / "mesh/fertility.off")
    for noise in (0, 0.001):
        points, normals = scanning.noisy(np.random.default_rng(0), truth, 200_000, noise)
        peer = open3d(points, normals, 8)
        theirs = Mesh(peer["points8"], peer["triangles8"])
        show(f"Noise {noise}: Open3D's Poisson at depth 8, {len(theirs.triangles)} triangles", peer["seconds8"], "s")
        show("  RMS distance", scanning.distance(theirs, truth))
        trial = plugin.output(reconstruct(points, normals, Resolution=200)).GetNumberOfCells()
        resolution = int(np.ceil(200 * np.sqrt(len(theirs.triangles) / trial)))
        ours, found = time_filter(lambda: reconstruct(points, normals, Resolution=resolution), 3)
        show(f"Meshless at resolution {resolution}, {found.GetNumberOfCells()} triangles", ours, "s")
        show("  RMS distance", scanning.distance(scanning.mesh_of(found), truth))
        show("  Open3D's time over ours", peer["seconds8"] / ours, "times", least=7)


def normals() -> None:
    """200,000 noisy points of a torus. On a clean one, Open3D's orientation takes many times as long"""
    rng = np.random.default_rng(0)
    points = rng.normal(meshes.torus(rng, 200_000)[0], 0.002)
    theirs = open3d(points, None)["seconds"]
    show("Open3D, 20 neighbours, oriented by tangent planes over 10", theirs, "s")
    ours, _ = time_filter(lambda: simple.MeshlessNormals(Input=plugin.source(plugin.cloud(points))), 3)
    show("MeshlessNormals", ours, "s")
    show("  Open3D's time over ours", theirs / ours, "times", least=10)


def large_cloud() -> None:
    """Ten times the points on a clean torus, with no settings"""
    small, large = (meshes.torus(np.random.default_rng(0), count) for count in (200_000, 2_000_000))
    base, found = time_filter(lambda: reconstruct(*small), 3)
    show(f"200,000 points, {found.GetNumberOfCells()} triangles", base, "s")
    growth, (tenfold, found) = peak_growth(lambda: time_filter(lambda: reconstruct(*large), 1))
    show(f"2,000,000 points, {found.GetNumberOfCells()} triangles", tenfold, "s")
    show("  over the time of 200,000", tenfold / base, "times", most=13)
    show("  peak memory, output included", growth / 1e9, "GB", most=2)


BENCHMARKS = [scans, reconstruction, normals, large_cloud]
