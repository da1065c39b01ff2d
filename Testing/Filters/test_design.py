"""Designed fields, judged by their links and by MeshlessCriticalPoints."""
import numpy as np
import pytest
from scipy.sparse import diags
from scipy.sparse.linalg import spsolve

from support import meshes
from support.critical import alternating_sum, counts
from support.plugin import cloud, output, positions, report, simple, source, values

EXACT = ["Harmonic", "Biharmonic", "Gaussian", "Cubic", "Harmonic Kernel"]


def design(points, triangles, **settings):
    return simple.MeshlessFieldDesign(Input=source(meshes.with_cells(points, triangles, x=points[:, 0])), **settings)


def critical_of(proxy):
    return output(simple.MeshlessCriticalPoints(Input=proxy, Scalars="DesignedField", Mode="Piecewise Linear",
                                                PersistenceThreshold=0, SeparatrixLimit=0))


def spread_picks(rng, points, count):
    picks = [int(rng.integers(len(points)))]
    while len(picks) < count:
        gaps = np.linalg.norm(points[:, None] - points[picks], axis=2).min(axis=1)
        picks.append(int(rng.choice(np.flatnonzero(gaps > 0.6 * gaps.max()))))
    return picks


def check_types(rng, points, triangles, euler, method):
    picks = spread_picks(rng, points, 7)
    proxy = design(points, triangles, Method=method, Maxima=picks[:2], Minima=picks[2:4], Saddles=picks[4:],
                   SaddleMultiplicities=[1, 2, 4])
    found = critical_of(proxy)
    for pick, kinds in zip(picks, [[3], [3], [0], [0], [1], [1] * 2, [1] * 4]):
        assert list(values(found, "CriticalType")[values(found, "VertexId") == pick]) == kinds
    assert alternating_sum(found) == euler
    minima, saddles, _, maxima, _ = counts(found)
    assert report(output(proxy), "ForcedPoints") == [minima - 2, saddles - 7, maxima - 2]
    assert values(output(proxy, port=1), "IsRequested").sum() == 11


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("seed", range(3))
def test_each_pick_has_its_type_on_a_sphere_and_a_torus(method, seed):
    check_types(np.random.default_rng(seed), *meshes.icosphere(4), 2, method)
    check_types(np.random.default_rng(seed), *meshes.bumpy_torus(90, 40), 0, method)


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("name", ["pretzel", "3holes.off"])
def test_and_with_three_holes(named_mesh, rng, name, method):
    check_types(rng, *named_mesh(name), -4, method)


@pytest.mark.parametrize("name, saddles", [
    ("pretzel", 6), ("pebble", 0), ("3holes.off", 6), ("fertility.off", 8), ("spot.ply", 0)])
def test_two_harmonic_extrema_force_only_saddles(named_mesh, rng, name, saddles):
    points, triangles = named_mesh(name)
    for _ in range(4):
        top, bottom = spread_picks(rng, points, 2)
        assert counts(critical_of(design(points, triangles, Maxima=[top], Minima=[bottom]))) == [1, saddles, 0, 1, 0]


def check_fewest(rng, points, triangles, euler, method, maxima, minima, saddles):
    picks = spread_picks(rng, points, maxima + minima + saddles)
    proxy = design(points, triangles, Method=method, Maxima=picks[:maxima], Minima=picks[maxima:maxima + minima],
                   Saddles=picks[maxima + minima:])
    extrema = max(max(maxima, 1) + max(minima, 1), euler + saddles)
    assert sum(counts(critical_of(proxy))) == 2 * extrema - euler
    assert values(output(proxy, port=1), "IsRequested").sum() == len(picks)
    assert abs(values(output(proxy), "DesignedField") - 0.5).max() < 0.51


@pytest.mark.parametrize("method", [*EXACT, "Least Squares"])
@pytest.mark.parametrize("picks", [(0, 0, 2), (0, 0, 6), (3, 3, 6), (3, 0, 0)])
def test_no_more_points_than_eulers_formula_forces(rng, method, picks):
    check_fewest(rng, *meshes.icosphere(4), 2, method, *picks)
    check_fewest(rng, *meshes.bumpy_torus(90, 40), 0, method, *picks)


@pytest.mark.parametrize("method", [*EXACT, "Least Squares"])
@pytest.mark.parametrize("name", ["pretzel", "3holes.off"])
def test_six_saddles_take_up_three_handles(named_mesh, rng, name, method):
    check_fewest(rng, *named_mesh(name), -4, method, 0, 0, 6)


def test_a_plain_solution_that_overshoots_says_so(messages):
    points, triangles = meshes.bumpy_torus(90, 40)
    picks = spread_picks(np.random.default_rng(0), points, 6)
    proxy = design(points, triangles, Method="Harmonic Kernel", Maxima=picks[:3], Saddles=picks[3:],
                   RemoveExtraPoints=0)
    assert abs(values(output(proxy), "DesignedField") - 0.5).max() > 0.75
    assert len(messages.warnings) == 1 and "0 and 1" in messages.warnings[0]


def test_a_saddle_with_too_few_neighbours_is_refined():
    points, triangles = meshes.torus_mesh(30, 12)
    found = output(design(points, triangles, Saddles=[0], SaddleMultiplicities=[4]))
    assert report(found, "AddedPoints") == [4] and (positions(found)[:len(points)] == points).all()
    assert values(found, "x") == pytest.approx(positions(found)[:, 0])
    assert meshes.topology(meshes.triangles_of(found)) == (1, 0, 0, True)


@pytest.mark.parametrize("method", ["Harmonic", "Biharmonic", "Least Squares"])
def test_the_systems_are_scipys(method, messages):
    points, triangles = meshes.icosphere(3)
    points /= np.linalg.norm(np.ptp(points, axis=0))
    stiffness, mass = meshes.cotangent_matrices(points, triangles)
    picks = {"Maxima": [5, 300], "Minima": [77], "RemoveExtraPoints": 0}
    found = values(output(design(points, triangles, Method=method, Epsilon=5e3, **picks)), "DesignedField")
    if method == "Harmonic":
        assert abs(np.delete(stiffness @ found, [5, 300, 77])).max() < 1e-12 and list(found[[5, 300, 77]]) == [1, 1, 0]
        return
    held = np.isin(np.arange(len(points)), stiffness[:, [5, 300, 77]].indices)
    exact = values(output(design(points, triangles, Method="Biharmonic", **picks)), "DesignedField")
    matrix = stiffness @ diags(1 / mass.diagonal()) @ stiffness
    epsilon = 1e14 if method == "Biharmonic" else 5e3
    assert found == pytest.approx(spsolve((matrix + diags(epsilon * held)).tocsc(), epsilon * held * exact), abs=1e-7)


@pytest.mark.parametrize("count", [2, 12])
def test_a_harmonic_design_is_harmonic_away_from_its_saddles(rng, count):
    points, triangles = meshes.icosphere(4)
    top, bottom, *saddles = spread_picks(rng, points, 2 + count)
    stiffness = meshes.cotangent_matrices(points, triangles)[0]
    proxy = design(points, triangles, Maxima=[top], Minima=[bottom], Saddles=saddles, RemoveExtraPoints=0)
    f = values(output(proxy), "DesignedField")
    assert abs(np.delete(stiffness @ f, [top, bottom, *stiffness[:, saddles].indices])).max() < 1e-12
    assert (f[top], f[bottom]) == (1, 0)


def test_the_l_curve_keeps_the_constraints_nearly(rng, messages):
    points, triangles = meshes.bumpy_torus(90, 40)
    picks = spread_picks(rng, points, 6)
    found = output(design(points, triangles, Method="Least Squares", Maxima=picks[:3], Minima=picks[3:]))
    assert values(found, "DesignedField")[picks] == pytest.approx([1, 1, 1, 0, 0, 0], abs=0.06)
    assert report(found, "Epsilon")[0] > 0 and not messages.errors


@pytest.mark.parametrize("method", EXACT)
def test_a_template_lends_its_critical_points_and_their_values(method):
    points, triangles = meshes.bumpy_torus(90, 40)
    proxy = design(points, triangles, Method=method, Template="x", PersistenceThreshold=0.1)
    theirs = output(simple.MeshlessCriticalPoints(Input=proxy, Scalars="x", Mode="Piecewise Linear",
                                                  PersistenceThreshold=0.1))
    ours = critical_of(proxy)
    listed = [set(zip(values(found, "VertexId"), values(found, "CriticalType"), values(found, name)))
              for found, name in ((theirs, "x"), (ours, "DesignedField"))]
    assert len(listed[0]) == 4 and listed[0] <= listed[1]


@pytest.mark.parametrize("method", EXACT)
def test_moving_and_scaling_change_nothing(method):
    points, triangles = meshes.bumpy_torus(40, 20)
    found = [values(output(design(x, triangles, Method=method, Maxima=[3], Saddles=[250])), "DesignedField")
             for x in (points, 100 * points + [512434, 5405590, 349], 1e-6 * points)]
    assert found[1] == pytest.approx(found[0], abs=1e-6) and found[2] == pytest.approx(found[0], abs=1e-6)


def test_selections_and_other_components():
    points, triangles = meshes.icosphere(2)
    chosen = {name + "Selection": simple.IDSelectionSource(FieldType="POINT", IDs=[-1, i])
              for name, i in (("Maxima", 3), ("Minima", 0))}
    both = np.vstack([points, points + 5]), np.vstack([triangles, triangles + len(points)])
    f = values(output(design(*both, **chosen)), "DesignedField")
    assert (f[3], f[0]) == (1, 0) and (f[len(points):] == 0.5).all()


@pytest.mark.parametrize("settings, words", [
    ({}, ["No point is picked"]), ({"Maxima": [100]}, ["maximum point 100", "0 to 99"]),
    ({"Saddles": [-1]}, ["saddle point -1"]), ({"Maxima": [44], "Minima": [44]}, ["44", "maximum", "minimum"]),
    ({"Maxima": [44], "Saddles": [45]}, ["44 and 45", "adjacent"]), ({"Saddles": [3]}, ["point 3", "border"]),
    ({"Saddles": [44], "SaddleMultiplicities": [0]}, ["44", "multiplicity"]), ({"Template": "y"}, ["'y'"])])
def test_bad_picks_are_named(messages, settings, words):
    points = np.column_stack([np.arange(100) % 10, np.arange(100) // 10, np.zeros(100)])
    assert output(design(points, meshes.grid_simplices(10, 10), **settings)).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and all(word in messages.errors[0] for word in words)


def test_a_cloud_is_refused(rng, messages):
    output(simple.MeshlessFieldDesign(Input=source(cloud(rng.random((50, 3)))), Maxima=[0]))
    assert len(messages.errors) == 1 and "faces" in messages.errors[0]
