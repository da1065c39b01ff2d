"""Input with cells, against closed forms and VTK's own interpolation."""
import numpy as np
import pytest
from scipy.spatial import ConvexHull
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkExtractCells
from vtkmodules.vtkFiltersGeneral import vtkGradientFilter

from support import meshes, polyhedra, simulation
from support.critical import critical
from support.functions import rms
from support.plugin import add_arrays, cloud, image, onto, output, positions, report, simple, source, to_image, values
from support.simulation import applied, block, centres_of, is_valid, probe, structured, unit_nodes, wave

SOLIDS = """TETRA HEXAHEDRON WEDGE PYRAMID PRISMS WARPED_POLYHEDRA OCTREE QUADRATIC_TETRA
    QUADRATIC_HEXAHEDRON TRIQUADRATIC_HEXAHEDRON QUADRATIC_WEDGE QUADRATIC_PYRAMID TRIQUADRATIC_PYRAMID
    LAGRANGE_TETRAHEDRON LAGRANGE_HEXAHEDRON LAGRANGE_WEDGE BEZIER_TETRAHEDRON BEZIER_HEXAHEDRON""".split()
FACES = "TRIANGLE QUAD QUADRATIC_TRIANGLE QUADRATIC_QUAD LAGRANGE_TRIANGLE LAGRANGE_QUADRILATERAL".split()
SLOPE = np.array([1, 0.7, 0.3])
Flags = model.vtkDataSetAttributes


def quadratic(p):
    return p @ SLOPE + p[..., 0] * p[..., 1] - p[..., 1] ** 2 + p[..., 2] ** 2


def with_values(mesh, function):
    add_arrays(mesh.GetPointData(), f=function(positions(mesh)))
    return mesh


def of_type(name, side):
    if name == "TRIQUADRATIC_HEXAHEDRON":  # its nodes are a quadratic Lagrange cell's
        mesh = block(model.VTK_LAGRANGE_HEXAHEDRON, side, order=2)
        mesh.SetCells(model.VTK_TRIQUADRATIC_HEXAHEDRON, mesh.GetCells())
        return mesh
    made = getattr(polyhedra, name.lower(), None)
    return made(side) if made else block(getattr(model, "VTK_" + name), side)


def group(*parts):
    whole = model.vtkMultiBlockDataSet()
    for number, part in enumerate(parts):
        whole.SetBlock(number, part)
    return whole


def halves(mesh):
    left = centres_of(mesh)[:, 0] < 0.5
    parts = [vtkExtractCells(), vtkExtractCells()]
    for cell, is_left in enumerate(left):
        parts[int(is_left)].AddCellRange(cell, cell)
    return [applied(part, mesh) for part in parts]


def flag_cells(mesh, flags):
    add_arrays(mesh.GetCellData(), vtkGhostType=np.asarray(flags, np.uint8))


def skin_area(data):
    found = simple.MeshlessEigenfunctions(Input=source(data), NumberOfEigenfunctions=2)
    return values(output(simple.MergeBlocks(Input=found, MergePoints=0)), "Mass").sum()


def contour(data, level, **settings):
    return output(simple.MeshlessContour(Input=source(data), Isosurfaces=[level], **settings))


@pytest.mark.parametrize("name", SOLIDS + FACES)
def test_each_type_of_cell_holds_a_quadratic_and_is_cut_without_cracks(rng, name):
    mesh, queries = with_values(of_type(name, 4), quadratic), rng.random((1000, 3)) * [1, 1, name in SOLIDS]
    found = onto(mesh, queries)
    assert report(found, "Metric") == ["Cells"] and is_valid(found).all()
    assert abs(values(found) - quadratic(queries)).max() < 1e-7
    kinds = values(output(critical(with_values(mesh, lambda p: p @ SLOPE))), "CriticalType")
    assert kinds.tolist().count(0) == 1 and not np.isin(kinds, [1, 2]).any()
    assert skin_area(mesh) == pytest.approx(6 if name in SOLIDS else 1)


@pytest.mark.parametrize("name", SOLIDS)
def test_an_iso_surface_is_one_disc_that_ends_on_the_border(name):
    surface = contour(with_values(of_type(name, 3), lambda p: (p ** 2).sum(axis=1)), 0.6)
    points, triangles = positions(surface), meshes.triangles_of(surface)
    edges, uses = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0, return_counts=True)
    assert len(points) - len(edges) + len(triangles) == 1 and abs(points[edges[uses == 1]]).min(axis=-1).max() < 1e-9
    assert abs((points ** 2).sum(axis=1) - 0.6).max() < 1e-6


@pytest.mark.parametrize("name", ["PRISMS", "WARPED_POLYHEDRA", "OCTREE"])
def test_polyhedra_beat_their_own_interpolation(rng, name):
    mesh, queries = with_values(of_type(name, 8), wave), rng.random((1000, 3))
    assert rms(values(onto(mesh, queries)) - wave(queries)) < 0.2 * rms(values(probe(mesh, queries)) - wave(queries))


@pytest.mark.parametrize("name", ["TETRA", "HEXAHEDRON", "WEDGE", "PYRAMID"])
def test_graded_cells_converge_and_beat_the_gradient_filter(rng, name):
    queries, errors = simulation.bent(0.02 + 0.96 * rng.random((3000, 3))), []
    for side in (8, 16):
        mesh = simulation.graded(getattr(model, "VTK_" + name), side)
        found = onto(mesh, queries, ComputeGradient=1)
        errors.append(rms(values(found) - wave(queries)))
    gradients = vtkGradientFilter()
    gradients.SetInputArrayToProcess(0, 0, 0, 0, "f")
    theirs, truth = values(probe(applied(gradients, mesh), queries), "Gradients"), simulation.wave_gradient(queries)
    assert errors[0] > 7 * errors[1] and rms(values(found, "f_Gradient") - truth) < 0.3 * rms(theirs - truth)


def around_a_cylinder(angles, heights, depths=0):
    angle, height, depth = np.broadcast_arrays(angles, heights, depths)
    points = np.stack([(0.5 + height) * np.cos(angle), (0.5 + height) * np.sin(angle), depth], axis=-1)
    return points, np.tanh(height / 2e-4)


def wall_layer(layers):
    """Its first cells are 15 times thinner than they sag, and its first and last rays coincide."""
    nodes, f = around_a_cylinder(np.linspace(0, 2 * np.pi, 129), np.r_[0, np.geomspace(1e-5, 5, 59)][:, None],
                                 np.linspace(0, 1, layers)[:, None, None])
    return structured(nodes, f=f)


@pytest.mark.parametrize("layers", [1, 5])
def test_a_curved_wall_layer_is_resolved_and_its_contour_closes(rng, layers):
    mesh, heights = wall_layer(layers), 10 ** rng.uniform(-4.5, -2, 3000)
    for angles, gain in ((2 * np.pi * rng.integers(128, size=3000) / 128, 0.3), (rng.uniform(0, 7, 3000), 1)):
        queries, truth = around_a_cylinder(angles, heights, rng.random(3000) * (layers > 1))
        found = onto(mesh, queries)
        assert is_valid(found).all() and rms(values(found) - truth) < gain * rms(values(probe(mesh, queries)) - truth)
    drawn = contour(mesh, 0.5)
    assert values(drawn, "ComponentId").max() == 0 and abs(np.hypot(*positions(drawn).T[:2]) - 0.5).max() < 2e-4
    assert layers > 1 or np.ptp(meshes.polylines_of(drawn)[0][[0, -1]]) == 0


def ring(rays, radii, layers, turn=0):
    angle, radius, z = np.broadcast_arrays(turn + np.linspace(0, 2 * np.pi, rays + 1), np.asarray(radii)[:, None],
                                           np.linspace(0, 1, layers)[:, None, None])
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)


@pytest.mark.parametrize("inner", [0, 0.4])
def test_loads_map_onto_the_skin_of_another_mesh(inner):
    nodes = ring(24, np.linspace(inner, 1, 7), 8)
    mesh, skin = structured(nodes, f=wave(nodes / 3)), ring(37, [inner, 1], 11, 0.1).reshape(-1, 3)
    found = onto(mesh, skin)
    assert is_valid(found).all() and is_valid(probe(mesh, skin)).mean() < 0.6
    assert abs(values(found) - wave(skin / 3)).max() < 0.01
    assert not is_valid(onto(mesh, ring(37, [1.03], 5).reshape(-1, 3))).any()


def test_a_narrow_gap_takes_the_values_of_its_nearer_side(rng):
    parts = [structured(unit_nodes(4, 4, 4) + [shift, 0, 0], f=np.full(125, value))
             for shift, value in ((0, 1), (1.01, 5))]
    queries = np.c_[rng.uniform(0.9, 1.11, 2000), rng.random((2000, 2))]
    found = onto(group(*parts), queries)
    assert values(found) == pytest.approx(np.where(queries[:, 0] < 1.005, 1, 5))
    assert (is_valid(found) == (abs(queries[:, 0] - 1.005) > 0.005)).mean() > 0.995
    assert is_valid(onto(group(*parts), queries, UseCells=0)).all()


@pytest.mark.parametrize("gap", [0.002, 0.02])
def test_the_far_side_of_a_thin_closed_wall_has_no_say(rng, gap):
    points = meshes.sphere(rng, 3000)
    triangles = ConvexHull(points).simplices
    both = np.r_[points, (1 + gap) * points[:, ::-1]]
    f = np.r_[wave(points / 2), 3 + points[:, 0] ** 2]
    found = onto(meshes.with_cells(both, np.r_[triangles, triangles + 3000], f=f), points[triangles[:500]].mean(axis=1))
    assert (abs(values(found) - f[triangles[:500]].mean(axis=1)) < 0.02).mean() > (0.9 if gap < 0.01 else 0.999)


@pytest.mark.parametrize("name", ["HEXAHEDRON", "TETRA", "QUADRATIC_HEXAHEDRON"])
def test_blocks_give_the_field_and_the_skin_of_the_whole(rng, name):
    mesh, queries = with_values(of_type(name, 6), wave), rng.random((1000, 3))
    add_arrays(mesh.GetCellData(), g=wave(centres_of(mesh)))
    whole, parts = onto(mesh, queries, Arrays=["f", "g"]), onto(group(*halves(mesh)), queries, Arrays=["f", "g"])
    assert all(abs(values(whole, array) - values(parts, array)).max() < 1e-6 for array in "fg")
    assert skin_area(group(*halves(mesh))) == pytest.approx(6)


@pytest.mark.parametrize("name", ["HEXAHEDRON", "TRIANGLE"])
def test_a_contour_ends_at_a_crack(name):
    right, left = halves(of_type(name, 6))
    cracked = group(with_values(left, lambda p: p[:, 1]), with_values(right, lambda p: p[:, 1] + 0.3))
    drawn = contour(cracked, 0.55)
    x, y, _ = positions(drawn).T
    assert values(drawn, "ComponentId").max() == 1
    assert np.where(values(drawn, "ComponentId") == values(drawn, "ComponentId")[x.argmin()], y, y + 0.3) == \
        pytest.approx(0.55, abs=1e-5)


def test_faces_that_are_also_cells_count_once():
    mesh = block(model.VTK_HEXAHEDRON, 3)
    for cube in range(mesh.GetNumberOfCells()):
        corners = [mesh.GetCell(cube).GetFace(0).GetPointId(corner) for corner in range(4)]
        mesh.InsertNextCell(model.VTK_QUAD, 4, corners)
    assert skin_area(mesh) == pytest.approx(6)


def test_a_cell_array_is_met_at_the_centres_and_valid_up_to_the_border(rng):
    mesh = structured(simulation.bent(unit_nodes(12, 12, 1)))
    add_arrays(mesh.GetCellData(), f=wave(centres_of(mesh) * [1, 1, 0]))
    queries = simulation.bent(0.01 + 0.98 * rng.random((1000, 3)))
    assert values(onto(mesh, centres_of(mesh))) == pytest.approx(wave(centres_of(mesh) * [1, 1, 0]), abs=1e-9)
    found = onto(mesh, queries)
    assert is_valid(found).all() and rms(values(found) - wave(queries * [1, 1, 0])) < 0.005


@pytest.mark.parametrize("flag", [Flags.HIDDENCELL, Flags.REFINEDCELL])
@pytest.mark.parametrize("form", ["structured", "unstructured", "image", "bare"])
def test_points_that_only_hidden_cells_use_are_not_fitted(rng, flag, form):
    nodes = unit_nodes(8, 8, 8)
    f = np.where(abs(nodes - 0.5).max(axis=-1) < 0.2, 1e3, nodes @ SLOPE)
    mesh = image((9, 9, 9), [0.125] * 3, f=f.ravel()) if form == "image" else structured(nodes, f=f)
    mesh = simulation.unstructured(mesh) if form == "unstructured" else mesh
    flag_cells(mesh, flag * (abs(centres_of(mesh) - 0.5).max(axis=1) < 0.25))
    queries = rng.random((2000, 3))
    found, outside = onto(mesh, queries, UseCells=form != "bare"), abs(queries - 0.5).max(axis=1) > 0.25
    assert abs(values(found) - queries @ SLOPE)[outside].max() < 1e-8
    assert form in ("image", "bare") or (is_valid(found) == outside).mean() > 0.999


def test_the_levels_of_an_adaptive_grid_are_one_field(rng):
    coarse, fine = image((9, 9, 9), [0.125] * 3), image((9, 9, 9), [0.0625] * 3)
    fine.SetOrigin(0.25, 0.25, 0.25)
    refined = abs(centres_of(coarse) - 0.5).max(axis=1) < 0.25
    add_arrays(coarse.GetCellData(), f=np.where(refined, 1e3, centres_of(coarse) @ SLOPE))
    add_arrays(fine.GetCellData(), f=centres_of(fine) @ SLOPE)
    flag_cells(coarse, Flags.REFINEDCELL * refined)
    queries = rng.random((2000, 3))
    found = onto(group(coarse, fine), queries)
    assert is_valid(found).all() and values(found) == pytest.approx(queries @ SLOPE, abs=1e-8)


@pytest.mark.parametrize("settings", [{}, {"Kernel": "Cubic"}, {"Smoothing": "Automatic"}], ids=str)
def test_points_without_a_cell_are_skipped_and_the_cells_are_the_mask(rng, settings):
    mesh = block(model.VTK_TETRA, 3)
    points = np.r_[positions(mesh), rng.random((5, 3)) * 2]
    mesh.SetPoints(cloud(points).GetPoints())
    add_arrays(mesh.GetPointData(), f=np.r_[points[:-5] @ SLOPE, np.full(5, 1e3)])
    queries = rng.uniform(-0.1, 1.1, (1000, 3))
    found, inside = onto(mesh, queries, **settings), abs(queries - 0.5).max(axis=1) < 0.5
    assert report(found, "SkippedSamples") == [5] and (is_valid(found) == inside).mean() > 0.995
    assert values(found)[inside] == pytest.approx(queries[inside] @ SLOPE, abs=1e-7)


def test_an_informative_flag_keeps_its_cell():
    mesh = with_values(block(model.VTK_TETRA, 3), lambda p: p @ SLOPE)
    flag_cells(mesh, np.full(mesh.GetNumberOfCells(), Flags.EXTERIORCELL))
    assert skin_area(mesh) == pytest.approx(6) and output(critical(mesh)).GetNumberOfPoints() > 0


def test_an_array_at_few_points_fills_the_mesh_as_scattered_samples(rng):
    mesh = block(model.VTK_HEXAHEDRON, 10)
    add_arrays(mesh.GetPointData(), f=np.where(rng.random(1331) < 0.1, positions(mesh) @ SLOPE, np.nan))
    queries = rng.uniform(0.2, 0.8, (500, 3))
    found = onto(mesh, queries)
    assert is_valid(found).all() and values(found) == pytest.approx(queries @ SLOPE)


def test_a_hyper_tree_grid_in_a_group_is_named(messages):
    tree = output(simple.HyperTreeGridRandom())
    to_image(group(with_values(block(model.VTK_TETRA, 2), wave), tree), SamplingDimensions=[3, 3, 3])
    assert len(messages.warnings) == 1 and "hyper tree grid" in messages.warnings[0] and not messages.errors


def test_a_model_keeps_its_cells(tmp_path, rng):
    nodes = ring(24, np.linspace(0.4, 1, 7), 8)
    mesh, queries, path = structured(nodes, f=wave(nodes)), rng.uniform(-1, 1, (2000, 3)), str(tmp_path / "ring.mfield")
    simple.SaveData(path, simple.MeshlessFitField(Input=source(mesh)))
    stored = output(simple.OpenDataFile(path))
    for name in ("f", "vtkValidPointMask"):
        assert np.array_equal(values(onto(stored, queries), name), values(onto(mesh, queries), name))
    assert np.array_equal(positions(contour(stored, 0.2)), positions(contour(mesh, 0.2)))
    for data in (mesh, stored):
        found = positions(output(critical(data)))
        assert len(found) > 2 and is_valid(onto(mesh, found)).all()


@pytest.mark.parametrize("name", simulation.FILES)
def test_real_files_have_the_mask_of_their_cells_and_stay_in_range(rng, real_data, name):
    mesh = simulation.read(real_data, name)
    (low, high), centres = np.reshape(mesh.GetBounds(), (3, 2)).T, centres_of(mesh)
    queries = np.r_[rng.uniform(low, high, (10000, 3)), centres[rng.integers(len(centres), size=10000)]]
    found, grid = onto(mesh, queries), to_image(mesh, SamplingDimensions=[30, 30, 30 if high[2] > low[2] else 1])
    assert (is_valid(found) == is_valid(probe(mesh, queries))).mean() >= 0.995
    nodes = np.clip([grid.GetPoint(node) for node in range(grid.GetNumberOfPoints())], low, high)
    assert (is_valid(grid) == is_valid(probe(mesh, nodes))).mean() >= 0.995
    for number in range(mesh.GetPointData().GetNumberOfArrays()):
        given = vtk_to_numpy(mesh.GetPointData().GetArray(number)).astype(float)
        ours = values(found, mesh.GetPointData().GetArrayName(number))
        beyond = np.maximum(ours.max(0) - given.max(0), given.min(0) - ours.min(0))
        assert (beyond <= 0.02 * np.ptp(given, axis=0)).all()


@pytest.mark.parametrize("name, array", [("Blunt fin", "Density"), ("Blunt fin", "Momentum"), ("Office", "scalars"),
                                         ("Office", "vectors"), ("Aerofoil", "DENS")])
def test_thinned_real_grids_are_no_worse_than_linear(real_data, name, array):
    mesh, queries, truth = simulation.thinned(simulation.read(real_data, name), array)
    linear = probe(mesh, queries)
    inside = is_valid(linear)
    assert rms((values(onto(mesh, queries)) - truth)[inside]) <= 1.03 * rms((values(linear) - truth)[inside])
