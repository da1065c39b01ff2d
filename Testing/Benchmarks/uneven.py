"""Unevenly spaced samples with default settings: the error in their gaps, and what they cost."""
from __future__ import annotations

from functools import partial
from typing import Any, Callable

import numpy as np
from paraview import simple
from scipy.interpolate import griddata

from approximation import real_data
from support import plugin, samplings
from support.functions import franke, rms
from support.samplings import Sampling
from timing import peak_growth, show, time_filter


def compare(name: str, sampling: Sampling) -> tuple[float, float]:
    """Prints a row. Returns our error over the linear one, and the reported error over ours."""
    # Qhull loses points whose coordinates are far larger than their distances.
    centre = sampling.points.mean(axis=0)
    linear = griddata(sampling.points - centre, sampling.values, sampling.queries - centre)
    inside = np.isfinite(linear)
    truth = sampling.truth[inside]
    found = plugin.onto(plugin.cloud(sampling.points, f=sampling.values), sampling.queries[inside])
    ours, theirs = rms(plugin.values(found) - truth), rms(linear[inside] - truth)
    valid, reported = plugin.values(found, "vtkValidPointMask").mean(), plugin.report(found, "EstimatedError")[0]
    plugin.clear()
    print(f"  | {name} | {len(sampling.points):,} | {ours:.3g} | {theirs:.3g} | {ours / theirs:.3g} | {valid:.0%} "
          f"| {reported / ours:.2g} |", flush=True)
    return ours / theirs, reported / ours


def uneven() -> None:
    """The RMS error inside the samples' hull, against SciPy's linear griddata"""
    makers = dict(samplings.SYNTHETIC)
    if data := real_data():
        makers.update({name: partial(make, data) for name, make in samplings.REAL.items()})
    print("  | Sampling | Samples | Meshless | Linear | Ratio | Valid | Reported over true error |")
    ratios, reported = np.array([compare(name, make()) for name, make in makers.items()]).T
    show("Our error over the linear one, in the worst row", ratios.max(), "times", most=1.05)
    show("The reported error over the true one, at its least", reported.min(), "times", least=1 / 3)
    show("  and at its greatest", reported.max(), "times", most=3)


def to_grid(data: Any, dimension: int, side: int) -> Any:
    return simple.MeshlessResampleToImage(
        Input=plugin.source(data), SamplingDimensions=[side] * dimension + [1] * (3 - dimension))


def measure_cost(name: str, make: Callable[[int], Sampling], side: int) -> None:
    small, large = make(100_000), make(1_000_000)
    dimension = small.points.shape[1]
    large_side = round(side * 10 ** (1 / dimension))
    points = np.random.default_rng(0).random((100_000, dimension))
    even = plugin.cloud(points, f=franke(points))
    few, many = (plugin.cloud(sampling.points, f=sampling.values) for sampling in (small, large))
    plugin.clear()
    growth, _ = peak_growth(lambda: plugin.output(to_grid(many, dimension, large_side)).GetNumberOfPoints())
    base = time_filter(lambda: to_grid(even, dimension, side))[0]
    seconds = time_filter(lambda: to_grid(few, dimension, side))[0]
    tenfold = time_filter(lambda: to_grid(many, dimension, large_side), 2)[0]
    show(f"100,000 samples {name} onto {side}^{dimension}", seconds, "s")
    show("  over the time of even ones", seconds / base, "times", most=3)
    show(f"  1,000,000 onto {large_side}^{dimension}, over the time of 100,000", tenfold / seconds, "times", most=13)
    beyond_output = growth - 9 * large_side ** dimension
    show("  peak memory for each sample, beyond input and output", beyond_output / 1e6, "bytes", most=500)


def uneven_speed() -> None:
    """Samples along lines, along wells and on a surface. A larger survey is finer in every direction."""
    measure_cost("along lines", lambda count: samplings.survey_lines(count, lines=round((count / 40) ** 0.5)), 1024)
    measure_cost("along wells", lambda count: samplings.wells(count, holes=round((count / 30) ** (2 / 3))), 128)
    measure_cost("on a surface", lambda count: samplings.blade_sections(count, sections=round(count ** 0.5)), 128)


BENCHMARKS = [uneven, uneven_speed]
