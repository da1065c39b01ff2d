"""The pairs of MeshlessCriticalPoints, against GUDHI and Euler's formula."""
from itertools import combinations

import gudhi
import numpy as np
import pytest
from scipy.spatial import Delaunay

from support import meshes
from support.critical import alternating_sum, counts, critical
from support.functions import nodes
from support.meshes import grid_simplices, topology, torus_mesh, with_cells
from support.plugin import cloud, image, output, positions, report, simple, source, values

LINEAR = {"Mode": "Piecewise Linear", "PersistenceThreshold": 0}
CLOSED = ["spot.ply", "torus.obj", "3holes.off", "fertility.off", "fertility_quad.off", "bone.off", "luigi.off",
          "blobby-shuffled.off"]


def gudhi_pairs(cells, f):
    tree = gudhi.SimplexTree()
    for size in range(1, cells.shape[1] + 1):
        for corners in combinations(range(cells.shape[1]), size):
            for face in cells[:, corners]:
                if np.isfinite(f[face]).all():
                    tree.insert(face, f[face].max())
    pairs = tree.persistence(homology_coeff_field=2, persistence_dim_max=True)
    return sorted((dimension, birth, death) for dimension, (birth, death) in pairs)


def our_pairs(data):
    diagram = output(critical(data, **LINEAR), port=1)
    dimension, birth, death, finite = (values(diagram, name) for name in ("Dimension", "Birth", "Death", "IsFinite"))
    assert np.array_equal(positions(diagram)[:, :2], np.column_stack([birth, death]))
    return sorted(row for row in zip(dimension, birth, np.where(finite, death, np.inf)) if row[0] >= 0)


def random_values(rng, count, ties):
    return rng.integers(5, size=count).astype(float) if ties else rng.normal(size=count)


def without_lone_vertices(cells, f):
    finite = np.isfinite(f)
    joined = np.zeros(len(f), bool)
    joined[cells[finite[cells].sum(1) > 1]] = True
    return np.where(joined, f, np.nan)


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("gaps", [0, 0.15])
@pytest.mark.parametrize("shape", [(23, 19), (2, 2), (9, 8, 7), (2, 6, 5)])
def test_grids_agree_with_gudhi(rng, shape, gaps, ties):
    cells = grid_simplices(*shape)
    for _ in range(3):
        f = random_values(rng, np.prod(shape), ties)
        f[4:][rng.random(len(f) - 4) < gaps] = np.nan
        f = without_lone_vertices(cells, f)
        assert our_pairs(image((shape + (1,))[:3], (1, 2, 3), f=f)) == gudhi_pairs(cells, f)


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("share", [1, 0.9, 0.4])
@pytest.mark.parametrize("dimension", [2, 3])
def test_cells_agree_with_gudhi(rng, dimension, share, ties):
    """Leaving cells out makes holes, cavities, pinched vertices and components."""
    for _ in range(3):
        p = rng.random((300, dimension))
        cells = Delaunay(p).simplices
        cells, f = cells[rng.random(len(cells)) < share], random_values(rng, 300, ties)
        assert our_pairs(with_cells(p, cells, f=f)) == gudhi_pairs(cells, f)


def test_non_manifold_surfaces_agree_with_gudhi(rng):
    p = rng.random((150, 3))
    faces = Delaunay(p).simplices[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3)
    for share in (0.05, 0.2, 0.8):
        cells, f = faces[rng.random(len(faces)) < share], rng.normal(size=150)
        assert our_pairs(with_cells(p, cells, f=f)) == gudhi_pairs(cells, f)


@pytest.mark.parametrize("name", ["pretzel", "scraps", "3holes.off", "camelhead.off", "beetle.off", "house.obj"])
def test_meshes_agree_with_gudhi(named_mesh, rng, name):
    p, cells = named_mesh(name)
    _, first, same = np.unique(p + 0.0, axis=0, return_index=True, return_inverse=True)
    f = rng.normal(size=len(first))
    joined = same[cells]
    joined = joined[(joined != np.roll(joined, 1, axis=1)).all(1)]
    assert our_pairs(with_cells(p, cells, f=f[same])) == gudhi_pairs(joined, f)


@pytest.mark.parametrize("mode", ["Piecewise Linear", "Smooth"])
@pytest.mark.parametrize("name", ["pretzel", "pebble", *CLOSED])
def test_eulers_formula_holds_at_every_threshold(named_mesh, rng, name, mode):
    p, cells = named_mesh(name)
    euler = topology(np.unique(cells, return_inverse=True)[1].reshape(-1, 3)).euler
    u = (p - p.mean(0)) / p.std()
    for f in (rng.normal(size=len(p)), np.sin(3 * u[:, 0]) + np.cos(2 * u[:, 1]) * u[:, 2], p[:, 1], p[:, 2]):
        proxy = critical(with_cells(p, cells, f=f), Mode=mode)
        sizes = []
        for proxy.PersistenceThreshold in (0, 0.001, 0.02, 0.1, 0.3, 1):
            assert alternating_sum(output(proxy)) == euler
            sizes.append(output(proxy).GetNumberOfPoints())
        assert sizes == sorted(sizes, reverse=True) and sizes[-1] == 4 - euler


def test_types_are_those_of_the_links(rng):
    p, cells = torus_mesh(30, 14)
    f = rng.normal(size=len(p))
    changes = np.zeros(len(p), int)
    for own, a, b in (np.roll(cells, k, axis=1).T for k in range(3)):
        np.add.at(changes, own, (f[a] > f[own]) != (f[b] > f[own]))
    found = output(critical(with_cells(p, cells, f=f), **LINEAR))
    ids, kind = values(found, "VertexId"), values(found, "CriticalType")
    assert np.array_equal(np.bincount(ids[kind == 1], minlength=len(p)), np.maximum(changes // 2 - 1, 0))
    assert sorted(ids[kind != 1]) == list(np.flatnonzero(changes == 0))
    assert np.array_equal(values(found, "SaddleOrder"), np.maximum(changes[ids] // 2 - 1, 1))
    assert values(found, "SaddleOrder").max() == 2
    assert np.allclose(positions(found), p[ids]) and np.array_equal(values(found), f[ids])


def test_the_threshold_removes_whole_pairs(rng):
    p, cells = torus_mesh(30, 14)
    f = rng.normal(size=len(p))
    proxy = critical(with_cells(p, cells, f=f), Mode="Piecewise Linear", PersistenceThreshold=0.2)
    found = output(proxy)
    partner, paired = values(found, "PartnerId"), values(found, "PartnerId") >= 0
    assert np.array_equal(partner[partner[paired]], np.flatnonzero(paired)) and (~paired).sum() == 4
    assert np.array_equal(abs(values(found)[partner] - values(found))[paired], values(found, "Persistence")[paired])
    expected = [death - birth for _, birth, death in gudhi_pairs(cells, f) if 0.2 * np.ptp(f) < death - birth < np.inf]
    assert sorted(values(found, "Persistence")[paired]) == sorted(2 * expected)
    assert values(output(proxy, port=1), "IsKept").sum() == len(expected) + 4


@pytest.mark.parametrize("shape", [(30, 25), (10, 9, 8)])
def test_maxima_rank_as_the_minima_of_the_negative(rng, shape):
    """This holds at the border too, where the sets below a level see no maximum."""
    f = rng.normal(size=np.prod(shape))
    up, down = (output(critical(image((shape + (1,))[:3], (1, 1, 1), f=g), **LINEAR)) for g in (f, -f))

    def ranked(found, kind):
        rows = np.column_stack([values(found, name) for name in ("VertexId", "Persistence", "IsOnBoundary")])
        return sorted(map(tuple, rows[values(found, "CriticalType") == kind]))

    assert ranked(up, 3) == ranked(down, 0) and ranked(up, 0) == ranked(down, 3)
    at = positions(up)[:, :len(shape)]
    assert np.array_equal(values(up, "IsOnBoundary"), ((at == 0) | (at == np.array(shape) - 1)).any(1))


@pytest.mark.parametrize("mode", ["Piecewise Linear", "Smooth"])
def test_each_component_has_one_unpaired_minimum(rng, mode):
    p, cells = torus_mesh(24, 12)
    three = np.vstack([p, p + [3, 0, 0], p + [0, 3, 1], rng.random((5, 3)) + 9])
    cells = np.vstack([cells + k * len(p) for k in range(3)])
    found = output(critical(with_cells(three, cells, f=rng.random(len(three))), Mode=mode, PersistenceThreshold=1))
    assert counts(found) == [3, 6, 0, 3, 0] and (values(found, "PartnerId") == -1).all()


def test_ties_do_not_depend_on_the_order_of_the_points(rng):
    p, cells = torus_mesh(30, 14)
    f, order = rng.integers(4, size=len(p)).astype(float), rng.permutation(len(p))
    shuffled = with_cells(p[order], rng.permutation(np.argsort(order)[cells]), f=f[order])
    a, b = (output(critical(data, **LINEAR)) for data in (with_cells(p, cells, f=f), shuffled))
    assert np.array_equal(positions(a), positions(b)) and alternating_sum(a) == 0


@pytest.mark.parametrize("mode", ["Piecewise Linear", "Smooth"])
def test_constant_and_clamped_fields_give_no_scatter(rng, mode):
    def clamped(p):
        return np.clip(np.exp(-12 * ((p[:, :2] - 0.5)**2).sum(1)), 0.1, 0.7)

    grid, p = nodes(61, 61), rng.random((5000, 2))
    for make, at, threshold in ((lambda f: image((61, 61, 1), (1 / 60,) * 3, f=f), grid, 0),
                                (lambda f: with_cells(p, Delaunay(p).simplices, f=f), p, 0),
                                (lambda f: cloud(p, f=f), p, -1)):
        assert output(critical(make(np.full(len(at), 0.1)), Mode=mode)).GetNumberOfPoints() == 0
        found = output(critical(make(clamped(at)), Mode=mode, PersistenceThreshold=threshold))
        assert counts(found) == [1, 1, 0, 1, 0]  # the saddle closes the loop around the hill
        top = positions(found)[values(found, "CriticalType") == 3]
        assert np.linalg.norm(top - [0.5, 0.5, 0]) < (0.06 if threshold == 0 else 0.18)  # the rim is at 0.172


def test_every_kind_of_solid_cell_is_taken():
    wave = simple.Wavelet(WholeExtent=[-6, 6, -6, 6, -6, 6])
    bowl = simple.Calculator(Input=wave, Function="mag(coords - 0.2 * iHat)^2", ResultArrayName="f")
    for solid in (bowl, simple.Tetrahedralize(Input=bowl), simple.AppendDatasets(Input=[bowl]),
                  simple.Transform(Input=bowl)):
        found = output(simple.MeshlessCriticalPoints(Input=solid, Scalars="f"))
        assert report(found, "Domain") == ["Volume"] and counts(found, inside=True) == [1, 0, 0, 0, 0]
        assert np.allclose(positions(found)[values(found, "CriticalType") == 0], [0.2, 0, 0], atol=1e-5)
    skin = output(simple.MeshlessCriticalPoints(Input=bowl, Scalars="f", Domain="Surface", Mode="Piecewise Linear"))
    assert counts(skin) == [6, 12, 0, 8, 0] and not values(skin, "IsOnBoundary").any()


def test_overlapping_cells_are_refused_with_a_remedy(rng, messages):
    p = rng.random((60, 3))
    data = with_cells(p, np.vstack([Delaunay(p).simplices, Delaunay(p * [1, 1, 3]).simplices]), f=p[:, 0])
    assert output(critical(data)).GetNumberOfPoints() == 0
    assert output(critical(data, Resolution=10)).GetNumberOfPoints() > 0
    assert len(messages.errors) == 1 and "overlap" in messages.errors[0]


@pytest.mark.parametrize("settings, words", [
    ({"PersistenceThreshold": 5}, "share of the range"), ({"Component": 1}, "component"),
    ({"Resolution": 100000}, "resolution"), ({"Domain": "Volume"}, "in a plane"), ({"Scalars": "g"}, "'f'")])
def test_impossible_settings_give_one_error(rng, messages, settings, words):
    data = cloud(meshes.sphere(rng, 50)[:, :2], f=rng.random(50))
    proxy = simple.MeshlessCriticalPoints(Input=source(data), **settings)
    assert output(proxy).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]
