"""How the benchmarks measure and print."""
from __future__ import annotations

import ctypes
import math
import re
import time
from pathlib import Path
from typing import Any, Callable

from support import plugin


def best_time(work: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The least time of several runs, and the last result."""
    best, result = math.inf, None
    for _ in range(repeats):
        result = None
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def time_filter(make: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The same for the update of a new filter each time, so that nothing is cached."""
    best, result = math.inf, None
    for _ in range(repeats):
        result = None
        plugin.clear()
        proxy = make()
        seconds, result = best_time(lambda: plugin.output(proxy), 1)
        best = min(best, seconds)
    return best, result


def _status(name: str) -> int:
    return 1024 * int(re.findall(name + r":\s*(\d+)", Path("/proc/self/status").read_text())[0])


def peak_growth(work: Callable[[], Any]) -> tuple[int, Any]:
    """The most bytes by which the resident memory rose during the work."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = _status("VmRSS")
    result = work()
    return _status("VmHWM") - before, result


def show(label: str, value: float, unit: str = "", least: float = -math.inf,
         most: float = math.inf) -> None:
    limits = (("at least", least), ("at most", most))
    target = "".join(f"{words} {limit:.3g}" for words, limit in limits if math.isfinite(limit))
    verdict = target and ("met: " if least <= value <= most else "MISSED: ") + target
    print(f"  {label:<62}{value:>10.3g} {unit:<7}{verdict}", flush=True)
