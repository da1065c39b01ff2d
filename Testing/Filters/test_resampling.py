"""The two resampling filters on each kind of data that ParaView can hand them."""
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkPolyData, vtkRectilinearGrid

from support.functions import franke, nodes
from support.plugin import (add_arrays, cloud, image, names, onto, output, positions, progress_of, report, simple,
                            source, to_image, values)

SLOPE = np.array([2.0, -1.0, 0.5])
SMALL = {"SamplingDimensions": [9, 8, 7]}


def ramp(points):
    return 1 + points @ SLOPE[:points.shape[1]]


def blocks(*parts):
    whole = vtkMultiBlockDataSet()
    for i, part in enumerate(parts):
        whole.SetBlock(i, part)
    return whole


def test_defaults_give_a_flat_image_with_square_cells_and_a_report(rng):
    points = rng.random((200, 2)) * [4, 1] + [512434, 5405590]
    found = to_image(cloud(points, f=points[:, 1] - 5405590))
    assert found.GetDimensions()[2] == 1 and found.GetNumberOfPoints() > 100_000
    assert found.GetSpacing()[0] == pytest.approx(found.GetSpacing()[1], rel=0.01)
    assert found.GetBounds()[:4] == pytest.approx(np.ravel([points.min(0), points.max(0)], "F"), abs=1e-8)
    assert names(found) == ["f", "vtkValidPointMask"]
    assert found.GetPointData().GetScalars().GetName() == "f"
    assert (report(found, "Array"), report(found, "Method")) == (["f"], ["Blended RBF"])
    assert report(found, "UsedSamples") == [200] and report(found, "EstimatedError")[0] < 1e-9


def test_all_numeric_arrays_with_their_derivatives(rng):
    points = rng.random((400, 3))
    x, y, z = points.T
    data = cloud(points, v=np.column_stack([x * y, z * z]), whole=np.full(400, 7, np.int16))
    labels = vtkStringArray()
    labels.SetName("label")
    labels.SetNumberOfValues(400)
    data.GetPointData().AddArray(labels)
    data.GetPointData().SetActiveScalars("whole")
    before = data.GetMTime()
    found = to_image(data, ComputeGradient=1, ComputeHessian=1, **SMALL)
    x, y, z = positions(found).T
    zero = 0 * x
    assert data.GetMTime() == before and "label" not in names(found)
    assert found.GetPointData().GetScalars().GetName() == "whole" and (values(found, "whole") == 7).all()
    assert abs(values(found, "v_Gradient") - np.column_stack([y, x, zero, zero, zero, 2 * z])).max() < 1e-9
    assert abs(values(found, "v_Hessian") - ([0, 1, 0, 1] + [0] * 13 + [2])).max() < 1e-7


def test_changing_the_arrays_leaves_none_behind(rng):
    points = rng.random((50, 2))
    proxy = simple.MeshlessResampleToImage(Input=source(cloud(points, a=ramp(points), b=points[:, 0])))
    for name in "ab":
        proxy.Arrays = [name]
        assert names(output(proxy)) == [name, "vtkValidPointMask"]


def test_point_and_cell_arrays_of_an_oriented_image(rng):
    data = image([6, 7, 8], [0.5, 0.2, 3])
    data.SetExtent(2, 7, -3, 3, 10, 17)
    data.SetDirectionMatrix(np.linalg.qr(rng.normal(size=(3, 3)))[0].ravel())
    corners = positions(data)
    centres = np.array([positions_of_cell(data, i).mean(0) for i in range(data.GetNumberOfCells())])
    add_arrays(data.GetPointData(), f=ramp(corners))
    add_arrays(data.GetCellData(), f=2 * ramp(centres))
    found = onto(data, data, ComputeGradient=1)
    assert abs(values(found, "f_Gradient") - SLOPE).max() < 1e-9
    assert abs(values(found, "f_FromCells") - 2 * ramp(corners)).max() < 1e-9
    assert values(found, "vtkValidPointMask").all()
    assert to_image(data, **SMALL).GetDirectionMatrix().IsIdentity()


def positions_of_cell(data, cell):
    return vtk_to_numpy(data.GetCell(cell).GetPoints().GetData()).copy()


@pytest.mark.parametrize("make", [
    lambda: simple.Sphere(ThetaResolution=30, PhiResolution=30),
    lambda: simple.Tetrahedralize(Input=simple.Wavelet(WholeExtent=[0, 5] * 3)),
    lambda: simple.Transform(Input=simple.Wavelet(WholeExtent=[0, 5] * 3)),
])
def test_meshes_as_source_and_destination(make):
    mesh = output(make())
    add_arrays(mesh.GetPointData(), f=ramp(positions(mesh).astype(float)))
    found = onto(mesh, mesh, Arrays=["f"])
    assert found.GetClassName() == mesh.GetClassName() and found.GetNumberOfCells() == mesh.GetNumberOfCells()
    assert positions(found).dtype == float and set(names(mesh)) < set(names(found))
    assert abs(values(found) - values(mesh)).max() < 1e-9


def test_a_rectilinear_grid():
    grid = vtkRectilinearGrid()
    grid.SetDimensions(6, 6, 1)
    axis = cloud(np.zeros((6, 1)), a=np.linspace(0, 1, 6) ** 2).GetPointData().GetArray(0)
    grid.SetXCoordinates(axis)
    grid.SetYCoordinates(axis)
    add_arrays(grid.GetPointData(), f=ramp(positions(grid)))
    found = to_image(grid, **SMALL)
    assert found.GetDimensions() == (9, 8, 1) and abs(values(found) - ramp(positions(found))).max() < 1e-9


def test_slices_are_filled_in_as_well_as_the_steps_allow():
    coarse, fine = franke(nodes(40, 40, 20)), franke(nodes(40, 40, 39))
    found = to_image(image([40, 40, 20], [0.8, 0.8, 6.5], f=coarse), SamplingDimensions=[40, 40, 39])
    slices = coarse.reshape(20, -1)
    linear_error = abs((slices[1:] + slices[:-1]) / 2 - fine.reshape(39, -1)[1::2]).max()
    assert abs(values(found) - fine).max() < linear_error / 5 and values(found, "vtkValidPointMask").all()


def test_blocks_are_one_set_of_samples_and_each_destination_block_is_filled(rng):
    points, at = rng.random((600, 3)), rng.random((100, 3))
    f = franke(points)
    parts = blocks(cloud(points[:200], f=f[:200], g=ramp(points[:200])), None, vtkPolyData(),
                   blocks(cloud(points[200:], f=f[200:])))
    destination = blocks(cloud(at[:40]), cloud(at[40:]))
    found = onto(parts, destination)
    joined = np.concatenate([values(found.GetBlock(i)) for i in range(2)])
    assert abs(joined - values(onto(cloud(points, f=f), at))).max() < 1e-12
    assert report(found, "SkippedSamples") == [0, 400] and names(destination.GetBlock(0)) == []


@pytest.mark.parametrize("gridded", [False, True])
@pytest.mark.parametrize("marker, mark", [("vtkGhostType", 1), ("vtkGhostType", 2), ("vtkValidPointMask", 0)])
def test_ghost_and_blanked_points_are_ignored(rng, gridded, marker, mark):
    points = nodes(20, 20)
    ignored = rng.random(400) < 0.3
    ignored[[0, -1]] = False
    arrays = {"f": np.where(ignored, 1e6, ramp(points)),
              marker: np.where(ignored, mark, not mark).astype(np.uint8)}
    data = image([20, 20, 1], [1 / 19] * 3, **arrays) if gridded else cloud(points, **arrays)
    found = to_image(data, **SMALL)
    assert abs(values(found) - ramp(positions(found))).max() < 1e-9
    assert report(found, "SkippedSamples") == [0] and report(found, "UsedSamples") == [(~ignored).sum()]


def test_extrapolation_is_marked_and_can_be_hidden(rng):
    points = rng.random((2000, 2))
    data = cloud(points, f=5 + points[:, 0], west=np.where(points[:, 0] < 0.5, 1, np.nan))
    found = to_image(data, UseInputBounds=0, SamplingBounds=[0, 2, 0, 1, 0, 0],
                     SamplingDimensions=[21, 5, 1], MarkBlankPointsAndCells=1)
    x, valid = positions(found)[:, 0], values(found, "vtkValidPointMask")
    assert valid[x < 1.05].all() and not valid[x > 1.15].any() and values(found).min() > 4.9
    assert not values(found, "west_ValidPointMask")[x > 0.65].any()
    assert [found.IsPointVisible(i) for i in range(len(x))] == list(valid)
    assert found.IsCellVisible(0) and not found.IsCellVisible(19)


def test_a_new_grid_does_not_refit_but_new_settings_and_values_do(rng):
    points = rng.random((3000, 2))
    data = cloud(points, f=franke(points))
    producer = source(data)
    proxy = simple.MeshlessResampleToImage(Input=producer, **SMALL)

    def fits():
        steps = progress_of(proxy)
        assert steps == sorted(steps)
        return any(0 < step < 0.5 for step in steps)

    assert fits()
    proxy.SamplingDimensions, proxy.ComputeGradient = [20, 20, 1], 1
    assert not fits()
    proxy.Kernel = "Cubic"
    assert fits()
    values(data)[:] = 3
    data.GetPointData().GetArray("f").Modified()
    producer.MarkModified(None)
    assert fits() and (values(output(proxy)) == 3).all()


def test_an_abort_leaves_an_empty_output_and_a_filter_that_works(rng):
    points = rng.random((3000, 2))
    proxy = simple.MeshlessResampleToImage(Input=source(cloud(points, f=ramp(points))), **SMALL)
    progress_of(proxy, abort=True)
    assert proxy.GetClientSideObject().GetOutputDataObject(0).GetNumberOfPoints() == 0
    proxy.ComputeGradient = 1
    assert abs(values(output(proxy), "f_Gradient") - [2, -1, 0]).max() < 1e-9


SQUARE = nodes(3, 3) ** 2


@pytest.mark.parametrize("data, settings, words", [
    (vtkPolyData(), {}, "no visible points"),
    (cloud(SQUARE), {}, "no numeric point or cell array"),
    (cloud(SQUARE, f=np.full(9, np.nan)), {}, "'f' has no finite value"),
    (cloud(SQUARE * np.nan, f=np.ones(9)), {}, "finite coordinates"),
    (cloud(SQUARE, f=np.ones(9)), {"Arrays": ["g"]}, "no numeric array 'g'. Choose from 'f'"),
    (cloud(SQUARE, f=np.ones(9)), {"AxisScales": [1, 0, 1]}, "axis scales"),
    (cloud(SQUARE, f=np.ones(9)), {"SamplingDimensions": [5, -2, 5]}, "sampling dimensions"),
    (cloud(SQUARE, f=np.ones(9)), {"UseInputBounds": 0, "SamplingBounds": [1, 0] * 3}, "minimum first"),
    (cloud(nodes(2, 2, 2), f=np.ones(8)), {"SamplingDimensions": [100_000] * 3}, "Lower the sampling"),
    (cloud(nodes(2, 2, 2), f=np.ones(8)), {"SamplingDimensions": [2 ** 31 - 1] * 3}, "fewer nodes"),
    (cloud(nodes(2, 2, 2), f=np.ones((8, 9999))), {"SamplingDimensions": [500] * 3}, "fewer points"),
    (blocks(cloud(SQUARE, f=np.ones(9)), cloud(SQUARE, f=np.ones((9, 2)))), {}, "numbers of components"),
])
def test_a_failure_is_one_error_and_an_empty_output(data, settings, words, messages):
    assert to_image(data, **settings).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]


def test_a_missing_destination_is_one_error(messages):
    assert output(simple.MeshlessResampleWithDataset(SourceDataArrays=simple.Wavelet())).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "no destination" in messages.errors[0]


def test_an_empty_destination_is_an_error(messages):
    assert onto(cloud(SQUARE, f=np.ones(9)), vtkPolyData()).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "destination" in messages.errors[0]


def test_an_array_without_values_is_left_out_with_a_warning(messages):
    found = to_image(cloud(SQUARE, f=np.ones(9), g=np.full(9, np.nan)), **SMALL)
    assert names(found) == ["f", "vtkValidPointMask"]
    assert not messages.errors and "'g'" in messages.warnings[0]


def test_one_sample_gives_one_node():
    found = to_image(cloud(np.array([[1.0, 2, 3]]), f=np.array([4.0])))
    assert positions(found).tolist() == [[1, 2, 3]] and list(values(found)) == [4]


def test_bounds_set_at_creation_are_kept(rng):
    producer = source(cloud(0.5 * rng.random((20, 3)), f=rng.random(20)))
    producer.UpdatePipeline()
    proxy = simple.MeshlessResampleToImage(Input=producer, UseInputBounds=0, SamplingBounds=[0, 1] * 3,
                                           **SMALL)
    assert output(proxy).GetBounds() == (0, 1) * 3


def test_cells_of_a_blanked_point_are_ignored():
    data = image([6, 6, 1], [1] * 3, vtkGhostType=(2 * (np.arange(36) == 14)).astype(np.uint8))
    add_arrays(data.GetCellData(), f=np.where(np.isin(np.arange(25), [6, 7, 11, 12]), -9999.0, 1))
    assert (values(to_image(data, **SMALL)) == 1).all()


def test_an_arrays_own_mask_is_obeyed_and_not_resampled():
    found = to_image(cloud(SQUARE, f=np.r_[99, np.ones(8)], f_ValidPointMask=np.r_[0, np.ones(8)]), **SMALL)
    assert names(found) == ["f", "vtkValidPointMask"] and (values(found) == 1).all()
