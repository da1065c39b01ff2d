"""State files and Python traces bring every filter back, and released names stay."""
from pathlib import Path

import numpy as np
import pytest
from paraview import simple, smstate
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import filters
from support.plugin import ROOT, clear, output
from support.proxies import in_menu, properties_of, proxies

HERE = Path(__file__).parent
UNUSUAL = {"ResampleToImage": {"Arrays": ["f"], "ComputeHessian": 1, "AxisScales": [1, 2, 3], "Smoothing": "Manual"},
           "ResampleWithDataset": {"Method": "Spline Quasi Interpolant", "XKnots": [-0.1, 0.2]},
           "Contour": {"ContourBy": "f", "Isosurfaces": [0.1, 0.4], "Kernel": "Cubic"},
           "CriticalPoints": {"Scalars": "f", "Mode": "Piecewise Linear", "PersistenceThreshold": 0},
           "CrossValidation": {"AllMethods": 0},
           "ShapeFunction": {"SourcePoints": [3, 9], "Function": "Harmonic Field"},
           "FieldDesign": {"Minima": [1], "Method": "Biharmonic"}, "Normals": {"ProjectPoints": 1}}


def build_all():
    given = filters.small_sphere()
    for name in filters.SETTINGS:
        filters.apply(name, given, **UNUSUAL.get(name, {}))


def results():
    found = {}
    for name in filters.SETTINGS:
        data = output(simple.FindSource(name))
        arrays = data.GetRowData() if data.IsA("vtkTable") else data.GetPointData()
        found[name] = [vtk_to_numpy(arrays.GetArray(i)).copy() for i in range(arrays.GetNumberOfArrays())
                       if arrays.GetArray(i)]
        assert found[name] and filters.size_of(data) > 0
    return found


@pytest.mark.parametrize("form", ["state", "trace"])
def test_a_pipeline_comes_back(messages, tmp_path, form):
    build_all()
    before = results()
    simple.SaveState(str(tmp_path / "all.pvsm"))
    script = smstate.get_state()
    clear()
    if form == "state":
        simple.servermanager.LoadState(str(tmp_path / "all.pvsm"))
    else:
        exec(script, {})
    np.testing.assert_equal(results(), before)
    assert not messages.errors


def test_the_stored_state_of_version_0_1_opens(messages):
    build_all()
    expected = results()
    clear()
    simple.servermanager.LoadState(str(HERE / "version_0_1.pvsm"))
    np.testing.assert_equal(results(), expected)
    assert not messages.errors


def public_names():
    names = {proxy.get("name") + "." + child.get("name") + "".join(
        f" {entry.get('value')}={entry.get('text')}" for entry in entries)
        for proxy in proxies() for child in properties_of(proxy)
        for entries in [[entry] for entry in child.iter("Entry")] or [[]]}
    arrays = (ROOT / "Filters/Core/Adapter/vtkMeshlessArrayNames.h").read_text().split('"')[1::2]
    return names | {name for name in arrays if "\n" not in name}


def test_no_released_name_has_gone():
    assert set((HERE / "released_names.txt").read_text().splitlines()) - public_names() == set()


def test_every_filter_and_property_has_help_and_is_in_the_manual():
    manual = "".join(path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert {proxy.get("name") for proxy in in_menu()} == {"Meshless" + name for name in filters.SETTINGS}
    for proxy in in_menu():
        assert proxy.find("Documentation").get("short_help") and "Under MPI" in proxy.findtext("Documentation")
        assert all(child.findtext("Documentation") for child in properties_of(proxy))
    names = {item.get("name") for proxy in in_menu() for item in [proxy, *properties_of(proxy)]}
    assert {name for name in names if f"`{name}" not in manual} == set()
