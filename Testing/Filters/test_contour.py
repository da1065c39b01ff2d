"""MeshlessContour in each kind of domain, against closed forms and ParaView's Contour."""
import numpy as np
import pytest
from scipy.spatial import cKDTree

from support import meshes
from support.meshes import polylines_of, topology, triangles_of
from support.plugin import (add_arrays, cloud, image, onto, output, positions, progress_of, report, simple, source,
                            values)


def contour(data, levels, **settings):
    return output(simple.MeshlessContour(Input=source(data), ContourBy="f", Isosurfaces=levels, **settings))


def loops(data, levels):
    """For each level, the numbers of closed and of open curves."""
    lines = [(values(data)[line[0]], line[0] == line[-1]) for line in polylines_of(data)]
    return [(lines.count((level, True)), lines.count((level, False))) for level in levels]


def by_height(points):
    return cloud(points, f=points[:, 2])


def upright_torus(rng, count):
    return meshes.torus(rng, count)[0][:, [2, 1, 0]]


def waves(p):
    return np.sin(7 * p[:, 0]) * np.cos(5 * p[:, 1]) + np.sin(6 * p[:, -1] + 1)


def test_sphere(rng):
    p = rng.uniform(-1, 1, (20000, 3))
    result = contour(cloud(p, f=(p**2).sum(1)), [0.49])
    v, triangles = positions(result), triangles_of(result)
    assert topology(triangles) == (1, 2, 0, True)
    assert abs(np.linalg.norm(v, axis=1) - 0.7).max() < 1e-5
    assert abs(values(result, "Normals") - v / 0.7).max() < 1e-4
    assert np.linalg.det(v[triangles]).sum() / 6 == pytest.approx(4 / 3 * np.pi * 0.7**3, rel=5e-3)
    assert report(result, "Domain") == ["Volume"]


@pytest.mark.parametrize("resolution", [40, 96])
def test_finds_every_blob_that_resampling_finds(rng, resolution):
    p, centres, widths = rng.random((30000, 3)), rng.uniform(0.1, 0.9, (60, 3)), rng.uniform(0.02, 0.04, 60)
    data = cloud(p, f=sum(np.exp(-((p - c)**2).sum(1) / w**2) for c, w in zip(centres, widths)))
    grid = simple.MeshlessResampleToImage(Input=source(data), SamplingDimensions=[resolution + 1] * 3)
    expected = output(simple.Contour(Input=grid, ContourBy="f", Isosurfaces=[0.6]))
    found = contour(data, [0.6], Resolution=resolution, Extrapolate=1)
    assert cKDTree(positions(found)).query(positions(expected))[0].max() < 1 / resolution
    assert len(positions(found)) == len(positions(expected))
    assert topology(triangles_of(found))[2:] == (0, True) and values(found, "ComponentId").max() > 25


@pytest.mark.parametrize("domain", ["Volume", "Plane", "Point-Sampled Surface"])
def test_vertices_lie_on_their_level(rng, domain):
    p = {"Volume": rng.random((3000, 3)), "Plane": rng.random((500, 2))}.get(domain, meshes.sphere(rng, 3000))
    data = cloud(p, f=1000 + 50 * waves(p))
    result = contour(data, [960, 1000, 1033.3])
    assert report(result, "Domain") == [domain] and set(values(result)) == {960, 1000, 1033.3}
    assert abs(values(onto(data, positions(result))) - values(result)).max() < 1e-8 * np.ptp(values(data))


@pytest.mark.parametrize("method", ["Local RBF", "Local Least Squares"])
@pytest.mark.parametrize("dimension", [2, 3])
def test_local_methods(rng, messages, method, dimension):
    p = rng.uniform(-1, 1, (3000, dimension))
    result = contour(cloud(p, f=(p**2).sum(1)), [0.49], Method=method, Resolution=24)
    assert abs(np.linalg.norm(positions(result), axis=1) - 0.7).max() < 0.02
    assert values(result, "ComponentId").max() == 0 and not messages.errors


@pytest.mark.parametrize("tolerance", [1e-3, 1e-6])
def test_curves_in_a_plane_keep_the_tolerance(rng, tolerance):
    p = rng.uniform(-1, 1, (2000, 2))
    result = contour(cloud(p, f=(p**2).sum(1)), [0.25, 1.44], Tolerance=tolerance, Resolution=16)
    assert loops(result, [0.25, 1.44]) == [(1, 0), (0, 4)]
    v = positions(result)[polylines_of(result)[0]]
    assert abs(np.linalg.norm(v[1:] + v[:-1], axis=1) / 2 - 0.5).max() < tolerance * np.sqrt(8)


@pytest.mark.parametrize("dimension", [2, 3])
def test_nothing_is_drawn_far_from_samples(rng, dimension):
    p = rng.random((8000, dimension))
    p = p[abs(p[:, 0] - 0.5) > 0.3]
    data = cloud(p, f=p[:, 1])
    assert abs(positions(contour(data, [0.5]))[:, 0] - 0.5).min() > 0.15
    assert abs(positions(contour(data, [0.5], Extrapolate=1))[:, 0] - 0.5).min() < 0.05


def test_a_trimmed_surface_is_a_manifold(rng):
    p = rng.normal(size=(3000, 3))
    assert topology(triangles_of(contour(cloud(p, f=p.sum(1)), list(np.linspace(-3, 3, 20)), Resolution=40))).manifold


@pytest.mark.parametrize("make, settings, domain", [
    (lambda image: image, {}, "Volume"), (simple.Tetrahedralize, {}, "Volume"),
    (simple.PointDatatoCellData, {}, "Volume"), (simple.Slice, {}, "Mesh"),
    (lambda image: image, {"Domain": "Surface"}, "Mesh"),
    (lambda image: simple.ExtractSubset(image, VOI=[-10, 10, -10, 10, 0, 0]), {}, "Plane")])
def test_cells_tell_the_domain(make, settings, domain):
    result = output(simple.MeshlessContour(Input=make(simple.Wavelet()), Resolution=20, **settings))
    assert report(result, "Domain") == [domain] and result.GetNumberOfCells() > 0


def test_cone(rng):
    r, u = np.sqrt(rng.random(8000)), rng.uniform(0, 2 * np.pi, 8000)
    levels = [0.1, 0.3, 0.5, 0.7, 0.9]
    result = contour(by_height(np.column_stack([r * np.cos(u), r * np.sin(u), r])), levels)
    v = positions(result)
    assert loops(result, levels) == [(1, 0)] * 5
    assert abs(np.hypot(v[:, 0], v[:, 1]) - values(result)).max() < 3e-3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("noise", [0, 0.1])
def test_upright_torus(seed, noise):
    rng = np.random.default_rng(seed)
    p = upright_torus(rng, 10000)
    p += rng.normal(size=p.shape) * noise * np.sqrt(4 * np.pi**2 * 0.35 / 10000)
    levels = [-1.25, -1, -0.7, -0.6, 0, 0.6, 0.7, 1, 1.25]
    assert loops(contour(by_height(p), levels), levels) == [(n, 0) for n in (1, 1, 1, 2, 2, 2, 1, 1, 1)]


@pytest.mark.parametrize("seed", range(4))
def test_level_through_a_saddle(seed):
    result = contour(by_height(upright_torus(np.random.default_rng(seed), 10000)), [0.65])
    assert loops(result, [0.65]) in ([(1, 0)], [(2, 0)])
    assert positions(result)[:, 1].min() < -1.15 and positions(result)[:, 1].max() > 1.15


def test_a_mesh_and_its_bare_vertices_agree():
    sphere = output(simple.Sphere(Radius=1, ThetaResolution=96, PhiResolution=64))
    p = positions(sphere).astype(float)
    f = np.sin(4 * p[:, 0] + 0.3) + np.sin(4 * p[:, 1] + 1) + np.sin(4 * p[:, 2] + 2)
    add_arrays(sphere.GetPointData(), f=f)
    levels = [-1.7, -0.1, 0.45, 1.6]
    on_mesh = contour(sphere, levels)
    assert report(on_mesh, "Domain") == ["Mesh"] and len(polylines_of(on_mesh)) > 8
    assert loops(on_mesh, levels) == loops(contour(cloud(p, f=f), levels), levels)


@pytest.mark.parametrize("name", ["pretzel", "3holes.off", "fertility.off"])
def test_meshes_and_their_vertices_agree(named_mesh, name):
    mesh = meshes.with_cells(*named_mesh(name))
    p = positions(mesh)
    add_arrays(mesh.GetPointData(), f=p[:, 0])
    levels = list(np.linspace(p[:, 0].min(), p[:, 0].max(), 11)[1:-1])
    assert loops(contour(mesh, levels), levels) == loops(contour(cloud(p, f=p[:, 0]), levels), levels)


def test_close_sheets_stay_apart(rng):
    p = np.vstack([meshes.sphere(rng, 8000), meshes.sphere(rng, 8000) + [2.06, 0, 0]])  # 1.5 spacings apart
    result = contour(by_height(p), [0, 0.05])
    assert loops(result, [0, 0.05]) == [(2, 0)] * 2
    assert all(np.ptp(positions(result)[line, 0]) < 2.01 for line in polylines_of(result))


def test_holes_are_bridged_and_borders_are_not(rng):
    p = meshes.sphere(rng, 10000)
    assert loops(contour(by_height(p[np.linalg.norm(p - [1, 0, 0], axis=1) > 0.08]), [0]), [0]) == [(1, 0)]
    half = contour(by_height(p[p[:, 0] > 0]), [0])
    assert loops(half, [0]) == [(0, 1)] and 0 < positions(half)[:, 0].min() + 0.01 < 0.1


@pytest.mark.parametrize("shape", [(12, 12, 12), (12, 12, 1)])
def test_levels_equal_to_samples(rng, shape):
    data = image(shape, (1, 2, 0.5), f=rng.integers(4, size=np.prod(shape)).astype(float))
    result = contour(data, [0, 1, 2, 3])
    assert np.isfinite(positions(result)).all()
    assert abs(values(onto(data, positions(result))) - values(result)).max() < 3e-8
    assert shape[2] == 1 or topology(triangles_of(result)).manifold


@pytest.mark.parametrize("dimension", [2, 3, "surface"])
def test_empty_results(rng, dimension):
    p = meshes.sphere(rng, 500) if dimension == "surface" else rng.random((500, dimension))
    assert contour(cloud(p, f=np.full(500, 7.0)), [6, 7]).GetNumberOfCells() == 0
    assert contour(cloud(p, f=p[:, 0]), [-5, 1e300]).GetNumberOfCells() == 0


def test_no_settings_give_the_middle_level(rng):
    p = rng.random((500, 3))
    result = output(simple.MeshlessContour(Input=source(cloud(p, f=p[:, 0]))))
    assert abs(positions(result)[:, 0] - (p[:, 0].min() + p[:, 0].max()) / 2).max() < 1e-6


def test_a_new_level_does_not_refit_but_new_values_do(rng):
    p = rng.random((2000, 3))
    data = cloud(p, f=p[:, 0])
    proxy = simple.MeshlessContour(Input=source(data))
    for level, fits in ((0.3, True), (0.6, False)):
        proxy.Isosurfaces = [level]
        assert any(0 < step < 0.39 for step in progress_of(proxy)) == fits
        assert set(values(output(proxy))) == {level}
    values(data)[:] = p[:, 1]
    proxy.Isosurfaces = [0.5]
    assert abs(positions(output(proxy))[:, 1] - 0.5).max() < 1e-6


@pytest.mark.parametrize("settings, words", [
    ({"Resolution": 5000}, "resolution is 5000"), ({"Tolerance": 0}, "tolerance is 0"),
    ({"Component": 2}, "component is 2")])
def test_bad_settings(rng, messages, settings, words):
    p = rng.random((100, 3))
    assert contour(cloud(p, f=p[:, 0]), [0.5], **settings).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]
