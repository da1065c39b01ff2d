"""In the real GUI each filter is in the menu, applies, shows, has a help page, and is traced."""
import json

from support import filters
from support.plugin import PLUGIN
from support.programs import TESTING, run


def test_each_filter_through_the_menu(tmp_path):
    run("paraview", "--dr", f"--script={TESTING}/Plugin/gui.py", on_screen=True, PV_PLUGIN_PATH=PLUGIN.parent,
        PYTHONPATH=TESTING, MESHLESS_OUTPUT=tmp_path, HOME=tmp_path)
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert "failure" not in seen, seen["failure"]
    assert {kind: set(names) for kind, names in seen["enabled"].items()} == dict.fromkeys(
        ["arrays", "no arrays", "table"], set(filters.SETTINGS))
    assert list(seen["filters"]) == list(filters.SETTINGS)
    for name, found in seen["filters"].items():
        assert found["shown"] and found["traced size"] == found["size"] > 0, name
        assert found["tip"]
        if seen["qt"] == 5:
            assert found["tip"] in found["help"] and f"(Meshless{name})" in found["help"]
