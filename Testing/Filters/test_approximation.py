"""Level-set coverage against closed forms, and what an adaptive approximation keeps."""
import numpy as np
import pytest
from scipy.spatial import Delaunay

from support import meshes
from support.critical import critical
from support.functions import franke, nodes
from support.plugin import cloud, column, image, output, positions, report, simple, source, values


def coverage(data, **settings):
    proxy = simple.MeshlessLevelSetCoverage(Input=source(data), **settings)
    return output(proxy), output(proxy, port=1)


@pytest.mark.parametrize("counts", [(34, 9, 1), (34, 5, 6)])
def test_a_ramp_is_covered_evenly(counts):
    table, distortion = coverage(image(counts, [1, 1, 1], f=np.arange(np.prod(counts)) % 34.0))
    assert list(column(table, "N Parts")) == [2, 4, 8, 16, 32, 64] and report(table, "OptimalParts") == [64]
    assert column(table, "Coverage") == pytest.approx(np.array([1, 3, 7, 15, 31, 33]) / 33)
    assert column(distortion, "Distortion") == pytest.approx(np.full(62, 33 / 64))


def test_a_plateau_is_not_covered():
    table = coverage(image([41, 9, 1], [1, 1, 1], f=np.minimum(np.arange(369) % 41, 10.0)))[0]
    assert report(table, "GlobalCoverage") == pytest.approx([0.25])


def test_the_distortion_of_height_on_a_sphere():
    points, triangles = meshes.icosphere(5)
    table = coverage(meshes.with_cells(points, triangles, f=points[:, 2]), NumberOfParts=200)[1]
    z = column(table, "bin_extents")
    inner = abs(z) < 0.8
    assert inner.sum() == 160
    assert column(table, "Distortion")[inner] == pytest.approx(0.01 / np.sqrt(1 - z[inner] ** 2), rel=0.04)


def test_parts_with_a_saddle_are_left_out():
    points, triangles = meshes.torus_mesh(60, 30)
    levels = column(coverage(meshes.with_cells(points, triangles, f=points[:, 0]), NumberOfParts=20)[1], "bin_extents")
    assert len(levels) == 16 and abs(abs(levels) - 0.65).min() > 2.7 / 40


def approximate(data, **settings):
    return simple.MeshlessAdaptiveApproximation(Input=source(data), Scalars="f", **settings)


def features(data, threshold):
    found = output(critical(data, Mode="Piecewise Linear", PersistenceThreshold=threshold, SeparatrixLimit=0))
    return dict(zip(zip(values(found, "VertexId"), values(found, "CriticalType")), values(found)))


def test_an_eigenfunction_of_100000_vertices():
    points, triangles = meshes.bumpy_torus(500, 200)
    modes = output(simple.MeshlessEigenfunctions(Input=source(meshes.with_cells(points, triangles)),
                                                 NumberOfEigenfunctions=6))
    f = values(modes, "Eigenfunctions")[:, 5].copy()
    proxy = approximate(meshes.with_cells(points, triangles, f=f), Tolerance=1e-4)
    found, model = output(proxy), output(proxy, port=1)
    assert abs(values(found) - f).max() <= 1e-4 * np.ptp(f)
    assert values(found, "f_Error") == pytest.approx(values(found) - f)
    assert report(found, "MaxError")[0] == pytest.approx(abs(values(found) - f).max() / np.ptp(f), rel=1e-3)
    assert report(found, "Centers")[0] == model.GetNumberOfPoints() <= 1500
    assert report(found, "ModelBytes")[0] == len(report(model, "Model")) <= f.nbytes / 10


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("noise", [0.005, 0.01])
def test_features_stay_and_ripples_go(seed, noise):
    rng = np.random.default_rng(seed)
    points, triangles = meshes.icosphere(5) if seed % 2 else meshes.bumpy_torus(160, 60)
    f = np.sin(2 * points[:, 0] + seed) + np.cos(2.5 * points[:, 1]) + 0.7 * points[:, 2]
    data = meshes.with_cells(points, triangles, f=f + noise * np.ptp(f) * rng.normal(size=len(f)))
    found = output(approximate(data, PersistenceThreshold=0.1))
    kept, before, after = features(data, 0.1), features(data, 0), features(found, 0)
    assert len(before) > 200
    assert {key: after.get(key) for key in kept} == pytest.approx(kept, abs=1e-8)
    assert features(found, 0.1).keys() == kept.keys()
    assert len(after) - len(kept) <= 0.1 * (len(before) - len(kept))
    assert report(found, "PersistentPoints") == [len(kept)] * 2


@pytest.mark.parametrize("kind", ["volume", "image", "scattered", "tetrahedra", "cloud"])
def test_other_domains(rng, kind):
    points = {"volume": nodes(24, 24, 24), "image": nodes(80, 80), "scattered": rng.random((3000, 2)),
              "tetrahedra": nodes(14, 14, 14), "cloud": 0.5 + 0.4 * meshes.sphere(rng, 4000)}[kind]
    f = franke(points)
    data = (image([24] * 3, [1] * 3, f=f) if kind == "volume" else image([80, 80, 1], [1] * 3, f=f) if kind == "image"
            else meshes.with_cells(points, meshes.grid_simplices(14, 14, 14), f=f) if kind == "tetrahedra"
            else cloud(points, f=f))
    found = output(approximate(data, Tolerance=0.005))
    assert abs(values(found) - f).max() <= (0.005 if data.GetNumberOfCells() else 0.01) * np.ptp(f)
    assert found.GetClassName() == data.GetClassName() and (positions(found) == positions(data)).all()
    assert report(found, "Centers")[0] < len(f) / 3


@pytest.mark.parametrize("noise, settings, words", [(0.02, {}, "noise"), (0, {"MaximumNumberOfCenters": 90}, "limit")])
def test_a_tolerance_that_is_not_met_says_why(rng, messages, noise, settings, words):
    points, triangles = meshes.icosphere(4)
    f = np.sin(points[:, 0]) + rng.normal(0, noise, len(points))
    output(approximate(meshes.with_cells(points, triangles, f=f), Tolerance=1e-7, PersistenceThreshold=0.2, **settings))
    assert len(messages.warnings) == 1 and "not met" in messages.warnings[0] and words in messages.warnings[0]


@pytest.mark.parametrize("noise, threshold", [(0.03, -1), (0.1, -1), (0.1, 0.2), (0.3, -1)])
def test_heavy_noise_is_averaged_away(rng, noise, threshold):
    points, triangles = meshes.bumpy_torus(100, 40)
    clean = np.sin(2 * points[:, 0]) * points[:, 1]
    clean /= np.ptp(clean)
    data = meshes.with_cells(points, triangles, f=clean + rng.normal(0, noise, len(clean)))
    found = output(approximate(data, PersistenceThreshold=threshold))
    errors = (values(found) - clean) / noise
    assert errors.std() < 0.45 and abs(errors).max() < 4 and report(found, "Outcome") == ["Only noise left"]


def test_noisy_bare_samples_are_judged_where_they_are(rng):
    points = rng.random((4000, 2))
    found = output(approximate(cloud(points, f=franke(points) + rng.normal(0, 0.05, len(points)))))
    given = values(found) - values(found, "f_Error")
    assert (values(found) - franke(points)).std() < 0.02 and report(found, "Outcome") == ["Only noise left"]
    assert report(found, "MaxError")[0] == pytest.approx(abs(values(found, "f_Error")).max() / np.ptp(given), rel=1e-3)


def test_more_centres_never_give_a_larger_error_at_cusps(messages):
    points = 6 * nodes(30, 30, 30) - 3
    f = sum(sign * points[:, 2] * np.exp(-2.5 * np.linalg.norm(points - [x, 0.1, 0], axis=1))
            for sign, x in ((1, -1.2), (-1, 1.1)))
    errors = [report(output(approximate(image([30] * 3, [1] * 3, f=f), MaximumNumberOfCenters=limit)), "MaxError")[0]
              for limit in (50, 100, 200, 400)]
    assert errors == sorted(errors, reverse=True) and errors[0] < 0.5 and errors[-1] < 0.02 and not messages.errors


@pytest.mark.parametrize("count", [5, 30, 100])
@pytest.mark.parametrize("has_cells", [False, True])
def test_few_samples_get_no_more_centres_and_a_warning(rng, messages, count, has_cells):
    points = rng.random((count, 2))
    f = np.sin(9 * points[:, 0]) * np.cos(7 * points[:, 1])
    found = output(approximate(meshes.with_cells(points, Delaunay(points).simplices, f=f) if has_cells
                               else cloud(points, f=f)))
    assert report(found, "Centers")[0] <= count and abs(values(found) - f).max() <= 1e-3 * np.ptp(f)
    assert any("the array only" in warning for warning in messages.warnings) and not messages.errors


def test_an_orbital_meets_its_tolerance(real_data):
    orbital = simple.MeshlessGridReader(FileName=str(real_data / "molecule/benzene-homo.cube"))
    found = output(simple.MeshlessAdaptiveApproximation(Input=orbital, Tolerance=0.005, PersistenceThreshold=0.05))
    assert report(found, "MaxError")[0] < 0.005 and report(found, "Centers")[0] < 1000


def test_terrain_gains_no_persistent_point(real_data, messages):
    heights = np.loadtxt(real_data / "terrain/srtm_colorado.asc", skiprows=6)[:80, :100]
    found = output(approximate(image([100, 80, 1], [90, 90, 1], f=heights.ravel())))
    before, after = report(found, "PersistentPoints")
    assert 20 < after <= before and not messages.errors
