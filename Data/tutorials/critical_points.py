"""Finds the warm and cold spots between 400 stations, the saddles, and the lines that join them."""
from paraview import simple

from picture import EXAMPLE, new_view, save, show

stations = simple.MeshlessSamplesReader(FileName=EXAMPLE)
image = simple.MeshlessResampleToImage(Input=stations)
views = new_view(), new_view()
for view, threshold in zip(views, (0.01, 0.25)):
    points = simple.MeshlessCriticalPoints(Input=stations, PersistenceThreshold=threshold)
    show(image, view, "temperature", "Cool to Warm")
    simple.Show(simple.OutputPort(points, 2), view)
    simple.Show(points, view)
    print(points.GetDataInformation().GetNumberOfPoints(), "points above", threshold, "of the range")
save(views, stations)
