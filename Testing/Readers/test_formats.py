"""The OFF, LAS and grid readers."""
import re
import struct

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import formats
from support.plugin import names, output, positions, report, simple, values

OFF = formats.off()
VOLUME = np.arange(24.0).reshape(2, 3, 4) - 3.5
HEIGHTS = np.array([[1, 2, 3.5], [4, -9999, 6]])


@pytest.mark.parametrize("content", [
    OFF, formats.off("COFF"), formats.off("NOFF"), formats.off("STCNOFF"),
    OFF.replace("OFF\n", "OFF "), OFF.replace("OFF\n", "OFF"), OFF[4:],
    "# first\n\n" + OFF.replace("\n", " # note\r\n\r\n"), OFF.encode("utf-16"), OFF + "0 1\n",
    *(formats.binary_off(order, counted) for order in "<>" for counted in (False, True))
], ids=lambda content: repr(content)[:16])
def test_off(read, content):
    mesh = read("pyramide é.off", content)
    assert (positions(mesh) == formats.PYRAMID).all()
    assert list(vtk_to_numpy(mesh.GetPolys().GetData())) == [n for f in formats.FACES for n in (len(f), *f)]


def test_off_attributes(read):
    mesh = read("t.off", formats.off("STCNOFF").replace("3 1 2 4", "3 1 2 4 10 20 30"))
    assert mesh.GetPointData().GetNormals().GetTuple(4) == (0, 0, 1)
    assert list(values(mesh, "RGBA")[4]) == [255, 0, 51, 255]
    assert list(values(mesh, "TextureCoordinates")[4]) == [0.25, 0.5]
    faces = vtk_to_numpy(mesh.GetCellData().GetArray("RGBA"))
    assert faces[2:4].tolist() == [[10, 20, 30, 255], [170, 170, 170, 255]]
    assert read("t.off", "OFF\n2 0 0\n0 0 0\n1 1 1\n").GetNumberOfVerts() == 2


@pytest.mark.parametrize("content, words", [
    ("", "empty"), ("ply\n", "Line 1"), (OFF[:-8], "line 11, after 4 of its 5 faces"), (OFF[:-3], "Line 12"),
    (OFF.replace("5 5 8", "6 5 8"), "Line 8"), (OFF.replace("5 5 8", "4 5 8"), "Line 7"),
    (OFF.replace("5 5 8", "5 4 8"), "Line 12"), (OFF.replace("5 5 8", "5000000000000 5 8"), "cannot hold"),
    (OFF.replace("3 0 1 4", "3 0 1 5"), "Line 9 has the vertex index 5"), (OFF.replace("0.75", "nan"), "Line 7"),
    (formats.binary_off(">", True)[:-9], "offset"), (formats.binary_off("<", False)[:30], "offset"),
    (formats.binary_off("<", False)[:-4] + struct.pack("<i", 5), "out of range"),
], ids=lambda value: repr(value)[-16:])
def test_a_faulty_off_is_refused(refused, content, words):
    refused("OFF", "t.off", content, words)


@pytest.mark.parametrize("kind, minor", [(0, 0), (1, 1), (2, 2), (3, 2), (4, 3), (5, 3), (1, 4),
                                         *((kind, 4) for kind in range(6, 11))])
def test_las(read, kind, minor):
    data = read("t.las", formats.las(kind, minor, extra=True))
    i = np.arange(6)
    assert abs(positions(data) - np.column_stack([5e5 + i / 100, 5e6 - i / 1000, i / 10])).max() < 1e-9
    expected = {"Intensity": 1000 + i, "ReturnNumber": 2, "NumberOfReturns": 3, "ScanDirection": 0,
                "EdgeOfFlightLine": 1, "Classification": 1 + i % 3, "ScanAngle": -15, "UserData": 9,
                "PointSourceId": 77, "Deviation": 10 - i / 2, "Elevation": i * 0.1}
    for present, more in ((minor > 0, {"ClassificationFlags": 2}), (kind > 5, {"ScannerChannel": 1}),
                          (kind not in (0, 2), {"GpsTime": 1e9 + i}), (kind in (8, 10), {"NearInfrared": 4321}),
                          (kind in (2, 3, 5, 7, 8, 10), {"Green": 256 * i, "RGB": [[255, n, 0] for n in i]}),
                          (kind in (4, 5, 9, 10), {"WavePacketSize": 128, "WaveDz": 3})):
        assert set(more) & set(names(data)) == (set(more) if present else set())
        expected.update(more if present else {})
    for name, value in expected.items():
        assert (values(data, name) == value).all(), name


def test_las_classes_and_stride(read):
    data = read("t.las", formats.las(6, 4, count=60_000), "LAS", Classes=[2, 3], Stride=7)
    wanted = np.flatnonzero(np.arange(60_000) % 3)[::7]
    assert (values(data, "GpsTime") == 1e9 + wanted).all()


def test_las_classes_by_name(read, refused):
    assert set(values(read("t.las", formats.las(1, 2), "LAS", ClassNames=["Ground"]), "Classification")) == {2}
    assert simple.GetActiveSource().ClassNames.Available == ["Unclassified", "Ground", "Low Vegetation"]
    reader = simple.MeshlessLASReader(FileName=simple.GetActiveSource().FileName)
    assert len(positions(output(reader))) == 6
    reader.ClassNames = ["Ground", "Unclassified"]
    assert set(values(output(reader), "Classification")) == {1, 2}
    refused("LAS", "t.las", formats.las(1, 2), "no class 'Soil'", ClassNames=["Soil"])


@pytest.mark.parametrize("kind, minor", [(1, 2), (6, 4)])
def test_las_withheld_points(read, kind, minor):
    content = formats.las(kind, minor, withheld=2)
    assert list(values(read("t.las", content), "Intensity")) == [1000, 1001, 1003, 1004, 1005]
    assert len(positions(read("t.las", content, "LAS", KeepWithheld=1))) == 6


@pytest.mark.parametrize("at_end", [False, True])
def test_las_no_data_codes_and_degrees(read, at_end, capfd):
    data = read("t.las", formats.las(6, 4, extra=True, at_end=at_end, no_data=-3, system=b'GEOGCS["WGS 84"]'))
    assert np.array_equal(values(data, "Deviation"), [10, 9.5, 9, np.nan, 8, 7.5], equal_nan=True)
    assert report(data, "MissingValues") == [1] and report(data, "CoordinateSystem") == ["Longitude Latitude"]
    data = read("t.las", formats.las(6, 4, at_end=at_end, system=b'PROJCS["UTM",GEOGCS["WGS 84"]]'))
    assert not data.GetFieldData().HasArray("MeshlessCoordinateSystem") and "ERROR" not in capfd.readouterr().err


def test_las_colour_depth_is_that_of_the_whole_file(read):
    content = formats.las(2, 2, count=2).replace(struct.pack("<3H", 65535, 0, 0), struct.pack("<3H", 200, 0, 0))
    assert values(read("t.las", content, "LAS", Classes=[1]), "RGB").tolist() == [[0, 0, 0]]


def patched(content, offset, form, value):
    return content[:offset] + struct.pack(form, value) + content[offset + struct.calcsize(form):]


@pytest.mark.parametrize("content, words, settings", [
    (b"", "empty", {}), (b"x,y\n1,2\n", "no LAS file", {}), (formats.las(1, 2)[:100], "offset 100", {}),
    (formats.las(1, 2)[:-5], "promises 6 points at offset 107", {}),
    (patched(formats.las(1, 2), 107, "<I", 4), "the file holds 6", {}),
    (patched(formats.las(6, 4), 247, "<Q", 2 ** 63), "offset 247", {}),
    (patched(formats.las(1, 2), 104, "B", 129), "compressed", {}),
    (patched(formats.las(1, 2), 105, "<H", 20), "offset 105", {}),
    (patched(formats.las(1, 2), 139, "<d", 0), "offset 139", {}),
    (formats.las(1, 2), "has these: 1 2 3", {"Classes": [9]}),
], ids=lambda value: str(value)[-12:])
def test_a_faulty_las_is_refused(refused, content, words, settings):
    refused("LAS", "t.las", content, words, **settings)


@pytest.mark.parametrize("name, content, arrays, unit", [
    ("t.dx", formats.open_dx(VOLUME), {"Values": VOLUME}, None),
    ("t.dx", formats.open_dx(VOLUME).replace("data follows", "follows"), {"Values": VOLUME}, None),
    ("t.cube", formats.cube([VOLUME]), {"Values": VOLUME}, "bohr"),
    ("t.cub", formats.cube([VOLUME], angstrom=True).replace("\n", "\r\n"), {"Values": VOLUME}, "angstrom"),
    ("t.cube", formats.cube([VOLUME, -VOLUME], [21, 22]), {"Orbital21": VOLUME, "Orbital22": -VOLUME}, "bohr"),
], ids=lambda value: str(value)[:8])
def test_volumes_have_their_true_origin_and_axes(read, name, content, arrays, unit):
    data = read(name, content)
    indices = np.rint((positions(data) - formats.ORIGIN) @ np.linalg.inv(formats.AXES)).astype(int)
    assert abs(formats.ORIGIN + indices @ formats.AXES - positions(data)).max() < 1e-14
    assert data.GetDimensions() == VOLUME.shape and names(data) == list(arrays)
    for array, expected in arrays.items():
        assert (values(data, array) == expected[tuple(indices.T)]).all()
    assert not unit or report(data, "LengthUnit") == [unit]


@pytest.mark.parametrize("content", [
    formats.esri(HEIGHTS), formats.esri(HEIGHTS).upper().replace(".", ","),
    formats.esri(HEIGHTS).replace("corner 100", "center 105").replace("cellsize", "dx 10\ndy"),
    formats.esri(HEIGHTS).replace("-9999", "-9999.9", 1).replace(" -9999 ", " -9999.900390625 "),
    formats.esri(HEIGHTS).replace("-9999", "-3.40282e38", 1).replace("-9999", "-3.4028234663852886e+38")])
def test_esri_values_lie_at_cell_centres_and_gaps_are_blanked(read, content):
    data = read("t.asc", content)
    assert data.GetBounds() == (105, 125, 205.5, 215.5, 0, 0)
    assert np.array_equal(values(data, "Elevation"), [4, np.nan, 6, 1, 2, 3.5], equal_nan=True)
    assert [data.IsPointVisible(i) for i in range(6)] == [1, 0, 1, 1, 1, 1]


def test_an_srtm_tile(read):
    heights = (np.add.outer(np.arange(1201), 2 * np.arange(1201)) - 400).astype(">i2")
    heights[0, 1] = -32768
    data = read("S09W078.hgt", heights.tobytes())
    assert data.GetBounds() == pytest.approx((-78, -77, -9, -8, 0, 0)) and report(data, "MissingValues") == [1]
    assert list(values(data, "Elevation")[[0, -1]]) == [800, 2000] and not data.IsPointVisible(1200 * 1201 + 1)


@pytest.mark.parametrize("name, content, words", [
    ("t.dx", "", "empty"), ("t.dx", "1 2 3\n", "line 1"),
    ("t.dx", formats.open_dx(VOLUME).split("11.5")[0], "Line 13 ends the file after 15 of the 24"),
    ("t.dx", formats.open_dx(VOLUME).replace("items 24", "items 25"), "Line 8"),
    ("t.dx", formats.open_dx(VOLUME).replace("data follows", "binary data follows"), "line 8"),
    ("t.cube", formats.cube([VOLUME]) + "1.0\n", "Line 13"),
    ("t.cube", formats.cube([VOLUME]).replace("\n2 -1.5", "\n3 -1.5"), "Line 9 should be atom 3"),
    ("t.cube", formats.cube([VOLUME]).replace("\n4 0", "\n400000000 0"), "cannot hold"),
    ("t.asc", formats.esri(HEIGHTS).replace("3.5", "x"), "Line 7 has 'x'"),
    ("t.asc", formats.esri(HEIGHTS).replace("ncols 3", "ncols 2"), "Line 8"),
    ("t.asc", formats.esri(HEIGHTS).replace("cellsize 10\n", ""), "cellsize"),
    ("N01E001.hgt", bytes(2 * 1201 * 1200), "offset 2882400"),
], ids=lambda value: str(value)[:8])
def test_a_faulty_grid_is_refused(refused, name, content, words):
    refused("Grid", name, content, words)


@pytest.mark.parametrize("ending, write, counts", [
    ("off", lambda n: f"OFF\n{n} 0 0\n".encode() + b"0 0 0\n" * n, [2, 3]),
    ("las", lambda n: formats.las(0, 2, count=n), [2, 3]),
    ("cube", lambda n: formats.cube([np.ones((n, 2, 2))]).encode(), [8, 12])])
def test_numbered_files_are_time_steps(tmp_path, ending, write, counts):
    paths = [tmp_path / f"step{n}.{ending}" for n in (2, 3)]
    for n, path in zip((2, 3), paths):
        path.write_bytes(write(n))
    series = simple.OpenDataFile([str(path) for path in paths])
    assert [output(series, time).GetNumberOfPoints() for time in (0, 1)] == counts


@pytest.mark.parametrize("reader", ["Samples", "OFF", "LAS", "Grid"])
def test_a_missing_file_is_one_error(tmp_path, reader, messages):
    proxy = getattr(simple, f"Meshless{reader}Reader")(FileName=str(tmp_path / "absent"))
    assert output(proxy).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and re.search("The file cannot be opened.*\nIn .*absent", messages.errors[0])


def test_a_cube_s_atoms_are_on_the_second_port(tmp_path):
    paths = [tmp_path / f"step{n}.cube" for n in (0, 1)]
    for n, path in enumerate(paths):
        path.write_text(formats.cube([VOLUME]).replace("1.4 1.1", f"1.4 {n}"))
    reader = simple.OpenDataFile([str(path) for path in paths])
    for time in (1, 0):
        simple.OutputPort(reader, 1).UpdatePipeline(time)
        atoms = reader.GetClientSideObject().GetOutputDataObject(1)
        assert positions(atoms).tolist() == [[0, 0, 0], [0, 1.4, time]] and list(values(atoms, "AtomicNumber")) == [8,
                                                                                                                    1]


def test_cube_values_that_touch(read):
    assert (values(read("t.cube", formats.cube([VOLUME]).replace("-3.5 -2.5", "-3.5E+00-2.5E+00")), "Values")
            == VOLUME.T.ravel()).all()


def test_what_is_guessed_or_left_out_gets_a_warning(read, messages):
    read("t.dx", formats.open_dx(VOLUME) + "object 4 class array items 1 data follows\n7\n")
    read("t.off", formats.off("NOFF")[1:])
    assert "first array" in messages.warnings[0] and "NOFF" in messages.warnings[1]
