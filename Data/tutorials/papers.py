"""Redraws one figure of each paper, from made-up data."""
from __future__ import annotations

from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData

from picture import new_view, save_rows, show

rng = np.random.default_rng(0)
RED, GREY = [0.8, 0.1, 0.1], [0.45, 0.45, 0.45]


def cloud(*coordinates: Any, **arrays: np.ndarray) -> Any:
    points, data = vtkPoints(), vtkPolyData()
    points.SetData(numpy_to_vtk(np.column_stack(np.broadcast_arrays(*coordinates)), True))
    data.SetPoints(points)
    for name, values in arrays.items():
        data.GetPointData().SetScalars(numpy_to_vtk(values, True))
        data.GetPointData().GetScalars().SetName(name)
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return simple.ConvertToPointCloud(Input=producer, CellGenerationMode="Polyvertex cell")


def noisy_signal(method: str) -> tuple[Any, Any]:
    view, x = new_view(), np.linspace(0, 4 * np.pi, 100)
    f = 3 * np.sin(x) + np.random.default_rng(0).normal(0, 0.5, len(x))
    line = simple.Line(Point1=[0, 0, 0], Point2=[x[-1], 0, 0], Resolution=1000)
    fit = simple.MeshlessResampleWithDataset(SourceDataArrays=cloud(x, 0, 0, f=f), DestinationMesh=line, Method=method)
    graph = simple.WarpByScalar(Input=fit, Scalars="f", Normal=[0, 1, 0], UseNormal=1)
    show(cloud(x, f, 0), view, PointSize=4, DiffuseColor=GREY)
    show(graph, view, LineWidth=2, DiffuseColor=RED)
    return view, graph


def six_saddles() -> tuple[Any, Any]:
    rings = [f"sqrt((sqrt((coordsX - {x})^2 + coordsY^2) - 20)^2 + coordsZ^2)" for x in (-40, 0, 40)]
    solid = simple.Calculator(Input=simple.Wavelet(WholeExtent=[-72, 72, -32, 32, -12, 12]), ResultArrayName="d",
                              Function=" + ".join(f"exp(-{ring} / 3)" for ring in rings))
    view, surface = new_view(), simple.Contour(Input=solid, ContourBy="d", Isosurfaces=[0.07])
    points = vtk_to_numpy(simple.servermanager.Fetch(surface).GetPoints().GetData())
    picks = [int(np.linalg.norm(points - [x + side, 0, 3], axis=1).argmin())
             for x in (-40, 0, 40) for side in (-12, 12)]
    design = simple.MeshlessFieldDesign(Input=surface, Saddles=picks, Method="Least Squares")
    show(design, view, "DesignedField", "Cool to Warm")
    show(simple.Contour(Input=design, ContourBy="DesignedField", Isosurfaces=list(np.linspace(0, 1, 30))), view,
         DiffuseColor=[0, 0, 0], Ambient=0, Diffuse=0)
    simple.Show(simple.OutputPort(design, 1), view)
    print("Critical points with six saddles:", simple.OutputPort(design, 1).GetDataInformation().GetNumberOfPoints())
    return view, design


def torus(count: int, noise: float) -> Any:
    u, v = rng.uniform(0, 2 * np.pi, (2, count))
    ring = 1 + (tube := 0.35 + 0.08 * np.cos(5 * u) * (np.cos(u) > 0)) * np.cos(v)
    x, y, z = rng.normal([ring * np.cos(u), ring * np.sin(u), tube * np.sin(v)], noise)
    return cloud(x, y, z, f=x + 0.3 * y)


def contours_on_a_cloud() -> tuple[Any, Any]:
    view, points = new_view(), torus(8000, 0.01)
    show(points, view, PointSize=1, DiffuseColor=GREY)
    show(simple.MeshlessContour(Input=points, ContourBy="f", Isosurfaces=list(np.linspace(-1.3, 1.3, 12))), view,
         LineWidth=2, DiffuseColor=RED, Ambient=1, AmbientColor=RED, Diffuse=0)
    return view, points


def supports() -> tuple[Any, Any]:
    view, surface = new_view(), simple.MeshlessSurfaceReconstruction(Input=torus(20000, 0.002), ComputeModel=1)
    balls = simple.Glyph(Input=simple.OutputPort(surface, 1), GlyphType="Sphere", ScaleArray=["POINTS", "Radius"],
                         ScaleFactor=0.6, GlyphMode="All Points", OrientationArray=["POINTS", "No orientation array"])
    show(balls, view, "Radius")
    return view, surface


def variable_noise() -> tuple[Any, Any]:
    view, x = new_view(), rng.uniform(-2, 2, 500)
    points = cloud(x, np.sin(np.pi * x / 2) + rng.normal(0, 0.03 + 0.06 * (x + 2)), 0)
    curve = simple.MeshlessCurveFit(Input=points)
    show(simple.OutputPort(curve, 1), view, lift=-0.01, DiffuseColor=[1, 0.7, 0.6])
    show(points, view, PointSize=2, DiffuseColor=GREY)
    show(curve, view, LineWidth=2, DiffuseColor=RED, Ambient=1, AmbientColor=RED, Diffuse=0)
    return view, points


save_rows([[noisy_signal("Local RBF"), noisy_signal("Local Least Squares"), six_saddles()],
           [contours_on_a_cloud(), supports(), variable_noise()]])
