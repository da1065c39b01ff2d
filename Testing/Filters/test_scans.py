"""Scans as they come: with outliers, noise, lines and holes, along outlines, in volumes and from the air."""
import numpy as np
import pytest
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from support import meshes, real, scans
from support.functions import nodes, rms
from support.meshes import polylines_of, topology, triangles_of
from support.plugin import cloud, column, names, output, positions, report, simple, source, values


def reconstruction(points, normals=None, **settings):
    data = cloud(points) if normals is None else cloud(points, Normals=normals)
    return simple.MeshlessSurfaceReconstruction(Input=source(data), **settings)


def surface(points, normals=None, **settings):
    return output(reconstruction(points, normals, **settings))


def normals_of(points, **settings):
    return output(simple.MeshlessNormals(Input=source(cloud(points)), **settings))


def volume(data):
    return np.linalg.det(positions(data)[triangles_of(data)]).sum() / 6


def flange():
    """A thin plate with a boss and a bore."""
    def inside(x, y, z):
        plate = np.maximum(np.maximum(abs(x), abs(y)) - 0.85, abs(z) - 0.06)
        return np.maximum(np.minimum(plate, np.maximum(np.hypot(x, y) - 0.4, abs(z - 0.2) - 0.25)),
                          0.15 - np.hypot(x, y))
    return scans.level_set(inside)


def peanut():
    return scans.level_set(lambda x, y, z: np.hypot(x, 1.3 * y)**2 + (z * z - 0.64) * (z * z + 0.15), 70)


@pytest.mark.parametrize("share", [0.02, 0.1])
def test_outliers_are_marked_and_turn_nothing_inside_out(rng, share):
    p, n = scans.with_outliers(rng, truth := peanut(), 20000, share)
    result = normals_of(p)
    marks, is_far = values(result, "IsOutlier") > 0, scans.distances(p[20000:], truth) > 0.015
    assert marks[:20000].mean() < 0.002 and marks[20000:][is_far].mean() > 0.99
    assert np.mean((values(result, "Normals") * n)[:20000].sum(1) > 0.9) > 0.999


@pytest.mark.parametrize("has_normals", [True, False])
@pytest.mark.parametrize("noise", [0, 0.001])
def test_outliers_do_not_spoil_a_surface(rng, messages, noise, has_normals):
    p, n = scans.with_outliers(rng, truth := peanut(), 20000, 0.05, noise)
    result = surface(p, n if has_normals else None)
    assert scans.has_topology_of(scans.mesh_of(result), truth) and scans.distance(scans.mesh_of(result), truth) < 5e-4
    assert f"{report(result, 'Outliers')[0]} points lie far" in messages.warnings[0] and volume(result) > 0


def test_sparse_parts_and_small_objects_are_no_outliers(rng):
    ring = meshes.torus(rng, 30000)[0]
    ring = ring[(ring[:, 0] > 0) | (rng.random(30000) < 0.04)]
    p = np.r_[ring, 0.1 * meshes.sphere(rng, 120)]
    assert not values(normals_of(p), "IsOutlier").any()


def test_outliers_can_be_kept(rng, messages):
    p, n = scans.with_outliers(rng, peanut(), 4000)
    assert report(surface(p, n, RemoveOutliers=0, Resolution=32), "Outliers") == [0]


@pytest.mark.parametrize("has_normals, error", [(True, 0.2), (False, 0.45)])
def test_noise_leaves_creases_bores_and_thin_walls(rng, messages, has_normals, error):
    p, n = scans.noisy(rng, truth := flange(), 40000, 0.002)
    found = scans.mesh_of(surface(p, n if has_normals else None))
    assert scans.has_topology_of(found, truth) and scans.distance(found, truth) < error * 0.002
    assert scans.distances(found.points[::20], truth).max() < 3 * 0.002
    assert not any("repaired" in warning for warning in messages.warnings)


def test_the_creases_of_a_box_are_sharp(rng):
    v = positions(surface(*meshes.box(rng, 6000, [1, 0.7, 0.5]), Resolution=100))
    assert abs((abs(v - [0.5, 0.35, 0.25]) - [0.5, 0.35, 0.25]).max(1)).max() < 0.002


def test_noise_wider_than_the_spacing_is_measured(rng, messages):
    result = surface(rng.normal(meshes.sphere(rng, 40000), 0.025), Resolution=48)
    assert report(result, "EstimatedNoise")[0] == pytest.approx(0.025, rel=0.15)
    assert topology(triangles_of(result)) == (1, 2, 0, True)
    assert rms(np.linalg.norm(positions(result), axis=1) - 1) < 0.2 * 0.025


def test_the_noise_of_a_grid_is_no_volume(rng, messages):
    p = rng.normal(np.c_[nodes(90, 90), np.zeros(8100)], [0.001, 0.001, 0.006])
    assert report(surface(p, Resolution=32), "Domain") == ["Point-Sampled Surface"]


@pytest.mark.parametrize("axis, steps", [(2, 3), (2, 10), (0, 6)])
def test_slices(rng, messages, axis, steps):
    p, _ = scans.sliced(rng, truth := peanut(), 0.02, 0.02 / steps, axis)
    found = scans.mesh_of(surface(p, Resolution=100))
    assert scans.has_topology_of(found, truth) and scans.distance(found, truth) < 0.06 * 0.02
    assert (values(normals_of(p), "Normals") * p)[:, :2].sum(1).min() > -0.01


def test_parallel_lines_in_a_plane_are_a_surface(messages):
    result = surface(nodes(200, 30), Resolution=40)
    assert topology(triangles_of(result))[:2] == (1, 1) and abs(positions(result)[:, 2]).max() < 1e-6


def test_a_filled_hole_continues_the_surface(rng):
    p = meshes.sphere(rng, 20000)
    p = p[p[:, 2] < np.cos(0.35)]
    result = surface(p, p, HoleSize=20, Resolution=80)
    v = positions(result)
    assert topology(triangles_of(result)) == (1, 2, 0, True) and abs(np.linalg.norm(v, axis=1) - 1).max() < 0.002
    assert (values(result, "Normals") * v).sum(1).min() > np.cos(0.06)


@pytest.mark.parametrize("method", ["Adaptive RBF", "Moving Least Squares", "Local RBF"])
def test_outlines_in_a_tilted_plane(rng, messages, method):
    angles, turn = rng.uniform(0, 2 * np.pi, 1200), Rotation.random(random_state=1).as_matrix()
    outward = np.c_[np.cos(angles), np.sin(angles), 0 * angles]
    is_closed = np.arange(1200) < 800
    outward[~is_closed, 1] = abs(outward[~is_closed, 1])
    p = (outward + np.outer(~is_closed, [3, 0, 0])) @ turn
    result = surface(p, Method=method)
    v, lines = positions(result) @ turn.T, polylines_of(result)
    assert report(result, "Domain") == ["Outline"] and sorted(line[0] == line[-1] for line in lines) == [False, True]
    v[:, 0] -= 3 * (v[:, 0] > 1.5)
    assert abs(np.linalg.norm(v, axis=1) - 1).max() < 0.002 and abs(v[:, 2]).max() < 1e-9
    assert sum(np.linalg.norm(np.diff(v[line], axis=0), axis=1).sum() for line in lines) == pytest.approx(
        3 * np.pi, rel=0.01)
    assert abs((values(result, "Normals") @ turn.T * v).sum(1)).min() > 0.99
    assert (values(normals_of(p), "Normals") @ turn.T * outward).sum(1)[is_closed].min() > 0.99


def test_a_spiral_and_a_sparse_star(messages):
    angles = np.sqrt(np.linspace(4, 400, 500))
    spiral = surface(p := angles[:, None] * np.c_[np.cos(angles), np.sin(angles)])
    assert spiral.GetNumberOfLines() == 1 and cKDTree(p).query(positions(spiral)[:, :2])[0].max() < 0.3
    angles = np.linspace(0, 2 * np.pi, 80, endpoint=False)
    x, y, _ = positions(surface((3 + np.cos(5 * angles))[:, None] * np.c_[np.cos(angles), np.sin(angles)])).T
    assert abs(np.hypot(x, y) - 3 - np.cos(5 * np.arctan2(y, x))).max() < 0.15


def test_a_noisy_square_outline(rng, messages):
    p = meshes.sphere(rng, 1500)[:, :2]
    result = surface(rng.normal(p / abs(p).max(1)[:, None], 0.01))
    (line,) = polylines_of(result)
    assert line[0] == line[-1] and rms(abs(positions(result)[:, :2]).max(1) - 1) < 0.5 * 0.01


@pytest.mark.parametrize("kind", ["lattice", "jittered", "random"])
def test_points_in_a_volume_give_its_free_surface(rng, messages, kind):
    p = 2.7 * (rng.random((27000, 3)) if kind == "random" else nodes(28, 28, 28)) - 1.35
    p = rng.normal(p, 0.012) if kind == "jittered" else p
    p = p[abs(np.hypot(np.hypot(p[:, 0], p[:, 1]) - 0.9, p[:, 2])) < 0.45]
    result = surface(p)
    assert report(result, "Domain") == ["Volume"] and "fill a volume" in messages.warnings[0]
    assert topology(triangles_of(result)) == (1, 0, 0, True)
    assert volume(result) == pytest.approx(2 * np.pi**2 * 0.9 * 0.45**2, rel=0.25)
    assert report(surface(p, Domain="Surface", Resolution=16), "Domain") == ["Point-Sampled Surface"]


def test_the_dam_break_is_closed_around_its_particles(real_data, messages):
    p = real.dam_break(real_data)[0]
    proxy = reconstruction(p, ComputeModel=1, SamplingDimensions=[2, 2, 2])
    assert topology(triangles_of(output(proxy)))[2:] == (0, True)
    assert np.mean(values(output(proxy, port=2), "SignedDistance") < 0) > 0.995


def test_roofs_and_crowns_face_up_but_a_ceiling_does_not(rng):
    p = np.c_[rng.random((30000, 2)), np.zeros(30000)]
    offsets = (5 * p[:, :2]) % 1 - 0.5
    p[:, 2] = np.where(abs(offsets).max(1) < 0.25, 0.1 + 0.3 * abs(offsets[:, 0]) * (p[:, 0] > 0.6), 0)
    crowns = (np.linalg.norm(offsets, axis=1) < 0.25) & (p[:, 0] < 0.2)
    p[crowns, 2] = rng.uniform(0.05, 0.1, crowns.sum())
    assert np.mean(values(normals_of(p), "Normals")[:, 2] < 0) < 0.005
    ball = meshes.sphere(rng, 3000)
    p = np.r_[0.09 * ball + [0.5, 0.5, 0.15], p * [1, 1, 0]]
    assert (values(normals_of(p), "Normals")[:3000] * ball).sum(1)[abs(ball[:, 2]) > 0.5].min() > 0.9


def test_a_town_faces_up_and_its_trees_are_reported(real_data, messages):
    p = positions(output(simple.OpenDataFile(str(real_data / "terrain/autzen_trim.las"))))
    assert np.mean(values(normals_of(p), "Normals")[:, 2] < 0) < 0.005
    surface(p)
    assert "tatters" in messages.warnings[-1]


@pytest.mark.parametrize("has_normals", [True, False])
def test_the_turns_of_a_coil_stay_apart(rng, has_normals):
    p, n, angles = meshes.coil(rng, 20000)
    coil = source(cloud(p, f=angles, **{"Normals": n} if has_normals else {}))
    for laplacian, error in ("Cotangent", 0.02), ("Diffusion", 0.12):
        spectrum = simple.MeshlessEigenfunctions(Input=coil, NumberOfEigenfunctions=3, Laplacian=laplacian)
        assert column(output(spectrum, port=1), "Eigenvalue")[1] == pytest.approx(1 / 16, rel=error)
    rings = output(simple.MeshlessContour(Input=coil, ContourBy="f", Isosurfaces=[2, 5, 9]))
    assert [line[0] == line[-1] for line in polylines_of(rings)] == [True] * 3
    assert abs(angles[cKDTree(p).query(positions(rings))[1]] - values(rings)).max() < 0.15


def test_an_outline_has_no_inside(messages):
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    ring = source(cloud(np.c_[np.cos(angles), np.sin(angles)]))
    result = output(simple.MeshlessSpectralExtension(Input=ring, NumberOfEigenfunctions=3))
    assert "Inside" not in names(result) and len(messages.errors) == (result.GetNumberOfPoints() == 0)


def test_the_model_of_a_torus(rng, messages):
    p, n = meshes.torus(rng, 8000)
    p[0] = [0, 0, 0.5]
    proxy = reconstruction(p, n, Resolution=100)
    assert [output(proxy, port=port).GetNumberOfPoints() for port in (1, 2, 3)] == [0, 0, 0]
    proxy.ComputeModel, proxy.SamplingDimensions = 1, [30, 31, 20]
    centres, samples, image = (output(proxy, port=port) for port in (1, 2, 3))
    assert centres.GetNumberOfPoints() == report(output(proxy), "Centers")[0]
    assert cKDTree(p).query(positions(centres))[0].max() < 1e-12
    covered = np.unique(np.concatenate(cKDTree(p).query_ball_point(positions(centres), values(centres, "Radius"))))
    assert len(covered) == 7999 and np.flatnonzero(values(samples, "IsOutlier")).tolist() == [0]
    assert abs(values(samples, "SignedDistance") - meshes.torus_distance(p)).max() < 0.001
    grid = np.array([image.GetPoint(i) for i in range(30 * 31 * 20)])
    assert abs(values(image, "SignedDistance") - meshes.torus_distance(grid)).max() < 0.001
    offset = output(simple.Contour(Input=simple.OutputPort(proxy, 3), ContourBy="SignedDistance", Isosurfaces=[0.2]))
    assert abs(meshes.torus_distance(positions(offset)) - 0.2).max() < 0.01


def test_the_distance_from_a_box_and_from_an_outline(rng, messages):
    def distances(*given, **settings):
        image = output(reconstruction(*given, ComputeModel=1, SamplingMargin=0.3, **settings), port=3)
        return np.array([image.GetPoint(i) for i in range(image.GetNumberOfPoints())]), values(image, "SignedDistance")
    x, found = distances(*meshes.box(rng, 5000, [1, 1, 1]), SamplingDimensions=[25] * 3, Resolution=64)
    beyond = abs(x - 0.5) - 0.5
    assert abs(found - np.linalg.norm(beyond.clip(0), axis=1) - beyond.max(1).clip(max=0)).max() < 1.5 / 64
    angles = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    x, found = distances(np.c_[np.cos(angles), np.sin(angles)], SamplingDimensions=[40, 40, 1])
    assert abs(found - np.linalg.norm(x, axis=1) + 1).max() < 1e-3


@pytest.mark.parametrize("settings", [{"SamplingDimensions": [0, 5, 5]}, {"SamplingDimensions": [5000] * 3},
                                      {"SamplingMargin": -1}])
def test_an_impossible_image_gives_one_error(rng, messages, settings):
    p = meshes.sphere(rng, 500)
    assert surface(p, p, ComputeModel=1, Resolution=16, **settings).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "Sampling" in messages.errors[0]
