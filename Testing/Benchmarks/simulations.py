"""Meshes with default settings, beside ParaView's own filters."""
from __future__ import annotations

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_TETRA, VTK_WEDGE
from vtkmodules.vtkFiltersGeneral import vtkGradientFilter

from approximation import real_data
from support import plugin, simulation
from support.functions import rms
from timing import show, time_filter

CUBE = [128] * 3


def mesh_errors() -> None:
    """RMS errors over those of the cells' linear interpolation, and of the Gradient filter"""
    data = real_data()
    for name, array in [("Blunt fin", "Density"), ("Blunt fin", "StagnationEnergy"), ("Office", "scalars"),
                        ("Office", "vectors"), ("Aerofoil", "DENS")] if data else []:
        assert data
        mesh, queries, truth = simulation.thinned(simulation.read(data, name), array)
        linear = simulation.probe(mesh, queries)
        ours, theirs = (rms((plugin.values(found) - truth)[simulation.is_valid(linear)])
                        for found in (plugin.onto(mesh, queries), linear))
        show(f"{name}, {array}, from every second node", ours / theirs, "times", most=1.03)
    queries = simulation.bent(np.random.default_rng(0).uniform(0.02, 0.98, (20000, 3)))
    truth, slopes = simulation.wave(queries), simulation.wave_gradient(queries)
    for name, cell_type in (("hexahedra", VTK_HEXAHEDRON), ("wedges", VTK_WEDGE), ("tetrahedra", VTK_TETRA)):
        coarse, fine = (simulation.graded(cell_type, side) for side in (16, 32))
        before, found = plugin.onto(coarse, queries), plugin.onto(fine, queries, ComputeGradient=1)
        gradients = vtkGradientFilter()
        gradients.SetInputArrayToProcess(0, 0, 0, 0, "f")
        linear = simulation.probe(simulation.applied(gradients, fine), queries)
        error = rms(plugin.values(found) - truth)
        show(f"A smooth function on 32^3 graded cubes of {name}", error / rms(plugin.values(linear) - truth), "times")
        show("  the error of 16^3 over this one", rms(plugin.values(before) - truth) / error, "times", least=7)
        show("  the gradient", rms(plugin.values(found, "f_Gradient") - slopes)
             / rms(plugin.values(linear, "Gradients") - slopes), "times", most=1)


def mesh_speed() -> None:
    """All arrays onto 128^3, beside Resample To Image"""
    data = real_data()
    for name in ("Blunt fin", "Heated disk") if data else ():
        assert data
        mesh = simulation.read(data, name)
        ours, theirs = (time_filter(lambda: make(Input=plugin.source(mesh), SamplingDimensions=CUBE), repeats)[0]
                        for make, repeats in ((simple.MeshlessResampleToImage, 5), (simple.ResampleToImage, 2)))
        show(name, ours, "s")
        show("  ParaView's time over ours", theirs / ours, "times", least=4)


def mesh_scaling() -> None:
    """A front in graded hexahedra, as an unstructured grid, onto 128^3 and as an iso-surface"""
    times = []
    for side in (79, 171):
        nodes = simulation.bent(simulation.unit_nodes(side, side, side))
        mesh = simulation.unstructured(simulation.structured(nodes, f=np.tanh(20 * simulation.wave(nodes))))
        for job, settings, filters in (
                ("resampled", {"SamplingDimensions": CUBE}, (simple.MeshlessResampleToImage, simple.ResampleToImage)),
                ("contoured", {"ContourBy": ["POINTS", "f"], "Isosurfaces": [0.3]},
                 (simple.MeshlessContour, simple.Contour))):
            ours, theirs = (time_filter(lambda: make(Input=plugin.source(mesh), **settings), 2)[0] for make in filters)
            show(f"{side ** 3:,} cells, {job}", ours, "s")
            show("  ParaView's time over ours", theirs / ours, "times")
            times.append(ours)
    show("Resampling ten times the cells, over the time of the fewer", times[2] / times[0], "times", most=13)


BENCHMARKS = [mesh_errors, mesh_speed, mesh_scaling]
