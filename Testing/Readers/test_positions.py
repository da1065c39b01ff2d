"""MeshlessSamplesReader: which columns are the positions, on what evidence, and which files it asks for."""
import numpy as np
import pytest

from support import exports, formats, meshes
from support.plugin import names, output, positions, report, simple, values


def table(rows, header=""):
    return header + "".join(" ".join(map(str, row)) + "\n" for row in np.asarray(rows).tolist())


@pytest.mark.parametrize("name", exports.EXPORTS)
def test_exports_open_with_their_positions_names_and_vectors(read, name):
    export = exports.EXPORTS[name]
    data = read("t." + export.ending, export.text)
    assert (positions(data) == export.points).all() and names(data) == export.arrays
    vectors = data.GetPointData().GetVectors()
    assert (vectors is None) if export.vector is None else (values(data, vectors.GetName()) == export.vector).all()


def test_ids_and_flags_are_categories_and_not_active(read):
    data = read("t.csv", "nodenumber,x,y,T_FLAG,Mach number,T\n1,0,0,2,0.5,7\n2,1,0,2,0.6,8\n")
    assert report(data, "CategoryArrays") == ["nodenumber", "T_FLAG"]
    assert data.GetPointData().GetScalars().GetName() == "Mach number"


@pytest.mark.parametrize("header", ["band1,band2,band3", "Cu,Cv,Cw", "max,may,maz", "s:0,s:1,s:2,s:3",
                                    "V1,V2,V3", "err_x,err_y,err_z"])
def test_columns_that_are_no_vector(read, header):
    row = ",1" * len(header.split(",")) + "\n"
    assert names(read("t.csv", f"x,y,{header}\n0,0{row}1,0{row}")) == header.split(",")


@pytest.mark.parametrize("header, cells", [
    ("lat,lon", "-46.168056°,-7.336111°"), ("lat,lon", "46.168056S,7.336111 W"),
    ("lat,lon", "46°10′05″S,7°20′10″W"), ("lat,lon", '"46° 10\' 05"" S","7° 20\' 10"" W"'),
    ("a,b", "S46°10.083333',W007°20.166667'"), ("lat,lon", "-46:10:05,-7:20:10"),
    ("lat,lon", "46 10 05 S,7 20 10 W"), ("lat,lon", "46d10m05sS,-7d20m10s"), ("lat,lon", "46-10-05S,7-20-10W"),
    ("lat,lon", "4610.08333S,00720.16667W"),
    ("lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec", "-46,10,5,-7,20,10"),
    ("lon_sec,lon_min,lon_deg,lat_sec,lat_min,lat_deg", "10,20,-7,5,10,-46"),
    ("LatD,LatM,LatS,NS,LonD,LonM,LonS,EW", "46,10,5,S,7,20,10,W"),
    ("lat,min,hem,lon,min,hem", "46,10.083333,S,7,20.166667,W"),
    ("Latitude (°S),Longitude W", "46.168056,7.336111")])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_degrees(read, header, cells, encoding):
    data = read("t.csv", f"{header},f\n{cells},1.5\n{cells},2.5\n".encode(encoding))
    assert positions(data)[0] == pytest.approx([-7.336111, -46.168056, 0], abs=1e-6) and names(data) == ["f"]
    assert report(data, "CoordinateSystem") == ["Longitude Latitude"]


@pytest.mark.parametrize("content, first, is_marked", [
    ("lat_deg,lat_min,lon_deg,lon_min,f\n-0,30,0,15,1\n1,0,1,0,2\n", [0.25, -0.5, 0], True),
    ("lat,lat_min,lat_max,lon,f\n46,45,47,7,1\n48,47,49,8,2\n", [7, 46, 0], True),
    ("lon,lat,f\n512000,5405000,1\n512100,5405100,2\n", [512000, 5405000, 0], False),
    ("x,y,well\n7,46,12W\n8,47,14W\n", [7, 46, 0], False)])
def test_what_only_looks_like_degrees(read, content, first, is_marked):
    data = read("t.csv", content)
    assert positions(data)[0].tolist() == first
    assert data.GetFieldData().HasArray("MeshlessCoordinateSystem") == is_marked


def test_rows_repeat_their_station_across_batches(read, messages):
    rows = [f"S{i // 7}\t{i // 7 % 300}\t{i // 2100}\t" if i % 7 == 0 else "\t\t\t" for i in range(70_000)]
    content = "Station\tx\ty\tDepth\tT\n" + "".join(f"{row}{i % 7}\t{i}\n" for i, row in enumerate(rows))
    data, station = read("t.txt", content), np.arange(70_000) // 7
    assert (positions(data)[:, :2] == np.column_stack([station % 300, station // 300])).all()
    assert values(data, "Station") == [f"S{s}" for s in station]
    assert len(messages.warnings) == 1 and "'Depth'. Set ZColumn" in messages.warnings[0]


@pytest.mark.parametrize("count", [300, 100_000])
@pytest.mark.parametrize("kind", ["shell", "voxels", "terrain", "classes", "noise"])
def test_a_third_column_is_z_if_it_is_no_function_of_the_others(read, rng, kind, count):
    plane, side = 100 * rng.random((count, 2)), round(count ** (1 / 3))
    rows = {"shell": meshes.sphere(rng, count) * [3, 2, 1],
            "voxels": np.indices([side] * 3).reshape(3, -1).T * 0.5,
            "terrain": np.column_stack([plane, 20 * np.sin(plane[:, 0] / 20)]),
            "classes": np.column_stack([plane, 50 * rng.integers(0, 2, count)]),
            "noise": np.column_stack([plane, rng.random(count)])}[kind]
    rows = rows[np.argsort(rows[:, 2], kind="stable")]
    assert (positions(read("t.txt", table(rows))) == rows * [1, 1, kind in ("shell", "voxels")]).all()


GRID = np.indices((4, 5)).reshape(2, -1).T + 0.5


@pytest.mark.parametrize("content, taken", [
    ("t,p,T\n0,101.3,290\n0.5,101.9,291\n", "x: t, y: p"),
    ("x,y,z\n0,1,2.5 m\n1,0,3.5 m\n", "x: x, y: y)"),
    ("lat,lon,elev,T\nhere,there,510,8\nfar,away,840,6\n", "x: elev"),
    ("r,g,b,label\n1.5,2,3,4\n5,6,7,8\n", "x: r"),
    ("t,E,N\n0,1.5,3\n0.5,1.9,4\n", "x: E, y: N"),
    ("alpha,Cx,Cy,Cz\n0,0.1,0.2,0.3\n2,0.2,0.4,0.1\n", "x: Cx, y: Cy, z: Cz"),
    (table(np.column_stack([np.arange(30) / 4, np.sin(np.arange(30)), np.cos(np.arange(30))])), "x: Column1"),
    (table(np.column_stack([GRID, np.sin(np.arange(20)), np.cos(np.arange(20))])), "z: Column3"),
    (table(np.random.default_rng(0).random((200, 3))), "y: Column2)")], ids=lambda text: text[:9])
def test_a_doubtful_guess_gets_one_warning(read, content, taken, messages):
    read("t.dat", content)
    (warning,) = messages.warnings
    assert taken in warning and "XColumn" in warning and taken.strip(")") in simple.GetActiveSource().ChosenColumns


@pytest.mark.parametrize("content", [
    "U_x,U_y,U_z,p\n1,2,3,4\n5,6,7,8\n", "a (m/s),b (m/s),c\n1.5,2,3\n5,6,7\n",
    "% buoy 7: year day lon lat\n2020 9.5 -140.25 75.5\n% year day depth temp\n2020 9.5 10 1.5\n2020 9.6 12 1.4\n",
    table([[2020, month, day, 0.5 * day] for month in (1, 2) for day in range(1, 20)])], ids=lambda text: text[:9])
def test_a_table_without_positions_says_so(refused, content):
    refused("Samples", "t.dat", content, "no coordinates")


@pytest.mark.parametrize("head, origin, step", [
    ("Estimates\n1 4 3 2\n", [0.5] * 3, [1] * 3), ("Estimates (4x3x2)\n1\n", [0.5] * 3, [1] * 3),
    ("Simulation\n1 4 3 2 10 20 30 2 3 0.5 1\n", [10, 20, 30], [2, 3, 0.5])])
def test_a_gslib_grid(read, refused, head, origin, step):
    content = head + "grade\n" + table(np.arange(24.0)[:, None])
    expected = origin + step * np.indices((2, 3, 4)).reshape(3, -1).T[:, ::-1]
    assert (positions(read("t.gslib", content)) == expected).all()
    refused("Samples", "t.gslib", content[:-5], "4 x 3 x 2 nodes, but there are 23")


def test_the_realizations_on_a_grid_are_time_steps(read, messages):
    read("t.gslib", "Simulation\n1 2 2 1\ngrade\n" + table(np.arange(12.0)[:, None]))
    assert "TimeColumn to Realization" in messages.warnings[0]
    simple.GetActiveSource().TimeColumn = "Realization"
    assert list(values(output(simple.GetActiveSource(), 3), "grade")) == [8, 9, 10, 11]


def is_offered(path):
    factory = simple.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    factory.UpdateAvailableReaders()
    offered = factory.GetReaders(str(path), simple.servermanager.ActiveConnection.Session)
    return any("Meshless" in offered.GetString(i) for i in range(offered.GetLength()))


LONG = "x,y,f\n" + "".join(f"{i % 97},{i % 89},1\n" for i in range(5000))
CUBE = formats.cube([np.ones((2, 2, 2))])


@pytest.mark.parametrize("name, content, ours", [
    ("cloud.xyz", "0 0 1\n0.5 2 3\n", True),
    ("cloud.xyz", "2 2 2\n1 0 3\n4 5 6\n7 7 1\n", True),
    ("water.xyz", "3\nwater\nO 0 0 0\nH 0 0.7 0.5\nH 0 -0.7 0.5\n", False),
    ("plot3d.xyz", "1\n2 2 1\n0 1 0 1\n0 0 1 1\n0 0 0 0\n", False),
    ("plot3d.xyz", "2\n2 2 1\n3 2 1\n" + "0.5 1.5 2.5\n" * 10, False),
    ("plot3d.xyz", b"\x04\0\0\0\x01\0\0\0\x04\0\0\0", False),
    ("tecplot.dat", 'VARIABLES = "X", "Y"\nZONE I=2, F=POINT\n1 2\n3 4\n', False),
    ("sales.csv", "quarter,price,cost,units\n1.5,2,3,4\n2.5,5,6,7\n", False),
    ("letters.csv", "a,b,c\n1.5,2,3\n2.5,5,6\n", False),
    ("speeds.csv", "U_x,U_y,p\n1.5,2,3\n2.5,5,6\n", False),
    ("axis.csv", "r,z,T\n0.5,0,1\n1,0,2\n", True),
    ("long.csv", LONG, True), ("cut.csv", LONG + "1,2\n", False),
    ("notes.txt", "Nothing but words\nin this file\n", False),
    ("volume.raw", bytes(range(256)), False),
    ("whole.cube", CUBE, True), ("cut.cube", CUBE[:-4], False),
    ("points.asc", "1.5,2,3\n4,5,6\n", True)], ids=lambda value: str(value)[:10])
def test_files_of_other_readers_are_left_to_them(tmp_path, monkeypatch, name, content, ours):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert is_offered(tmp_path / name) == ours
    monkeypatch.setenv("MESHLESS_LEAVE_SHARED_ENDINGS", "1")
    assert is_offered(tmp_path / name) == name.endswith(".asc")


@pytest.mark.parametrize("content", [
    "v,Northing,Easting,note\n" + exports.rows("{u},{y},{x},a b"),
    "lat,lon,v\ndegrees_north,degrees_east,m\n" + exports.rows("{y}°N,{x}°E,{u}")], ids=["numbers", "text"])
def test_filters_find_the_positions_of_a_table(tmp_path, content):
    (tmp_path / "t.csv").write_text(content, encoding="utf-8")
    rows = simple.CSVReader(FileName=str(tmp_path / "t.csv"))
    found = output(simple.MeshlessResampleWithDataset(SourceDataArrays=rows, DestinationMesh=rows))
    assert (positions(found) == exports.PLANE).all() and values(found, "v") == pytest.approx(exports.FLOW[:, 0])
    assert output(simple.MeshlessResampleToImage(Input=rows)).GetBounds() == pytest.approx((0.25, 2.75, 0.25, 3, 0, 0))
    assert set(values(output(simple.MeshlessContour(Input=rows)), "v")) == {8}


def test_a_table_without_positions_is_one_error_in_a_filter(tmp_path, messages):
    (tmp_path / "t.csv").write_text("year,month,rain\n2020,1,5.5\n2020,2,6.5\n")
    rows = simple.CSVReader(FileName=str(tmp_path / "t.csv"))
    assert output(simple.MeshlessResampleToImage(Input=rows)).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "Table To Points" in messages.errors[0]
