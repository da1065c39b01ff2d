"""Contours a PyVista mesh's array, and resamples it onto another mesh."""
import numpy as np
import pyvista
from meshless import vtkMeshlessContour, vtkMeshlessResampleWithDataset

samples = pyvista.PolyData(np.random.default_rng(0).uniform(-1, 1, (5000, 3)))
samples["f"] = (samples.points ** 2).sum(axis=1)

contour = vtkMeshlessContour()
contour.SetInputDataObject(samples)
contour.SetValue(0, 0.25)
contour.Update()
ball = pyvista.wrap(contour.GetOutputDataObject(0))

resampler = vtkMeshlessResampleWithDataset()
resampler.SetInputDataObject(samples)
resampler.SetDestinationData(pyvista.Sphere(radius=0.8))
resampler.Update()
sphere = pyvista.wrap(resampler.GetOutputDataObject(0))
print(f"{ball.volume:.2f} {sphere['f'].min():.4f} {sphere['f'].max():.4f}")
