"""HeightField: points whose z is the value."""
import numpy as np
import pytest

from support import meshes
from support.plugin import cloud, names, output, positions, report, simple, source, values

CORNER = np.array([512434, 5405590])


def hill(points):
    """Its summit is 40 m high, at (60, 40) from the corner."""
    return 350 + 40 * np.exp(-((points[:, :2] - CORNER - [60, 40]) ** 2).sum(axis=1) / 900)


@pytest.fixture
def ground(rng):
    plane = CORNER + 100 * rng.random((1500, 2))
    return np.column_stack([plane, hill(plane)])


def lidar(ground, rng, classified=True):
    trees = ground + rng.normal(size=ground.shape) * [1, 1, 0] + rng.uniform(2, 12, (len(ground), 1)) * [0, 0, 1]
    points = np.vstack([ground, trees])
    return cloud(points, Elevation=points[:, 2], ReturnNumber=np.ones(len(points), np.uint8),
                 Classification=np.repeat([1 + classified, 1], len(ground)).astype(np.uint8))


@pytest.mark.parametrize("kind", ["bare", "with its height", "with ids", "LiDAR"])
def test_terrain_gives_a_model_contours_and_summits(ground, rng, kind):
    data = source({"bare": cloud(ground), "with its height": cloud(ground, Elevation=ground[:, 2]),
                   "with ids": cloud(ground, PointId=np.arange(1500)), "LiDAR": lidar(ground, rng)}[kind])
    image = output(simple.MeshlessResampleToImage(Input=data))
    valid = values(image, "vtkValidPointMask") == 1
    assert image.GetDimensions()[2] == 1 and valid.mean() > 0.9
    assert abs(values(image, "Elevation") - hill(positions(image)))[valid].max() < 0.1
    assert report(image, "HeightField") == ["Ground" if kind == "LiDAR" else "All Points"]
    lines = output(simple.MeshlessContour(Input=data, Isosurfaces=[370]))
    assert lines.GetNumberOfLines() == 1 and (positions(lines)[:, 2] == 370).all()
    assert hill(positions(lines)) == pytest.approx(370, abs=0.02)
    summits = output(simple.MeshlessCriticalPoints(Input=data, Keep="Summits"))
    assert positions(summits) == pytest.approx(np.array([[*CORNER + [60, 40], 390]]), abs=0.05, rel=0)


def test_a_destination_gets_the_height_under_it(ground):
    above = ground[:50] + [0, 0, 25]
    found = output(simple.MeshlessResampleWithDataset(SourceDataArrays=source(cloud(ground)),
                                                      DestinationMesh=source(cloud(above))))
    assert (positions(found) == above).all() and values(found, "vtkValidPointMask").all()
    assert values(found, "Elevation") == pytest.approx(ground[:50, 2], abs=1e-6)


def is_flat(data, **settings):
    return output(simple.MeshlessResampleToImage(Input=source(data), **settings)).GetDimensions()[2] == 1


def test_other_inputs_and_settings_stay_in_space(ground, rng):
    shell, volume = meshes.sphere(rng, 800) * [3, 3, 1], rng.random((800, 3))
    assert not is_flat(cloud(shell, z=shell[:, 2])) and not is_flat(cloud(volume, z=volume[:, 2]))
    assert not is_flat(cloud(ground, f=ground[:, 0]))
    assert not is_flat(cloud(ground, z=ground[:, 2]), HeightField="Off")
    assert not is_flat(cloud(ground, z=ground[:, 2]), SamplingDimensions=[8, 8, 8])


def test_heights_in_metres_over_degrees_and_unclassified_lidar(ground, rng):
    assert is_flat(cloud((ground - [*CORNER, 0]) * [1e-5, 1e-5, 1]))
    assert is_flat(lidar(ground, rng, classified=False))


def test_on_takes_all_points_and_keeps_other_arrays(ground, rng):
    image = output(simple.MeshlessResampleToImage(Input=source(lidar(ground, rng)), HeightField="On"))
    assert set(report(image, "UsedSamples")) == {3000}
    image = output(simple.MeshlessResampleToImage(Input=source(cloud(ground, Elevation=ground[:, 0])),
                                                  HeightField="On"))
    assert {"Elevation", "Elevation_"} < set(names(image)) and values(image, "Elevation_").max() < 391
