"""Kriging and the uncertainty, against random fields whose best prediction is known, and real surveys."""
import numpy as np
import pytest
from scipy.spatial.distance import cdist
from vtkmodules.vtkCommonDataModel import VTK_TRIANGLE

from support import samplings, simulation, surveys
from support.functions import franke, nodes, rms
from support.plugin import (add_arrays, cloud, column, image, names, onto, output, positions, report, simple, source,
                            values)


def uncertain(data, queries, **settings):
    found = onto(data, queries, ComputeUncertainty=1, **settings)
    return values(found), values(found, "f_Uncertainty")


def coverage(data, queries, truth, **settings):
    found, deviations = uncertain(data, queries, **settings)
    return np.mean(abs(found - truth) <= 1.96 * deviations)


def random_field(rng, points, reach, nugget, count=500):
    """Values, and queries with their values, their best prediction and its standard deviation."""
    every, n = np.r_[points, rng.random((count, points.shape[1]))], len(points)
    covariance = np.exp(-cdist(every, every) / reach) + nugget * np.eye(len(every))
    f = np.linalg.cholesky(covariance) @ rng.normal(size=len(every))
    weights = np.linalg.solve(covariance[:n, :n], covariance[:n, n:])
    return f[:n], every[n:], f[n:], f[:n] @ weights, np.sqrt(1 + nugget - (weights * covariance[:n, n:]).sum(axis=0))


@pytest.mark.parametrize("dimension, clusters, reach, nugget",
                         [(2, 30, 0.04, 0.4), (2, 120, 0.03, 0.2), (3, 60, 0.15, 0.3)])
def test_clustered_noisy_samples_get_nearly_the_best_prediction(rng, dimension, clusters, reach, nugget):
    errors = []
    for _ in range(4):
        loose, centres = rng.random((150, dimension)), np.repeat(rng.random((clusters, dimension)), 5, 0)
        p = np.r_[loose, centres + 0.003 * rng.normal(size=centres.shape)]
        f, q, truth, best, _ = random_field(rng, p, reach, nugget)
        found = onto(cloud(p, f=f), q, Smoothing="Automatic")
        assert report(found, "Kernel") == ["Exponential"]
        errors.append([values(found) - truth, best - truth])
    assert rms(np.array(errors)[:, 0]) < 1.02 * rms(np.array(errors)[:, 1])


@pytest.mark.parametrize("kernel, covariance", [("Exponential", lambda s: np.exp(-s)),
                                                ("Matern", lambda s: (1 + s) * np.exp(-s))])
def test_a_covariance_kernel_is_ordinary_kriging(rng, kernel, covariance):
    p, q, f = rng.random((80, 2)), rng.uniform(0.1, 0.9, (100, 2)), rng.normal(size=80)
    reach = 1.5 * np.linalg.norm(np.ptp(p, axis=0)) / 2 * np.sqrt(np.pi / 80)  # its pi has six digits
    system = np.block([[covariance(cdist(p, p) / reach) + 0.7 ** 4 * np.eye(80), np.ones((80, 1))], [np.ones(80), 0]])
    found = onto(cloud(p, f=f), q, Method="Global RBF", Kernel=kernel, ShapeParameter=1.5, Smoothing="Manual",
                 SmoothingLength=0.7)
    assert values(found) == pytest.approx(
        np.c_[covariance(cdist(q, p) / reach), np.ones(100)] @ np.linalg.solve(system, np.r_[f, 0]), abs=1e-6)


@pytest.mark.parametrize("method", ["Blended RBF", "Local RBF", "Local Least Squares", "Global RBF"])
@pytest.mark.parametrize("nugget, smoothing", [(1e-9, "Off"), (0.3, "Off"), (0.3, "Automatic")])
def test_it_covers_a_random_field_and_follows_the_kriging_variance(rng, method, nugget, smoothing):
    p = rng.random((600, 2))
    f, q, truth, _, deviations = random_field(rng, p, 0.15, nugget, 1500)
    found, ours = uncertain(cloud(p, f=f), q, Method=method, Smoothing=smoothing)
    assert 0.91 < np.mean(abs(found - truth) <= 1.96 * ours) < 0.985
    assert nugget > 0.1 or method == "Local Least Squares" or np.corrcoef(ours, deviations)[0, 1] > 0.85


def test_it_grows_from_nothing_at_exact_samples(rng):
    p = rng.random((500, 2))
    data, ray = cloud(p, f=franke(p)), np.c_[np.geomspace(1.05, 50, 12), np.full(12, 0.5)]
    at_samples, between, away = (uncertain(data, q)[1] for q in (p, rng.random((500, 2)), ray))
    assert np.median(at_samples) < 0.2 * np.median(between) and np.median(between) < away[0]
    assert (np.diff(away) > 0).all() and away[-1] <= np.ptp(franke(p))


@pytest.mark.parametrize("smoothing", ["Off", "Automatic"])
def test_it_follows_the_local_noise(rng, smoothing):
    def measure(p):
        return franke(p) + np.where(p[:, 0] < 0.5, 0.005, 0.05) * rng.normal(size=len(p))

    p, q = rng.random((5000, 2)), rng.random((4000, 2))
    found, deviations = uncertain(cloud(p, f=measure(p)), q, Smoothing=smoothing)
    covered, sides = abs(found - measure(q)) <= 1.96 * deviations, (q[:, 0] < 0.45, q[:, 0] > 0.55)
    assert all(0.9 < covered[side].mean() < 0.995 for side in sides)
    assert 6 < np.median(deviations[sides[1]]) / np.median(deviations[sides[0]]) < 12


@pytest.mark.parametrize("make", [samplings.survey_lines, samplings.wells, samplings.clusters, samplings.mixed_units,
                                  samplings.hill_contours])
def test_it_covers_the_gaps_of_uneven_samples(make):
    s = make()
    assert coverage(cloud(s.points, f=s.values), s.queries, s.truth) > 0.75


@pytest.mark.parametrize("name", ["colorado_lines", "colorado_contours", "ocean_stations", "babbitt_holes"])
def test_it_covers_the_gaps_between_real_lines(real_data, name):
    s = getattr(samplings, name)(real_data)
    assert 0.88 < coverage(cloud(s.points, f=s.values), s.queries, s.truth) < 0.995


@pytest.mark.parametrize("form", ["image", "mesh"])
def test_it_covers_noise_on_a_grid(rng, form):
    data = image((40, 40, 1), [1 / 39, 1 / 39, 1]) if form == "image" else simulation.block(VTK_TRIANGLE, 39)
    f, q = franke(positions(data)[:, :2]) + 0.05 * rng.normal(size=1600), rng.random((3000, 2))
    add_arrays(data.GetPointData(), f=np.where(rng.random(1600) < 0.02, np.nan, f))
    assert 0.88 < coverage(data, q, franke(q) + 0.05 * rng.normal(size=3000)) < 0.995


def test_it_has_the_units_of_logarithms_angles_and_components(rng):
    p = rng.random((600, 2))
    f, q, truth, _, _ = random_field(rng, p, 0.3, 0.01, 1500)
    assert 0.9 < coverage(cloud(p, f=np.exp(2 * f)), q, np.exp(2 * truth), ValueScale="Logarithmic") < 0.995
    found, deviations = uncertain(cloud(p, f=30 * f % 360), q, AngleArrays=["f"])
    assert 0.9 < np.mean(abs((found - 30 * truth + 180) % 360 - 180) <= 1.96 * deviations) < 0.995
    both = uncertain(cloud(1e3 * p + 5e6, f=np.c_[f, 1e6 * f]), 1e3 * q + 5e6)[1]
    assert both == pytest.approx(uncertain(cloud(p, f=f), q)[1][:, None] * [1, 1e6], rel=1e-4)


@pytest.mark.parametrize("count", [1, 2, 3, 5, 6, 8, 20])
@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_few_samples_give_a_finite_one(rng, count, dimension):
    p = rng.random((count, dimension))
    found = onto(cloud(p, f=rng.normal(size=count), c=np.ones(count), id=np.arange(count)), rng.random((50, 3)),
                 ComputeUncertainty=1, Smoothing="Automatic")
    assert np.isfinite(values(found, "f_Uncertainty")).all()
    assert (values(found, "f_Uncertainty") > 0).all() == (count > 1)
    assert not values(found, "c_Uncertainty").any() and "id_Uncertainty" not in names(found)


def test_an_image_and_a_model_give_the_same(rng):
    p = rng.random((300, 2))
    data = cloud(p, f=random_field(rng, p, 0.05, 0.5)[0])
    stored = simple.MeshlessFitField(Input=source(data), Smoothing="Automatic")
    found = output(simple.MeshlessResampleToImage(Input=stored, SamplingDimensions=[20, 20, 1], ComputeUncertainty=1,
                                                  UseInputBounds=0, SamplingBounds=[0, 1, 0, 1, 0, 0]))
    assert np.array([values(found), values(found, "f_Uncertainty")]) == pytest.approx(
        np.array(uncertain(data, nodes(20, 20), Smoothing="Automatic")), abs=1e-6)


def test_other_methods_say_that_they_have_none(rng, messages):
    p = rng.random((50, 2))
    assert onto(cloud(p, f=p[:, 0]), p, Method="Weighted Average", ComputeUncertainty=1).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "Only the RBF methods" in messages.errors[0]


def test_real_surveys_are_covered_and_lose_little_to_interpolation(real_data):
    for name, survey in surveys.all_in(real_data).items():
        survey = survey[:30]
        truth = np.concatenate([split.truth for split in survey])
        (smoothed, deviations), (plain, _) = (np.hstack([
            uncertain(cloud(split.points, f=split.values), split.queries, Smoothing=smoothing) for split in survey])
            for smoothing in ("Automatic", "Off"))
        assert 0.88 < np.mean(abs(smoothed - truth) <= 1.96 * deviations) < 0.995, name
        assert rms(smoothed - truth) < 1.03 * rms(plain - truth), name


def test_many_clustered_samples_are_kriged_patch_by_patch(rng):
    centres = np.repeat(rng.random((250, 2)), 6, 0)
    p = np.r_[rng.random((1000, 2)), centres + 0.002 * rng.normal(size=centres.shape)]
    f, q, truth, best, _ = random_field(rng, p, 0.015, 0.3)
    found = onto(cloud(p, f=f), q, Smoothing="Automatic")
    assert report(found, "Kernel") == ["Exponential"] and report(found, "Neighbors")[0] < 200
    assert rms(values(found) - truth) < 1.03 * rms(best - truth)


def test_smoothing_does_not_erase_a_wall_layer(real_data):
    fin = samplings.blunt_fin(real_data)
    smoothed, plain = (rms(values(onto(cloud(fin.points, f=fin.values), fin.queries, Smoothing=smoothing)) - fin.truth)
                       for smoothing in ("Automatic", "Off"))
    assert smoothed < 1.03 * plain


def test_each_row_of_cross_validation_says_how_to_get_it(rng):
    p = rng.random((40, 2))
    f = franke(p) + 0.1 * rng.normal(size=40)
    table = output(simple.MeshlessCrossValidation(Input=source(cloud(p, f=f))))
    for error, text in zip(column(table, "RMSE"), column(table, "Settings")):
        settings = {name: int(value) if value.isdigit() else value
                    for name, value in (entry.split(" = ") for entry in text.split(", "))}
        found = [values(onto(cloud(np.delete(p, i, 0), f=np.delete(f, i)), p[i:i + 1], **settings))[0]
                 for i in range(40)]
        assert rms(found - f) == pytest.approx(error, rel=1e-3), text
