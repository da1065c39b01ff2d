"""What the paper on local approximation shows: damped noise, shrunken images and the stability bound."""
import numpy as np
import pytest
from scipy import ndimage
from scipy.interpolate import RBFInterpolator

from support.functions import nodes, rms
from support.plugin import cloud, image, onto, output, simple, source, to_image, values


@pytest.mark.parametrize("kernel", ["Automatic", "Cubic"])
@pytest.mark.parametrize("is_even", [False, True])
def test_least_squares_damps_the_noise_of_a_signal(rng, kernel, is_even):
    x = 4 * np.pi * (nodes(400) if is_even else rng.random((400, 1)))
    noisy = cloud(x, f=np.sin(x[:, 0]) + rng.normal(0, 0.1, 400))
    assert rms(values(onto(noisy, x, Method="Local Least Squares", Kernel=kernel)) - np.sin(x[:, 0])) < 0.06


def test_and_keeps_a_clean_one():
    x, between = 4 * np.pi * nodes(100), 4 * np.pi * nodes(333)
    found = onto(cloud(x, f=np.sin(x[:, 0])), between, Method="Local Least Squares")
    assert abs(values(found) - np.sin(between[:, 0])).max() < 1e-3


def test_a_model_keeps_its_spread_centres(rng):
    x = rng.random((300, 2))
    noisy = cloud(x, f=x[:, 0] + rng.normal(0, 0.1, 300))
    model = output(simple.MeshlessFitField(Input=source(noisy), Method="Local Least Squares"))
    direct = values(onto(noisy, x, Method="Local Least Squares"))
    assert np.array_equal(values(onto(model, x)), direct) and rms(direct - x[:, 0]) < 0.04


@pytest.mark.parametrize("method", ["Blended RBF", "Local Least Squares"])
def test_antialiasing_removes_what_the_step_cannot_hold(method):
    x, y = (120 * nodes(121, 121)).T
    data = image((121, 121, 1), (1, 1, 1), f=np.sin(x / 25) + np.cos(2 * np.pi * (x + y) / 5.5))
    slow = np.tile(np.sin(np.arange(0, 121, 6) / 25), (21, 1))
    plain, smoothed = (values(to_image(data, SamplingDimensions=[21, 21, 1], Method=method, Antialias=on))
                       for on in (0, 1))
    assert rms(plain - slow.ravel()) > 0.4 and abs(smoothed.reshape(21, 21) - slow)[1:-1, 1:-1].max() < 0.03


def test_antialiasing_is_a_tent_filter_of_numbers_and_their_derivatives(rng):
    f = rng.random((13, 25, 37))
    data = image((37, 25, 13), (1, 2, 3), f=f.ravel(), kind=(f > 0.5).ravel() * 7.0, ramp=nodes(37, 25, 13)[:, 0])
    found = to_image(data, SamplingDimensions=[10, 9, 13], Antialias=1, CategoryArrays=["kind"], ComputeGradient=1)
    tent = np.outer([1, 2, 3, 2, 1], [1, 2, 3, 4, 3, 2, 1])[None] * 1.0
    expected = ndimage.convolve(f, tent, mode="constant") / ndimage.convolve(0 * f + 1, tent, mode="constant")
    assert values(found).reshape(13, 9, 10)[:, 1:-1, 1:-1] == pytest.approx(expected[:, 3:-1:3, 4:-1:4], abs=1e-6)
    assert values(found, "ramp_Gradient")[:, 0].reshape(-1, 10)[:, 1:-1] == pytest.approx(1 / 36)
    assert set(values(found, "kind")) == {0, 7}


def test_the_stability_bound_is_scipys_lebesgue_function(rng):
    points, at = rng.random((200, 2)), rng.uniform(0.1, 0.9, (50, 2))
    found = onto(cloud(points, f=rng.random(200)), at, Method="Local RBF", Kernel="Cubic", PolynomialDegree=1,
                 Neighbors=20, ComputeStability=1)
    weights = RBFInterpolator(points, np.eye(200), neighbors=20, kernel="cubic")(at)
    assert values(found, "f_Stability") == pytest.approx(abs(weights).sum(1))


def test_the_worst_noise_reaches_the_stability_bound_of_least_squares(rng):
    points = rng.random((150, 2))
    found = to_image(cloud(points, f=np.eye(150)), SamplingDimensions=[5, 5, 1], Method="Local Least Squares",
                     Kernel="Thin Plate", PolynomialDegree=1, ComputeStability=1)
    assert values(found, "f_Stability") == pytest.approx(abs(values(found)).sum(1))


def test_other_methods_have_no_stability_bound(rng, messages):
    onto(cloud(rng.random((50, 2)), f=rng.random(50)), nodes(2, 2), ComputeStability=1)
    assert len(messages.errors) == 1 and "Local RBF" in messages.errors[0]
