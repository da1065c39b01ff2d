"""Longitudes and latitudes, against functions of the direction in space."""
import numpy as np
import pytest

from support import meshes, simulation
from support.critical import critical
from support.functions import nodes
from support.plugin import cloud, image, onto, output, positions, report, simple, source, to_image, values

GLOBE = {"CoordinateSystem": "Longitude Latitude"}
AXES = np.linalg.qr([[-1, 0.1, 0.3], [0.02, 1, 0.2], [0.3, -0.4, 1]])[0]  # the first is near the date line


def directions(places):
    longitude, latitude = np.radians(places.T[:2])
    return np.c_[np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]


def places_of(points, start=-180):
    longitudes = (np.degrees(np.arctan2(points[:, 1], points[:, 0])) - start) % 360 + start
    return np.c_[longitudes, np.degrees(np.arcsin(points[:, 2]))]


def climate(places):
    x, y, z = directions(places).T
    return np.sin(3 * x + 1) * np.cos(2 * y) + z + (places[:, 2] / 4000 if places.shape[1] > 2 else 0)


def cap(rng, count, middle, radius):
    """Even over the directions within so many degrees of a place."""
    height, turn = rng.uniform(np.cos(np.radians(radius)), 1, count), rng.uniform(0, 2 * np.pi, count)
    frame = np.linalg.svd(directions(np.array([middle])))[2]
    frame[0] = directions(np.array([middle]))[0]
    return np.c_[height, np.sqrt(1 - height ** 2) * np.cos(turn), np.sqrt(1 - height ** 2) * np.sin(turn)] @ frame


@pytest.mark.parametrize("start", [-180, 0])
@pytest.mark.parametrize("middle, radius", [((0, 0), 180), ((180, 10), 20), ((0, -10), 20), ((30, 90), 30),
                                            ((10, 50), 0.01), ((170, 40), 80)])
def test_there_is_no_seam_and_no_pole(rng, start, middle, radius):
    p, q = places_of(cap(rng, 1500, middle, radius), start), places_of(cap(rng, 1000, middle, 0.9 * radius), start)
    found = onto(cloud(p, f=climate(p)), q, **GLOBE)
    assert report(found, "CoordinateSystem") == ["Longitude Latitude"] and simulation.is_valid(found).mean() > 0.99
    assert abs(values(found) - climate(q)).max() < 5e-4 * np.ptp(climate(p))
    assert values(onto(cloud(p, f=climate(p)), q + [360, 0], **GLOBE)) == pytest.approx(values(found), abs=1e-9)
    far = onto(cloud(p, f=climate(p)), places_of(-directions(np.array([middle]))), **GLOBE)
    assert np.isfinite(values(far)).all() and simulation.is_valid(far).all() == (radius == 180)


@pytest.mark.parametrize("radius", [180, 25])
@pytest.mark.parametrize("depth", [0, 3000])
def test_derivatives_are_by_degrees_and_z_is_a_height(rng, radius, depth):
    p, q = (np.c_[places_of(cap(rng, count, (175, 50), share * radius)), -depth * rng.uniform(1 - share, share, count)]
            for count, share in ((6000, 1), (300, 0.9)))
    data, settings = cloud(p, f=climate(p)), {"ComputeGradient": 1, "ComputeHessian": 1, **GLOBE}
    found = onto(data, q, **settings)
    assert abs(values(found) - climate(q)).max() < 0.02
    for axis, step in enumerate(np.diag([1e-4, 1e-4, 0.1])[:2 + (depth > 0)]):
        ahead, behind = onto(data, q + step, **settings), onto(data, q - step, **settings)
        for name, slope in (("f", values(found, "f_Gradient")[:, axis]),
                            ("f_Gradient", values(found, "f_Hessian")[:, 3 * axis:3 * axis + 3])):
            difference = (values(ahead, name) - values(behind, name)) / (2 * step[axis])
            assert np.quantile(abs(difference - slope), 0.95) <= 1e-4 * abs(slope).max()


@pytest.mark.parametrize("form", ["image", "mesh", "cells"])
def test_a_grid_closes_over_the_date_line(rng, form):
    places = (nodes(36, 19) - [0, 0.5]) * [350, 180]
    data = image((36, 19, 1), [10, 10, 1], f=climate(places))
    data.SetOrigin(0, -90, 0)
    if form != "image":
        places = (nodes(37, 19) - [0, 0.5]) * [360, 180]
        data = simulation.structured(np.c_[places, 0 * places[:, 0]].reshape(1, 19, 37, 3), f=climate(places))
    if form == "cells":
        data.GetPointData().Initialize()
        simulation.add_arrays(data.GetCellData(), f=climate(simulation.centres_of(data)))
    q = places_of(meshes.sphere(rng, 2000))
    found = onto(data, q, **GLOBE)
    assert simulation.is_valid(found).mean() > 0.99 and abs(values(found) - climate(q)).max() < 0.04


def test_a_contour_goes_on_across_the_date_line(rng):
    p = places_of(meshes.sphere(rng, 800))
    drawn = output(simple.MeshlessContour(Input=source(cloud(p, f=-directions(p)[:, 0])), Isosurfaces=[0.5], **GLOBE))
    lines, at = meshes.polylines_of(drawn), positions(drawn)
    ends = at[np.concatenate([line[[0, -1]] for line in lines])]
    assert len(lines) == 2 and abs(directions(at)[:, 0] + 0.5).max() < 1e-5
    assert abs(ends[:, :2]) == pytest.approx(np.tile([180, 60], (4, 1)), abs=0.01)


@pytest.mark.parametrize("axes", [AXES, np.eye(3)], ids=["tilted", "on the seam and the poles"])
def test_the_globe_has_the_critical_points_of_a_sphere(rng, axes):
    p = places_of(meshes.sphere(rng, 1000))
    proxy = critical(cloud(p, f=(directions(p) @ axes) ** 2 @ [2, 1, 4]), **GLOBE)
    found, lines = output(proxy), output(proxy, port=2)
    order = np.argsort(values(found, "CriticalType"), kind="stable")
    assert list(values(found, "CriticalType")[order]) == [0, 0, 1, 1, 3, 3] and not values(found, "IsOnBoundary").any()
    assert abs(directions(positions(found))[order] @ axes) == pytest.approx(np.eye(3)[[1, 1, 0, 0, 2, 2]], abs=1e-4)
    assert (abs(positions(lines)) <= [180, 90, 0]).all()
    assert all(abs(np.diff(positions(lines)[line, 0])).max(initial=0) <= 180 for line in meshes.polylines_of(lines))


def test_a_summit_on_the_date_line_is_found_in_a_region(rng):
    p, summit = places_of(cap(rng, 500, (178, -20), 15)), np.array([[-179.5, -22]])
    found = output(critical(cloud(p, f=directions(p) @ directions(summit)[0]), **GLOBE))
    assert positions(found)[values(found, "CriticalType") == 3, :2] == pytest.approx(summit, abs=1e-3)


def test_results_and_models_carry_the_coordinate_system(tmp_path, rng):
    p, q, path = places_of(meshes.sphere(rng, 500)), places_of(meshes.sphere(rng, 500)), str(tmp_path / "a.mfield")
    data = cloud(p, f=climate(p))
    simple.SaveData(path, simple.MeshlessFitField(Input=source(data), **GLOBE))
    stored, direct = output(simple.OpenDataFile(path)), onto(data, q, **GLOBE)
    assert np.array_equal(positions(stored)[:, :2], p) and np.array_equal(values(onto(stored, q)), values(direct))
    assert report(onto(direct, p), "CoordinateSystem") == ["Longitude Latitude"]
    assert report(onto(direct, p, CoordinateSystem="Cartesian"), "CoordinateSystem") == ["Cartesian"]


def test_metres_are_no_degrees(rng, messages):
    assert to_image(cloud(1e4 * rng.random((20, 2)), f=rng.random(20)), **GLOBE).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "no longitudes and latitudes" in messages.errors[0]
