"""Takes an eigenfunction of a surface into the volume inside it, and draws its iso-surfaces."""
from paraview import simple

from picture import new_view, save, show

# A knobbly ring.
grid = simple.Wavelet(WholeExtent=[-45, 45, -45, 45, -20, 20])
ring = simple.Calculator(Input=grid, ResultArrayName="ring", Function=(
    "sqrt((sqrt(coordsX^2 + 1.5 * coordsY^2) - 28)^2 + coordsZ^2) - 2.5 * sin(coordsX / 7) * cos(coordsY / 9)"))
surface = simple.Contour(Input=ring, ContourBy="ring", Isosurfaces=[11.5])

modes = simple.MeshlessEigenfunctions(Input=surface, NumberOfEigenfunctions=12, EigenfunctionNumber=3)
volume = simple.MeshlessSpectralExtension(Input=modes, Extension="Harmonic", InsideOnly=1, NumberOfLevels=7)

views = new_view(), new_view()
show(modes, views[0], "Eigenfunction", "Cool to Warm")
simple.Show(simple.OutputPort(volume, 1), views[1])
simple.Show(simple.OutputPort(volume, 2), views[1])
save(views, surface, elevation=-35, zoom=1.5)
