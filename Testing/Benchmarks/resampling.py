"""Resampling against SciPy and VTK. Our times are whole updates: fit, choice and evaluation."""
from __future__ import annotations

import os
import subprocess
from typing import Any

import numpy as np
from paraview import simple
from scipy import ndimage
from scipy.interpolate import RBFInterpolator
from vtkmodules.vtkCommonCore import vtkSMPTools
from vtkmodules.vtkFiltersPoints import vtkPointInterpolator, vtkVoronoiKernel

from support import plugin
from support.functions import clustered, franke, nodes, rms
from timing import best_time, peak_growth, show, time_filter


def to_cube(data: Any, side: int, **settings: Any) -> Any:
    return simple.MeshlessResampleToImage(
        Input=plugin.source(data), SamplingDimensions=[side] * 3, UseInputBounds=0,
        SamplingBounds=[0, 1] * 3, **settings)


def samples(count: int) -> Any:
    points = np.random.default_rng(0).random((count, 3))
    return plugin.cloud(points, f=franke(points))


def scipy_on_subset(data: Any, side: int) -> tuple[float, np.ndarray, np.ndarray]:
    """SciPy's time for the whole cube, scaled from some whole rows of it; those nodes; its values."""
    rows = np.random.default_rng(1).choice(side * side, 160, replace=False)
    subset = (side * rows[:, None] + np.arange(side)).ravel()
    at = nodes(side, side, side)[subset]
    fit, peer = best_time(lambda: RBFInterpolator(
        plugin.positions(data), plugin.values(data), neighbors=30, kernel="cubic", degree=1), 3)
    evaluation, found = best_time(lambda: peer(at), 3)
    return fit + evaluation * side ** 3 / len(subset), subset, found


def nearest_sample(data: Any, side: int) -> Any:
    peer = vtkPointInterpolator()
    peer.SetInputData(plugin.image([side] * 3, [1 / (side - 1)] * 3))
    peer.SetSourceData(data)
    peer.SetKernel(vtkVoronoiKernel())
    peer.Update()
    return peer.GetOutput()


def scattered() -> None:
    """100,000 samples of Franke's function onto 128^3"""
    data, truth = samples(100_000), franke(nodes(128, 128, 128))
    from meshless import Field
    points, given = plugin.positions(data), plugin.values(data)
    ours = direct = np.inf
    for _ in range(9):  # in turns, since the machine's speed drifts by more than they differ
        seconds, found = time_filter(lambda: to_cube(data, 128), 1)
        ours = min(ours, seconds)
        seconds, grid = best_time(lambda: Field(points, given).on_grid(128, [(0, 1)] * 3), 1)
        direct = min(direct, seconds)
    show("Meshless, defaults", ours, "s")
    show("  RMS error", rms(plugin.values(found) - truth), most=1e-5)
    show("Meshless through NumPy", direct, "s")
    show("  largest difference from the filter", abs(grid.T.ravel() - plugin.values(found)).max(), most=1e-12)
    show("  its time over the filter's", direct / ours, "times", most=1.05)
    scipy, subset, theirs = scipy_on_subset(data, 128)
    show("SciPy RBFInterpolator, cubic, 30 neighbours", scipy, "s")
    show("  RMS error", rms(theirs - truth[subset]))
    show("  its time over ours", scipy / ours, "times", least=200)
    vtkSMPTools.SetBackend("STDThread")
    vtkSMPTools.Initialize(len(os.sched_getaffinity(0)))
    vtk, found = best_time(lambda: nearest_sample(data, 128), 3)
    threads = vtkSMPTools.GetEstimatedNumberOfThreads()
    show(f"vtkPointInterpolator, nearest sample, {threads} threads", vtk, "s")
    show("  RMS error", rms(plugin.values(found) - truth))
    show("  its time over ours", vtk / ours, "times", least=2)
    local, found = time_filter(lambda: to_cube(
        data, 128, Method="Local RBF", Kernel="Cubic", PolynomialDegree=1, Neighbors=30), 2)
    show("Meshless, Local RBF with SciPy's settings", local, "s")
    show("  largest difference from SciPy", abs(plugin.values(found)[subset] - theirs).max(), most=1e-8)
    show("  SciPy's time over this", scipy / local, "times", least=20)


def volume() -> None:
    """A 128^3 volume of Franke's function onto 255^3"""
    coarse, truth = franke(nodes(128, 128, 128)), franke(nodes(255, 255, 255)).reshape(255, 255, 255)
    data = plugin.image([128] * 3, [1 / 127] * 3, f=coarse)
    inner = np.s_[32:-32, 32:-32, 32:-32]
    zoom, found = best_time(lambda: ndimage.zoom(coarse.reshape(128, 128, 128), 255 / 128, order=3), 3)
    theirs = found - truth
    show("scipy.ndimage.zoom, order 3", zoom, "s")
    show("  RMS error", rms(theirs))
    show("  RMS error 32 nodes in from the border", rms(theirs[inner]))
    ours, found = time_filter(lambda: to_cube(data, 255), 3)
    errors = plugin.values(found).reshape(truth.shape) - truth
    show("Meshless, defaults", ours, "s")
    show("  RMS error", rms(errors), most=rms(theirs))
    show("  RMS error 32 nodes in from the border", rms(errors[inner]), most=rms(theirs[inner]))
    show("  zoom's time over ours", zoom / ours, "times", least=1)


def scaling() -> None:
    """More samples, and clustered ones"""
    small, large = samples(100_000), samples(1_000_000)
    growth, _ = peak_growth(lambda: plugin.output(to_cube(large, 276)).GetNumberOfPoints())
    points = clustered(np.random.default_rng(0), 100_000, 3)
    uneven = plugin.cloud(points, f=franke(points))
    base = time_filter(lambda: to_cube(small, 128), 9)[0]
    tenfold = time_filter(lambda: to_cube(large, 276))[0]
    bunched = time_filter(lambda: to_cube(uneven, 128), 9)[0]
    show("1,000,000 samples onto 276^3", tenfold, "s")
    show("  over the time of 100,000 onto 128^3", tenfold / base, "times", most=13)
    beyond_output = growth - 9 * 276 ** 3
    show("  peak memory for each sample, beyond input and output", beyond_output / 1e6, "bytes", most=500)
    show("100,000 clustered samples onto 128^3", bunched, "s")
    show("  over the time of uniform ones", bunched / base, "times", most=3)


def systems() -> None:
    """One patch: 64 samples, quintic kernel, cubic polynomial, on one thread"""
    program = os.path.join(os.environ["MESHLESS_BUILD"], "Testing", "bench_systems")
    printed = subprocess.check_output([program], env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    ours, lapack = map(float, printed.split())
    show("Meshless, filling the matrix included", 1e6 * ours, "us")
    show("LAPACK dgesv, on a matrix that is filled already", 1e6 * lapack, "us")


BENCHMARKS = [scattered, volume, scaling, systems]
