"""Public files of each format, against the counts and ranges that their sources state."""
import numpy as np
import pytest

from support.plugin import names, output, positions, report, simple, values


@pytest.fixture
def opened(real_data):
    return lambda name: output(simple.OpenDataFile(str(real_data / name)))


@pytest.mark.parametrize("name, points, cells, arrays", [
    ("scattered2d/sic_obs.dat", 100, 100, ["ID", "rainfall"]),
    ("scattered2d/sic_full.dat", 467, 467, ["ID", "rainfall"]),
    ("scattered3d/collar_BABBITT.csv", 399, 399, ["BHID"]),
    ("cloud/kitten.xyz", 5210, 5210, ["Normals"]), ("cloud/oni.xyz", 1435, 1435, ["Normals"]),
    ("cloud/elephant.pwn", 10000, 10000, ["Normals"]), ("cloud/cactus.3337.pts", 3337, 3337, []),
    ("cloud/multisensor_lidar.xyz", 33656, 33656, []),
    ("mesh/3holes.off", 3596, 7200, []), ("mesh/fertility.off", 4494, 9000, []),
    ("mesh/camelhead.off", 11381, 22704, []), ("mesh/fertility_quad.off", 3351, 3357, []),
    ("mesh/bone.off", 1872, 3022, ["RGBA"]), ("mesh/luigi.off", 2502, 5000, ["Normals"]),
    ("mesh/blobby-shuffled.off", 2027, 4050, []), ("mesh/beetle.off", 5105, 9664, [])])
def test_counts(opened, name, points, cells, arrays):
    data = opened(name)
    assert (data.GetNumberOfPoints(), data.GetNumberOfCells(), names(data)) == (points, cells, arrays)


@pytest.mark.parametrize("name, points, ground", [
    ("autzen_trim", 110_000, 26_107), ("epsg_4326", 5380, 0), ("autzen-bmx-2010", 829, 829),
    ("test1_4", 1000, 1000), ("simple1_3", 999, None), ("vegetation_1_3", 10_683, None),
    ("simple", 1065, None), ("Topography", 73_403, 8159)])
def test_lidar(opened, name, points, ground):
    classes = values(opened(f"terrain/{name}.las"), "Classification")
    assert len(classes) == points and ground in (None, (classes == 2).sum())


@pytest.mark.parametrize("name, nodes, least, greatest, tolerance", [
    ("terrain/srtm_colorado.asc", (240, 144, 1), 1943, 3286, 0),
    ("molecule/benzene-homo.cube", (55, 55, 40), -0.2125, 0.2125, 5e-5),
    ("molecule/fas2_pot.dx", (65, 65, 65), -1069, 852, 0.5)])
def test_grids(opened, name, nodes, least, greatest, tolerance):
    data = opened(name)
    assert data.GetDimensions() == nodes
    assert data.GetScalarRange() == pytest.approx((least, greatest), abs=tolerance)


def test_the_molecule_lies_in_its_potential(opened):
    atoms, box = opened("molecule/fas2.pqr"), np.reshape(opened("molecule/fas2_pot.dx").GetBounds(), (3, 2))
    assert len(positions(atoms)) == 906 and values(atoms, "Charge").sum() == pytest.approx(4.05, abs=0.005)
    assert ((box[:, 0] < positions(atoms)) & (positions(atoms) < box[:, 1])).all()


def test_laz_is_its_las_or_says_how_to_convert_it(opened, messages):
    packed, plain = opened("terrain/simple.laz"), opened("terrain/simple.las")
    if messages.errors:  # in a build without LASzip
        assert len(messages.errors) == 1 and "Convert the file" in messages.errors[0]
    else:
        assert (positions(packed) == positions(plain)).all() and names(packed) == names(plain)
        assert all((values(packed, name) == values(plain, name)).all() for name in names(plain))


def test_station_numbers_are_no_coordinate(opened, messages):
    stations = opened("scattered2d/Stationinfo.dat")
    assert len(values(stations, "Column1")) == 328 and stations.GetBounds()[1] < 90
    assert "taken as an id" in messages.warnings[0]


def test_soil_and_ocean_tables(opened, messages):
    soil, ocean = opened("scattered2d/meuse.txt"), opened("scattered3d/a03_hy1.csv")
    assert (len(values(soil, "landuse")), len(names(soil)), report(soil, "MissingValues")) == (155, 12, [2])
    assert (ocean.GetNumberOfPoints(), len(names(ocean)), len(set(values(ocean, "STNNBR")))) == (2841, 26, 124)
    assert not messages.errors and len(messages.warnings) == 2 and "-999" in messages.warnings[0]
    assert "'CTDPRS'. Set ZColumn" in messages.warnings[1]


@pytest.mark.parametrize("reader, name, words", [
    ("Samples", "scattered2d/Precip_1990.dat", "no coordinates"),
    ("Samples", "scattered2d/Times_1990.dat", "no coordinates"),
    ("Samples", "scattered3d/survey_BABBITT.csv", "no coordinates"),
    ("Samples", "scattered3d/assay_BABBITT.csv", "no coordinates")])
def test_files_that_cannot_be_points_say_so(real_data, refused, reader, name, words):
    refused(reader, "copy" + name[-4:], (real_data / name).read_bytes(), words)
