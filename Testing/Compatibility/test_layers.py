"""A folder includes only itself and the folders before it in the map of docs/architecture.md."""
import re

import pytest

from support.plugin import ROOT


def folders_in_map(root):
    """The map has a line `folder/  its job` for each, under a line with the root alone."""
    lines = (ROOT / "docs/architecture.md").read_text().split(f"\n{root}/\n")[1].split("```")[0]
    return [name.rstrip("/") or "." for name in re.findall(r"(?m)^  (\S*/) ", lines)]


@pytest.mark.parametrize("root", ["Filters/Kernels", "Filters/Core"])
def test_includes_point_to_earlier_folders(root):
    order = folders_in_map(root)
    files = [path.relative_to(ROOT / root) for path in (ROOT / root).rglob("*") if path.suffix in (".c", ".h", ".cxx")]
    assert sorted({str(file.parent) for file in files}) == sorted(order)
    includes = [(file, (ROOT / root / name).relative_to(ROOT / root)) for file in files
                for name in re.findall(r'#include "(.*)"', (ROOT / root / file).read_text())
                if (ROOT / root / name).exists()]
    assert len(includes) > len(files) / 2
    assert [f"{file} includes {header}" for file, header in includes
            if order.index(str(header.parent)) > order.index(str(file.parent))] == []


def test_the_jobs_do_not_include_each_other():
    jobs = {"contour", "topology", "spectral", "fits"}
    for job in jobs:
        for file in (ROOT / "Filters/Kernels" / job).rglob("*.[ch]"):
            assert set(re.findall(r'#include "(\w+)/', file.read_text())) & jobs <= {job}, file
