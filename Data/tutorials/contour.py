"""Contours bare points in a plane, on a surface and in a volume."""
from paraview import simple

from picture import EXAMPLE, new_view, save, show

stations = simple.MeshlessSamplesReader(FileName=EXAMPLE)
isotherms = simple.MeshlessContour(Input=stations, NumberOfLevels=15)

# Random points in a ball, and then pushed out onto its surface.
ball = simple.PointSource(Center=[5, 5, 0], Radius=5, NumberOfPoints=6000)
waves = simple.Calculator(Input=ball, ResultArrayName="wave",
                          Function="sin(coordsX) * cos(coordsY) + sin(coordsY) * cos(coordsZ)"
                                   " + sin(coordsZ) * cos(coordsX)")
shell = simple.Calculator(Input=waves, CoordinateResults=1,
                          Function="5 * (iHat + jHat + norm(coords - 5 * (iHat + jHat)))")
on_shell = simple.Calculator(Input=shell, ResultArrayName="wave", Function=waves.Function)
curves = simple.MeshlessContour(Input=on_shell, ContourBy="wave", Isosurfaces=[-1.2, -0.6, 0, 0.6, 1.2])
surfaces = simple.MeshlessContour(Input=waves, ContourBy="wave", Isosurfaces=[-1.2, 1.2])

views = new_view(), new_view(), new_view()
show(simple.MeshlessResampleToImage(Input=stations), views[0], "temperature")
simple.Show(isotherms, views[0])
show(simple.Sphere(Center=[5, 5, 0], Radius=4.97, ThetaResolution=90, PhiResolution=90), views[1], Ambient=0.3)
show(on_shell, views[1], PointSize=2, DiffuseColor=[0.4, 0.4, 0.4])
show(curves, views[1], "wave", LineWidth=3)
show(waves, views[2], PointSize=1, DiffuseColor=[0.4, 0.4, 0.4])
show(surfaces, views[2], "wave")
save(views, stations, zoom=1.2)
