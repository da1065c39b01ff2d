"""Every filter, with settings that make it quick, and every method of fitting a field."""
from __future__ import annotations

from typing import Any

from support.plugin import simple

METHODS = ["Blended RBF", "Local RBF", "Local Least Squares", "Global RBF", "Moving Least Squares", "Weighted Average",
           "Spline Quasi Interpolant"]
SETTINGS: dict[str, dict[str, Any]] = {
    "ResampleToImage": {"SamplingDimensions": [6, 6, 6]}, "ResampleWithDataset": {}, "Contour": {"Resolution": 12},
    "Normals": {}, "SurfaceReconstruction": {"Resolution": 12}, "CriticalPoints": {}, "ShapeFunction": {},
    "Eigenfunctions": {"NumberOfEigenfunctions": 3}, "CrossValidation": {"Scheme": "K Fold", "Folds": 2},
    "SpectralExtension": {"SamplingDimensions": [6, 6, 6], "NumberOfEigenfunctions": 3}, "CurveFit": {},
    "PatchFit": {}, "FitField": {}, "FieldDesign": {"Maxima": [0]}, "LevelSetCoverage": {"NumberOfParts": 8},
    "AdaptiveApproximation": {"Tolerance": 0.05}}


def apply(name: str, given: Any, **settings: Any) -> Any:
    inputs = {"SourceDataArrays": given, "DestinationMesh": given} if "With" in name else {"Input": given}
    return getattr(simple, "Meshless" + name)(registrationName=name, **inputs, **{**SETTINGS[name], **settings})


def small_sphere() -> Any:
    sphere = simple.Sphere(ThetaResolution=16, PhiResolution=12)
    return simple.Calculator(Input=sphere, Function="coordsX + coordsY^2 + 2 * coordsZ", ResultArrayName="f")


def size_of(data: Any) -> int:
    return int(data.GetNumberOfRows() if data.IsA("vtkTable") else data.GetNumberOfPoints())
