"""What every filter must give on every kind of data set: a result, or one error that names the cause."""
import re

import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkPolyData, vtkRectilinearGrid

from support import filters, meshes
from support.functions import franke, nodes
from support.plugin import cloud, image, output, source

ALL = set(filters.SETTINGS)
OF_SHAPES = {"Normals", "SurfaceReconstruction", "ShapeFunction", "Eigenfunctions", "SpectralExtension"}
OF_LEVELS = {"Contour", "CriticalPoints", "LevelSetCoverage", "AdaptiveApproximation"}
OF_VALUES = OF_LEVELS | {"ResampleToImage", "ResampleWithDataset", "CrossValidation", "FitField"}
NO_FACES = {"needs a surface with faces": {"FieldDesign"}}
ON_A_LINE = {"span no surface": OF_SHAPES | OF_LEVELS | {"PatchFit"}, **NO_FACES}
NO_EXTENT = {"span no curve": {"CurveFit"}, "span no surface": {"PatchFit"}, **NO_FACES}

# For each kind, the filters that refuse it, by words of their error. All others give a result.
REFUSALS = {
    "empty": {**NO_EXTENT, "no numeric": {"CrossValidation"}, "no (visible )?points": ALL},
    "no positions": {**NO_EXTENT, "finite coordinates": ALL},
    "one point": {**NO_EXTENT, "at least 3 distinct": OF_SHAPES, "at least 2 distinct": {"CrossValidation"},
                  "in a point": OF_LEVELS},
    "no values": {"finite value": OF_VALUES | {"SpectralExtension"}},
    "no arrays": {"no numeric": OF_VALUES, **NO_FACES},
    "constant": {"is constant": {"LevelSetCoverage", "AdaptiveApproximation"}},
    "line": ON_A_LINE, "polyline": ON_A_LINE, "cloud": NO_FACES, "model": NO_FACES,
    "adaptive grid": {"point 0 is not on the surface": {"FieldDesign"}},  # a finer block hides it
    **dict.fromkeys(["one triangle", "gaps", "picture", "volume", "mesh", "tetrahedra", "blocks", "cell values",
                     "structured", "rectilinear", "hexahedra", "partitions"], {})}
NOTHING_TO_FIND = {("constant", "Contour"), ("constant", "CriticalPoints")}


def make(kind):
    points, triangles = meshes.icosphere(2)
    sphere = meshes.with_cells(points, triangles, f=points[:, 0])
    volume = image([5] * 3, [1] * 3, f=franke(nodes(5, 5, 5)))
    if kind == "blocks":
        blocks = vtkMultiBlockDataSet()
        for number, block in enumerate([sphere, vtkPolyData(), cloud(points + 3, g=points[:, 0])]):
            blocks.SetBlock(number, block)
        return source(blocks)
    if kind in ("cell values", "structured", "model"):
        name = {"cell values": "PointDatatoCellData", "structured": "Transform", "model": "MeshlessFitField"}[kind]
        return getattr(simple, name)(Input=source(volume))
    if kind in ("hexahedra", "partitions"):
        name = {"hexahedra": "CleantoGrid", "partitions": "ConvertToPartitionedDataSetCollection"}[kind]
        return getattr(simple, name)(Input=source(volume))
    if kind == "adaptive grid":
        return simple.AMRGaussianPulseSource(Dimension=2)
    if kind == "polyline":
        return simple.Elevation(Input=simple.Line(Resolution=20))
    if kind == "rectilinear":
        grid = vtkRectilinearGrid()
        grid.SetDimensions(5, 5, 5)
        for axis in "XYZ":
            getattr(grid, f"Set{axis}Coordinates")(numpy_to_vtk(np.arange(5.0) ** 1.5, deep=True))
        grid.GetPointData().ShallowCopy(volume.GetPointData())
        return source(grid)
    return source({
        "empty": vtkPolyData(), "one point": cloud(np.zeros((1, 3)), f=np.ones(1)), "mesh": sphere, "volume": volume,
        "one triangle": meshes.with_cells(np.eye(3), np.array([[0, 1, 2]]), f=np.arange(3.0)),
        "no values": meshes.with_cells(points, triangles, f=np.full(len(points), np.nan)),
        "gaps": meshes.with_cells(points, triangles, f=np.where(points[:, 1] > 0.3, np.nan, points[:, 0])),
        "constant": meshes.with_cells(points, triangles, f=np.ones(len(points))),
        "no positions": cloud(np.full((9, 3), np.nan), f=np.arange(9.0)), "no arrays": cloud(points),
        "line": image([30, 1, 1], [1] * 3, f=np.sin(np.arange(30.0))), "cloud": cloud(points, f=points[:, 0]),
        "picture": image([2, 3, 1], [1] * 3, f=np.arange(6.0) ** 2),
        "tetrahedra": meshes.with_cells(nodes(4, 4, 4), meshes.grid_simplices(4, 4, 4), f=franke(nodes(4, 4, 4))),
    }[kind])


@pytest.mark.parametrize("name", filters.SETTINGS)
@pytest.mark.parametrize("kind", REFUSALS)
def test_a_result_or_the_expected_error(messages, name, kind):
    data = output(filters.apply(name, make(kind)))
    words = next((words for words, names in REFUSALS[kind].items() if name in names), None)
    if words:
        (error,) = messages.errors
        assert re.search(words, error) and filters.size_of(data) == 0
    else:
        assert not messages.errors and (filters.size_of(data) == 0) == ((kind, name) in NOTHING_TO_FIND)
