"""Reading a large table, against ParaView's CSV reader and NumPy. The file is in the page cache."""
from __future__ import annotations

import tempfile

import numpy as np
from paraview import simple

from support import plugin
from timing import best_time, peak_growth, show, time_filter

ROWS = 5_000_000


def compare(path: str, with_paraview: bool) -> None:
    plugin.clear()
    growth, _ = peak_growth(lambda: plugin.output(simple.MeshlessSamplesReader(FileName=path)))
    ours, found = time_filter(lambda: simple.MeshlessSamplesReader(FileName=path), 3)
    numpy, expected = best_time(lambda: np.loadtxt(path, delimiter=",", skiprows=1), 2)
    show("Meshless", ours, "s")
    show("  numbers that differ from NumPy's",
         (np.column_stack([plugin.positions(found), plugin.values(found)]) != expected).sum(), most=0)
    show("  peak memory over that of the coordinates and values", growth / expected.nbytes, "times", most=2)
    show("numpy.loadtxt", numpy, "s")
    show("  its time over ours", numpy / ours, "times", least=2)
    if with_paraview:
        paraview, _ = time_filter(lambda: simple.CSVReader(FileName=[path]), 1)
        show("ParaView's CSV reader", paraview, "s")
        show("  its time over ours", paraview / ours, "times", least=5)


def table() -> None:
    """5,000,000 rows of x, y, z and a value, with 6 decimals and then with 17 digits"""
    numbers = 1000 * np.random.default_rng(0).random((ROWS, 4))
    for form in ("%.6f", "%.17g"):
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            np.savetxt(file, numbers, form, ",", header="x,y,z,f", comments="")
            file.flush()
            compare(file.name, form == "%.6f")


BENCHMARKS = [table]
