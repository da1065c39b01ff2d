"""A state that a release saved with save_state.py opens with all its values, and its pipelines run."""
from pathlib import Path
from xml.etree import ElementTree

import pytest
from paraview import simple

from Compatibility import state_inputs
from support import filters
from support.plugin import output

STATE = Path(__file__).with_name("release_0_1_0.pvsm")
XML = ElementTree.parse(STATE)
NAMES = {item.get("id"): item.get("name") for item in XML.iterfind(".//ProxyCollection[@name='sources']/Item")}
PYTHON_NAMES = {"CSVMeshlessSamplesReader": "MeshlessSamplesReaderCSV",
                "CubeMeshlessGridReader": "MeshlessGridReaderCube"}


@pytest.fixture
def loaded(tmp_path, monkeypatch):
    """Each Meshless filter and reader: its XML in the file, and the proxy that has come of it."""
    state_inputs.write(tmp_path)
    monkeypatch.chdir(tmp_path)
    simple.servermanager.LoadState(str(STATE))
    pairs = [(stored, simple.FindSource(NAMES[stored.get("id")])) for stored in XML.iter("Proxy")
             if "Meshless" in stored.get("type", "") and stored.get("id") in NAMES]
    assert len(pairs) == 23 and all(proxy for _, proxy in pairs)
    yield pairs
    for view in simple.GetViews():
        simple.Delete(view)


def test_each_value_and_connection_comes_back(loaded, messages):
    for stored, proxy in loaded:
        for setting in stored.iterfind("Property"):
            where = stored.get("type"), setting.get("name")
            found = proxy.SMProxy.GetProperty(setting.get("name"))
            assert found, where
            if found.IsA("vtkSMProxyProperty"):
                expected = [simple.FindSource(NAMES[link.get("value")]).SMProxy for link in setting.iterfind("Proxy")]
                assert [found.GetProxy(i) for i in range(found.GetNumberOfProxies())] == expected, where
            elif not found.GetInformationOnly():
                texts = [element.get("value") for element in setting.iterfind("Element")]
                expected = texts if found.IsA("vtkSMStringVectorProperty") else list(map(float, texts))
                assert [found.GetElement(i) for i in range(found.GetNumberOfElements())] == expected, where
    assert not messages.errors


def test_python_has_the_same_names(loaded, messages):
    """ParaView makes them from the labels, which a state does not hold."""
    for stored, proxy in loaded:
        assert type(proxy).__name__ == PYTHON_NAMES.get(stored.get("type"), stored.get("type"))
        for name in (setting.get("name") for setting in stored.iterfind("Property")):
            found = proxy.SMProxy.GetProperty(name)
            assert found.GetInformationOnly() or found.GetIsInternal() or name in proxy.ListProperties(), name
    assert not messages.errors


def test_each_pipeline_runs(loaded, messages):
    assert [stored.get("type") for stored, proxy in loaded if filters.size_of(output(proxy)) == 0] == []
    assert not messages.errors


def test_critical_points_are_still_shown_as_spheres(loaded, messages):
    shown, = simple.GetRepresentations().values()
    assert shown.Input == simple.FindSource("CriticalPoints")
    assert (shown.Representation, shown.SphereSize) == ("Spheres", 21)
    assert not messages.errors
