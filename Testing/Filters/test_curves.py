"""Curves and patches through unordered points, against the shapes that those came from."""
import numpy as np
import pytest
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from support import meshes
from support.functions import nodes, rms
from support.plugin import cloud, output, positions, report, simple, source, values

TURN = Rotation.from_euler("xyz", [20, 50, 70], degrees=True)


def arc(angles):
    return TURN.apply(np.column_stack([np.sin(angles), np.cos(angles), 0 * angles]))


def test_a_curve_follows_an_arc_within_its_band(rng):
    proxy = simple.MeshlessCurveFit(Input=source(cloud(arc(rng.uniform(-1, 1, 2000)) + rng.normal(0, 0.02, (2000, 3)))))
    curve = output(proxy)
    flat = TURN.inv().apply(positions(curve))
    assert curve.GetNumberOfLines() == 1 and abs(np.sign(np.diff(flat[:, 0])).mean()) == 1
    off = np.hypot(np.hypot(flat[:, 0], flat[:, 1]) - 1, flat[:, 2])
    assert off[abs(flat[:, 0]) < 0.75].max() < 0.02 and off.max() < 3 * 0.02  # the end windows are one-sided
    assert 0.3 < np.median(off / values(curve, "StandardError")) < 2
    assert output(proxy, port=1).GetNumberOfPolys() > 0


def test_fixed_ends(rng):
    ends = arc(np.array([-1.0, 1.0]))
    data = source(cloud(arc(rng.uniform(-1, 1, 500)) + rng.normal(0, 0.02, (500, 3))))
    curve = output(simple.MeshlessCurveFit(Input=data, FixEnds=1, StartPoint=list(ends[0]), EndPoint=list(ends[1])))
    assert positions(curve)[[0, -1]] == pytest.approx(ends, abs=1e-9)
    assert values(curve, "StandardError")[[0, -1]] == pytest.approx(0, abs=1e-9)


def test_a_patch_is_a_height_over_its_regression_plane(rng):
    def height(x):
        return 0.1 * np.cos(3 * x[:, 0]) * np.cos(2 * x[:, 1])

    xy = rng.uniform(-1, 1, (8000, 2)) * [1, 0.7]
    points = TURN.apply(np.column_stack([xy, height(xy) + rng.normal(0, 0.02, 8000)]))
    flat = TURN.inv().apply(positions(output(simple.MeshlessPatchFit(Input=source(cloud(points))))))
    assert rms(flat[:, 2] - height(flat)) < 0.005


def polar(radius, turns):
    return np.column_stack([radius * np.cos(2 * np.pi * turns), radius * np.sin(2 * np.pi * turns), 0 * turns])


CURVES = {"sine": (lambda t: np.column_stack([t, np.sin(2 * np.pi * t), 0 * t]), 400, 0.02, False),
          "spiral": (lambda t: polar(0.3 + t, 3 * t), 1500, 0.02, False),
          "helix": (lambda t: polar(1, 3 * t) + np.outer(t, [0, 0, 2]), 3000, 0.02, False),
          "star": (lambda t: polar(1 + 0.3 * np.cos(10 * np.pi * t), t), 1000, 0.01, True),
          "thick ring": (lambda t: polar(1, t), 20000, 0.08, True),
          "few": (lambda t: polar(1, t), 50, 0.01, True)}


def fit_curve(points, **settings):
    return output(simple.MeshlessCurveFit(Input=source(cloud(points)), **settings))


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("seed", range(3))
def test_any_curve_that_does_not_cross_itself_is_followed(name, seed):
    shape, count, noise, is_closed = CURVES[name]
    rng = np.random.default_rng(seed)
    found = fit_curve(TURN.apply(shape(rng.random(count)) + rng.normal(0, noise, (count, 3))))
    at, truth = TURN.inv().apply(positions(found)), shape(np.linspace(0, 1, 5000))
    assert max(cKDTree(truth).query(at)[0].max(), cKDTree(at).query(truth)[0].max()) < 0.09
    (line,) = meshes.polylines_of(found)
    length = np.linalg.norm(np.diff(at[line], axis=0), axis=1).sum()
    assert length == pytest.approx(np.linalg.norm(np.diff(truth, axis=0), axis=1).sum(), rel=0.06)
    assert (line[0] == line[-1]) == is_closed == (report(found, "Domain") == ["Closed Curve"])
    assert report(found, "RMSError")[0] == pytest.approx(2**0.5 * noise, rel=0.35)


def test_the_band_follows_noise_that_varies_along_the_curve(rng):
    covered, ratios = [], []
    for _ in range(8):
        t = rng.random(1500)
        found = fit_curve(polar(1, 0.8 * t) + rng.normal(size=(1500, 3)) * np.outer(0.005 + 0.04 * t, [1, 1, 0]))
        x, y, _ = positions(found).T
        along, errors = np.arctan2(y, x) % (2 * np.pi) / (1.6 * np.pi), values(found, "StandardError")
        covered.append(np.mean(abs(np.hypot(x, y) - 1) < 1.96 * errors))
        ratios.append(errors[abs(along - 0.8) < 0.05].mean() / errors[abs(along - 0.2) < 0.05].mean())
    assert 0.85 < np.mean(covered) and np.mean(ratios) == pytest.approx(0.037 / 0.013, rel=0.2)


def test_moving_scaling_and_shuffling_change_no_curve(rng):
    points = CURVES["spiral"][0](rng.random(800)) + rng.normal(0, 0.01, (800, 3))
    expected = positions(fit_curve(points))
    for scale, shift in ((1e-6, 0), (100, np.array([512434, 5405590, 349]))):
        found = (positions(fit_curve(rng.permutation(points) * scale + shift)) - shift) / scale
        assert found == pytest.approx(expected, abs=1e-6)


def test_fixed_ends_cut_a_closed_curve(rng):
    ends = polar(1, np.array([0.9, 0.15]))
    found = fit_curve(polar(1, rng.random(600)) + rng.normal(0, 0.01, (600, 3)), FixEnds=1,
                      StartPoint=list(ends[0]), EndPoint=list(ends[1]))
    assert positions(found)[[0, -1]] == pytest.approx(ends, abs=1e-9) and positions(found)[:, 0].min() < -0.98


def test_a_branch_is_warned_about(rng, messages):
    fit_curve(polar(rng.random(900), rng.integers(3, size=900) / 3) + rng.normal(0, 0.003, (900, 3)))
    assert len(messages.warnings) == 1 and "branch" in messages.warnings[0]


@pytest.mark.parametrize("sampling", ["ring", "lines"])
def test_a_patch_ends_with_its_samples(rng, sampling):
    xy = rng.uniform(-1, 1, (8000, 2)) if sampling == "ring" else 2 * nodes(600, 15) - 1
    xy = xy[abs(np.hypot(*xy.T) - 0.75) < 0.25] if sampling == "ring" else xy
    found = output(simple.MeshlessPatchFit(Input=source(cloud(np.column_stack([xy, 0.1 * xy[:, 0]**2])))))
    a, b, c = positions(found)[meshes.triangles_of(found), :2].transpose(1, 0, 2)
    area = abs(np.linalg.det(np.stack([b - a, c - a], axis=1))).sum() / 2
    assert 0.92 < area / (0.75 * np.pi if sampling == "ring" else 4) <= 1.001
    assert report(found, "RMSError")[0] < 0.002 and report(found, "Neighbors")[0] > 0


@pytest.mark.parametrize("lowest, folds", [(0.4, False), (-0.3, True)])
def test_a_patch_that_folds_over_is_warned_about(rng, messages, lowest, folds):
    points = meshes.sphere(rng, 6000)
    output(simple.MeshlessPatchFit(Input=source(cloud(points[points[:, 2] > lowest]))))
    assert ["fold" in warning for warning in messages.warnings] == [True] * folds
