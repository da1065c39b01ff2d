"""Maps a day's rain from 150 gauges, with its contours and its uncertainty."""
from pathlib import Path
from typing import Any

from paraview import simple

from picture import EXAMPLE, new_view, save, show

RAIN = str(Path(EXAMPLE).with_name("rain.csv"))

gauges = simple.MeshlessSamplesReader(FileName=RAIN)
rain = simple.MeshlessResampleToImage(Input=gauges, Smoothing="Automatic", ComputeUncertainty=1)
isohyets = simple.MeshlessContour(Input=gauges, Smoothing="Automatic", Isosurfaces=[1, 5, 10, 20, 30])

views = new_view(), new_view()
flat: dict[str, Any] = {"Ambient": 1, "Diffuse": 0}
show(rain, views[0], "rain", **flat)
show(rain, views[1], "rain_Uncertainty", "Inferno", **flat)
show(isohyets, views[0], lift=0.1, LineWidth=1.5, **flat)
for view in views:
    show(gauges, view, lift=0.1, PointSize=3, **flat)
save(views, gauges, zoom=1.42)
