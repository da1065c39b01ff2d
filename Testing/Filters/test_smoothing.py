"""Smoothing RBFs, Global RBF, the moving methods, weights and anisotropy."""
import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator
from scipy.spatial.transform import Rotation

from support import real
from support.functions import franke, nodes, rms
from support.plugin import cloud, image, onto, output, positions, report, simple, source, to_image, values

APPROXIMATIONS = [{"Smoothing": "Automatic"}, {"Method": "Global RBF", "Smoothing": "Automatic"},
                  {"Method": "Moving Least Squares"}, {"Method": "Weighted Average"},
                  {"Method": "Spline Quasi Interpolant"}]


def error(points, f, at, truth, **settings):
    return rms(values(onto(cloud(points, f=f), at, **settings)) - truth)


@pytest.mark.parametrize("method", ["Blended RBF", "Local RBF", "Global RBF"])
def test_noisy_franke(rng, method):
    points, at = rng.random((20_000, 2)), nodes(100, 100)
    f = franke(points) + rng.normal(0, 0.05, len(points))
    assert error(points, f, at, franke(at), Method=method, Smoothing="Automatic") <= 0.006


@pytest.mark.parametrize("count", [300, 20_000])
def test_clean_samples_lose_little(rng, count):
    points, at = rng.random((count, 2)), nodes(100, 100)
    case = points, franke(points), at, franke(at)
    assert error(*case, Smoothing="Automatic") <= 2 * error(*case)


def test_a_drift_along_crossing_tracks_is_smoothed(rng):
    t = np.linspace(0, 1, 1300)
    zigzag = np.c_[0.5 + 0.5 * np.sin(35 * t), t]
    p, q = np.r_[zigzag, zigzag[:, ::-1]], rng.uniform(0.05, 0.95, (3000, 2))
    drift = 0.1 * np.sin(np.arange(len(p)) / 300) + 0.003 * rng.normal(size=len(p))
    assert abs(values(onto(cloud(p, f=franke(p) + drift), q, Smoothing="Automatic")) - franke(q)).max() < 0.25


def test_a_noisy_image(rng):
    truth = franke(nodes(150, 150))
    found = to_image(image([150, 150, 1], [1] * 3, f=truth + rng.normal(0, 0.05, len(truth))),
                     SamplingDimensions=[150, 150, 1], Smoothing="Automatic")
    assert rms(values(found) - truth) <= 0.006


def test_sic97(real_data):
    points, rain, given = real.sic97(real_data)
    assert error(points[given], rain[given], points[~given], rain[~given], Smoothing="Automatic") <= 56


@pytest.mark.parametrize("length", [0.5, 3, 10])
def test_a_wave_of_2_pi_smoothing_lengths_is_halved(length):
    x = np.arange(3000.0)[:, None]
    wave = np.sin(x[:, 0] / length)
    found = values(onto(cloud(x, f=wave), x[500:-500], Smoothing="Manual", SmoothingLength=length, Kernel="Cubic"))
    assert rms(found) / rms(wave) == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("kernel, theirs, degree", [("Linear", "linear", 0), ("Thin Plate", "thin_plate_spline", 1),
                                                    ("Cubic", "cubic", 1), ("Quintic", "quintic", 2)])
def test_global_rbf_gives_scipys_values(rng, dimension, kernel, theirs, degree):
    points, at = rng.random((4 ** dimension * 10, dimension)), rng.random((500, dimension))
    f = np.sin(4 * points.sum(axis=1))
    found = onto(cloud(points, f=f), at, Method="Global RBF", Kernel=kernel, PolynomialDegree=degree)
    assert abs(values(found) - RBFInterpolator(points, f, kernel=theirs, degree=degree)(at)).max() < 1e-8


def test_global_rbf_names_its_limit_and_the_default(rng, messages):
    points = rng.random((15_001, 2))
    to_image(cloud(points, f=points[:, 0]), Method="Global RBF")
    assert len(messages.errors) == 1 and "15000" in messages.errors[0] and "Blended RBF" in messages.errors[0]


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("degree", range(5))
def test_moving_least_squares_reproduces_polynomials(rng, dimension, degree):
    directions = rng.normal(size=(dimension, 6))
    points, at = rng.random((900, dimension)), 0.05 + 0.9 * rng.random((200, dimension))
    f, truth = (((x @ directions + 0.3) ** degree).sum(axis=1) for x in (points, at))
    assert error(points, f, at, truth, Method="Moving Least Squares", PolynomialDegree=degree) < 1e-10 * abs(f).max()


def test_moving_least_squares_works_in_the_tangent_plane(rng):
    points, at = (x / np.linalg.norm(x, axis=1)[:, None] for x in rng.normal(size=(2, 4000, 3)))
    found = onto(cloud(points, f=np.sin(3 * points[:, 0])), at, Method="Moving Least Squares", ComputeGradient=1)
    assert rms(values(found) - np.sin(3 * at[:, 0])) < 2e-4
    assert rms((values(found, "f_Gradient") * at).sum(axis=1)) < 0.05


@pytest.mark.parametrize("weights", ["Gaussian", "Inverse Distance"])
def test_a_weighted_average_stays_in_range(rng, weights):
    points, f = rng.random((300, 2)), rng.integers(2, size=300) * 1.0
    found = values(onto(cloud(points, f=f), np.vstack([points, 3 * nodes(60, 60) - 1]), Method="Weighted Average",
                        WindowWeights=weights))
    assert -1e-12 <= found.min() and found.max() <= 1 + 1e-12
    assert (abs(found[:300] - f).max() < 1e-8) == (weights == "Inverse Distance")


def test_the_gaussian_average_is_the_formula_tapered_at_3_widths(rng):
    points, f, at = rng.random((800, 2)), rng.random(800), rng.random((100, 2))
    s2 = ((at[:, None] - points) ** 2).sum(axis=2) / 0.1 ** 2
    weights = np.exp(-s2) * (1 - (s2 / 9) ** 4).clip(0) ** 3
    found = onto(cloud(points, f=f), at, Method="Weighted Average", Radius=0.1, Neighbors=10)
    assert abs(values(found) - weights @ f / weights.sum(axis=1)).max() < 1e-10


@pytest.mark.parametrize("settings", APPROXIMATIONS)
def test_weights_favour_the_good_samples(rng, settings):
    points, at = rng.random((3000, 2)), nodes(40, 40)
    sigma = np.where(rng.random(3000) < 0.5, 0.02, 0.5)
    data = cloud(points, f=franke(points) + sigma * rng.normal(size=3000), w=sigma ** -2)
    plain, weighted = (rms(values(onto(data, at, SampleWeights=name, **settings)) - franke(at))
                       for name in ("None", "w"))
    assert weighted < 0.5 * plain


def test_a_weight_of_0_leaves_a_sample_out_and_a_negative_one_is_refused(rng, messages):
    points, f, at = rng.random((200, 2)), rng.random(200), nodes(9, 9)
    weights = 1.0 * (np.arange(200) >= 50)
    found = onto(cloud(points, f=f, w=weights), at, SampleWeights="w")
    assert values(found) == pytest.approx(values(onto(cloud(points[50:], f=f[50:]), at)), abs=1e-9)
    onto(cloud(points, f=f, w=weights - 0.5), at, SampleWeights="w")
    assert len(messages.errors) == 1 and "weight" in messages.errors[0]


@pytest.mark.parametrize("settings", APPROXIMATIONS)
def test_contours_and_critical_points_take_every_method(rng, settings):
    points = rng.uniform(-1, 1, (4000, 2))
    data = source(cloud(points, f=np.exp(-3 * (points ** 2).sum(axis=1)) + rng.normal(0, 0.02, 4000)))
    ring = output(simple.MeshlessContour(Input=data, Isosurfaces=[0.5], **settings))
    assert ring.GetNumberOfLines() == 1
    assert np.linalg.norm(positions(ring), axis=1) == pytest.approx(np.sqrt(np.log(2) / 3), abs=0.02)
    found = output(simple.MeshlessCriticalPoints(Input=data, PersistenceThreshold=0.2, **settings))
    summits = positions(found)[values(found, "CriticalType") == 3]
    assert len(summits) == 1 and np.linalg.norm(summits) < 0.06


def test_a_rotation_turns_the_scaled_axes(rng):
    points, f, at = rng.random((400, 3)), rng.random(400), rng.random((200, 3)) / 2 + 0.25
    back = Rotation.from_euler("yxz", [20, 10, 30], degrees=True).inv()
    settings = {"Method": "Local RBF", "Kernel": "Linear", "PolynomialDegree": 0}
    found = onto(cloud(points, f=f), at, AxisScales=[1, 2, 3], AxisRotation=[10, 20, 30], **settings)
    expected = onto(cloud(back.apply(points) * [1, 2, 3], f=f), back.apply(at) * [1, 2, 3], **settings)
    assert values(found) == pytest.approx(values(expected), abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_layers_along_30_vertical_lines(seed):
    def layers(x):
        return np.sin(25 * (x[:, 2] + 0.05 * x[:, 0] - 0.04 * np.sin(3 * x[:, 1])))

    rng = np.random.default_rng(seed)
    points = np.column_stack([np.repeat(rng.random((30, 2)), 80, axis=0), rng.random(2400)])
    at = 0.1 + 0.8 * rng.random((3000, 3))
    case = points, layers(points), at, layers(at)
    assert max(error(*case, EstimateAxisScales=1), error(*case)) <= error(*case, Anisotropy="Off") / 3


def test_isotropic_data_gets_scales_near_1(rng):
    points = rng.random((1500, 2))
    found = onto(cloud(points, f=np.cos(9 * np.linalg.norm(points - 0.5, axis=1))), points, EstimateAxisScales=1)
    assert np.ravel(report(found, "AxisScales")) == pytest.approx(1, abs=0.5)


def test_the_ocean_section(real_data):
    points, temperature, station = real.ocean_section(real_data)
    kept = station % 4 != 2
    case = points[kept], temperature[kept], points[~kept], temperature[~kept]
    assert max(error(*case, EstimateAxisScales=1), error(*case)) <= error(*case, Anisotropy="Off") / 3
