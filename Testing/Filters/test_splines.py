"""The spline quasi-interpolant against its definition and its theorems."""
import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

from support.functions import clustered, franke, nodes, rms
from support.plugin import cloud, onto, report, values

WEIGHTS = ["Nearest", "Characteristic", "Gaussian", "Exponential", "Inverse Distance"]


def fit(points, f, at, **settings):
    return onto(cloud(points, f=f), at, Method="Spline Quasi Interpolant", **{"OutlierFilter": "Off", **settings})


def design(points, at, degree, inner):
    """The splines at some points, and the control points' positions, for the inner knots of each axis."""
    splines, averages = np.ones((len(at), 1)), []
    for x, along, knots in zip(points.T, at.T, inner):
        t = np.r_[[x.min()] * (degree + 1), knots, [x.max()] * (degree + 1)]
        count = len(t) - degree - 1
        splines = np.einsum("ni,nj->nij", splines, BSpline(t, np.eye(count), degree)(along)).reshape(len(at), -1)
        averages.append([t[i + 1:i + degree + 1].mean() for i in range(count)])
    return splines, np.stack(np.meshgrid(*averages, indexing="ij"), axis=-1).reshape(-1, points.shape[1])


@pytest.mark.parametrize("dimension, degree", [(1, 1), (1, 7), (2, 2), (2, 3), (3, 2)])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_values_and_standard_errors_follow_the_definition(rng, dimension, degree, weights):
    points, f, at = rng.random((400, dimension)), rng.random(400), 0.1 + 0.8 * rng.random((100, dimension))
    inner = np.sort(rng.uniform(0.1, 0.9, (dimension, 4)))
    splines, controls = design(points, at, degree, inner)
    r = np.linalg.norm(controls[:, None] - points, axis=2)
    radius = {"Characteristic": 0.4, "Gaussian": 0.1, "Exponential": 0.1}.get(weights, 0)
    nearest = r <= np.sort(r)[:, [11]]
    w = {"Nearest": nearest, "Characteristic": r <= 0.4, "Gaussian": np.exp(-r ** 2 / 0.02),
         "Exponential": np.exp(-r / (0.1 * np.sqrt(2))), "Inverse Distance": nearest / (r + 1e-150)}[weights]
    shares = splines @ (w / w.sum(axis=1)[:, None])
    found = fit(points, f, at, PolynomialDegree=degree, Neighbors=12, Radius=radius, WindowWeights=weights,
                NoiseLevel=0.5, **{axis + "Knots": list(knots) for axis, knots in zip("XYZ", inner)})
    assert values(found) == pytest.approx(shares @ f, abs=1e-6)
    assert values(found, "f_StandardError") == pytest.approx(0.5 * np.linalg.norm(shares, axis=1), rel=1e-5)


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_more_splines_than_samples(rng, dimension):
    points, f, at = clustered(rng, 900, dimension), rng.random(900), 0.2 + 0.6 * rng.random((50, dimension))
    count = round(4000 ** (1 / dimension))
    splines, controls = design(points, at, 2, [np.linspace(x.min(), x.max(), count - 1)[1:-1] for x in points.T])
    expected = splines @ f[cKDTree(points).query(controls, 5)[1]].mean(axis=1)
    found = values(fit(points, f, at, Neighbors=5, NumberOfSplines=[count] * 3))
    assert np.mean(abs(found - expected) < 1e-9) > 0.9  # distances within 3e-5 of each other count as ties


@pytest.mark.parametrize("seed", range(12))
def test_bounds_and_variance(seed):
    rng = np.random.default_rng(seed)
    dimension, degree, k = 1 + seed % 3, int(rng.integers(1, 4)), int(rng.integers(1, 20))
    points, f = rng.random((1500, dimension)), rng.standard_cauchy(1500)
    at = np.vstack([0.05 + 0.9 * rng.random((100, dimension)), rng.uniform(-2, 3, (100, dimension))])
    settings = {"PolynomialDegree": degree, "Neighbors": k, "NumberOfSplines": [9 + degree] * 3, "NoiseLevel": 2}
    for weights in WEIGHTS:
        found = fit(points, f, at, WindowWeights=weights, OutlierFilter=["Off", "On"][seed % 2], **settings)
        assert f.min() - 1e-9 <= values(found).min() and values(found).max() <= f.max() + 1e-9
        assert 0 < values(found, "f_StandardError").min() and values(found, "f_StandardError").max() <= 2 + 1e-6
    splines, controls = design(points, at[:100], degree, [np.linspace(x.min(), x.max(), 10)[1:-1] for x in points.T])
    windows = f[cKDTree(points).query(controls, [*range(1, k + 1)])[1]]
    for value, row in zip(values(fit(points, f, at[:100], **settings)), splines):
        assert windows[row > 0].min() - 1e-9 <= value <= windows[row > 0].max() + 1e-9


@pytest.mark.parametrize("seed", range(8))
def test_monotone_and_convex_samples_give_such_a_spline(seed):
    rng = np.random.default_rng(seed)
    x, at = np.sort(rng.random(300))[:, None], np.linspace(0.1, 0.9, 500)[:, None]
    rising = fit(x, np.cumsum(rng.exponential(size=300) ** 3), at, PolynomialDegree=1 + seed % 4, Neighbors=3 + seed)
    assert np.diff(values(rising)).min() >= -1e-9
    # The theorem asks for convex control points, which even samples with a knot at every tenth give.
    f = np.cumsum(np.sort(rng.normal(size=301)))
    convex = fit(nodes(301), f, at, PolynomialDegree=3, NumberOfSplines=[33, 0, 0], Neighbors=3 + 2 * seed)
    assert np.diff(values(convex), 2).min() >= -1e-9


@pytest.mark.parametrize("noise_level", [0.1, 0])
def test_the_band_covers_the_mean_95_times_in_100(rng, noise_level):
    points, at = rng.random((2000, 2)), nodes(12, 12)
    settings = {"Neighbors": 15, "NumberOfSplines": [20, 20, 0], "NoiseLevel": noise_level}
    mean = values(fit(points, franke(points), at, **settings))
    found = fit(points, franke(points)[:, None] + rng.normal(0, 0.1, (2000, 200)), at, **settings)
    assert 0.93 <= np.mean(abs(values(found) - mean[:, None]) <= 1.96 * values(found, "f_StandardError")) <= 0.97


@pytest.mark.parametrize("signs", [[1], [-1, 1]])
@pytest.mark.parametrize("outlier_filter", ["Automatic", "On"])
def test_gross_outliers_at_most_double_the_error(rng, signs, outlier_filter):
    points, at = rng.random((20_000, 2)), nodes(80, 80)
    f = franke(points) + rng.normal(0, 0.05, len(points))
    spoilt = f + (rng.random(len(f)) < 0.05) * rng.choice(signs, len(f)) * rng.uniform(1, 10, len(f))
    found = fit(points, spoilt, at, OutlierFilter=outlier_filter)
    assert report(found, "OutlierFilter") == [1]
    assert rms(values(found) - franke(at)) <= 2 * rms(values(fit(points, f, at)) - franke(at))


@pytest.mark.parametrize("settings, words", [({"XKnots": [0.6, 0.4]}, "knot 0.4"), ({"YKnots": [7]}, "knot 7"),
                                             ({"NumberOfSplines": [2, 0, 0]}, "at least 3"),
                                             ({"NumberOfSplines": [10 ** 6] * 3}, "fewer splines")])
def test_impossible_splines_are_refused(rng, messages, settings, words):
    fit(rng.random((50, 2)), rng.random(50), nodes(2, 2), **settings)
    assert len(messages.errors) == 1 and words in messages.errors[0]
