"""A later time step, which reuses the first stage of the fit, equals a fit of that step alone."""
import numpy as np
import pytest

from support.functions import franke
from support.plugin import cloud, onto, output, positions, report, simple, source, values


def series(folder, tables):
    files = [str(folder / f"step{number}.csv") for number in range(len(tables))]
    for path, table in zip(files, tables):
        np.savetxt(path, table, header="x y z f w", comments="", fmt="%.17g")
    return simple.OpenDataFile(files)


@pytest.mark.parametrize("settings", [{}, {"Smoothing": "Automatic", "SampleWeights": "w"}, {"Method": "Local RBF"},
                                      {"EstimateAxisScales": 1}], ids=str)
def test_values_gaps_weights_and_places_that_change(tmp_path, rng, settings):
    points, probes, tables = rng.random((500, 3)), rng.random((200, 3)), []
    for step in range(7):
        points = points + (step == 6) * rng.normal(0, 0.01, points.shape)
        f = franke(points * [1, 1, 1 + step]) + (step % 3 == 2) * rng.normal(0, 0.1, 500)
        f[points[:, 0] < [0, 0, 0.3, 0.3, 0.5, 0, 0][step] - 0.1] = np.nan
        tables.append(np.c_[points, f, 1 + (step > 4) * points[:, 1]])
    steps = simple.MeshlessResampleWithDataset(SourceDataArrays=series(tmp_path, tables), Arrays=["f"],
                                               DestinationMesh=source(cloud(probes)), ComputeGradient=1, **settings)
    for step in (0, 1, 2, 3, 4, 1, 5, 6, 0):
        table = tables[step]
        alone = onto(cloud(table[:, :3], f=table[:, 3], w=table[:, 4]), probes, Arrays=["f"], ComputeGradient=1,
                     **settings)
        for name in ("f", "f_Gradient", "vtkValidPointMask"):
            assert np.array_equal(values(output(steps, step), name), values(alone, name))


def test_stations_that_miss_some_days(messages, tmp_path, real_data):
    stations = np.loadtxt(real_data / "scattered2d/Stationinfo.dat")[:, [2, 1]]
    rain = np.loadtxt(real_data / "scattered2d/Precip_1990.dat")[::25]
    days = series(tmp_path, [np.c_[stations, np.zeros(328), day, np.ones(328)] for day in rain])
    days.MissingValues = [-99.99]
    at_stations = simple.MeshlessResampleWithDataset(SourceDataArrays=days, DestinationMesh=days, Arrays=["f"])
    _, place, repeats = np.unique(stations, axis=0, return_inverse=True, return_counts=True)
    for number, day in enumerate(rain):
        found, reports = output(at_stations, number), day > -99
        assert report(found, "SkippedSamples") == [328 - reports.sum()] and len(positions(found)) == 328
        assert abs(values(found) - day)[reports & (repeats[place] == 1)].max() <= 1e-8 * day.max()
        assert np.isfinite(values(found)).all()
    assert len({tuple(day > -99) for day in rain}) > 10 and not messages.errors


def test_image_filters_follow_samples_that_move(tmp_path, rng):
    points = rng.random((300, 3))
    steps = series(tmp_path, [np.c_[(1 + step) * points + 5 * step, points[:, :2]] for step in range(3)])
    resampled = simple.MeshlessResampleToImage(Input=steps, SamplingDimensions=[9, 9, 9], Arrays=["f"])
    followers = [simple.GradientMagnitude(Input=given)
                 for given in (resampled, simple.PassArrays(Input=resampled, PointDataArrays=["f"]))]
    simple.Delete(simple.GradientMagnitude(Input=resampled))  # VTK still lists it as a consumer
    for step in (0, 2, 1):
        for follower in followers:
            bounds = np.c_[points.min(axis=0), points.max(axis=0)] * (1 + step) + 5 * step
            assert output(follower, step).GetBounds() == pytest.approx(bounds.ravel())
