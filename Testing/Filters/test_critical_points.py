"""Smooth critical points and their separatrices, against closed forms."""
import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import ConvexHull, Delaunay, cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import meshes
from support.critical import counts, critical
from support.functions import clustered, nodes
from support.meshes import polylines_of, torus_mesh, with_cells
from support.plugin import add_arrays, cloud, image, output, positions, progress_of, report, simple, values


def inner(found):
    """The positions and types of the points that are not on the border, by type."""
    chosen = np.flatnonzero(values(found, "IsOnBoundary") == 0)
    chosen = chosen[np.argsort(values(found, "CriticalType")[chosen], kind="stable")]
    return positions(found)[chosen], values(found, "CriticalType")[chosen], chosen


def dipole(p):
    return p[:, 0] * np.exp(-p[:, 0]**2 - p[:, 1]**2)


@pytest.mark.parametrize("threshold", [-1, 0])
def test_the_two_extrema_of_a_dipole(rng, threshold):
    p = rng.uniform(-2, 2, (20000, 2))
    found = output(critical(cloud(p, f=dipole(p)), PersistenceThreshold=threshold))
    at, kind, chosen = inner(found)
    assert list(kind) == [0, 3] and abs(at - np.outer([-1, 1], [0.5**0.5, 0, 0])).max() < 1e-5
    top = (2 * np.e)**-0.5
    assert np.allclose(values(found)[chosen], [-top, top], atol=1e-7)
    assert np.allclose(values(found, "HessianEigenvalues")[chosen] / top, [[2, 4], [-4, -2]], atol=2e-3)
    assert values(found, "GradientMagnitude")[chosen].max() < 1e-9 and values(found, "IsRefined")[chosen].all()


@pytest.mark.parametrize("method", ["Local RBF", "Local Least Squares"])
def test_the_local_methods_find_them_too(rng, method):
    p = rng.uniform(-2, 2, (20000, 2))
    at, kind, _ = inner(output(critical(cloud(p, f=dipole(p)), Method=method, Resolution=60)))
    assert list(kind) == [0, 3] and abs(at - np.outer([-1, 1], [0.5**0.5, 0, 0])).max() < 2e-3


@pytest.mark.parametrize("noise, threshold, tolerance", [(0, -1, 1e-3), (0.01, 0.05, 0.25), (0.06, -1, 0.5)])
def test_the_eight_points_of_three_cosines(rng, noise, threshold, tolerance):
    """The range is 6. Interpolated noise of s moves a point by about the root of s, those of the border too."""
    p = rng.uniform(-1, np.pi + 1, (20000, 3))
    f = np.cos(p).sum(1) + rng.normal(0, noise, len(p))
    at, kind, _ = inner(output(critical(cloud(p, f=f), PersistenceThreshold=threshold)))
    is_deep = (abs(at - np.pi / 2) < np.pi / 2 + 1 - tolerance).all(1)
    at, kind = at[is_deep], kind[is_deep]
    corners = np.round(at / np.pi)
    assert len(np.unique(corners, axis=0)) == len(at) == 8 and np.array_equal(kind, 3 - corners.sum(1))
    assert abs(at - np.pi * corners).max() < tolerance


def test_saddles_beside_a_border_have_the_diagrams_persistence(rng):
    """They are paired with extrema of the border, which differ from them by 1 - cos 1."""
    p = rng.uniform(-1, np.pi + 1, (20000, 3))
    proxy = critical(cloud(p, f=np.cos(p).sum(1)), PersistenceThreshold=0.02)
    _, kind, chosen = inner(output(proxy))
    assert values(output(proxy), "Persistence")[chosen[kind % 3 > 0]] == pytest.approx([1 - np.cos(1)] * 6, abs=0.03)
    proxy.PersistenceThreshold = 0.1
    assert list(inner(output(proxy))[1]) == [0, 3]


@pytest.mark.parametrize("keep, boundary, types", [
    ("Summits", 1, [3]), ("Maxima", 1, [3]), ("Extrema", 1, [0, 3]), ("Minima", 0, [0]), ("Saddles", 1, [1]),
    ("All", 0, [0, 1, 3])])
def test_only_some_points_are_kept(keep, boundary, types):
    p = 9 * nodes(60, 60)
    data = image([60, 60, 1], [1, 1, 1], f=np.sin(p[:, 0]) * np.sin(1.3 * p[:, 1]) + 0.1 * p[:, 0] + 0.07 * p[:, 1])
    every, proxy = output(critical(data)), critical(data, Keep=keep, KeepBoundary=boundary)
    is_kept = np.isin(values(every, "CriticalType"), types)
    is_kept &= values(every, "IsOnBoundary") <= (boundary and keep != "Summits")
    found, lines = output(proxy), output(proxy, port=2)
    assert 0 < is_kept.sum() < len(is_kept) and np.array_equal(positions(found), positions(every)[is_kept])
    places = np.r_[np.where(is_kept, is_kept.cumsum() - 1, -1), -1]
    assert np.array_equal(values(found, "PartnerId"), places[values(every, "PartnerId")][is_kept])
    assert (lines.GetNumberOfCells() > 0) == (1 in types)
    for line, saddle in zip(polylines_of(lines), vtk_to_numpy(lines.GetCellData().GetArray("SaddleId"))):
        assert saddle < 0 or np.array_equal(positions(lines)[line[0]], positions(found)[saddle])


@pytest.mark.parametrize("form", ["mesh", "cloud"])
@pytest.mark.parametrize("count", [2400, 20000])
def test_height_on_an_upright_torus(rng, form, count):
    across = int((count / 2.8)**0.5)
    p, cells = torus_mesh(count // across, across, 0.37) if form == "mesh" else (meshes.torus(rng, count)[0], None)
    p = p[:, [2, 1, 0]]
    found = output(critical(with_cells(p, cells, f=p[:, 2]) if form == "mesh" else cloud(p, f=p[:, 2])))
    order = np.argsort(values(found))
    assert list(values(found, "CriticalType")[order]) == [0, 1, 1, 3] and values(found, "IsRefined").all()
    expected = np.outer([-1.35, -0.65, 0.65, 1.35], [0, 0, 1])
    assert np.linalg.norm(positions(found)[order] - expected, axis=1).max() < 0.1 * (1.4 * np.pi**2 / count)**0.5
    curvatures = 1 / np.array([[1.35, 0.35], [-0.35, 0.65], [-0.65, 0.35], [-0.35, -1.35]])
    assert np.allclose(values(found, "HessianEigenvalues")[order], curvatures, rtol=0.03)
    assert values(found, "Probability").min() > 1 - 1e-9


@pytest.mark.parametrize("form", ["mesh", "cloud"])
def test_a_quadratic_on_the_sphere(rng, form):
    """Its critical points are its axes, and its separatrices are the great circles through them."""
    p, axes = meshes.sphere(rng, 6000), np.linalg.qr(rng.normal(size=(3, 3)))[0]
    f = (p @ axes)**2 @ [1, 2, 4]
    data = with_cells(p, ConvexHull(p).simplices, f=f) if form == "mesh" else cloud(p, f=f)
    proxy = critical(data, ComputeProbability=1)
    at, kind, chosen = inner(output(proxy))
    assert list(kind) == [0, 0, 1, 1, 3, 3] and abs(abs(at @ axes) - np.repeat(np.eye(3), 2, axis=0)).max() < 2e-3
    assert np.allclose(values(output(proxy), "HessianEigenvalues")[chosen[::2]], [[2, 6], [-2, 4], [-6, -4]], atol=0.1)
    lines = output(proxy, port=2)
    up, saddle, end = (vtk_to_numpy(lines.GetCellData().GetArray(name))
                       for name in ("IsAscending", "SaddleId", "ExtremumId"))
    assert len(set(zip(saddle, end))) == len(up) == 8
    for line, rises, ends in zip(polylines_of(lines), up, zip(saddle, end)):
        assert np.array_equal(positions(lines)[line[[0, -1]]], positions(output(proxy))[list(ends)])
        assert abs(positions(lines)[line] @ axes[:, 0 if rises else 2]).max() < 3e-3
        assert np.linalg.norm(np.diff(positions(lines)[line], axis=0), axis=1).sum() == pytest.approx(np.pi / 2, 0.01)
        assert (np.diff(values(lines)[line]) * (1 if rises else -1) > -1e-5).all()


def test_probability_at_every_sample(rng):
    p = meshes.sphere(rng, 3000)
    for data in (cloud(p, f=p[:, 2]), with_cells(p, ConvexHull(p).simplices, f=p[:, 2])):
        samples = output(critical(data, ComputeProbability=1), port=3)
        assert np.array_equal(positions(samples), p) and abs(values(samples, "Probability") - abs(p[:, 2])).max() < 5e-3
    p = nodes(21, 21) - 0.5
    samples = output(critical(cloud(p, f=(p**2).sum(1)), ComputeProbability=1, Mode="Piecewise Linear"), port=3)
    slope = 2 * np.linalg.norm(p, axis=1) * 2**0.5 / 0.5
    assert np.allclose(values(samples, "Probability"), (1 + slope**2)**-0.5)


def test_a_monkey_saddle_is_one_degenerate_point(rng):
    p = rng.uniform(-1, 1, (3000, 2))
    found = output(critical(cloud(p, f=p[:, 0]**3 - 3 * p[:, 0] * p[:, 1]**2)))
    at, kind, chosen = inner(found)
    assert list(kind) == [4] and abs(at).max() < 1e-4 and values(found, "SaddleOrder")[chosen] == 2


def test_a_narrow_slanting_ridge_has_one_maximum(rng):
    p = nodes(60, 60) - [0.51, 0.47]
    data = image((60, 60, 1), [1 / 59] * 3, f=-(p @ [0.8, 0.35])**2 - 0.02 * (p @ [-0.35, 0.8])**2)
    assert counts(output(critical(data, PersistenceThreshold=0, Mode="Piecewise Linear")), inside=True)[3] > 1
    at, kind, _ = inner(output(critical(data, PersistenceThreshold=0)))
    assert list(kind) == [3] and abs(at - [0.51, 0.47, 0]).max() < 1e-7


def test_what_newton_cannot_refine_is_kept_and_flagged(rng):
    p = rng.uniform(-1, 1, (2000, 2))
    p[0] = 0.1, 0.2
    found = output(critical(cloud(p, f=-np.linalg.norm(p - p[0], axis=1)), Kernel="Linear"))
    at, kind, chosen = inner(found)
    assert list(kind) == [3] and abs(at[0, :2] - p[0]).max() < 1e-5 and not values(found, "IsRefined")[chosen]
    cube = simple.Calculator(Input=simple.Box(), Function="coordsX + 2 * coordsY + 3 * coordsZ", ResultArrayName="f")
    found = output(simple.MeshlessCriticalPoints(Input=cube, Scalars="f"))
    assert np.allclose(positions(found)[np.argsort(values(found))], [[-0.5] * 3, [0.5] * 3])
    assert not values(found, "IsRefined").any()


def test_the_border_of_an_open_surface(rng):
    p = meshes.sphere(rng, 6000)
    p = p[p[:, 2] > 0.2]
    for data in (with_cells(p, Delaunay(p[:, :2]).simplices, f=p @ [0.6, 0, 0.8]), cloud(p, f=p @ [0.6, 0, 0.8])):
        found = output(critical(data, PersistenceThreshold=0.1))
        at, kind, _ = inner(found)
        assert list(kind) == [3] and abs(at - [0.6, 0, 0.8]).max() < 1e-3
        lowest = np.argmin(values(found))
        assert values(found, "IsOnBoundary")[lowest] and values(found, "CriticalType")[lowest] == 0


@pytest.mark.parametrize("noise", [0.003, 0.03])
@pytest.mark.parametrize("form", ["image", "cloud", "mesh"])
def test_the_default_threshold_hides_ripples_and_keeps_features(rng, form, noise):
    p = nodes(120, 120) if form == "image" else rng.random((15000, 2))
    centres, heights = np.array([[0.25, 0.3], [0.7, 0.25], [0.5, 0.75]]), [1, 0.6, 0.02 + 12 * noise]
    f = sum(h * np.exp(-((p - c)**2).sum(1) / 0.01) for c, h in zip(centres, heights)) + rng.normal(0, noise, len(p))
    data = {"image": lambda: image((120, 120, 1), [1 / 119] * 3, f=f), "cloud": lambda: cloud(p, f=f),
            "mesh": lambda: with_cells(p, Delaunay(p).simplices, f=f)}[form]()
    found = output(critical(data))
    tops = positions(found)[values(found, "CriticalType") == 3]
    assert len(tops) == 3 and abs(tops[:, :2] - centres).max() < 0.05 and counts(found)[0] == 1


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_small_hill_inside_a_cluster_is_found(seed):
    rng = np.random.default_rng(seed)
    p = np.vstack([clustered(rng, 2000, 2), [0.4, 0.6] + rng.normal(0, 0.002, (5000, 2))])
    f = p[:, 0] + 0.2 * np.exp(-((p - [0.4, 0.6])**2).sum(1) / 0.0007**2)
    at, kind, _ = inner(output(critical(cloud(p, f=f))))
    assert list(kind) == [1, 3] and abs(at[1] - [0.4, 0.6, 0]).max() < 1e-5


@pytest.mark.parametrize("form", ["plane", "volume", "cloud", "mesh"])
def test_moving_scaling_and_shuffling_change_nothing(rng, form):
    p = {"plane": rng.random((1500, 2)) @ [[3, 0, 1], [0, 3, 1]], "volume": 3 * rng.random((4000, 3))}.get(
        form, meshes.sphere(rng, 2000))
    f = np.sin(2 * p[:, 0]) + np.cos(2.3 * p[:, 1] + 1) + np.sin(1.7 * p[:, 2])

    def find(q, g):
        data = with_cells(q, ConvexHull(q - q[0]).simplices, f=g) if form == "mesh" else cloud(q, f=g)
        return inner(output(critical(data, Resolution=40)))[:2]

    expected, kinds = find(p, f)
    assert len(kinds) > 1
    for scale, shift in ((1e-6, 0), (1e6, 0), (1, np.array([512434, 5405590, 349]))):
        order = rng.permutation(len(p))
        at, kind = find(p[order] * scale + shift, f[order] * scale)
        assert np.array_equal(kind, kinds) and cKDTree(expected).query((at - shift) / scale)[0].max() < 1e-4


def test_cell_arrays_components_and_hidden_points(rng):
    p = nodes(30, 30) * 29 + 0.5
    data = image((31, 31, 1), (1, 1, 1))
    hill = -((p - [12.2, 17.9])**2).sum(1)
    add_arrays(data.GetCellData(), f=np.column_stack([0 * hill, hill]))
    for given in (data, output(simple.AppendDatasets(Input=[critical(data).Input]))):
        at, kind, _ = inner(output(critical(given, Component=1)))
        assert list(kind) == [3] and abs(at - [12.2, 17.9, 0]).max() < 1e-6
    hidden = 2 * (hill > -9).astype(np.uint8)
    found = output(critical(image((30, 30, 1), (1, 1, 1), f=hill, vtkGhostType=hidden)))
    assert counts(found, inside=True) == [0] * 5 and -12 < values(found).max() <= -9


def test_a_new_threshold_recomputes_neither_the_fit_nor_the_pairs(rng):
    p = rng.random((3000, 2))
    proxy = critical(cloud(p, f=np.sin(9 * p[:, 0]) * np.sin(7 * p[:, 1]) * p[:, 0]))
    assert min(step for step in progress_of(proxy) if step > 0) < 0.4
    before = output(proxy).GetNumberOfPoints()
    proxy.PersistenceThreshold = 0.6
    assert min(step for step in progress_of(proxy) if step > 0) >= 0.85
    assert 0 < output(proxy).GetNumberOfPoints() < before and report(output(proxy), "PersistenceThreshold") == [0.6]


def test_an_abort_empties_every_output(rng):
    proxy = critical(cloud(rng.random((3000, 3)), f=rng.random(3000)))
    progress_of(proxy, abort=True)
    assert not any(proxy.GetClientSideObject().GetOutputDataObject(port).GetNumberOfPoints() for port in range(4))


def test_the_summits_of_zion(real_data):
    terrain = simple.OpenDataFile(str(real_data / "terrain/srtm.tif"))
    grid = output(terrain)
    name, size = grid.GetCellData().GetArrayName(0), np.array(grid.GetDimensions()[:2]) - 1
    heights = vtk_to_numpy(grid.GetCellData().GetArray(0)).reshape(size[::-1])
    found = output(simple.MeshlessCriticalPoints(Input=terrain, Scalars=name))
    summits = (values(found, "CriticalType") == 3) & (values(found, "IsOnBoundary") == 0)
    pixels = np.unravel_index(values(found, "VertexId")[summits], heights.shape)
    assert 20 < summits.sum() < 500 and values(found, "IsRefined")[summits].mean() > 0.98
    around = ndimage.maximum_filter(heights, footprint=[[1, 1, 0], [1, 1, 1], [0, 1, 1]])
    assert np.array_equal(heights[pixels], around[pixels])
    assert (values(found, name)[summits] >= heights[pixels]).all() and 2892 <= values(found, name).max() < 2900


def test_the_lobes_of_benzene(real_data):
    orbital = simple.MeshlessGridReader(FileName=str(real_data / "molecule/benzene-homo.cube"))
    found = output(simple.MeshlessCriticalPoints(Input=orbital, PersistenceThreshold=0.2))
    at, kind, _ = inner(found)
    low, high = at[kind == 0], at[kind == 3]
    assert len(low) == len(high) == 2 and (abs(low[:, 2]) > 0.3).all()
    assert cKDTree(high).query(low * [1, 1, -1])[0].max() < 0.2  # a pi orbital is odd about the ring's plane
