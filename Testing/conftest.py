import inspect
import os
from pathlib import Path

import numpy as np
import pytest

from support import plugin


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def real_data():
    if "MESHLESS_DATA" not in os.environ:
        pytest.skip("MESHLESS_DATA does not name the folder of real data")
    return Path(os.environ["MESHLESS_DATA"])


@pytest.fixture(autouse=True)
def messages(request):
    """A test that does not ask for the messages must cause none."""
    with plugin.listen() as heard:
        yield heard
        plugin.clear()
    if not {"messages", "refused"} & set(inspect.signature(request.function).parameters):
        assert heard.errors + heard.warnings == []
