import inspect
import os
from pathlib import Path

import numpy as np
import pytest

from support import meshes, plugin


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def real_data():
    if "MESHLESS_DATA" not in os.environ:
        pytest.skip("MESHLESS_DATA does not name the folder of real data")
    return Path(os.environ["MESHLESS_DATA"])


@pytest.fixture
def named_mesh(request):
    """Gives the points and triangles of a generated mesh, or of a file among the real data."""
    return lambda name: meshes.GENERATED[name]() if name in meshes.GENERATED else meshes.read_mesh(
        request.getfixturevalue("real_data") / "mesh" / name)


@pytest.fixture(autouse=True)
def messages(request):
    """A test that does not ask for the messages must cause none."""
    with plugin.listen() as heard:
        yield heard
        plugin.clear()
    if not {"messages", "refused"} & set(inspect.signature(request.function).parameters):
        assert heard.errors + heard.warnings == []


def pytest_terminal_summary(terminalreporter):
    """CTest shows a file whose tests skip as passed. So it gets their reasons, to print at its end."""
    if "MESHLESS_SKIPPED" in os.environ:
        with open(os.environ["MESHLESS_SKIPPED"], "a") as file:
            file.writelines(report.longrepr[2] + "\n" for report in terminalreporter.stats.get("skipped", []))
