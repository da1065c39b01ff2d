"""Makes a terrain model, its contour lines and its summits from a file of bare x, y and z."""
import tempfile

import numpy as np
from paraview import simple

from picture import new_view, save

rng = np.random.default_rng(4)
plane, waves = 1000 * rng.random((4000, 2)), 0.007 * rng.normal(size=(2, 30))
heights = 400 + 14 * np.cos(plane @ waves + rng.uniform(0, 2 * np.pi, 30)).sum(axis=1)
file = tempfile.NamedTemporaryFile(suffix=".xyz")
np.savetxt(file.name, np.column_stack([plane, heights]), "%.2f")

ground = simple.OpenDataFile(file.name)
model = simple.MeshlessResampleToImage(Input=ground)
lines = simple.MeshlessContour(Input=ground)
summits = simple.MeshlessCriticalPoints(Input=ground, Keep="Summits")

views = new_view(), new_view()
simple.Show(ground, views[0], DiffuseColor=[0.5, 0.5, 0.5])
for result in (model, lines, summits):
    simple.Show(result, views[1])
save(views, ground, elevation=-45)
