"""Makes a map from 400 stations, and takes its steepness from the exact gradient."""
from paraview import simple

from picture import EXAMPLE, new_view, save, show

stations = simple.MeshlessSamplesReader(FileName=EXAMPLE)
image = simple.MeshlessResampleToImage(Input=stations, ComputeGradient=1)
steepness = simple.Calculator(Input=image, Function="mag(temperature_Gradient)", ResultArrayName="steepness")

image.UpdatePipeline()
print("Error at samples left out:", image.FieldData["MeshlessEstimatedError"].GetRange()[0])

views = new_view(), new_view(), new_view()
show(stations, views[0], "temperature", PointSize=6)
show(image, views[1], "temperature")
show(steepness, views[2], "steepness", "Inferno")
save(views, stations)
