"""Running a filter again and again takes no more memory."""
import sys

from support import filters
from support.programs import TESTING, run


def test_200_runs_on_changing_input():
    # glibc counts the freed blocks in its threads' caches as in use.
    printed = run(sys.executable, TESTING / "Plugin/repeat.py", PYTHONPATH=TESTING,
                  GLIBC_TUNABLES="glibc.malloc.tcache_count=0")
    growth = dict(line.split() for line in printed.splitlines())
    assert list(growth) == list(filters.SETTINGS)
    # A leak of the smallest block in each run would be 6400 bytes.
    assert {name: size for name, size in growth.items() if int(size) > 4000} == {}
