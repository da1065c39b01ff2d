"""The blunt fin's bow shock from ParaView's filters and from Meshless.

The arguments are the picture's path, and the folder with bluntfinxyz.bin and bluntfinq.bin.
"""
import sys

from paraview import simple

from picture import new_view, save, show

fin = simple.PLOT3DReader(FileName=sys.argv[2] + "/bluntfinxyz.bin", QFileName=[sys.argv[2] + "/bluntfinq.bin"])
grid = {"UseInputBounds": 0, "SamplingBounds": [-0.9, 0.9, 0, 1.5, 2, 2], "SamplingDimensions": [600, 500, 1]}
views = []
for image in (simple.ResampleToImage(Input=fin, **grid),
              simple.MeshlessResampleToImage(Input=fin, MarkBlankPointsAndCells=1, **grid)):
    inside = simple.Threshold(Input=image, Scalars=["POINTS", "vtkValidPointMask"], LowerThreshold=1, UpperThreshold=1)
    views.append(new_view())
    show(inside, views[-1], "Density", Ambient=1, Diffuse=0)
    lines = simple.Contour(Input=inside, ContourBy=["POINTS", "Density"], Isosurfaces=[i / 5 + 0.1 for i in range(25)])
    show(lines, views[-1], AmbientColor=[1, 1, 1], Ambient=1, Diffuse=0)
save(views, inside, zoom=1.55)
