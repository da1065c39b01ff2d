"""Default settings on lines, wells, layers, mixed units and surfaces, against true values and linear interpolation."""
import numpy as np
import pytest
from scipy.interpolate import griddata

from support import samplings
from support.functions import franke, nodes, rms
from support.plugin import cloud, onto, output, positions, report, simple, source, to_image, values

KINDS = [samplings.survey_lines, samplings.crossing_tracks, samplings.hill_contours, samplings.wells,
         samplings.clusters, samplings.blade_sections]
CASES = [(make, {"count": count, "angle": angle, "scale": scale, "seed": seed}) for make in KINDS
         for seed, (count, angle, scale) in enumerate([(2000, 0, 1e-4), (5000, 0.7, 1), (9000, 2.1, 1e5)], 1)] + [
    *[(samplings.survey_lines, {"count": ratio * 3600, "lines": 60, "angle": angle})
      for ratio in (2, 3, 5) for angle in (0, 0.4)],
    (samplings.crossing_tracks, {"count": 12_000, "tracks": 60, "seed": 60}),
    (samplings.terrain_layers, {"side": 16, "layers": 10, "depth": 0.02, "angle": 1, "scale": 1}),
    (samplings.terrain_layers, {"side": 30, "layers": 16, "depth": 0.001}),
    (samplings.wall_layer, {"along": 50, "across": 30, "first": 1e-3, "angle": 0.5, "scale": 1e-3}),
    (samplings.wall_layer, {"along": 120, "across": 60, "first": 1e-5, "angle": 2, "scale": 100}),
    (samplings.mixed_units, {"count": 200, "seed": 1}), (samplings.mixed_units, {"count": 3000, "seed": 2})]


def compare(sampling):
    """Our error and the linear one inside the hull, and our output there."""
    centre, size = sampling.points.mean(axis=0), np.ptp(sampling.points)
    linear = griddata((sampling.points - centre) / size, sampling.values, (sampling.queries - centre) / size)
    inside = np.isfinite(linear)
    found = onto(cloud(sampling.points, f=sampling.values), sampling.queries[inside])
    return rms(values(found) - sampling.truth[inside]), rms((linear - sampling.truth)[inside]), found


@pytest.mark.parametrize("make, settings", CASES, ids=lambda item: getattr(item, "__name__", ""))
def test_the_gaps_are_filled_as_well_as_linearly_and_are_valid(make, settings):
    ours, linear, found = compare(make(**settings))
    assert ours < 1.05 * linear
    assert values(found, "vtkValidPointMask").mean() > 0.8


@pytest.mark.parametrize("name", samplings.REAL)
def test_real_samplings_are_no_worse_than_linear_and_report_their_error(real_data, name):
    ours, linear, found = compare(samplings.REAL[name](real_data))
    assert ours < 1.05 * linear and values(found, "vtkValidPointMask").mean() > 0.9
    if name != "LiDAR, gaps":  # its queries lie in the gaps alone, and the report is of the whole footprint
        assert 1 / 3 < report(found, "EstimatedError")[0] / ours < 3


def rough(points):
    """Waves of all lengths, as in a terrain."""
    rng = np.random.default_rng(5)
    lengths, bearings, phases = np.geomspace(1, 0.005, 200), *rng.uniform(0, 2 * np.pi, (2, 200))
    along = points[:, :2] @ [np.cos(bearings), np.sin(bearings)]
    return np.sin(2 * np.pi * along / lengths + phases) @ lengths


@pytest.mark.parametrize("method", ["Blended RBF", "Local RBF", "Global RBF", "Weighted Average",
                                    "Spline Quasi Interpolant"])
@pytest.mark.parametrize("lines", [8, 20])
def test_the_reported_error_is_that_between_the_lines(method, lines):
    points, _, queries, _ = samplings.survey_lines(3000, lines, angle=0.1 * lines, scale=1)
    found = onto(cloud(points, f=rough(points)), queries, Method=method)
    assert 1 / 3 < report(found, "EstimatedError")[0] / rms(values(found) - rough(queries)) < 3


@pytest.mark.parametrize("ratio", [3, 4, 6])
def test_close_lines_are_filled_to_high_order_and_report_it(ratio):
    """The gap is only a few steps wide, so the nearest samples reach other lines, but too few."""
    ours, linear, found = compare(samplings.survey_lines(ratio * 3600, 60, angle=0))
    assert ours < 0.01 * linear and 1 / 3 < report(found, "EstimatedError")[0] / ours < 3


@pytest.mark.parametrize("each", [40, 60, 100])
def test_the_reported_error_is_that_between_wells_a_few_steps_apart(rng, each):
    points = np.c_[np.repeat(rng.random((60, 2)), each, axis=0), np.tile(np.linspace(0, 1, each), 60)]
    queries = rng.random((3000, 3))
    ours, _, found = compare(samplings.Sampling(points, franke(points), queries, franke(queries)))
    assert 1 / 3 < report(found, "EstimatedError")[0] / ours < 3


def test_smoothing_takes_out_the_offsets_of_whole_lines(rng):
    lines = 40
    points, f, queries, truth = samplings.survey_lines(8000, lines)
    data = cloud(points, f=f + np.repeat(rng.normal(0, 0.03, lines), len(f) // lines))
    errors = [rms(values(onto(data, queries, Smoothing=smoothing)) - truth) for smoothing in ("Off", "Automatic")]
    assert errors[1] < 0.9 * errors[0]


def test_the_reported_metric_finds_the_dip_and_can_be_given_back():
    points, f, queries, truth = samplings.wells(dip=0.1, angle=0)
    data = cloud(points, f=f)
    found, plain = onto(data, queries), onto(data, queries, Anisotropy="Off")
    assert report(found, "Metric") == ["Whole Field"] and report(plain, "Metric") == ["Plain"]
    given = onto(data, queries, AxisScales=np.ravel(report(found, "AxisScales")).tolist(),
                 AxisRotation=np.ravel(report(found, "AxisRotation")).tolist())
    assert report(given, "Metric") == ["Given"]
    errors = [rms(values(result) - truth) for result in (found, given, plain)]
    assert max(errors[:2]) < 0.1 * errors[2]


def test_cross_validation_takes_the_metric_of_the_fit():
    points, f, _, _ = samplings.mixed_units(1000)
    data = source(cloud(points, f=f))
    errors = [output(simple.MeshlessCrossValidation(Input=data, AllMethods=0, Anisotropy=anisotropy))
              .GetColumnByName("RMSE").GetValue(0) for anisotropy in ("Automatic", "Off")]
    assert errors[0] < 0.2 * errors[1]


def is_valid(points, at):
    return values(onto(cloud(points, f=franke(points)), np.array(at, float)), "vtkValidPointMask").astype(bool)


def around_a_bay(rng, lined):
    points = nodes(400, 25) if lined else rng.random((3000, 2))
    return points[(points[:, 0] < 0.3) | (abs(points[:, 1] - 0.5) > 0.2)]


@pytest.mark.parametrize("lined", [False, True])
def test_a_bay_is_outside_the_footprint(rng, lined):
    points = around_a_bay(rng, lined)
    assert not is_valid(points, [0.5, 0.42] + [0.5, 0.16] * rng.random((200, 2))).any()
    assert is_valid(points, [0.02, 0.02] + [0.96, 0.2] * rng.random((200, 2))).all()


@pytest.mark.parametrize("distance", [5, 1000])
@pytest.mark.parametrize("lined", [False, True])
def test_a_remote_station_makes_only_its_own_place_valid(rng, lined, distance):
    station = np.array([distance, 0.3 * distance])
    points = np.vstack([around_a_bay(rng, lined), station])
    assert not is_valid(points, station * np.linspace(0.3, 0.9, 50)[:, None]).any()
    assert is_valid(points, [station, [0.1, 0.1]]).all()


def test_contours_cross_the_gaps_between_lines_and_stay_out_of_a_bay(rng):
    points = around_a_bay(rng, lined=True)
    curves = output(simple.MeshlessContour(Input=source(cloud(points, f=points[:, 0])), Isosurfaces=[0.15, 0.7]))
    x, y, _ = positions(curves).T
    assert curves.GetNumberOfLines() == 3 and abs(y[x > 0.5] - 0.5).min() > 0.1


def test_critical_points_are_found_between_lines():
    points = nodes(300, 12)
    hill = np.exp(-8 * ((points - [0.4, 0.5]) ** 2).sum(axis=1))
    found = output(simple.MeshlessCriticalPoints(Input=source(cloud(points, f=hill))))
    inner = values(found, "IsOnBoundary") == 0
    assert values(found, "CriticalType")[inner].tolist() == [3]
    assert positions(found)[inner][0, :2] == pytest.approx([0.4, 0.5], abs=2e-3)


def section(rng):
    """10 km wide and 30 m deep, with a layer at a depth that varies."""
    points = rng.random((3000, 2)) * [10_000, -30]
    return cloud(points, f=np.tanh((points[:, 1] + 15 + 5 * np.sin(points[:, 0] / 1500)) / 3))


def test_an_image_of_a_thin_section_has_many_layers(rng):
    columns, layers, _ = to_image(section(rng)).GetDimensions()
    assert min(columns, layers) > 40


def test_a_contour_of_a_thin_section_follows_its_layer(rng):
    curve = output(simple.MeshlessContour(Input=source(section(rng)), Isosurfaces=[0.5]))
    x, y, _ = positions(curve).T
    assert curve.GetNumberOfLines() == 1 and np.ptp(x) > 9900
    assert y == pytest.approx(3 * np.arctanh(0.5) - 15 - 5 * np.sin(x / 1500), abs=0.05)


@pytest.mark.parametrize("differ", [False, True])
def test_many_merged_samples_warn_if_they_differ(rng, messages, differ):
    points = np.repeat(rng.random((200, 2)), 5, axis=0)
    to_image(cloud(points, f=franke(points) + differ * rng.random(1000)), SamplingDimensions=[4, 4, 1])
    assert len(messages.warnings) == differ and all("1000 of 1000" in text for text in messages.warnings)


def test_an_axis_too_short_to_count_warns(rng, messages):
    points = rng.random((500, 2))
    to_image(cloud(points * [1e7, 1], f=franke(points)), SamplingDimensions=[4, 4, 1])
    assert len(messages.warnings) == 1 and "along y" in messages.warnings[0]


def test_the_lines_of_a_scanner_are_not_taken_for_layers(real_data):
    points = positions(output(simple.MeshlessLASReader(FileName=str(real_data / "terrain/Topography.las"))))
    assert report(onto(cloud(points[:, :2], f=points[:, 2]), points[:1] * [1, 1, 0]), "Metric") == ["Plain"]
