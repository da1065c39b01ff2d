"""MeshlessNormals and MeshlessSurfaceReconstruction, on known shapes and on public scans."""
import numpy as np
import pytest
from scipy.spatial import cKDTree

from support import meshes
from support.functions import rms
from support.meshes import topology, torus_distance, triangles_of
from support.plugin import cloud, output, positions, progress_of, report, simple, source, values

METHODS = ["Adaptive RBF", "Moving Least Squares", "Local RBF"]


def normals_of(points, **settings):
    return output(simple.MeshlessNormals(Input=source(cloud(points)), **settings))


def surface(data, **settings):
    return output(simple.MeshlessSurfaceReconstruction(Input=source(data), **settings))


def agreement(points, true):
    return np.mean((values(normals_of(points), "Normals") * true).sum(1) > 0)


def test_each_closed_component_faces_out(rng):
    ring, outward = meshes.torus(rng, 6000)
    ball = meshes.sphere(rng, 1000)
    estimated = values(normals_of(np.vstack([ring, 0.4 * ball, 0.5 * ball + 3])), "Normals")
    assert (estimated * np.vstack([outward, ball, ball])).sum(1).min() > 0.9


@pytest.mark.parametrize("sides", [[1, 1, 1], [1, 1, 0.035], [1, 0.1, 0.1]])
def test_creases_and_thin_parts(rng, sides):
    assert agreement(*meshes.box(rng, 8000, sides)) > 0.99


def test_open_ground_faces_up(rng):
    p = rng.random((3000, 2))
    assert agreement(np.column_stack([p, 0.1 * np.sin(6 * p[:, 0])]), [0, 0, 1]) == 1


def test_projection_removes_noise(rng):
    p = meshes.torus(rng, 20000)[0] + rng.normal(0, 0.005, (20000, 3))
    assert (positions(normals_of(p)) == p).all()
    assert rms(torus_distance(positions(normals_of(p, ProjectPoints=1)))) < 0.5 * 0.005


@pytest.mark.parametrize("method, error", zip(METHODS, [1e-4, 4e-3, 1e-3]))
def test_torus(rng, method, error):
    p, n = meshes.torus(rng, 10000)
    result = surface(cloud(p, Normals=n), Method=method, Resolution=80)
    v, triangles = positions(result), triangles_of(result)
    assert topology(triangles) == (1, 0, 0, True) and rms(torus_distance(v)) < error
    assert np.linalg.det(v[triangles]).sum() / 6 == pytest.approx(2 * np.pi**2 * 0.35**2, rel=0.03)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("noise", [0.003, 0.006, 0.012])
def test_noisy_torus_without_normals(messages, seed, noise):
    rng = np.random.default_rng(seed)
    result = surface(cloud(meshes.torus(rng, 20000)[0] + rng.normal(0, noise, (20000, 3))), Resolution=128)
    assert topology(triangles_of(result)) == (1, 0, 0, True)
    assert rms(torus_distance(positions(result))) < 0.45 * noise
    assert abs(torus_distance(positions(result))).max() < 2.5 * noise
    assert report(result, "EstimatedNoise")[0] == pytest.approx(noise, rel=0.35)
    assert len(messages.warnings) == 1 and "no normals" in messages.warnings[0]


def test_given_normals_keep_a_very_thin_plate_two_sided(rng):
    p, n = meshes.box(rng, 8000, [1, 1, 0.02])
    assert topology(triangles_of(surface(cloud(p, Normals=n)))) == (1, 2, 0, True)


def test_stray_points_change_nothing(rng, messages):
    p, n = meshes.torus(rng, 4000)
    strayed = surface(cloud(np.vstack([p, [[300, 0, 0], [0, 9, 9]]]), Normals=np.vstack([n, n[:2]])), Resolution=40)
    assert np.allclose(positions(strayed), positions(surface(cloud(p, Normals=n), Resolution=40)))
    assert len(messages.warnings) == 1 and "2 points lie far" in messages.warnings[0]


@pytest.mark.parametrize("scale, offset", [(1, [512434, 5405590, 349]), (1e-6, 0), (1e6, 0)])
def test_moving_scaling_and_shuffling(rng, scale, offset):
    p, n = meshes.torus(rng, 4000)
    order = rng.permutation(4000)
    moved = positions(surface(cloud(p[order] * scale + offset, Normals=n[order]), Resolution=40))
    expected = positions(surface(cloud(p, Normals=n), Resolution=40))
    assert len(moved) == len(expected) and cKDTree(expected).query((moved - offset) / scale)[0].max() < 1e-6


def test_normals_are_repaired(rng, messages):
    p, n = meshes.torus(rng, 8000)
    n[:2000] *= -1
    n[2000:2500], n[2500:2600] = 0, np.nan
    result = surface(cloud(p, Normals=n), Resolution=64)
    assert topology(triangles_of(result)) == (1, 0, 0, True) and rms(torus_distance(positions(result))) < 3e-4
    assert "600 were missing or zero, and 2000 pointed the wrong way" in messages.warnings[0]


def test_small_holes_close_and_large_ones_stay(rng):
    p = meshes.sphere(rng, 10000)
    p = p[np.linalg.norm(p - [0, 0, 1], axis=1) > 0.07]
    assert topology(triangles_of(surface(cloud(p, Normals=p), Resolution=96))) == (1, 2, 0, True)
    p = p[p[:, 2] > 0]
    half = surface(cloud(p, Normals=p), Resolution=96)
    assert topology(triangles_of(half))[:2] == (1, 1) and positions(half)[:, 2].min() > -0.03


@pytest.mark.parametrize("method", ["Adaptive RBF", "Local RBF"])
def test_unsure_samples_count_less(rng, method):
    n = meshes.sphere(rng, 6000)
    sure = np.arange(6000) % 3 > 0
    data = cloud(n * np.where(sure, 1, 1.01)[:, None], Normals=n, trust=np.where(sure, 1, 0.01))
    errors = [rms(np.linalg.norm(positions(surface(data, Method=method, Resolution=48, **s)), axis=1) - 1)
              for s in ({}, {"Confidence": "trust"})]
    assert errors[1] < 0.3 * errors[0]


def test_sparsity_support_and_detail(rng):
    p, n = meshes.torus(rng, 10000)
    usual, sparse, wide, plain = [surface(cloud(p, Normals=n), Resolution=48, **settings) for settings in (
        {}, {"Sparsity": 1e-4}, {"MinimumSupport": 0.07}, {"Sparsity": 1e-4, "Detail": 0})]
    assert report(usual, "Centers")[0] > 2 * max(report(sparse, "Centers") + report(wide, "Centers"))
    assert rms(torus_distance(positions(sparse))) < rms(torus_distance(positions(plain)))


def test_a_new_resolution_does_not_refit(rng):
    p = meshes.sphere(rng, 3000)
    proxy = simple.MeshlessSurfaceReconstruction(Input=source(cloud(p, Normals=p)))
    for proxy.Resolution, fits in ((20, True), (30, False)):
        assert any(0 < step < 0.49 for step in progress_of(proxy)) == fits


def test_arrays_are_carried(rng):
    p = meshes.sphere(rng, 4000)
    result = surface(cloud(p + 5e5, Normals=p, f=p[:, 0], RGB=(128 + 100 * p).astype(np.uint8),
                           label=np.where(p[:, 2] > 0, 7, 3).astype(np.int32)), Resolution=40)
    v = positions(result) - 5e5
    assert abs(values(result) - v[:, 0]).max() < 0.01 and abs(values(result, "Normals") - v).max() < 0.01
    assert values(result, "RGB").dtype == np.uint8 and abs(values(result, "RGB") - (128 + 100 * v)).max() < 3
    assert set(values(result, "label")) == {3, 7} and (values(result, "label")[v[:, 2] > 0.15] == 7).all()


@pytest.mark.parametrize("points", [np.zeros((0, 3)), np.ones((50, 3)), np.outer(np.arange(50), [1, 2, 3])])
@pytest.mark.parametrize("make", [normals_of, lambda points: surface(cloud(points))])
def test_points_that_span_no_surface(messages, points, make):
    assert make(points).GetNumberOfPoints() == 0 and len(messages.errors) == 1


def scan(real_data, name):
    data = output(simple.OpenDataFile(str(real_data / name)))
    return data, positions(data).astype(float)


@pytest.mark.parametrize("holes", [0, 3])
def test_the_vertices_of_a_closed_mesh_give_its_topology(messages, holes):
    assert topology(triangles_of(surface(cloud(meshes.pretzel(holes)[0])))) == (1, 2 - 2 * holes, 0, True)
    assert not messages.errors


@pytest.mark.parametrize("name, euler", [
    ("kitten.xyz", 0), ("elephant.pwn", 2), ("oni.xyz", 2), ("chameleon4k.ply", None)])
def test_scans(real_data, messages, name, euler):
    data, p = scan(real_data, "cloud/" + name)
    assert agreement(p, values(data, "Normals")) > 0.99
    for given in (data, cloud(p)):
        found = topology(triangles_of(surface(given)))
        assert (found.components, found.border_edges, found.manifold) == (1, 0, True)
        assert euler in (None, found.euler)
    assert not messages.errors


@pytest.mark.parametrize("name", ["cloud/multisensor_lidar.xyz", "terrain/autzen-bmx-2010.las"])
def test_open_scans_stay_near_their_samples(real_data, messages, name):
    data, p = scan(real_data, name)
    result, tree = surface(data, RemoveOutliers=0), cKDTree(p)
    spacings = tree.query(p, 13)[0][:, -1] * np.sqrt(np.pi / 12)
    distances, nearest = tree.query(positions(result), 10)
    assert (distances / spacings[nearest]).min(1).max() < 4
    assert topology(triangles_of(result)).manifold and not messages.errors
    assert np.mean(cKDTree(positions(result)).query(p)[0] < 2 * spacings) > 0.9
