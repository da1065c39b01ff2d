"""Iso-surfaces against resampling with ParaView's Contour."""
from __future__ import annotations

from typing import Any

from paraview import simple

from resampling import samples
from support import plugin
from timing import best_time,  show, time_filter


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


BENCHMARKS = [isosurface]
