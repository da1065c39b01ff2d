"""Prints the seconds that `pvbatch --symmetric` takes to resample and to contour samples that its ranks share."""
from __future__ import annotations

import sys
from typing import Any, Callable

import numpy as np
from paraview import simple
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from support import plugin
from support.functions import franke
from timing import best_time, peak_growth

RANKS = vtkMultiProcessController.GetGlobalController()
POINTS = np.array_split(np.random.default_rng(0).random((2_000_000, 3)), RANKS.GetNumberOfProcesses())[
    RANKS.GetLocalProcessId()]
DATA = plugin.cloud(POINTS, f=franke(POINTS))


def measure(make: Callable[[], Any]) -> tuple[float, int, int]:
    """The seconds, the samples held, and the peak of memory."""
    plugin.clear()
    proxy = make()
    RANKS.Barrier()
    growth, (seconds, found) = peak_growth(lambda: best_time(lambda: (plugin.output(proxy), RANKS.Barrier())[0], 1))
    return seconds, plugin.report(found, "HeldSamples")[0], growth


for job in (lambda: simple.MeshlessResampleToImage(Input=plugin.source(DATA), SamplingDimensions=[200] * 3),
            lambda: simple.MeshlessContour(Input=plugin.source(DATA), Isosurfaces=[0.1])):
    sys.stdout.write("%g %d %d\n" % min(measure(job) for _ in range(3)))
    sys.stdout.flush()
    RANKS.Barrier()
