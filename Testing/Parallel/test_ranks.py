"""On several ranks, some without input, the filters give what one process gives."""
import pickle

import numpy as np
import pytest
from scipy.spatial import cKDTree

from support.functions import franke
from support.programs import TESTING, on_ranks, run


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ranks")
    points = np.random.default_rng(0).random((90000, 3))
    rows = (f"{x},{y},{z},{f},p{i}" for i, (x, y, z, f) in enumerate(np.c_[points, franke(points)]))
    (folder / "table.csv").write_text("x,y,z,f,name\n" + "\n".join(rows))
    for size in (1, 2, 3, 4):
        run(*on_ranks(size), "pvbatch", "--symmetric", TESTING / "Parallel/cases.py", folder, PYTHONPATH=TESTING)
    return {size: [pickle.loads((folder / f"{size}.{rank}").read_bytes()) for rank in range(size)]
            for size in (1, 2, 3, 4)}


def pieces_of(ranks, case):
    return [results[case][0] for results in ranks if results[case][0]]


def assert_same(whole, pieces):
    places, reached, triangles = cKDTree(whole["points"]), [], []
    for piece in pieces:
        distances, numbers = places.query(piece["points"])
        assert distances.max() <= 1e-10 * np.ptp(whole["points"], axis=0).max()
        assert piece.keys() - {"vtkGhostType"} == whole.keys()
        for name in whole.keys() - {"points", "triangles", "report", "VertexId", "name"}:
            found, expected = piece[name].astype(float), whole[name].astype(float)
            assert abs(found - expected[numbers]).max() <= 1e-10 * np.ptp(expected), name
        assert "name" not in whole or (piece["name"] == whole["name"][numbers]).all()
        for name in ("Kernel", "PolynomialDegree", "ValueScale", "UsedSamples", "MergedSamples", "SkippedSamples"):
            assert piece["report"].get(name) == whole["report"].get(name), name
        reached += list(numbers)
        triangles += map(tuple, numbers[piece["triangles"]]) if "triangles" in piece else []
    assert len(set(reached)) == len(np.unique(whole["points"], axis=0))
    assert sorted(triangles) == sorted(map(tuple, whole.get("triangles", [])))


@pytest.mark.parametrize("size", [2, 3, 4])
def test_results_equal_the_serial_ones(runs, size):
    for case, (whole, errors) in runs[1][0].items():
        print(case)
        if "upstream" in case:
            assert all(results[case][1] for results in runs[size]) and not pieces_of(runs[size], case)
            continue
        assert len(errors) == case.startswith("error") and bool(whole) != bool(errors)
        assert [len(results[case][1]) for results in runs[size]] == [len(errors)] * size
        if errors:
            assert not pieces_of(runs[size], case)
        else:
            assert_same(whole, pieces_of(runs[size], case))


def test_every_rank_gets_a_part_and_the_reader_repeats_nothing(runs):
    for case in ("defaults", "onto an image", "iso-surfaces", "iso-surface of an image", "reader"):
        assert len(pieces_of(runs[3], case)) == 3
    for size in (2, 3, 4):
        names = [name for piece in pieces_of(runs[size], "reader") for name in piece["name"]]
        assert names == [f"p{i}" for i in range(90000)]


def test_every_rank_hears_the_cause(runs):
    assert all("has 5 values" in results["error: one rank"][1][0] for results in runs[4])


@pytest.mark.parametrize("case", ["many", "many in an image", "many contoured"])
def test_no_rank_of_four_holds_more_than_45_percent(runs, case):
    reports = [piece["report"] for piece in pieces_of(runs[4], case)]
    assert len(reports) > 1
    assert all(report["UsedSamples"] == [2_000_000] and report["HeldSamples"][0] <= 900_000 for report in reports)
