"""Round levels, arrays on contours, and iso-surfaces inside a shape."""
import numpy as np
import pytest

from support import meshes
from support.plugin import cloud, output, positions, report, simple, source, values


def levels_of(lo, hi, wanted, **settings):
    x, y = np.indices((12, 12)).reshape(2, -1) / 11
    f = lo * (hi / lo) ** x if lo > 0 else lo + (hi - lo) * x
    contour = simple.MeshlessContour(Input=source(cloud(np.column_stack([x, y]), f=f)), NumberOfLevels=wanted,
                                     **settings)
    found = output(contour)
    assert sorted(set(values(found))) == report(found, "Levels")
    return report(found, "Levels")


@pytest.mark.parametrize("lo, hi, wanted, settings, expected", [
    (113, 1839, 4, {}, [500, 1000, 1500]),
    (0.05, 0.68, 6, {"ValueScale": "Linear"}, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]),
    (-0.21, 0.2, 2, {}, [-0.05, 0.05]),
    (-7, 6.5, 7, {}, [-6, -4, -2, 0, 2, 4, 6]),
    (-3, 21, 5, {}, [0, 5, 10, 15, 20]),
    (2e-4, 50, 5, {}, [1e-3, 1e-2, 0.1, 1, 10]),
    (2e-4, 50, 3, {"ValueScale": "Linear"}, [20, 40])])
def test_round_levels(lo, hi, wanted, settings, expected):
    assert levels_of(lo, hi, wanted, **settings) == expected


def test_any_range_gets_about_as_many_levels_as_asked(rng):
    for _ in range(12):
        size, wanted = 10 ** rng.uniform(-6, 6), int(rng.integers(2, 20))
        lo = size * rng.uniform(-1.2, 3)
        levels = levels_of(lo, lo + size, wanted, ValueScale="Linear")
        assert wanted / 2 <= len(levels) <= 2 * wanted and lo < levels[0] and levels[-1] < lo + size
        assert all(level == float(f"{level:.5g}") for level in levels)


def test_other_arrays_are_carried_onto_the_contour(rng):
    points = rng.random((3000, 3))
    data = cloud(points, f=points[:, 0], g=points[:, 1] ** 2, zone_id=(points[:, 2] > 0.5) * 7)
    found = output(simple.MeshlessContour(Input=source(data), ContourBy="f", Isosurfaces=[0.5],
                                          Arrays=["f", "g", "zone_id"]))
    assert values(found, "g") == pytest.approx(positions(found)[:, 1] ** 2, abs=1e-3)
    assert set(values(found, "zone_id")) == {0, 7} and set(values(found)) == {0.5}
    assert found.GetPointData().GetScalars().GetName() == "f"


def test_contours_of_a_section_in_mixed_units_are_as_long_as_the_true_ones(rng):
    unit = rng.random((3000, 2))
    f = unit[:, 1] + 0.05 * np.sin(20 * unit[:, 0])
    found = output(simple.MeshlessContour(Input=source(cloud(unit * [60, 6000], f=f)), Isosurfaces=[0.5]))
    (line,) = meshes.polylines_of(found)
    true_length = np.hypot(1, np.cos(20 * np.linspace(0, 1, 1000))).mean()
    assert np.linalg.norm(np.diff(positions(found)[line] / [60, 6000, 1], axis=0),
                          axis=1).sum() == pytest.approx(true_length, rel=0.02)


@pytest.mark.parametrize("has_cells", [True, False])
def test_iso_surfaces_end_on_the_shape(has_cells):
    points, triangles = meshes.icosphere(4)
    centre = np.array([512434, 5405590, 0])
    shape = meshes.with_cells(points + centre, triangles, f=points[:, 2]) if has_cells else cloud(points + centre,
                                                                                                  f=points[:, 2])
    extension = simple.MeshlessSpectralExtension(Input=source(shape), SamplingDimensions=[24] * 3, NumberOfLevels=3,
                                                 Extension="Harmonic")
    assert output(extension, port=1).GetNumberOfPoints() == 0
    extension.InsideOnly = 1
    volume, discs = output(extension), output(extension, port=1)
    rims = output(simple.FeatureEdges(Input=simple.OutputPort(extension, 1), FeatureEdges=0, NonManifoldEdges=0))
    assert np.linalg.norm(positions(rims) - centre, axis=1) == pytest.approx(1, abs=0.005)
    # The field has a kink at the surface, within the last cell.
    assert values(discs) == pytest.approx(positions(discs)[:, 2], abs=volume.GetSpacing()[2] / 3)
    assert len(set(values(discs).round(6))) == 3
    assert np.linalg.norm(positions(output(extension, port=2)) - centre, axis=1) == pytest.approx(1, abs=0.005)
    assert [volume.IsPointVisible(i) for i in range(0, 24 ** 3, 7)] == list(values(volume, "Inside")[::7])


def test_an_open_surface_has_no_inside(messages):
    points, triangles = meshes.icosphere(2)
    extension = simple.MeshlessSpectralExtension(Input=source(meshes.with_cells(points, triangles[5:], f=points[:, 2])),
                                                 SamplingDimensions=[8] * 3, InsideOnly=1)
    assert output(extension).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "Turn off InsideOnly" in messages.errors[0]
