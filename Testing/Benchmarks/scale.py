"""Time steps, and several ranks."""
from __future__ import annotations

import statistics
import tempfile
from pathlib import Path

import numpy as np
from paraview import simple

from support import plugin
from support.functions import franke
from support.programs import TESTING, on_ranks, run
from timing import best_time, show, time_filter


def time_steps() -> None:
    """The fit of 100,000 scattered samples whose values change, without reading them"""
    points = np.random.default_rng(0).random((100_000, 3))
    steps = [franke(points + 0.01 * step) for step in range(8)]
    small = {"SamplingDimensions": [2, 2, 2]}
    alone = time_filter(lambda: simple.MeshlessResampleToImage(
        Input=plugin.source(plugin.cloud(points, f=steps[0])), **small))[0]
    with tempfile.TemporaryDirectory() as folder:
        files = [str(Path(folder, f"step{step}.csv")) for step in range(len(steps))]
        for path, values in zip(files, steps):
            np.savetxt(path, np.c_[points, values], header="x y z f", comments="")
        runs = []
        for _ in range(3):
            plugin.clear()
            reader = simple.OpenDataFile(files)
            fit = simple.MeshlessResampleToImage(Input=reader, **small)
            runs.append([(reader.UpdatePipeline(step), best_time(lambda: fit.UpdatePipeline(step), 1)[0])[1]
                         for step in range(len(steps))])
    first, second, *rest = np.min(runs, axis=0)
    later = statistics.median([second, *rest])
    show("The first step, which keeps its factors", first, "s")
    show("The same samples without time steps", alone, "s")
    show("The second step", second, "s")
    show("A later step, the median of seven", later, "s")
    show("  the first step's time over this", first / later, "times", least=3)
    show("  the time without time steps over this", alone / later, "times", least=3)


def ranks() -> None:
    """2,000,000 samples, spread at random over the ranks, onto 200^3 and as an iso-surface"""
    found = {}
    for count, threads in ((1, 2), (2, 1), (4, 1)):
        printed = run(*on_ranks(count), "pvbatch", "--symmetric", TESTING / "Benchmarks/on_ranks.py",
                      OMP_NUM_THREADS=threads, PYTHONPATH=f"{TESTING}:{TESTING / 'Benchmarks'}")
        found[count] = np.array(printed.split(), float).reshape(2, count, 3).max(1)
    for index, job in enumerate(("Resampling", "Contouring")):
        show(f"{job}: one rank of two threads", found[1][index, 0], "s")
        show("  two ranks of one thread", found[2][index, 0], "s")
        show("  over one rank", found[2][index, 0] / found[1][index, 0], "times", most=1.4)
        show("  the most samples that one of four ranks holds", found[4][index, 1] / 2e4, "%", most=45)
        show("  its peak of memory, against one rank's", 100 * found[4][index, 2] / found[1][index, 2], "%")


BENCHMARKS = [time_steps, ranks]
