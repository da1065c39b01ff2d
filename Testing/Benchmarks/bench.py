"""Runs the named benchmarks, or all of them. Use `./run bench`, on a machine that is otherwise idle."""
from __future__ import annotations

import os
import re
import sys
from pathlib import Path

import approximation
import contouring
import design
import geostatistics
import reading
import reconstructing
import resampling
import scale
import simulations
import spectral
import terrain
import topology
import uneven
from support import plugin

BENCHMARKS = {benchmark.__name__: benchmark
              for module in (resampling, uneven, terrain, simulations, geostatistics, scale, approximation, contouring,
                             reconstructing, topology, spectral, design, reading)
              for benchmark in module.BENCHMARKS}


def main(names: list[str]) -> None:
    if not set(names) <= set(BENCHMARKS):
        sys.exit("The benchmarks are: " + " ".join(BENCHMARKS))
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(len(os.sched_getaffinity(0)), "cores of", *models[:1])
    for name in names or BENCHMARKS:
        print(f"\n{name}: {BENCHMARKS[name].__doc__}")
        BENCHMARKS[name]()
        plugin.clear()


if __name__ == "__main__":
    main(sys.argv[1:])
