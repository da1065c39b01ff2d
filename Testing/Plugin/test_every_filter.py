"""Every filter on every kind of data set gives a result, or one error and nothing."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkPolyData, vtkRectilinearGrid

from support import filters, meshes
from support.functions import franke, nodes
from support.plugin import cloud, image, output, source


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
@pytest.mark.parametrize("kind", ["empty", "one point", "one triangle", "no values", "gaps", "constant", "no positions",
                                  "no arrays", "line", "picture", "volume", "mesh", "cloud", "tetrahedra", "blocks",
                                  "cell values", "structured", "model", "rectilinear", "hexahedra", "partitions",
                                  "adaptive grid", "polyline"])
def test_a_result_or_one_error(messages, name, kind):
    size = filters.size_of(output(filters.apply(name, make(kind))))
    assert len(messages.errors) <= (size == 0) and not any("singular" in error for error in messages.errors)
    assert size > 0 or kind != "mesh"
