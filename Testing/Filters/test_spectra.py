"""MeshlessEigenfunctions and MeshlessShapeFunction, against closed forms and SciPy."""
import sys

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.sparse.linalg import eigsh
from scipy.spatial import Delaunay
from scipy.special import eval_legendre

from support import meshes
from support.functions import nodes
from support.meshes import bumpy_torus, cotangent_matrices, grid_simplices, icosphere, with_cells
from support.plugin import cloud, column, output, positions, progress_of, report, simple, source, values
from support.programs import run

SPHERE = np.array([degree * (degree + 1) for degree in range(12) for _ in range(2 * degree + 1)])


def spectrum(data, count, **settings):
    """The eigenvalues and the output surface."""
    proxy = simple.MeshlessEigenfunctions(Input=source(data), NumberOfEigenfunctions=count, **settings)
    surface, table = output(proxy), output(proxy, port=1)
    assert column(table, "Residual").max() < 1e-6
    return column(table, "Eigenvalue"), surface


def modes(surface):
    return values(surface, "Eigenfunctions").reshape(surface.GetNumberOfPoints(), -1)


def is_orthonormal(surface):
    v = modes(surface)
    return abs(v.T @ (values(surface, "Mass")[:, None] * v) - np.eye(v.shape[1])).max() < 1e-8


def shape_function(data, function, **settings):
    found = output(simple.MeshlessShapeFunction(Input=source(data), Function=function, **settings))
    assert found.GetPointData().GetScalars().GetName() == function.replace(" ", "")
    return values(found, function.replace(" ", ""))


@pytest.mark.parametrize("levels, counts", [(3, range(1, 41)), (5, (11, 12, 13, 17, 25, 30, 40))])
def test_no_copy_is_missing_on_the_icosphere(levels, counts):
    data = with_cells(*icosphere(levels))
    all_of_them = spectrum(data, 60)[0]
    assert np.allclose(all_of_them, SPHERE[:60], rtol=0.09 * 4.0**(3 - levels))
    for count in counts:
        eigenvalues, surface = spectrum(data, count)
        assert np.allclose(eigenvalues, all_of_them[:count], rtol=1e-10) and is_orthonormal(surface)


@pytest.mark.parametrize("mass", ["Lumped", "Consistent"])
@pytest.mark.parametrize("size, count, solver", [((12, 6), 72, "Automatic"), ((40, 15), 30, "Automatic"),
                                                 ((120, 45), 43, "Automatic"), ((120, 45), 43, "ARPACK")])
def test_each_solver_agrees_with_scipy(size, count, solver, mass):
    p, cells = bumpy_torus(*size)
    k, m = cotangent_matrices(p, cells, mass == "Lumped")
    expected, vectors = eigh(k.toarray(), m.toarray()) if count == len(p) else eigsh(k, count, m, sigma=-0.1)
    eigenvalues, surface = spectrum(with_cells(p, cells), count, Solver=solver, MassMatrix=mass)
    v = modes(surface)
    assert np.allclose(eigenvalues, expected, rtol=1e-10) and np.allclose(values(surface, "Mass"), m.sum(1).A1)
    assert abs(abs(v.T @ m @ vectors) - np.eye(count)).max() < 1e-7
    assert np.ptp(v[:, 0]) == 0 and (v.max(0) > -0.999 * v.min(0)).all()


def test_more_copies_than_a_block_are_all_found():
    """Twelve equal fans that meet in one vertex have eigenvalues with eleven copies."""
    p, cells = nodes(22, 22), grid_simplices(22, 22)
    turns = np.arange(12) * np.pi / 6
    fans = np.vstack([np.column_stack([(p.sum(1) + 1e-3 * p[:, 0]) * np.cos(t), (p.sum(1) + 1e-3 * p[:, 0]) * np.sin(t),
                                       p[:, 0] - p[:, 1]]) for t in turns])
    data = with_cells(fans, np.vstack([cells + k * len(p) for k in range(12)]))
    eigenvalues, surface = spectrum(data, 24)
    assert is_orthonormal(surface) and np.allclose(eigenvalues[1:12], eigenvalues[1], rtol=1e-9)
    assert np.allclose(eigenvalues, spectrum(data, 24, Solver="ARPACK")[0], rtol=1e-9)


@pytest.mark.parametrize("laplacian, tolerance", [("Cotangent", 0.01), ("Diffusion", 0.06), ("Gaussian", 0.2)])
def test_random_points_on_the_sphere(rng, laplacian, tolerance):
    eigenvalues, surface = spectrum(cloud(meshes.sphere(rng, 20000)), 25, Laplacian=laplacian)
    assert np.allclose(eigenvalues, SPHERE[:25], rtol=tolerance) and is_orthonormal(surface)
    assert values(surface, "Mass").sum() == pytest.approx(4 * np.pi, rel=2e-3)


def test_noisy_and_uneven_points_on_the_sphere(rng):
    p = meshes.sphere(rng, 40000)
    p = p[rng.random(len(p)) < 0.55 + 0.45 * p[:, 2]]
    eigenvalues, _ = spectrum(cloud(p + rng.normal(0, 0.003, p.shape)), 25)
    assert np.allclose(eigenvalues, SPHERE[:25], rtol=0.015)


@pytest.mark.parametrize("form", ["mesh", "lattice", "duplicates", "scan lines", "random"])
def test_a_rectangle_has_its_neumann_spectrum(rng, form):
    counts = (301, 31) if form == "scan lines" else (81, 51)
    p = (rng.random((30000, 2)) if form == "random" else nodes(*counts)) * [1.6, 1]
    tilted = p @ np.linalg.qr(rng.normal(size=(3, 3)))[0][:2]
    tilted = np.vstack([tilted, tilted[::3]]) if form == "duplicates" else tilted
    data = with_cells(tilted, grid_simplices(*counts)) if form == "mesh" else cloud(tilted)
    eigenvalues, surface = spectrum(data, 15)
    expected = np.sort([np.pi**2 * ((i / 1.6)**2 + j**2) for i in range(9) for j in range(9)])[:15]
    assert np.allclose(eigenvalues, expected, rtol=0.02 if form == "random" else 0.01) and is_orthonormal(surface)
    assert values(surface, "Mass").sum() == pytest.approx(1.6, rel=0.02 if form == "random" else 1e-6)


def test_a_curved_lattice_has_the_spectrum_of_its_mesh():
    p, cells = meshes.torus_mesh(100, 40)
    assert np.allclose(spectrum(cloud(p), 20)[0], spectrum(with_cells(p, cells), 20)[0], rtol=1e-3)


@pytest.mark.parametrize("form", ["mesh", "symmetric mesh", "cloud"])
def test_moving_scaling_and_shuffling_change_nothing(rng, form):
    p, cells = icosphere(3) if form == "symmetric mesh" else bumpy_torus(60, 25)
    p = meshes.torus(rng, 2000)[0] if form == "cloud" else p
    expected, surface = spectrum(cloud(p) if form == "cloud" else with_cells(p, cells), 16)
    far = [(1, np.array([512434, 5405590, 349]))] if form != "symmetric mesh" else []
    for scale, shift in [(1e-6, 0), (1e6, 0), *far]:
        order = rng.permutation(len(p))
        q = p[order] * scale + shift
        eigenvalues, moved = spectrum(cloud(q) if form == "cloud" else with_cells(q, np.argsort(order)[cells]), 16)
        assert np.allclose(eigenvalues * scale**2, expected, rtol=1e-7)
        assert abs(modes(moved) * scale - modes(surface)[order]).max() < 1e-5


@pytest.mark.parametrize("count", [2, 4, 40])
def test_each_component_has_a_zero_mode(messages, count):
    p, cells = icosphere(3)
    radii = [1, 1, 1, 0.6]
    blocks = simple.GroupDatasets(Input=[source(with_cells(r * p + 3 * k, cells)) for k, r in enumerate(radii)])
    one = spectrum(with_cells(p, cells), 40)[0]
    eigenvalues, surface = spectrum(output(blocks), count)
    assert np.allclose(eigenvalues, np.sort(np.concatenate([one / r**2 for r in radii]))[:count], rtol=1e-10, atol=0)
    whole = output(simple.MergeBlocks(Input=source(surface), MergePoints=0))
    assert is_orthonormal(whole) and np.ptp(modes(whole)[:, 0]) == 0 and report(surface, "Components") == [4]
    assert len(messages.warnings) == 1 and "Set Eigenfunction Number to 4 or more" in messages.warnings[0]


def test_one_thread_stays_one():
    script = ("import os; from support import meshes, plugin;"
              "data = plugin.source(meshes.with_cells(*meshes.icosphere(5))); before = os.listdir('/proc/self/task');"
              "plugin.output(plugin.simple.MeshlessEigenfunctions(Input=data));"
              "print(len(os.listdir('/proc/self/task')) - len(before))")
    assert run(sys.executable, "-c", script, OMP_NUM_THREADS=1).split()[-1] == "0"


def test_slivers_barely_move_the_spectrum(rng):
    """Each of some triangles is split at a point that lies on an edge, or almost at a corner."""
    p, cells = bumpy_torus(60, 25)
    weights = np.array([[0.5, 0.5, 0], [0.5, 0.5, 1e-9], [1, 1e-8, 1e-8], [1, 1e-5, 0]])[np.arange(200) % 4]
    extra = np.einsum("tc,tcx->tx", weights / weights.sum(1)[:, None], p[cells[:1000:5]])
    split = [np.column_stack([np.roll(cells[:1000:5], k, axis=1)[:, :2], len(p) + np.arange(200)]) for k in range(3)]
    dirty = with_cells(np.vstack([p, extra]), np.vstack([np.delete(cells, np.s_[:1000:5], axis=0), *split]))
    expected = spectrum(with_cells(p, cells), 30, MassMatrix="Consistent")[0]
    proxy = simple.MeshlessEigenfunctions(Input=source(dirty), NumberOfEigenfunctions=30, MassMatrix="Consistent")
    assert np.allclose(column(output(proxy, port=1), "Eigenvalue"), expected, rtol=1e-3)


def check_finite_results(messages, mesh, count):
    proxy = simple.MeshlessEigenfunctions(Input=mesh, NumberOfEigenfunctions=count)
    surface, eigenvalues = output(proxy), column(output(proxy, port=1), "Eigenvalue")
    assert is_orthonormal(surface) and (np.diff(eigenvalues) >= 0).all()
    assert (eigenvalues == 0).sum() == report(surface, "Components")[0] < len(eigenvalues)
    assert column(output(proxy, port=1), "Residual").max() < 1e-5
    for function in ("Geodesic Distance", "Harmonic Field"):
        assert np.isfinite(shape_function(surface, function)).all()
    assert not messages.errors and all("without a source" in text or "is flat" in text for text in messages.warnings)


@pytest.mark.parametrize("name", meshes.GENERATED)
def test_generated_meshes_give_finite_results(named_mesh, messages, name):
    check_finite_results(messages, source(with_cells(*named_mesh(name))), 20)


def test_every_real_mesh_gives_finite_results(real_data, messages):
    for path in sorted((real_data / "mesh").iterdir()):
        check_finite_results(messages, simple.OpenDataFile(str(path)), 150 if "house" in path.name else 20)


def test_stepping_through_the_functions_does_not_solve_again():
    proxy = simple.MeshlessEigenfunctions(Input=source(with_cells(*bumpy_torus(40, 15))))
    assert len(progress_of(proxy)) > 10
    proxy.EigenfunctionNumber = 7
    assert set(progress_of(proxy)) <= {0, 1}
    assert np.array_equal(output(proxy).GetPointData().GetScalars(), modes(output(proxy))[:, 7])


@pytest.mark.parametrize("make, count, words", [
    (lambda: with_cells(*icosphere(1)), 43, "Ask for 1 to 42"), (lambda: with_cells(*icosphere(1)), 0, "Ask for 1"),
    (lambda: with_cells(*meshes.torus_mesh(1000, 500)), 400000, "GB"),
    (lambda: cloud(np.linspace(0, 1, 90).reshape(30, 3)), 5, "no surface"), (lambda: cloud(np.zeros((0, 3))), 5, "no")])
def test_impossible_requests_give_one_error(messages, make, count, words):
    proxy = simple.MeshlessEigenfunctions(Input=source(make()), NumberOfEigenfunctions=count)
    assert output(proxy).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]


@pytest.mark.parametrize("form", ["mesh", "cloud"])
def test_geodesic_distance_on_the_sphere(rng, form):
    p, cells = icosphere(4) if form == "mesh" else (meshes.sphere(rng, 5000), None)
    data = with_cells(p, cells) if form == "mesh" else cloud(p)
    for sources in ([7], [100, 2000, 33]):
        expected = np.arccos((p @ p[sources].T).clip(-1, 1)).min(1)
        assert np.allclose(shape_function(data, "Geodesic Distance", SourcePoints=sources), expected, 0.02, 1e-7)


def test_geodesics_are_exact_in_a_plane_and_go_around_a_wall(rng):
    p = nodes(41, 41)
    cells = grid_simplices(41, 41)
    assert np.allclose(shape_function(with_cells(p, cells), "Geodesic Distance", SourcePoints=[50]),
                       np.linalg.norm(p - p[50], axis=1), atol=1e-4)
    centres = p[cells].mean(1)
    cut = with_cells(p, cells[(abs(centres[:, 0] - 0.5) > 0.1) | (centres[:, 1] > 0.8)])
    around = shape_function(cut, "Geodesic Distance", SourcePoints=[0])[40]
    assert around == pytest.approx(2 * np.hypot(0.4, 0.8) + 0.2, rel=0.01)


@pytest.mark.parametrize("form", ["mesh", "cloud"])
def test_the_harmonic_field_between_two_circles(rng, form):
    radii, angles = np.meshgrid(np.geomspace(1, 3, 30), np.arange(150) * np.pi / 75)
    p = np.column_stack([(radii * np.cos(angles)).ravel(), (radii * np.sin(angles)).ravel()])
    radii, cells = radii.ravel(), Delaunay(p).simplices
    rims = np.flatnonzero((radii < 1.001) | (radii > 2.999))
    data = with_cells(p, cells[radii[cells].max(1) > 1.001]) if form == "mesh" else cloud(p)
    found = shape_function(data, "Harmonic Field", SourcePoints=rims.tolist(),
                           SourceValues=np.log(radii[rims]).tolist())
    assert np.array_equal(found[rims], np.log(radii[rims])) and abs(found - np.log(radii)).max() < 1e-4
    alone = shape_function(data, "Harmonic Field")
    assert (alone.min(), alone.max()) == (0, 1)


def test_spectral_distances_and_the_signature_on_the_sphere():
    p, cells = icosphere(4)
    data, degrees = with_cells(2 * p, cells), np.arange(1, 10)[:, None]
    rates, densities = degrees * (degrees + 1) / 4, (2 * degrees + 1) / (16 * np.pi)
    gaps = 2 * densities * (1 - eval_legendre(degrees, p @ p[5]))
    for function, expected in (("Diffusion Distance", np.sqrt(abs((np.exp(-2 * rates * 0.4) * gaps).sum(0)))),
                               ("Biharmonic Distance", np.sqrt(abs((gaps / rates**2).sum(0)))),
                               ("Heat Kernel Signature", 1 / (16 * np.pi) + (np.exp(-rates * 0.4) * densities).sum())):
        assert np.allclose(shape_function(data, function, SourcePoints=[5], Time=0.4), expected, 0.02, 1e-7)
        assert np.allclose(shape_function(data, function), shape_function(with_cells(p, cells), function) * {
            "D": 0.5, "B": 2, "H": 0.25}[function[0]])


def test_sources_can_be_selected():
    p, cells = icosphere(2)
    for kind, expected in (("POINT", {3, 9, 40}), ("CELL", {3, *cells[[9, 40]].ravel()})):
        picked = simple.IDSelectionSource(FieldType=kind, IDs=[0, 9, 0, 40])
        found = output(simple.MeshlessShapeFunction(Input=source(with_cells(p, cells)), SourcePoints=[3],
                                                    Selection=picked))
        assert set(np.flatnonzero(values(found, "GeodesicDistance") == 0)) == expected
        assert set(report(found, "SourcePoints")) == expected
        assert np.array_equal(positions(found), p)


@pytest.mark.parametrize("settings, words", [
    ({"SourcePoints": [500]}, "point 500 does not exist"), ({"SourcePoints": [42]}, "point 42 is not on the surface"),
    ({"Function": "Harmonic Field", "SourcePoints": [1, 2], "SourceValues": [1]}, "one value for each"),
    ({"Function": "Harmonic Field", "SourcePoints": [1, 1]}, "point 1 is given both"),
    ({"Function": "Diffusion Distance", "Time": -1}, "time")])
def test_impossible_sources_give_one_error(messages, settings, words):
    p, cells = icosphere(1)
    data = with_cells(np.vstack([p, [0, 0, 0]]), cells)
    assert output(simple.MeshlessShapeFunction(Input=source(data), **settings)).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]
