"""The lines from saddles to extrema."""
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import meshes, real
from support.critical import alternating_sum, counts, critical
from support.functions import nodes
from support.meshes import polylines_of, torus_mesh, with_cells
from support.plugin import cloud, image, output, positions, report, values


def steps_of(lines):
    """The middle and the vector of each step, in the plane."""
    at = [positions(lines)[line, :2] for line in polylines_of(lines)]
    return np.vstack([(x[1:] + x[:-1]) / 2 for x in at]), np.vstack([np.diff(x, axis=0) for x in at])


def test_lines_follow_the_gradient_over_removed_pairs_and_from_the_border(rng):
    waves, phases = rng.normal(0, 14, (12, 2)), rng.uniform(0, 7, 12)
    p = nodes(150, 150)
    proxy = critical(image((150, 150, 1), [1 / 149] * 3, f=np.sin(p @ waves.T + phases).sum(1)),
                     PersistenceThreshold=0.2)
    found, lines = output(proxy), output(proxy, port=2)
    assert values(found, "IsOnBoundary")[values(found, "CriticalType") == 1].any()
    assert values(output(proxy, port=1), "IsKept").mean() < 0.5
    middles, steps = steps_of(lines)
    gradients, lengths = np.cos(middles @ waves.T + phases) @ waves, np.linalg.norm(steps, axis=1)
    is_along = abs((gradients * steps).sum(1)) > np.cos(np.radians(10)) * lengths * np.linalg.norm(gradients, axis=1)
    is_inside = abs(middles - 0.5).max(1) < 0.49
    assert np.average(is_along[is_inside], weights=lengths[is_inside]) > 0.95


def test_a_lidar_terrain_is_refined_and_its_lines_leave_the_grid(real_data):
    points, heights = real.lidar_ground(real_data)
    proxy = critical(cloud(points, f=heights))
    found, steps = output(proxy), steps_of(output(proxy, port=2))[1]
    assert values(found, "IsRefined")[values(found, "IsOnBoundary") == 0].mean() > 0.95
    lengths = np.linalg.norm(steps, axis=1)
    assert np.average(abs(steps).min(1) < 1e-3 * lengths, weights=lengths) < 0.15


@pytest.mark.parametrize("smoothing", ["Off", "Automatic"])
def test_rough_samples_get_a_kernel_with_a_hessian(rng, smoothing):
    p, waves = rng.random((1500, 2)), rng.normal(size=(200, 2)) * np.geomspace(3, 300, 200)[:, None]
    f = np.sin(p @ waves.T + rng.uniform(0, 7, 200)) @ np.geomspace(1, 0.15, 200)
    plain, found = (output(critical(cloud(p, f=f), Mode=mode, Smoothing=smoothing))
                    for mode in ("Piecewise Linear", "Smooth"))
    without = {"Linear", "Thin Plate", "Exponential"}
    assert report(plain, "Kernel")[0] in without and report(found, "Kernel")[0] not in without
    assert values(found, "IsRefined")[values(found, "IsOnBoundary") == 0].mean() > 0.9
    assert np.ptp(values(found)) < 1.1 * np.ptp(f)


@pytest.mark.parametrize("mode", ["Piecewise Linear", "Smooth"])
def test_separatrices_pass_over_the_removed_pairs(rng, mode):
    p, cells = torus_mesh(90, 36)
    f = np.sin(3 * p[:, 0]) + np.cos(2 * p[:, 1] + 1) + 3 * p[:, 2] + rng.normal(0, 0.1, len(p))
    proxy = critical(with_cells(p, cells, f=f), Mode=mode, PersistenceThreshold=0.1)
    found, lines = output(proxy), output(proxy, port=2)
    up, end = (vtk_to_numpy(lines.GetCellData().GetArray(name)) for name in ("IsAscending", "ExtremumId"))
    assert alternating_sum(found) == 0 and len(up) >= 4 * counts(found)[1] - 2
    assert end.min() >= 0 and np.array_equal(values(found, "CriticalType")[end], 3 * up)
    assert abs(meshes.torus_distance(positions(lines))).max() < 1e-3
    assert max(np.linalg.norm(np.diff(positions(lines)[line], axis=0), axis=1).max()
               for line in polylines_of(lines)) < 0.2


def test_separatrices_in_a_volume_join_saddles_to_their_extrema():
    p = nodes(30, 30, 30) * (np.pi + 2) - 1
    proxy = critical(image((30, 30, 30), [(np.pi + 2) / 29] * 3, f=np.cos(p).sum(1)))
    found, lines = output(proxy), output(proxy, port=2)
    saddle, end = (vtk_to_numpy(lines.GetCellData().GetArray(name)) for name in ("SaddleId", "ExtremumId"))
    within = np.flatnonzero((values(found, "IsOnBoundary")[[saddle, end]] == 0).all(0))
    assert sorted(values(found, "CriticalType")[[saddle, end]].T[within].tolist()) == 3 * [[1, 0]] + 3 * [[2, 3]]
    for i in within:
        assert np.allclose(np.sort(np.ptp(positions(lines)[polylines_of(lines)[i]], axis=0)), [0, 0, np.pi], atol=1e-3)


def test_too_many_separatrices_are_cut_short_with_a_warning(rng, messages):
    proxy = critical(image((40, 40, 1), (1, 1, 1), f=rng.random(1600)), PersistenceThreshold=0, SeparatrixLimit=5)
    assert len(set(vtk_to_numpy(output(proxy, port=2).GetCellData().GetArray("SaddleId")))) == 5
    assert len(messages.warnings) == 1 and "5 most persistent" in messages.warnings[0]
