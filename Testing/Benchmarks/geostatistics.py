"""Smoothing and uncertainty beside gstat's ordinary kriging."""
from __future__ import annotations

import io
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from paraview import simple

from approximation import real_data
from support import plugin, surveys
from support.functions import franke, rms
from support.samplings import Sampling
from timing import show, time_filter


def by_gstat(survey: surveys.Survey) -> tuple[np.ndarray, np.ndarray]:
    """The values and standard deviations of all splits, and the last one's seconds to fit and to predict."""
    with tempfile.TemporaryDirectory() as folder:
        for number, split in enumerate(survey):
            np.savetxt(f"{folder}/{number}.known", np.c_[split.points, split.values])
            np.savetxt(f"{folder}/{number}.wanted", split.queries)
        subprocess.run(["Rscript", Path(__file__).with_name("kriging.R"), folder], check=True)
        return (np.vstack([np.loadtxt(f"{folder}/{number}.found", ndmin=2) for number in range(len(survey))]),
                np.loadtxt(f"{folder}/{len(survey) - 1}.seconds"))


def from_gstat(package: str, table: str, columns: str) -> np.ndarray:
    """Columns of a data set that comes with it."""
    script = (f"suppressMessages(library(gstat)); library(sp); data({package}); "
              f"write.table(as.data.frame({table})[strsplit('{columns}', ' ')[[1]]], row.names=F, col.names=F)")
    return np.loadtxt(io.BytesIO(subprocess.run(["Rscript", "-e", script], check=True, capture_output=True).stdout))


def gstats_split(package: str, known: str, hidden: str, columns: str) -> surveys.Survey:
    first, second = (from_gstat(package, table, columns) for table in (known, hidden))
    second = second[::1 + len(second) // 5000]
    return [Sampling(first[:, :2], first[:, 2], second[:, :2], second[:, 2])]


def gstats_surveys() -> dict[str, surveys.Survey]:
    ash = from_gstat("coalash", "coalash", "x y coalash")
    return {"Jura, cadmium": gstats_split("jura", "jura.pred", "jura.val", "Xloc Yloc Cd"),
            "Jura, nickel": gstats_split("jura", "jura.pred", "jura.val", "Xloc Yloc Ni"),
            "SIC2004, radiation": gstats_split("sic2004", "sic.val", "sic.test", "x y dayx"),
            "Walker Lake": gstats_split("walker", "walker", "walker.exh", "X Y V"),
            "Coal ash": surveys.folds(ash[:, :2], ash[:, 2])}


def by_meshless(survey: surveys.Survey, smoothing: str) -> np.ndarray:
    found = [plugin.onto(plugin.cloud(split.points, f=split.values), split.queries, Smoothing=smoothing,
                         ComputeUncertainty=1) for split in survey]
    columns = np.vstack([np.c_[plugin.values(one), plugin.values(one, "f_Uncertainty")] for one in found])
    plugin.clear()
    return columns


def compare_errors(named: dict[str, surveys.Survey]) -> None:
    print("  | Survey | Meshless | gstat | Ratio | Over `Off` | Covered | With `Off` | By gstat |")
    ratios, shares = [], []
    for name, survey in named.items():
        truth = np.concatenate([split.truth for split in survey])
        found = by_meshless(survey, "Automatic"), by_meshless(survey, "Off"), by_gstat(survey)[0]
        ours, off, theirs = (rms(columns[:, 0] - truth) for columns in found)
        covered = [100 * np.mean(abs(columns[:, 0] - truth) <= 1.96 * columns[:, 1]) for columns in found]
        print(f"  | {name} | {ours:.3g} | {theirs:.3g} | {ours / theirs:.3f} | {ours / off:.3f} | "
              + " | ".join(f"{share:.1f}%" for share in covered) + " |", flush=True)
        ratios.append(ours / theirs)
        shares += covered[:2]
    show("Our error over gstat's, in the geometric mean", np.exp(np.log(ratios).mean()), "times", most=1)
    show("  at most", max(ratios), "times", most=1.05)
    show("The least share within 1.96 of the uncertainty", min(shares), "%", least=88)
    show("  the greatest", max(shares), "%", most=99.5)


def compare_times() -> None:
    rng = np.random.default_rng(0)
    points, queries = rng.random((100_000, 2)), rng.random((10_000, 2))
    values = franke(points) + 0.02 * rng.normal(size=len(points))
    fitting, predicting = by_gstat([Sampling(points, values, queries, franke(queries))])[1]
    for smoothing in ("Automatic", "Off"):
        alone, both = (time_filter(lambda: simple.MeshlessResampleToImage(
            Input=plugin.source(plugin.cloud(points, f=values)), SamplingDimensions=[1024, 1024, 1],
            Smoothing=smoothing, ComputeUncertainty=wanted))[0] for wanted in (0, 1))
        show(f"100,000 samples onto 1024^2 with uncertainty, smoothing {smoothing}", both, "s")
        show("  over the time of the values alone", both / alone, "times", most=5)
        show("  gstat's time, scaled from 10,000 nodes, over ours",
             (fitting + predicting * 1024 ** 2 / len(queries)) / both, "times", least=100)


def kriging() -> None:
    """RMS errors at samples left out with Smoothing = Automatic, and the uncertainty, beside gstat"""
    data = real_data()
    compare_errors({**(surveys.all_in(data) if data else {}), **gstats_surveys()})
    compare_times()


BENCHMARKS = [kriging]
