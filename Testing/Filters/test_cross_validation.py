"""Cross-validation against refitting, and what its table and residuals show."""
import numpy as np
import pytest
from scipy.spatial import cKDTree

from support.filters import METHODS
from support.functions import franke, rms
from support.plugin import cloud, column, onto, output, simple, source, values


def validate(points, f, **settings):
    proxy = simple.MeshlessCrossValidation(Input=source(cloud(points, f=f)), **settings)
    return output(proxy), values(output(proxy, port=1), "Residual")


def test_the_table_has_every_method_best_first(rng):
    points = rng.random((600, 2))
    f = franke(points) + rng.normal(0, 0.05, 600)
    table, residuals = validate(points, f)
    methods, errors = column(table, "Method"), column(table, "RMSE")
    assert set(methods) == {*METHODS, "Blended RBF, smoothed", "Nearest Sample", "Inverse Distance"}
    assert (np.diff(errors) >= 0).all() and methods.index("Blended RBF, smoothed") < methods.index("Blended RBF")
    assert [errors[0], column(table, "MAE")[0], column(table, "MaxError")[0]] == pytest.approx(
        [rms(residuals), abs(residuals).mean(), abs(residuals).max()])
    distances, others = (x[:, 1:] for x in cKDTree(points).query(points, 33))
    assert errors[methods.index("Nearest Sample")] == pytest.approx(rms(f - f[others[:, 0]]))
    assert errors[methods.index("Inverse Distance")] == pytest.approx(
        rms(f - np.average(f[others], axis=1, weights=distances ** -2)))


@pytest.mark.parametrize("settings, tolerance", [
    ({"Method": "Global RBF", "Kernel": "Cubic", "PolynomialDegree": 1}, 1e-8),
    ({"Method": "Local RBF", "Kernel": "Cubic", "PolynomialDegree": 1}, 1e-8),
    ({"Method": "Moving Least Squares", "PolynomialDegree": 2, "Neighbors": 30}, 1e-8),
    ({"Method": "Weighted Average", "Neighbors": 12}, 1e-8),
    ({"Method": "Spline Quasi Interpolant", "Neighbors": 6, "NumberOfSplines": [9, 9, 0], "OutlierFilter": "Off"},
     1e-8),
    ({"Method": "Blended RBF", "Kernel": "Cubic", "PolynomialDegree": 1}, 0.05)])
def test_fast_leave_one_out_equals_refitting(rng, settings, tolerance):
    points = np.vstack([rng.random((146, 2)), [[0, 0], [0, 1], [1, 0], [1, 1]]])
    f = franke(points) + rng.normal(0, 0.02, 150)
    fast = validate(points, f, AllMethods=0, **settings)[1][:30]
    slow = [f[i] - values(onto(cloud(np.delete(points, i, 0), f=np.delete(f, i)), points[[i]], **settings))[0]
            for i in range(30)]
    assert rms(fast - slow) <= tolerance * rms(slow)


@pytest.mark.parametrize("count, scheme", [(25, "Leave One Out"), (500, "Leave One Out"), (200, "K Fold"),
                                           (200, "Spatial Blocks")])
@pytest.mark.parametrize("method, smoothing", [*((m, "Off") for m in METHODS), ("Blended RBF", "Automatic")])
def test_a_sample_has_no_part_in_its_own_prediction(rng, count, scheme, method, smoothing):
    points = rng.random((count, 2))
    points[1] = points[0]
    f = franke(points) + rng.normal(0, 0.03, count)
    changed = f + 3 * (np.arange(count) < 2)
    predictions = [y[0] - validate(points, y, AllMethods=0, Scheme=scheme, Folds=4, Method=method,
                                   Smoothing=smoothing)[1][0] for y in (f, changed)]
    assert predictions[0] == pytest.approx(predictions[1], abs=1e-6)


def test_blocks_are_harder_than_folds(rng):
    points = rng.random((1000, 2))
    errors = [rms(validate(points, franke(points), AllMethods=0, Scheme=scheme)[1])
              for scheme in ("Leave One Out", "K Fold", "Spatial Blocks")]
    assert errors[0] < 3 * errors[1] and 10 * errors[1] < errors[2]


def test_the_largest_residuals_are_at_the_bad_samples(rng):
    points = rng.random((800, 2))
    f = franke(points) + rng.normal(0, 0.01, 800) + 0.5 * (np.arange(800) < 5)
    f[5] = np.nan
    residuals = validate(points, f)[1]
    assert np.isnan(residuals[5]) and set(np.argsort(-abs(residuals))[:5]) == set(range(5))


def test_one_sample_is_refused(messages):
    output(simple.MeshlessCrossValidation(Input=source(cloud(np.zeros((1, 2)), f=np.ones(1)))))
    assert len(messages.errors) == 1 and "at least 2" in messages.errors[0]
