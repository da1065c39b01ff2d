"""A setting that is changed after an update gives what a new filter with that setting gives: no cache is stale."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import filters, meshes
from support.functions import nodes
from support.plugin import add_arrays, cloud, output, positions, source
from support.proxies import in_menu, properties_of

SPLINE = {"Method": "Spline Quasi Interpolant"}
# Each setting of a fit: another value, and the other settings with which that changes the field.
OF_FITS = {
    "Method": ("Local RBF", {}), "Kernel": ("Linear", {}), "PolynomialDegree": (2, {"Kernel": "Linear"}),
    "Smoothing": ("Manual", {}), "SmoothingLength": (3, {"Smoothing": "Manual"}),
    "ShapeParameter": (0.7, {"Kernel": "Gaussian"}), "Neighbors": (14, {"Method": "Local RBF"}),
    "Radius": (0.4, {"Method": "Weighted Average"}), "WindowWeights": ("Inverse Distance", SPLINE),
    "NumberOfSplines": ([4, 4, 4], SPLINE), "XKnots": ([0.3], SPLINE), "YKnots": ([0.3], SPLINE),
    "ZKnots": ([0.03], SPLINE), "OutlierFilter": ("On", {**SPLINE, "OutlierFilter": "Off", "Neighbors": 20}),
    "NoiseLevel": (0.5, SPLINE), "SampleWeights": ("w", {"Smoothing": "Manual"}), "UseCells": (0, {}),
    "Anisotropy": ("Off", {"UseCells": 0}), "EstimateAxisScales": (1, {"Kernel": "Linear"}),
    "AxisScales": ([1, 3, 1], {}), "AxisRotation": ([0, 0, 30], {"AxisScales": [1, 3, 1]}),
    "UseRegressionPlane": (1, {}), "ValidDistance": (0.01, {"UseCells": 0}), "ValueBounds": ("Manual", {}),
    "ManualBounds": ([0, 2], {"ValueBounds": "Manual"}), "ValueScale": ("Logarithmic", {"ValueScale": "Linear"}),
    "CoordinateSystem": ("Longitude Latitude", {}), "HeightField": ("On", {}), "CategoryArrays": (["k"], {}),
    "AngleArrays": (["k"], {})}
# Another value for each other setting that is no tick box and no menu.
OTHERS = {
    "Scalars": "w", "ContourBy": "w", "Confidence": "w", "Template": "w", "Arrays": ["w"], "Component": 1,
    "PersistenceThreshold": 0.6, "Tolerance": 0.01, "MaximumNumberOfCenters": 9, "Resolution": 9, "NumberOfLevels": 3,
    "Isosurfaces": [0.2], "SeparatrixLimit": 1, "Folds": 3, "StartPoint": [0, 0.1, 0], "EndPoint": [0, 0.1, 0],
    "NumberOfEigenfunctions": 5, "EigenfunctionNumber": 2, "Epsilon": 5, "Maxima": [7], "Minima": [40],
    "Saddles": [60], "SaddleMultiplicities": [2], "NumberOfParts": 3, "SamplingDimensions": [4, 5, 6],
    "SamplingBounds": [0, 1, 0, 1, 0, 1], "SourcePoints": [7], "SourceValues": [2], "Time": 0.3,
    "HarmonicResolution": 12, "HoleSize": 1, "SamplingMargin": 0.3, "Sparsity": 1e-3, "MinimumSupport": 0.3}
# The settings without which another one does nothing.
NEEDS = {"Time": {"Function": "Heat Kernel Signature"}, "SamplingBounds": {"UseInputBounds": 0},
         "HarmonicResolution": {"Extension": "Harmonic"}, "Epsilon": {"Method": "Least Squares"},
         "SaddleMultiplicities": {"Saddles": [60]}, "Template": {"Maxima": [], "Template": "k"},
         "ContourBy": {"NumberOfLevels": 2}, "SamplingMargin": {"ComputeModel": 1}}
QUICK = {"AllMethods": 0, "HarmonicResolution": 16, "SamplingDimensions": [6, 6, 6]}
PROPERTIES = {(proxy.get("name").removeprefix("Meshless"), child.get("name")): child for proxy in in_menu()
              for child in properties_of(proxy) if child.tag != "InputProperty"}


def contents(proxy):
    """The points and numeric arrays of all outputs."""
    found = []
    for port in range(proxy.GetClientSideObject().GetNumberOfOutputPorts()):
        data = output(proxy, port=port)
        arrays = data.GetRowData() if data.IsA("vtkTable") else data.GetPointData()
        found += [vtk_to_numpy(array).tobytes() for array in map(arrays.GetArray, range(arrays.GetNumberOfArrays()))
                  if array]
        if not data.IsA("vtkTable") and data.GetNumberOfPoints():
            found.append(positions(data).tobytes())
    return found


def before_and_after(make, name, value, context):
    used = make(**context)
    before = contents(used)
    setattr(used, name, value)
    after = contents(used)
    assert after == contents(make(**{**context, name: value}))
    return before, after


@pytest.mark.parametrize("name", OF_FITS)
def test_each_setting_of_a_fit_refits(rng, messages, name):
    layers = meshes.with_cells((nodes(6, 6, 6) + rng.uniform(0, 0.05, (216, 3))) * [1, 1, 0.12],
                               meshes.grid_simplices(6, 6, 6))
    x, y, z = positions(layers).T
    spiked = np.where(np.arange(len(x)) % 50 == 0, 9, 0) * (name == "OutlierFilter")
    add_arrays(layers.GetPointData(), f=np.exp(np.sin(90 * z) + 0.2 * x * y) + spiked, w=rng.uniform(0.1, 1, len(x)),
               k=1 + np.round(3 * x) * 110)
    given, queries = source(layers), source(cloud(rng.random((40, 3)) * [1, 1, 0.12]))
    before, after = before_and_after(lambda **settings: simple.MeshlessResampleWithDataset(
        SourceDataArrays=given, DestinationMesh=queries, **settings), name, *OF_FITS[name])
    assert not messages.errors
    assert before != after


@pytest.mark.parametrize("filter_name, name", PROPERTIES)
def test_no_setting_of_any_filter_leaves_a_stale_result(messages, filter_name, name):
    points, triangles = meshes.bumpy_torus(14, 8)
    given = source(meshes.with_cells(points, triangles, f=2 + np.c_[points[:, 0], points[:, 1]] / 2,
                                     w=0.6 + 0.3 * np.sin(2 * points[:, 1]), k=np.round(points[:, 0])))
    element, base = PROPERTIES[filter_name, name], filters.apply(filter_name, given)
    if element.find("BooleanDomain") is not None:
        value = 1 - getattr(base, name)
    elif element.find("EnumerationDomain") is not None:
        value = next(entry.get("text") for entry in element.iter("Entry") if getattr(base, name) != entry.get("text"))
    else:
        value = OF_FITS[name][0] if name in OF_FITS else OTHERS[name]
    needed = {**QUICK, **(OF_FITS[name][1] if name in OF_FITS else NEEDS.get(name, {}))}
    if filter_name in ("CurveFit", "PatchFit"):  # which are always splines
        needed.pop("Method", None)
    context = {key: setting for key, setting in needed.items() if (filter_name, key) in PROPERTIES}
    before, _ = before_and_after(lambda **settings: filters.apply(filter_name, given, **settings), name, value, context)
    assert before
