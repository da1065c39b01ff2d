"""MeshlessSamplesReader: the forms of a table, its columns' roles, gaps, and faults."""
import locale
import subprocess

import numpy as np
import pytest

from support import formats, tables
from support.plugin import names, positions, report, simple, values

CLEAN = tables.text()


def assert_is_the_table(data):
    assert names(data) == tables.NAMES[3:]
    assert (np.column_stack([positions(data), values(data, tables.NAMES[3])]) == tables.ROWS).all()


@pytest.mark.parametrize("form", tables.FORMS)
def test_every_form_gives_the_clean_table(read, form, messages):
    assert_is_the_table(read("mesures été 測定.csv", tables.FORMS[form]))
    assert not messages.errors and len(messages.warnings) == (form == "cp1252")


def test_the_locale_changes_nothing(read, tmp_path, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", str(tmp_path / "de_DE.UTF-8")], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_ALL)
    locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
    try:
        assert locale.localeconv()["decimal_point"] == ","
        assert_is_the_table(read("long.csv", tables.text(cell="{:.40f}".format)))
    finally:
        locale.setlocale(locale.LC_ALL, before)


def test_a_named_code_page(read):
    data = read("t.csv", "x,y,глубина\n1,2,3\n".encode("cp1251"), "Samples", Encoding="windows-1251")
    assert names(data) == ["глубина"]


@pytest.mark.parametrize("header, expected, arrays", [
    ("ID,X,Y,rain", [1, 2, None], ["ID", "rain"]),
    ("value,Zloc,Yloc,Xloc", [3, 2, 1], ["value"]),
    ("Northing (m),Easting (m),elev,f", [1, 0, None], ["elev", "f"]),
    ("LATITUDE,LONGITUDE,depth,f", [1, 0, None], ["depth", "f"]),
    ("lon,lat,x_utm,y_utm", [2, 3, None], ["lon", "lat"]),
    ("f,Points:0,Points:1,Points:2", [1, 2, 3], ["f"]),
    ("max,x,y,mx", [1, 2, None], ["max", "mx"]),
    ("x,y,x,", [0, 1, None], ["x_3", "Column4"]),
    ("lon,lat,east,north", [0, 1, None], ["east", "north"]),
    ("Pt,N,E,Z", [2, 1, 3], ["Pt"]),
    ("X,Y_NAD27,v,w", [0, 1, None], ["v", "w"]),
    ("f,g,Latitude_N,Longitude_E", [3, 2, None], ["f", "g"]),
    ("station,V2,V3,V4", [1, 2, None], ["station", "V4"]),
])
def test_coordinates_by_name(read, rng, header, expected, arrays):
    rows = rng.random((6, 4))
    data = read("t.csv", header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows), "Samples")
    assert (positions(data) == np.column_stack([rows[:, c] if c is not None else [0] * 6
                                                for c in expected])).all()
    scalars = data.GetPointData().GetScalars()
    assert names(data) == arrays and not (scalars and scalars.GetName() in ("ID", "station"))


@pytest.mark.parametrize("name, ids, columns, dimension", [
    ("t.dat", None, 2, 1), ("t.dat", None, 3, 2), ("t.dat", None, 5, 3), ("t.xyz", None, 3, 3),
    ("t.dat", "rising", 2, 2), ("t.dat", "rising", 3, 2), ("t.dat", "shuffled", 4, 3),
    ("t.xyz", "rising", 3, 3)])
def test_coordinates_by_position_pass_over_an_id(read, rng, name, ids, columns, dimension, messages):
    rows = rng.random((12, columns))
    first = {None: [], "rising": [rng.integers(1, 9, 12).cumsum()], "shuffled": [1 + rng.permutation(12)]}[ids]
    data = read(name, "".join(" ".join(map(str, row)) + "\n" for row in np.column_stack([*first, rows])))
    assert (positions(data)[:, :dimension] == rows[:, :dimension]).all()
    assert not positions(data)[:, dimension:].any() and len(messages.warnings) == (ids == "rising")


def test_the_user_overrides_the_columns_and_the_panel_lists_them(read):
    data = read("t.csv", CLEAN, "Samples", XColumn="Z", YColumn="4", ZColumn="None")
    assert (positions(data) == tables.ROWS[:, [2, 3, 0]] * [1, 1, 0]).all() and names(data) == ["x", "y"]
    assert simple.GetActiveSource().XColumn.Available == ["Automatic", "None", *tables.NAMES]


@pytest.mark.parametrize("name, content", [
    ("t.csv", "x,y,z,red,green,blue,nx,ny,nz\n1,2,3,255,0,51,0,0.6,0.8\n4,5,6,1,2,3,1,0,0\n"),
    ("t.xyz", "1 2 3 0 0.6 0.8 255 0 51\n4 5 6 1 0 0 1 2 3\n"),
    ("t.pts", "1\n1 2 3 255 0 51 0 0.6 0.8\n1\n4 5 6 1 2 3 1 0 0\n")])
def test_normals_and_colours(read, name, content):
    data = read(name, content)
    assert data.GetPointData().GetNormals().GetTuple(0) == (0, 0.6, 0.8)
    assert values(data, "RGB").dtype == np.uint8 and values(data, "RGB").tolist() == [[255, 0, 51], [1, 2, 3]]


def test_text_columns_are_kept(read):
    data = read("t.csv", 'site,x,y,note\n"Mill, old",1,2,"said ""no""\nand left"\nÅby,3,4,\n7,5,6,5" pipe\n')
    assert values(data, "site") == ["Mill, old", "Åby", "7"]
    assert values(data, "note") == ['said "no"\nand left', "", '5" pipe']


def test_a_type_that_shows_only_late_in_a_long_file(read):
    rows = [f'{i},{i % 97},{"" if i < 3000 else f"B{i}"},"a\nb"\r\n' for i in range(150_000)]
    data = read("t.csv", "x,y,late,note\r\n" + "".join(rows))
    assert (positions(data)[:, 0] == np.arange(150_000)).all() and values(data, "late")[-1] == "B149999"


def test_missing_values_are_counted(read, messages):
    cells = ["1", "", "NA", "nan", "#N/A", "2", "<0.5", "3", "-99.989998", "4"]
    rows = "".join(f"{i},{i * i},{cell}\n" for i, cell in enumerate(cells))
    data = read("t.csv", "x,y,f\n" + rows + ",5,1\nTotal,290,10\n", "Samples", MissingValues=[-99.99])
    assert np.flatnonzero(~np.isnan(values(data))).tolist() == [0, 5, 7, 9] and len(values(data)) == 10
    assert (report(data, "ArraysWithMissingValues"), report(data, "MissingValues")) == (["f"], [6])
    warnings = "".join(messages.warnings)
    assert "'<0.5' in 'f' at line 8" in warnings and "coordinate, the first at line 12" in warnings


@pytest.mark.parametrize("code, others, warned", [
    (-999, [3, 4], True), (-9999, [-50, 2000], True), (1e31, [3, 4], True), (-999, [-1500, -800], False),
    (-999, [-900, 700], False), (9999, [100, 9000], False)])
def test_a_usual_code_far_from_the_other_values_is_warned_of(read, code, others, warned, messages):
    data = read("t.csv", "x,y,f\n" + "".join(f"{i},0,{f}\n" for i, f in enumerate([code, *others])))
    assert values(data)[0] == code and any("MissingValues" in text for text in messages.warnings) == warned


@pytest.mark.parametrize("content, words, settings, expected", [
    ("x\ty\n1,250\t2\n3\t4\n", "DecimalSeparator", {"DecimalSeparator": "Comma"}, 1.25),
    ("x\ty\n1,250\t2\n3\t4\n", "DecimalSeparator", {"DecimalSeparator": "Point"}, 1250),
    ("x,y,f\n1,2,3\n4,5\n6,7,8\n", "AllowShortRows", {"AllowShortRows": 1}, 1),
    ("x,y,f,g\n1,2,3\n4,5,6\n", "AllowShortRows", {"AllowShortRows": 1}, 1),
    ("1997\n1.5 2 3\n4 5 6\n", "SkipLines", {"SkipLines": 1}, 1.5),
    ("from,to,grade\n0,2,1\n2,5,3\n", "XColumn", {"XColumn": "to"}, 2),
])
def test_an_ambiguous_file_names_the_setting_that_settles_it(read, refused, content, words, settings,
                                                             expected):
    refused("Samples", "t.csv", content, words)
    assert positions(read("t.csv", content, "Samples", **settings))[0, 0] == expected


@pytest.mark.parametrize("content, words", [
    ("", "empty"),
    ("x,y,f\n", "no row of numbers"),
    (CLEAN[:-8], "Line 6 has 2 cells"),
    (CLEAN.replace("4.5,", "4,5,"), "Line 3 has 5 cells"),
    ("x,y,f\n1,5,2,5,3,5\n4,5,5,5,6,5\n", "Line 1 names 3 columns"),
    ("1 2\n1 2 3\n4 5 6\n", "Line 1 has 2 cells"),
    ("9\n1 2 3\n4 5 6\n", "Line 1 promises 9 rows"),
    ("99999999999999\n1 2 3\n4 5 6\n", "promises 99999999999999 rows"),
    ("Title\n3\nx\ny\nf\n1 2\n3 4\n", "Line 6 has 2 cells"),
    ('x,y,s\n1,2,a\n3,4,"b\n5,6,c\n', "Line 3 opens a quote"),
    (CLEAN.encode("utf-16")[:-1], "offset"),
    (CLEAN + "\0" * 9, "zero byte"),
    (b"\x1f\x8b\x08\0\0\0", "compressed"),
    ("1," * 20000 + "1\n", "more than 16384 columns"),
    (formats.PQR[:-15], "Line 5"),
], ids=lambda value: repr(value)[:20])
def test_a_faulty_file_is_refused(refused, content, words):
    refused("Samples", "t.csv", content, words)


def test_pqr(read):
    data = read("t.pqr", formats.PQR)
    assert positions(data).tolist() == [[-0.677, 1.23, -0.491], [-110.001, -100.25, 1000.125], [5, 6, 7]]
    assert list(values(data, "Charge")) == [-0.3, 0.21, -0.834] and values(data, "Radius")[2] == 1.7682
    assert [values(data, name)[1:] for name in ("Atom", "Residue", "Chain", "ResidueNumber")] == [
        ["CA", "O"], ["THR", "HOH"], ["A", "B"], ["1000", "12"]]


def test_pqr_names_that_touch(read):
    lines = ["ATOM      2  OG1NTHR A   1", "ATOM      3 HG21NTHR     1", "ATOM      4  CA ALA B   7"]
    data = read("t.pqr", "".join(line + "       1.000   2.000   4.000 -0.3000 1.5000\n" for line in lines))
    assert [values(data, name) for name in ("Atom", "Residue", "Chain")] == [
        ["OG1", "HG21", "CA"], ["NTHR", "NTHR", "ALA"], ["A", "", "B"]]


def test_a_last_letter_that_may_take_an_accent(read):
    assert values(read("t.csv", b"x,y,name\n1,2,Hanoi", "Samples", Encoding="windows-1258"), "name") == ["Hanoi"]


def test_an_overlong_line_is_reported_with_its_number(refused):
    refused("Samples", "t.csv", "x,y\n1,2\n" + "7" * (70 << 20), "Line 3 is longer")


@pytest.mark.parametrize("header", ["x,y,f\n", ""])
def test_a_damaged_first_row_is_not_taken_for_a_title(read, refused, header, messages):
    assert len(positions(read("t.csv", header + "ca. 1,2,3\n4,5,6\n7,8,9\n"))) == 2
    assert "lack a coordinate" in messages.warnings[0]
    refused("Samples", "t.csv", header + "1,5,2,a\n4,5,b\n7,8,c\n", "has 4 cells")


@pytest.mark.parametrize("title", ["# Point cloud export", "# Well site survey", "Site B East",
                                   "# Profile along x", "# x and y"])
def test_a_title_as_wide_as_the_table_is_no_header(read, title):
    assert positions(read("t.xyz", title + "\n45.5 10.5 3.5\n46.5 11.5 4.5\n"))[0].tolist() == [45.5, 10.5, 3.5]


@pytest.mark.parametrize("name, content, settings, first, count, warning", [
    ("t.txt", "".join(f"{500 + 25 * i} {i * 37 % 101} 0.5\n" for i in range(10)), {}, [500, 0, 0], 10, ""),
    ("t.txt", "101 0.5 1.5\n57 2.5 3.5\n230 4.5 5.5\n", {}, [101, 0.5, 0], 3, "ids or x"),
    ("t.csv", "well,x,y\n#1,7,0\nW2,1,0\n#3,0,1\n# old,4,4\nW4,1,1\n", {}, [7, 0, 0], 4, ""),
    ("t.txt", "1.5 2.5 3.5\n4 5 6\n", {"ZColumn": "3"}, [1.5, 2.5, 3.5], 2, ""),
    ("t.xyz", "1.5 2.5 3.5\n4 5 6\n", {"XColumn": "2", "YColumn": "1"}, [2.5, 1.5, 3.5], 2, ""),
    ("t.dat", "lat lon v\nnorth 10.5 96\nsouth 13.5 16\n", {}, [10.5, 0, 0], 2, "on a line"),
    ("t.csv", "site,E,N,2019,2020,2021\na,1.5,2.5,7,8,9\nb,3,4,5,6,7\n", {}, [1.5, 2.5, 0], 2, ""),
    ("t.csv", "id,x,y\nSD,1,1\nB,2,5\nMean,1.5,3\nSD,1,2\nMin,1,1\n", {}, [1, 1, 0], 2, "3 rows of totals"),
    ("t.csv", "1.5,2.5,0,bdl,bdl,bdl\n2.25,1,0,3,4,5\n3,4,0,3,4,5\n4,0,0,3,4,5\n", {}, [1.5, 2.5, 0], 4, "bdl"),
    ("t.pqr", "ATOM 1 N ALA 1 7.0 2.0 3.0 0 1.8\n", {}, [7, 2, 3], 1, ""),
], ids=lambda value: str(value)[:10])
def test_tables_that_invite_a_misreading(read, name, content, settings, first, count, warning, messages):
    points = positions(read(name, content, "Samples", **settings))
    assert (points[0].tolist(), len(points)) == (first, count)
    assert len(messages.warnings) == bool(warning) and warning in "".join(messages.warnings)
