"""Resamples a table with the VTK classes alone, and prints the image's size."""
import sys

from meshless import vtkMeshlessResampleToImage, vtkMeshlessSamplesReader

reader = vtkMeshlessSamplesReader()
reader.SetFileName(sys.argv[1])
resampler = vtkMeshlessResampleToImage()
resampler.SetInputConnection(reader.GetOutputPort())
resampler.ComputeGradientOn()
resampler.Update()
print(resampler.GetOutput().GetDimensions())
