"""Bounds, logarithms, categories and angles."""
import numpy as np
import pytest
from scipy.interpolate import griddata
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkStringArray

from support import meshes, simulation
from support.critical import critical
from support.filters import METHODS
from support.functions import franke, nodes, rms
from support.plugin import (add_arrays, cloud, image, names, onto, output, positions, report, simple, source, to_image,
                            values)


def showers(p):
    return np.maximum(np.sin(7 * p[:, 0]) * np.cos(5 * p[:, 1]) - 0.2, 0)


def decades(p):
    return np.exp(-14 * p[:, 0] + 2 * np.sin(4 * p[:, 1]))


def rock(p):
    return np.array([11, 7, 2, 500], np.int16)[np.digitize(p[:, 1] + 0.15 * np.sin(5 * p[:, 0]), [0.3, 0.55, 0.8])]


def wind(p):
    return 70 * np.sin(4 * p[:, 0]) * np.cos(3 * p[:, 1])


def in_form(form, rng, function):
    """Samples of the unit square."""
    if form == "image":
        return image((30, 30, 1), [1 / 29, 1 / 29, 1], f=function(nodes(30, 30)))
    data = cloud(rng.random((900, 2))) if form == "points" else simulation.block(model.VTK_TRIANGLE, 29)
    add_arrays(data.GetPointData(), f=function(positions(data)))
    return data


def contour(data, levels, **settings):
    return output(simple.MeshlessContour(Input=source(data), Isosurfaces=levels, **settings))


forms = pytest.mark.parametrize("form", ["points", "image", "mesh"])


@forms
def test_rain_stays_dry_where_it_is_and_as_it_was_elsewhere(rng, form):
    data, queries = in_form(form, rng, showers), rng.uniform(-0.1, 1.1, (20000, 2))
    found, free = onto(data, queries), values(onto(data, queries, ValueBounds="None"))
    wet = values(data)[values(data) > 0].min()
    assert report(found, "ValueBounds") == ["At least 0"] and free.min() < 0 and (values(found)[free < 0] == 0).all()
    assert values(found).min() == 0 and values(found)[free > wet] == pytest.approx(free[free > wet], abs=1e-14)
    assert values(onto(data, positions(data))) == pytest.approx(values(data), abs=1e-8)


def test_a_bound_is_met_without_a_corner():
    x = np.arange(12.0)[:, None]
    data = cloud(x, f=np.array([3, 2.5, 1, 0, 0, 0, 0, 2, 3, 1, 0, 1.0]))
    jumps = []
    for steps in (20_000, 200_000):
        found = onto(data, np.linspace(0, 11, steps)[:, None], ComputeGradient=1, ComputeHessian=1, Kernel="Quintic",
                     ValueBounds="Manual", ManualBounds=[0, 3])
        jumps.append([abs(np.diff(values(found, name)[:, 0])).max() for name in ("f_Gradient", "f_Hessian")])
    assert (np.array(jumps[1]) < 0.15 * np.array(jumps[0])).all() and np.ptp(values(found)) == 3


@pytest.mark.parametrize("form", ["image", "mesh"])
def test_a_speed_keeps_its_slope_at_a_wall(rng, form):
    found = onto(in_form(form, rng, lambda p: np.tanh(2 * p[:, 1])), np.c_[rng.random(50), np.zeros(50)],
                 ComputeGradient=1)
    assert report(found, "ValueBounds") == ["At least 0"]
    assert values(found, "f_Gradient")[:, 1] == pytest.approx(2, 0.01)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_each_setting(rng, method):
    p, q = rng.random((500, 2)), rng.uniform(0.05, 0.95, (2000, 2))
    steps = values(onto(cloud(p, f=1.0 + (p[:, 0] > 0.5)), q, Method=method, ValueBounds="Sample Range"))
    assert steps.min() >= 1 and steps.max() <= 2
    found = onto(cloud(p, f=decades(p), rock=rock(p), wind=wind(p) % 360), q, Method=method, ValueScale="Logarithmic",
                 CategoryArrays=["rock"], AngleArrays=["wind"])
    logarithm = values(onto(cloud(p, f=np.log(decades(p))), q, Method=method))
    assert report(found, "ValueScale") == ["Logarithmic", "Category", "Angle"]
    assert values(found) == pytest.approx(np.exp(logarithm), rel=1e-7)
    assert (values(found, "rock") == rock(q)).mean() > 0.93
    assert rms((values(found, "wind") - wind(q) + 180) % 360 - 180) < 6


@pytest.mark.parametrize("settings", [{"Kernel": "Cubic"}, {"Method": "Local RBF"}], ids=str)
def test_nothing_is_automatic_with_a_named_kernel_or_another_method(rng, settings):
    found = onto(in_form("points", rng, decades), rng.random((10, 2)), **settings)
    assert report(found, "ValueBounds") == ["None"] and report(found, "ValueScale") == ["Linear"]


@forms
@pytest.mark.parametrize("unit", [1, 1e-30])
def test_many_decades_are_fitted_in_their_logarithm(rng, form, unit):
    data, q = in_form(form, rng, lambda p: unit * decades(p)), rng.uniform(0.02, 0.98, (3000, 2))
    found = onto(data, q)
    assert report(found, "ValueScale") == ["Logarithmic"] and abs(values(found) / unit / decades(q) - 1).max() < 2e-3
    assert 0.1 < report(found, "EstimatedError")[0] / rms(values(found) - unit * decades(q)) < 300
    curve = positions(contour(data, [unit * 1e-5]))
    assert len(curve) > 20 and decades(curve) == pytest.approx(1e-5, rel=0.01)


@pytest.mark.parametrize("function", [lambda p: 1e-9 + (p[:, 0] * p[:, 1]) ** 2, lambda p: p[:, 0] + 1e-9, franke])
def test_values_that_only_come_near_0_stay_linear(rng, function):
    assert report(onto(in_form("points", rng, function), rng.random((10, 2))), "ValueScale") == ["Linear"]


def test_a_logarithm_on_a_mesh_keeps_to_the_range(rng):
    data = in_form("mesh", rng, lambda p: np.exp(10 * np.tanh(40 * (p[:, 0] - 0.3 * p[:, 1] - 0.4))))
    assert values(onto(data, rng.random((50000, 2)), ValueScale="Logarithmic")).max() < 1.02 * values(data).max()


def test_critical_points_of_a_logarithm_have_the_arrays_own_numbers(rng):
    def peak(p):
        return 1e4 * np.exp(-((p[:, :2] - 0.45) ** 2) @ [40, 25])

    found = output(critical(in_form("points", rng, peak)))
    chosen = np.flatnonzero(values(found, "IsOnBoundary") == 0)
    at, kinds = positions(found)[chosen], values(found, "CriticalType")[chosen]
    assert report(found, "ValueScale") == ["Logarithmic"] and list(kinds) == [3] and abs(at[0, :2] - 0.45).max() < 1e-6
    assert values(found)[chosen] == pytest.approx(1e4)
    assert values(found, "HessianEigenvalues")[chosen[0]] == pytest.approx([-8e5, -5e5], rel=1e-3)


@pytest.mark.parametrize("function, settings", [
    (showers, {"ValueBounds": "Sample Range"}), (decades, {"ValueScale": "Logarithmic"}),
    (wind, {"AngleArrays": ["f"]})])
def test_derivatives_are_exact(rng, function, settings):
    p, q, step = rng.random((300, 2)), rng.random((2000, 2)), 1e-7
    found, *moved = (onto(cloud(p, f=function(p)), q + [shift, 0], Kernel="Quintic", ComputeGradient=1,
                          ComputeHessian=1, **settings) for shift in (0, step, -step))
    for name, slope in (("f", values(found, "f_Gradient")[:, 0]), ("f_Gradient", values(found, "f_Hessian")[:, :3])):
        difference = (values(moved[0], name) - values(moved[1], name)) / (2 * step)
        assert np.quantile(abs(difference - slope), 0.995) < 1e-4 * rms(slope)


@forms
def test_categories_keep_their_values_and_type_and_beat_the_nearest_sample(rng, form):
    data, q = in_form(form, rng, rock), rng.random((20000, 2))
    found = onto(data, q, CategoryArrays=["f"], ComputeGradient=1)
    nearest = griddata(positions(data)[:, :2], values(data), q, "nearest")
    assert values(found).dtype == np.int16 and set(values(found)) == {11, 7, 2, 500}
    assert "f_Gradient" not in names(found)
    assert (values(found) != rock(q)).sum() < (nearest != rock(q)).sum()
    assert (values(onto(data, positions(data), CategoryArrays=["f"])) == values(data)).all()
    assert values(onto(data, q)).dtype == float


def test_many_classes_in_several_arrays_do_not_mix(rng):
    p = rng.random((4000, 2))
    arrays = {"a": (p[:, 0] * 40).astype(int), "f": franke(p), "b": (p[:, 1] * 20).astype(int), "c": rock(p)}
    found = onto(cloud(p, **arrays), p, CategoryArrays=["a", "b", "c"])
    assert all(values(found, name) == pytest.approx(given, abs=1e-7) for name, given in arrays.items())


def test_a_class_has_a_smooth_outline(rng):
    p = rng.random((3000, 2))
    drawn = contour(cloud(p, f=3 + 4 * (np.hypot(*(p - 0.5).T) < 0.3)), [7, 5], CategoryArrays=["f"])
    (line,) = meshes.polylines_of(drawn)
    length = np.linalg.norm(np.diff(positions(drawn)[line], axis=0), axis=1).sum()
    assert line[0] == line[-1] and set(values(drawn)) == {7} and length == pytest.approx(0.6 * np.pi, rel=0.12)


def with_strings(data, name, strings):
    array = vtkStringArray()
    array.SetName(name)
    for string in strings:
        array.InsertNextValue(string)
    data.GetPointData().AddArray(array)
    return data


def test_strings_and_ids_are_categories_unasked_and_not_shown(rng):
    p, q = rng.random((500, 2)), rng.uniform(-1, 2, (2000, 2))
    p[1] = p[0]
    ids = 2 ** 40 + 3 * rng.permutation(500)
    data = cloud(p, id=np.arange(500, dtype=np.int32), IBlank=np.ones(500, np.int32), f=franke(p), grid=np.arange(500))
    data.GetPointData().SetActiveScalars("id")
    data.GetPointData().SetGlobalIds(numpy_to_vtkIdTypeArray(ids, deep=True))
    data.GetPointData().GetGlobalIds().SetName("node")
    found = onto(with_strings(data, "rock", [f"rock {code}" for code in rock(p)]), q)
    inside = abs(q - 0.5).max(axis=1) < 0.45
    assert found.GetPointData().GetScalars().GetName() == "f" and values(found, "grid").dtype == float
    assert (values(found, "id") == griddata(p, np.r_[0, 0, 2:500], q, "nearest"))[inside].all()
    assert np.isin(values(found, "node"), ids).all() and set(values(found, "IBlank")) == {1}
    assert values(found, "rock") == [f"rock {code}" for code in values(onto(cloud(p, f=np.array(
        [{11: 0, 2: 1, 500: 2, 7: 3}[code] for code in rock(p)])), q, CategoryArrays=["f"])).choose([11, 2, 500, 7])]


def test_the_ids_of_cells_are_those_of_the_cell_around(rng):
    mesh, q = simulation.graded(model.VTK_TETRA, 4), simulation.bent(rng.uniform(0.02, 0.98, (3000, 3)))
    add_arrays(mesh.GetCellData(), ObjectId=np.arange(mesh.GetNumberOfCells(), dtype=np.int32) % 5)
    assert (values(onto(mesh, q), "ObjectId") == values(simulation.probe(mesh, q), "ObjectId")).mean() > 0.995


def test_the_ids_of_an_image_are_those_of_the_nearest_node(rng):
    q = rng.random((1000, 2))
    found = onto(image((20, 20, 1), [1 / 19, 1 / 19, 1], RegionId=np.arange(400, dtype=np.int32)), q)
    assert (values(found, "RegionId") == np.rint(19 * q) @ [1, 20]).all()


def test_a_readers_ids_are_categories_unless_they_have_fractions(tmp_path, rng):
    p = rng.random((50, 2))
    np.savetxt(tmp_path / "a.csv", np.c_[p, 10 * np.arange(50), p[:, 0]], delimiter=",", header="x,y,station,NO",
               comments="")
    found = output(simple.MeshlessResampleToImage(Input=simple.MeshlessSamplesReader(FileName=str(tmp_path / "a.csv"))))
    assert report(found, "ValueScale") == ["Category", "Linear"] and not (values(found, "station") % 10).any()


@forms
@pytest.mark.parametrize("start", [0, -180])
def test_angles_wrap_in_the_inputs_convention(rng, form, start):
    def direction(p):
        return wind(p) % 360 + start

    data, q = in_form(form, rng, direction), rng.uniform(0.02, 0.98, (3000, 2))
    found = values(onto(data, q, AngleArrays=["f"]))
    assert start <= found.min() and found.max() < start + 360
    assert abs((found - direction(q) + 180) % 360 - 180).max() < 0.05


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_contour_of_an_angle_is_one_ray_of_a_vortex(rng, dimension):
    p = rng.uniform(-1, 1, (4000, dimension))
    drawn = contour(cloud(p, f=np.degrees(np.arctan2(p[:, 1], p[:, 0])) % 360), [0, 135], AngleArrays=["f"],
                    Resolution=40)
    x, y, _ = positions(drawn).T
    outer = np.hypot(x, y) > 0.3
    assert set(values(drawn)) == {0, 135} and outer.sum() > 20
    assert abs((np.degrees(np.arctan2(y, x)) - values(drawn) + 180) % 360 - 180)[outer].max() < 1


@pytest.mark.parametrize("function, settings", [
    (showers, {}), (decades, {}), (rock, {"CategoryArrays": ["f"]}), (wind, {"AngleArrays": ["f"]}),
    (rock, {"CategoryArrays": ["f"], "Method": "Global RBF"}),
    (lambda p: np.arange(len(p)), {"CategoryArrays": ["f"]})])
def test_a_model_keeps_the_meaning(tmp_path, rng, function, settings):
    data, q, path = in_form("points", rng, function), rng.random((500, 2)), str(tmp_path / "a.mfield")
    simple.SaveData(path, simple.MeshlessFitField(Input=source(data), **settings))
    stored, direct = onto(output(simple.OpenDataFile(path)), q), onto(data, q, **settings)
    assert np.array_equal(values(stored), values(direct)) and values(stored).dtype.kind == values(direct).dtype.kind
    assert all(report(stored, name) == report(direct, name) for name in ("ValueScale", "ValueBounds", "EstimatedError"))


@pytest.mark.parametrize("settings, words", [
    ({"ValueScale": "Logarithmic"}, "no logarithm"),
    ({"ValueBounds": "Manual", "ManualBounds": [2, 1]}, "manual bounds"),
    ({"CategoryArrays": ["g"]}, "no numeric array 'g'"), ({"CategoryArrays": ["f"], "AngleArrays": ["f"]}, "both")])
def test_impossible_settings_are_named(rng, messages, settings, words):
    assert to_image(in_form("points", rng, showers), **settings).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]


def test_samples_beyond_manual_bounds_are_cut_off_with_a_warning(rng, messages):
    found = to_image(in_form("points", rng, showers), ValueBounds="Manual", ManualBounds=[0.1, 0.5])
    assert (values(found).min(), values(found).max()) == (0.1, 0.5)
    assert len(messages.warnings) == 1 and "cut off" in messages.warnings[0]


@pytest.mark.parametrize("mode", ["Smooth", "Piecewise Linear"])
def test_angles_have_no_critical_points(rng, messages, mode):
    assert output(critical(in_form("image", rng, wind), AngleArrays=["f"], Mode=mode)).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "no order" in messages.errors[0]
