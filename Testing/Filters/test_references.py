"""The fields against SciPy, and the automatic choice on real data."""
import numpy as np
import pytest
from scipy import ndimage
from scipy.interpolate import RBFInterpolator

from support import real
from support.functions import franke, nodes, rms
from support.plugin import cloud, image, names, onto, output, report, simple, to_image, values

SCIPY_KERNELS = {"Linear": "linear", "Thin Plate": "thin_plate_spline", "Cubic": "cubic",
                 "Quintic": "quintic"}
KERNELS = [*SCIPY_KERNELS, "Gaussian", "Multiquadric", "Inverse Multiquadric", "Wendland"]


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("kernel, degree", [("Linear", 0), ("Thin Plate", 1), ("Cubic", 1),
                                            ("Cubic", 2), ("Quintic", 2), ("Quintic", 3)])
def test_local_rbf_gives_scipys_values(rng, dimension, kernel, degree):
    points, at = rng.random((10 ** dimension * 3, dimension)), rng.random((500, dimension))
    f = np.sin(4 * points.sum(axis=1))
    neighbors = 10 * dimension
    expected = RBFInterpolator(points, f, neighbors=neighbors, kernel=SCIPY_KERNELS[kernel],
                               degree=degree)(at)
    found = onto(cloud(points, f=f), at, Method="Local RBF", Kernel=kernel, PolynomialDegree=degree,
                 Neighbors=neighbors)
    assert abs(values(found) - expected).max() < 1e-8


def test_franke_from_100000_samples_is_right_to_1e_5(rng):
    points = rng.random((100_000, 3))
    found = to_image(cloud(points, f=franke(points)), SamplingDimensions=[64] * 3, UseInputBounds=0,
                     SamplingBounds=[0, 1] * 3)
    assert rms(values(found) - franke(nodes(64, 64, 64))) < 1e-5


def test_an_enlarged_volume_beats_cubic_splines_away_from_the_border_too():
    n, m = 48, 95
    volume = franke(nodes(n, n, n))
    truth = franke(nodes(m, m, m)).reshape(m, m, m)
    ours = values(to_image(image([n] * 3, [1] * 3, f=volume), SamplingDimensions=[m] * 3))
    theirs = ndimage.zoom(volume.reshape(n, n, n), m / n, order=3)
    for part in (np.s_[:, :, :], np.s_[16:-16, 16:-16, 16:-16]):
        assert rms((ours.reshape(m, m, m) - truth)[part]) < rms((theirs - truth)[part])


def test_thick_slices_of_rough_data_get_a_polynomial_of_low_degree(rng):
    stack = ndimage.gaussian_filter(rng.normal(size=(15, 40, 40)), [0, 3, 3])
    assert report(to_image(image([40, 40, 15], [1, 1, 12], f=stack.ravel())), "PolynomialDegree")[0] <= 1


def test_mr_slices_are_filled_in_better_than_by_cubic_splines(real_data):
    scan = output(simple.OpenDataFile(str(real_data / "image/brain1_image.nrrd")))
    truth = values(scan, names(scan)[0]).reshape(25, 256, 256).astype(float)
    ours = to_image(image([256, 256, 13], [0.78, 0.78, 13], f=truth[::2].ravel()),
                    SamplingDimensions=[256, 256, 25])
    theirs = ndimage.zoom(truth[::2], [25 / 13, 1, 1], order=3)
    assert rms(values(ours) - truth.ravel()) < rms(theirs - truth)


def compare_kernels(points, f, splits):
    """The left-out RMS error with defaults, and the least with a fixed kernel, ours or SciPy's."""
    def error(predict):
        return rms(np.concatenate([predict(points[kept], f[kept], points[~kept]) - f[~kept]
                                   for kept in splits]))

    errors = [error(lambda x, y, at: values(onto(cloud(x, f=y), at, Kernel=kernel)))
              for kernel in ["Automatic", *KERNELS]]
    errors += [error(lambda x, y, at: RBFInterpolator(x, y, neighbors=50, kernel=kernel)(at))
               for kernel in ("linear", "cubic")]
    return errors[0], min(errors[1:])


def test_sic97(real_data, messages):
    points, rain, given = real.sic97(real_data)
    ours, best = compare_kernels(points, rain, [given])
    assert ours <= min(58, 1.05 * best) and not messages.errors


def test_terrain(real_data, rng, messages):
    heights = np.loadtxt(real_data / "terrain/srtm_colorado.asc", skiprows=6).ravel()
    ours, best = compare_kernels(nodes(240, 144) * [239, 143], heights, [rng.random(heights.size) < 0.2])
    assert ours <= 1.05 * best and not messages.errors


@pytest.mark.parametrize("name", ["cadmium", "copper", "lead", "zinc", "elev"])
def test_meuse(real_data, rng, name, messages):
    table = np.genfromtxt(real_data / "scattered2d/meuse.txt", delimiter=",", names=True)
    folds = rng.permutation(len(table)) % 10
    ours, best = compare_kernels(np.column_stack([table["x"], table["y"]]), table[name],
                                 [folds != fold for fold in range(10)])
    assert ours <= 1.05 * best and not messages.errors


def test_the_reported_error_of_a_small_set_is_that_of_refitting(rng):
    points, f = rng.random((20, 2)), rng.random(20)
    left_out = [RBFInterpolator(np.delete(points, i, 0), np.delete(f, i), kernel="cubic")(points[[i]])[0]
                for i in range(20)]
    found = onto(cloud(points, f=f), points, Kernel="Cubic", PolynomialDegree=1)
    assert report(found, "EstimatedError") == pytest.approx([rms(left_out - f)], rel=1e-8)
