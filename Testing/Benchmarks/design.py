"""Field design against SciPy's sparse solver, and adaptive approximation against its eigensolver."""
from __future__ import annotations

import numpy as np
from paraview import simple
from scipy.sparse.linalg import eigsh, spsolve

from support import meshes, plugin
from timing import best_time, show, time_filter


def design() -> None:
    """A torus of 500,000 vertices with two maxima and two minima. SciPy's time is that of the solve alone."""
    points, triangles = meshes.torus_mesh(1250, 400)
    stiffness, _ = meshes.cotangent_matrices(points, triangles)
    data = meshes.with_cells(points, triangles)
    maxima, minima, saddles = [100, 250_300], [120_000, 380_200], [60_100]
    for chosen in (saddles[:0], saddles):
        ours, found = time_filter(lambda: simple.MeshlessFieldDesign(
            Input=plugin.source(data), Maxima=maxima, Minima=minima, Saddles=chosen, RemoveExtraPoints=0), 1)
        f = plugin.values(found, "DesignedField")
        free = ~np.isin(np.arange(len(f)), [*maxima, *minima, *triangles[np.isin(triangles, chosen).any(axis=1)].flat])
        rows = stiffness.tocsr()[free]
        matrix, right = rows[:, free].tocsc(), -rows @ np.where(free, 0, f)
        theirs, expected = best_time(lambda: spsolve(matrix, right), 1)
        show(f"Harmonic{', with a saddle' * len(chosen)}: SciPy's spsolve", theirs, "s")
        show(f"Meshless, within {abs(f[free] - expected).max():.1g} of that", ours, "s")
        show("  SciPy's time over ours", theirs / ours, "times", least=3)
    show("The same without extra critical points", time_filter(lambda: simple.MeshlessFieldDesign(
        Input=plugin.source(data), Maxima=maxima, Minima=minima, Saddles=saddles), 1)[0], "s")


def adaptive() -> None:
    """Eigenfunctions of a bumpy torus with 120,000 vertices, to 1e-4 of their range"""
    points, triangles = meshes.bumpy_torus(600, 200)
    stiffness, mass = meshes.cotangent_matrices(points, triangles)
    theirs, (_, modes) = best_time(lambda: eigsh(stiffness, 20, mass, sigma=-0.01), 1)
    show("SciPy's eigsh, 20 pairs", theirs, "s")
    for number in (1, 6):
        data = meshes.with_cells(points, triangles, f=modes[:, number])
        ours, found = time_filter(lambda: simple.MeshlessAdaptiveApproximation(
            Input=plugin.source(data), Tolerance=1e-4), 2)
        centres, size, error = (plugin.report(found, name)[0] for name in ("Centers", "ModelBytes", "MaxError"))
        show(f"Number {number}: {centres} centres, {size} bytes, error {error:.2g}", ours, "s")
        show("  over the time of eigsh", ours / theirs, "times", most=1)


BENCHMARKS = [design, adaptive]
