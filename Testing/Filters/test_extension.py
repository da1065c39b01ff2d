"""MeshlessSpectralExtension: linearity, the surface, the range, and Laplace's equation."""
import numpy as np
import pytest
from vtkmodules.vtkFiltersModeling import vtkSelectEnclosedPoints

from support import meshes
from support.critical import counts
from support.meshes import bumpy_torus, icosphere, topology, triangles_of, with_cells
from support.plugin import add_arrays, cloud, names, output, positions, progress_of, report, simple, source, values

BOTH = pytest.mark.parametrize("extension", ["Local", "Harmonic"])


def extend(data, at=None, **settings):
    where = {"SamplingDimensions": [40] * 3} if at is None else {"DestinationMesh": source(cloud(at))}
    return output(simple.MeshlessSpectralExtension(Input=source(data), **{"Scalars": "f", **where, **settings}))


def waves(p):
    u = (p - p.mean(0)) / (p - p.mean(0)).std()
    return np.sin(2 * u[:, 0]) + np.cos(3 * u[:, 1]) * u[:, 2]


@BOTH
@pytest.mark.parametrize("count", [0, 12])
def test_it_is_linear(rng, extension, count):
    p, cells = bumpy_torus(40, 16)
    f, g = waves(p), rng.normal(size=len(p))
    a, b, both = (values(extend(with_cells(p, cells, f=h), Extension=extension, NumberOfEigenfunctions=count,
                                HarmonicResolution=30)) for h in (f, g, 2 * f - 30 * g + 5))
    assert abs(2 * a - 30 * b + 5 - both).max() < 1e-9 * np.ptp(both)


@BOTH
@pytest.mark.parametrize("form", ["mesh", "cloud"])
def test_it_meets_the_projected_function(rng, extension, form):
    p, cells = bumpy_torus(70, 28)
    data = with_cells(p, cells, f=waves(p)) if form == "mesh" else cloud(p, f=waves(p))
    surface = output(simple.MeshlessEigenfunctions(Input=source(data), NumberOfEigenfunctions=15))
    v, mass = values(surface, "Eigenfunctions"), values(surface, "Mass")
    parts = v.T @ (mass * waves(p))
    found = extend(data, p, Extension=extension, NumberOfEigenfunctions=15, HarmonicResolution=40)
    assert abs(values(found) - v @ parts).max() < 1e-8
    assert report(found, "KeptVariance")[0] == pytest.approx((parts[1:]**2).sum() / (mass @ waves(p)**2 - parts[0]**2))
    assert abs(values(extend(data, p, Extension=extension, HarmonicResolution=40)) - waves(p)).max() < 1e-8


@BOTH
def test_it_is_continuous_and_has_its_derivatives(rng, extension):
    p, cells = icosphere(3)
    data, settings = with_cells(p, cells, f=waves(p)), {"Extension": extension, "HarmonicResolution": 30}
    line = np.linspace(-2, 2, 40001)[:, None] * [0.9, 0.5, 0.3] + 0.1
    scan = values(extend(data, line, **settings))
    assert abs(np.diff(scan)).max() < 0.12 * abs(np.diff(scan[::10])).max()
    at = meshes.sphere(rng, 300) * rng.choice([0.5, 0.97, 1.02, 1.6, 3], (300, 1))
    steps = 1e-6 * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    found = extend(data, (at + steps[:, None]).reshape(-1, 3), ComputeGradient=1, ComputeHessian=1, **settings)
    for name, slope in (("f", "f_Gradient"), ("f_Gradient", "f_Hessian")):
        around = values(found, name).reshape(7, 300, -1)
        expected = np.moveaxis(around[1:4] - around[4:], 0, -1).reshape(300, -1) / 2e-6
        assert abs(values(found, slope)[:300] - expected).max() < 1e-4 * abs(expected).max()


@pytest.mark.parametrize("form", ["mesh", "coarse mesh", "cloud"])
def test_harmonic_extends_2xy_from_the_sphere(rng, form):
    p, cells = (meshes.sphere(rng, 10000), None) if form == "cloud" else icosphere(3 if "coarse" in form else 5)
    f = 2 * p[:, 0] * p[:, 1]
    found = extend(cloud(p, f=f) if form == "cloud" else with_cells(p, cells, f=f), Extension="Harmonic")
    at, inside = positions(found), values(found, "Inside") == 1
    radius = np.linalg.norm(at, axis=1)
    assert np.array_equal(inside[abs(radius - 1) > 0.006], radius[abs(radius - 1) > 0.006] < 1)
    error = abs(values(found) - 2 * at[:, 0] * at[:, 1] / np.maximum(radius, 1)**5) / 2
    assert error[radius < 1].max() < 0.01 and error[radius < 0.9].max() < 0.003 and error.max() < 0.015


@BOTH
@pytest.mark.parametrize("name", ["pretzel", "spot.ply", "fertility.off", "house.obj"])
def test_shapes_stay_in_range(named_mesh, rng, extension, name):
    p, cells = named_mesh(name)
    f = np.column_stack([waves(p), p[:, 0], rng.normal(size=len(p)), np.sign(waves(p))])
    data = with_cells(p, cells, f=f if extension == "Harmonic" else f[:, :3])  # an RBF overshoots a jump
    for count in (0, 150) if extension == "Local" and name != "house.obj" else (0,):
        proxy = simple.MeshlessSpectralExtension(Input=source(data), Scalars="f", Extension=extension,
                                                 NumberOfEigenfunctions=count, DestinationMesh=source(data))
        given = values(output(proxy)).copy()
        proxy.DestinationMesh, proxy.SamplingDimensions = None, [60] * 3
        found = output(proxy)
        assert (abs(values(found) - (given.min(0) + given.max(0)) / 2) < 0.6 * np.ptp(given, 0)).all()
    assert ("Inside" in names(found)) == (name != "house.obj")
    if extension == "Harmonic" and name != "house.obj":
        error = abs(values(found)[:, 1] - positions(found)[:, 0])[values(found, "Inside") == 1] / np.ptp(p[:, 0])
        assert len(error) > 10000 and error.max() < 0.015 and np.median(error) < 1e-5  # x is harmonic


@pytest.mark.parametrize("name", ["pretzel", "blobby-shuffled.off"])
def test_inside_agrees_with_vtk(named_mesh, name):
    mesh = source(with_cells(*named_mesh(name)))
    found = simple.MeshlessSpectralExtension(Input=mesh, NumberOfEigenfunctions=2, SamplingDimensions=[25] * 3)
    enclosed = vtkSelectEnclosedPoints()
    enclosed.SetInputData(output(found))
    enclosed.SetSurfaceData(output(mesh))
    enclosed.SetTolerance(1e-9)
    enclosed.Update()
    assert np.array_equal(values(output(found), "Inside"), values(enclosed.GetOutput(), "SelectedPoints"))


@BOTH
def test_eigenfunctions_extend_and_can_be_contoured_and_searched(extension):
    p, cells = icosphere(3)
    data = with_cells(p * [1.5, 1, 0.8], cells)
    modes = output(simple.MeshlessEigenfunctions(Input=source(data), NumberOfEigenfunctions=3))
    settings = {"Input": source(data), "NumberOfEigenfunctions": 3, "Extension": extension, "HarmonicResolution": 30}
    on_surface = output(simple.MeshlessSpectralExtension(DestinationMesh=source(data), **settings))
    assert abs(values(on_surface, "Eigenfunctions") - values(modes, "Eigenfunctions")).max() < 1e-8
    assert on_surface.GetNumberOfPolys() == len(cells)
    volume = simple.MeshlessSpectralExtension(SamplingDimensions=[25] * 3, **settings)
    level = output(simple.MeshlessContour(Input=volume, ContourBy="Eigenfunction", Isosurfaces=[1e-3]))
    assert topology(triangles_of(level))[:2] == (1, 1) and abs(positions(level)[:, 0]).max() < 0.1
    found = output(simple.MeshlessCriticalPoints(Input=volume, Scalars="Eigenfunction", PersistenceThreshold=0.2))
    assert counts(found)[0] == counts(found)[3] == 1


def test_a_new_grid_or_array_does_not_solve_again():
    p, cells = bumpy_torus(40, 16)
    proxy = simple.MeshlessSpectralExtension(Input=source(with_cells(p, cells, f=p[:, 0], g=p[:, 1])), Scalars="f",
                                             NumberOfEigenfunctions=9, SamplingDimensions=[9] * 3)
    assert any(0.05 < step < 0.4 for step in progress_of(proxy))
    proxy.Scalars = "g"
    assert min(step for step in progress_of(proxy) if step > 0) >= 0.4
    proxy.SamplingDimensions = [8] * 3
    assert min(step for step in progress_of(proxy) if step > 0) >= 0.7


@BOTH
def test_gaps_cell_arrays_and_flat_surfaces(messages, extension):
    p, cells = icosphere(3)
    settings = {"Extension": extension, "HarmonicResolution": 20}
    data = with_cells(p, cells, f=np.where(np.arange(len(p)) % 9, p[:, 2], np.nan))
    assert abs(values(extend(data, p, **settings)) - p[:, 2]).max() < 0.03
    assert len(messages.warnings) == 1 and "72 points have no finite value" in messages.warnings[0]
    data = with_cells(p, cells)
    add_arrays(data.GetCellData(), f=p[cells, 2].mean(1))
    assert abs(values(extend(data, p, **settings)) - p[:, 2]).max() < 0.03
    flat = extend(with_cells(p * [1, 1, 0], cells[(p[cells, 2] > 0).all(1)], f=p[:, 0]), **settings)
    assert "Inside" not in names(flat) and abs(values(flat)).max() < 1.1 and not messages.errors


@pytest.mark.parametrize("settings, words", [
    ({"Scalars": "g"}, "Choose from 'f'"), ({"NumberOfEigenfunctions": 99}, "42"),
    ({"Extension": "Harmonic", "HarmonicResolution": 2}, "resolution")])
def test_impossible_settings_give_one_error(messages, settings, words):
    p, cells = icosphere(1)
    assert extend(with_cells(p, cells, f=p[:, 0]), **settings).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]
