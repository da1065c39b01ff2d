"""The NumPy layer, against SciPy, closed forms and the filters."""
import os
import pickle
import signal
import threading
import warnings

import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator

import meshless
from meshless import Field
from support import meshes
from support.functions import franke
from support.plugin import cloud, onto, output, simple, values


@pytest.fixture
def plane(rng):
    return rng.random((600, 2))


def test_global_rbf_gives_scipy_s_values(rng):
    points, queries = rng.random((300, 3)), rng.random((50, 3))
    given = np.column_stack([franke(points), points[:, 0] ** 3])
    field = Field(points, given, method="Global RBF", kernel="Thin Plate", degree=1)
    assert field(queries) == pytest.approx(RBFInterpolator(points, given)(queries), abs=1e-9)


@pytest.mark.parametrize("settings", [
    {}, {"Method": "Moving Least Squares", "PolynomialDegree": 2, "Neighbors": 30},
    {"Smoothing": "Manual", "SmoothingLength": 2.0, "AxisScales": [1, 3, 1], "AxisRotation": [0, 0, 20]},
    {"Kernel": "Gaussian", "ShapeParameter": 2.0, "ValueBounds": "Manual", "ManualBounds": [0, 1.3]},
    {"Method": "Spline Quasi Interpolant", "NumberOfSplines": [9, 8, 0], "OutlierFilter": "On"},
    {"EstimateAxisScales": 1, "Kernel": "Cubic"}], ids=lambda settings: "-".join(settings))
def test_settings_mean_what_the_filters_mean(plane, rng, settings):
    points, queries = np.pad(plane, [(0, 0), (0, 1)]), np.pad(rng.random((40, 2)), [(0, 0), (0, 1)])
    snake = {"".join("_" * c.isupper() + c.lower() for c in name)[1:]: value for name, value in settings.items()}
    expected = onto(cloud(points, f=franke(plane)), cloud(queries), **settings)
    assert (Field(points, franke(plane), **snake)(queries) == values(expected)).all()


def test_derivatives_keep_the_shapes_of_points_and_values(plane, rng):
    def parts(p):
        return np.stack([p[..., 0] * p[..., 1], p[..., 1] ** 2, 2 * p[..., 0]], axis=-1)

    field, queries = Field(plane, parts(plane), kernel="Quintic", degree=2), rng.random((4, 5, 2))
    assert field(queries) == pytest.approx(parts(queries), abs=1e-8) and field(queries[0, 0]).shape == (3,)
    assert field.gradient(queries)[..., 0, :] == pytest.approx(queries[..., ::-1], abs=1e-6)
    assert field.hessian(queries)[1, 2] == pytest.approx(np.array([[[0, 1], [1, 0]], [[0, 0], [0, 2]], [[0, 0]] * 2]),
                                                         abs=1e-4)
    assert field.valid([[0.5, 0.5], [3, 3]]).tolist() == [True, False] and field(np.zeros((0, 2))).shape == (0, 3)


def test_a_signal_of_complex_values():
    x = np.linspace(0, 6, 80)
    field = Field(x, np.exp(1j * x))
    assert field(1.234) == pytest.approx(np.exp(1.234j), abs=1e-5)
    assert field.gradient([1, 2])[:, 0] == pytest.approx(1j * np.exp([1j, 2j]), abs=1e-4)


@pytest.mark.parametrize("convert", [
    np.asfortranarray, lambda a: a.astype(">f4"), lambda a: a.astype(np.uint8), lambda a: a.tolist(),
    lambda a: a.astype(object), lambda a: np.repeat(a[::-1], 2, axis=0)[::-2],
    lambda a: np.frombuffer(b" " + a.tobytes(), offset=1).reshape(a.shape)])
def test_any_type_and_stride(rng, convert):
    points = np.unique(rng.integers(0, 100, (200, 2)), axis=0).astype(float)
    given = points.sum(axis=1) % 7
    expected = Field(points, given, kernel="Cubic")(points + 1)
    assert (Field(convert(points), convert(given), kernel="Cubic")(convert(points + 1)) == expected).all()


def test_masked_values_are_skipped(plane):
    given = np.ma.masked_array(np.where(plane[:, 0] > 0.5, -999, plane[:, 1]), plane[:, 0] > 0.5)
    assert Field(plane, given)([0.45, 0.5]) == pytest.approx(0.5)


def test_a_grid_is_indexed_as_its_axes(rng):
    points = rng.random((500, 3))
    field = Field(points, np.column_stack([franke(points), points[:, 2]]))
    nodes = np.stack(np.meshgrid(np.linspace(0, 1, 5), np.linspace(0, 0.5, 4), np.linspace(0.2, 1, 3), indexing="ij"),
                     -1)
    assert field.on_grid((5, 4, 3), [(0, 1), (0, 0.5), (0.2, 1)]) == pytest.approx(field(nodes), abs=1e-12)
    assert Field(points[:, :2], points[:, 0]).on_grid()[[0, -1], 0] == pytest.approx(field.bounds[0])


def test_the_uncertainty_covers_new_measurements(rng):
    points = rng.random((1500, 2))
    noisy = franke(points) + rng.normal(0, 0.05, 1500)
    field = Field(points[:500], noisy[:500], smoothing="Automatic")
    assert 0.9 < (abs(field(points[500:]) - noisy[500:]) < 1.96 * field.uncertainty(points[500:])).mean() < 0.99
    error = np.sqrt(np.mean((field(points[500:]) - noisy[500:]) ** 2))
    assert field.estimated_error == pytest.approx(error, rel=0.15)


def test_contours_and_critical_points_of_a_bowl(rng):
    for dimension in (2, 3):
        points = rng.uniform(-1, 1, (3000, dimension))
        field = Field(points, ((points - 0.1) ** 2).sum(axis=1))
        mesh, found = field.contour(0.25, resolution=30), field.critical_points(keep="Minima", resolution=30)
        assert np.linalg.norm(mesh.points - 0.1, axis=1) == pytest.approx(0.5, abs=1e-4) and set(mesh.levels) == {0.25}
        if dimension == 2:
            assert len(mesh.lines) == 1 and mesh.lines[0][0] == mesh.lines[0][-1]
        else:
            assert len(mesh.points) - len(mesh.triangles) / 2 == 2
        assert found.points == pytest.approx(np.full((1, dimension), 0.1), abs=1e-4) and found.types.tolist() == [0]
        assert len(field.contour(99, resolution=8).points) == 0
    assert set(field.contour(number_of_levels=3, resolution=12, component=0).levels) <= {1, 2, 3}


def test_a_field_is_saved_loaded_and_pickled(plane, tmp_path):
    field = Field(plane, franke(plane))
    field.save(tmp_path / "é.mfield")
    for copy in (Field.load(tmp_path / "é.mfield"), pickle.loads(pickle.dumps(field))):
        assert (copy(plane + 0.01) == field(plane + 0.01)).all()
    assert output(simple.OpenDataFile(str(tmp_path / "é.mfield"))).GetNumberOfPoints() == 600
    with pytest.raises(OSError):
        Field.load(tmp_path / "absent.mfield")


def test_a_sphere_is_reconstructed_and_has_its_spectrum_and_extension(rng):
    points, triangles = meshes.icosphere(4)
    with pytest.warns(meshless.MeshlessWarning, match="no normals"):
        mesh = meshless.reconstruct(points)

    assert np.linalg.norm(mesh.points, axis=1) == pytest.approx(1, abs=2e-3)
    assert len(mesh.points) - len(mesh.triangles) / 2 == 2 and (mesh.normals * mesh.points).sum(axis=1).min() > 0.99
    for given in (triangles, None):
        spectrum = meshless.eigenfunctions(points, given, 9)
        assert spectrum.eigenvalues == pytest.approx([0, 2, 2, 2, 6, 6, 6, 6, 6], abs=0.05)
        assert spectrum.functions.T * spectrum.masses @ spectrum.functions == pytest.approx(np.eye(9), abs=1e-8)
    inside = rng.uniform(-0.5, 0.5, (20, 3))
    field = meshless.extend(points, points[:, 2] + 0.1 * rng.normal(size=len(points)), triangles, extension="Harmonic",
                            number_of_eigenfunctions=4, harmonic_resolution=40)
    assert field(inside) == pytest.approx(inside[:, 2], abs=0.02)


@pytest.mark.parametrize("action, words", [
    (lambda p: Field(p, p[1:]), "each of 600"), (lambda p: Field(np.ones((5, 4)), np.ones(5)), "1 or 2 or 3"),
    (lambda p: Field(p, ["a"] * 600), "real numbers"), (lambda p: Field(p[:0], p[:0]), "sample"),
    (lambda p: Field(p, p, kernel="Quartic"), "'Thin Plate'"), (lambda p: Field(p, p, neighbours=3), "neighbors"),
    (lambda p: Field(p, p, neighbors=2 ** 40), "whole number"), (lambda p: Field(p, p, neighbors=-5), "eighbo"),
    (lambda p: Field(p, p, manual_bounds=3), "2 numbers"), (lambda p: Field(p, p)([1, 2, 3]), "2 coordinates"),
    (lambda p: Field(p, p).on_grid(10 ** 6), "memory|nodes"), (lambda p: Field(p, p).contour(component=7), "omponent"),
    (lambda p: meshless.eigenfunctions(p[:, [0, 1, 1]], [[0, 1, 600]]), "0 to 599"),
    (lambda p: meshless.reconstruct(p), "rows of 3")])
def test_bad_input_raises_value_error(plane, action, words):
    with pytest.raises(ValueError, match=words):
        action(plane)


def test_warnings_are_python_s_and_name_the_caller(plane):
    with pytest.warns(meshless.MeshlessWarning, match="degree") as caught:
        Field(plane, plane[:, 0], kernel="Quintic", degree=0)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(), pytest.raises(meshless.MeshlessWarning):
        warnings.simplefilter("error")
        Field(plane, plane[:, 0], kernel="Quintic", degree=0)


def test_ctrl_c_cancels(rng):
    points = rng.random((20_000, 3))
    field = Field(points, franke(points), method="Local RBF", kernel="Cubic", neighbors=500)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        field.on_grid(200)  # which would take hours
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler and np.isfinite(field(points[0]))
