"""Reconstructs a made-up scan of a flange, with noise and 5% outliers, and offsets the result."""
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData

from picture import new_view, save, show

# The outline is turned around the y axis.
rng = np.random.default_rng(0)
outline = np.array([[0.25, 0], [1, 0], [1, 0.12], [0.45, 0.12], [0.45, 0.6], [0.25, 0.6], [0.25, 0]])
along = rng.uniform(0, (lengths := np.linalg.norm(np.diff(outline, axis=0), axis=1)).sum(), 120_000)
radii, heights = (np.interp(along, np.r_[0, lengths.cumsum()], column) for column in outline.T)
angles = rng.uniform(0, 2 * np.pi, len(radii))
exact = np.c_[radii * np.cos(angles), heights, radii * np.sin(angles)][rng.random(len(radii)) < radii]
points, cloud = vtkPoints(), vtkPolyData()
points.SetData(numpy_to_vtk(np.r_[rng.normal(exact, 0.003), rng.uniform([-1, -0.2, -1], [1, 0.8, 1], (3000, 3))], True))
cloud.SetPoints(points)
scan = simple.TrivialProducer()
scan.GetClientSideObject().SetOutput(cloud)

surface = simple.MeshlessSurfaceReconstruction(Input=scan, ComputeModel=1)
offset = simple.Contour(Input=simple.OutputPort(surface, 3), ContourBy="SignedDistance", Isosurfaces=[0.1])

views = new_view(), new_view(), new_view()
show(simple.OutputPort(surface, 2), views[0], "IsOutlier", "Cool to Warm", PointSize=1)
for view in views[1:]:
    show(surface, view, Specular=0.3)
show(offset, views[2], DiffuseColor=[0.2, 0.5, 0.9], Opacity=0.35)
save(views, surface, elevation=30, zoom=1.4)
