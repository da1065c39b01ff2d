"""Saves a state with every filter and reader, and settings other than the defaults. In Testing/:

MESHLESS_BUILD=BUILD xvfb-run python3 -m Compatibility.save_state FILE
"""
from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from paraview import simple

from Compatibility import state_inputs
from support import filters, plugin

Settings = dict[str, Any]
SPLINE: Settings = dict(PolynomialDegree=3, Neighbors=24, WindowWeights="Gaussian", NumberOfSplines=[5, 6, 7],
                        OutlierFilter="Off", NoiseLevel=0.125)
FIELD: Settings = dict(
    SPLINE, Method="Local RBF", Smoothing="Manual", SmoothingLength=0.25, Kernel="Multiquadric", ShapeParameter=2.5,
    PolynomialDegree=1, Radius=0.3, SampleWeights="w", AxisScales=[1, 1.25, 1.5], AxisRotation=[10, 20, 30],
    ValidDistance=0.625, XKnots=[-0.1, 0.2], YKnots=[0.05], ZKnots=[-0.2, 0, 0.1])
DOMAIN: Settings = dict(FIELD, Domain="Surface", Resolution=9, Component=1, Extrapolate=1)
DERIVATIVES: Settings = dict(FIELD, ComputeGradient=1, ComputeHessian=1)
RESAMPLE: Settings = dict(DERIVATIVES, Arrays=["f"], ComputeStandardError=0, MarkBlankPointsAndCells=1)
IMAGE: Settings = dict(SamplingDimensions=[4, 5, 6], UseInputBounds=0, SamplingBounds=[-0.5, 0.4, -0.3, 0.2, 0, 0.1])
LAPLACIAN: Settings = dict(Laplacian="Gaussian", MassMatrix="Consistent", NumberOfEigenfunctions=5)
VECTOR = ["POINTS", "v"]
FILTERS: dict[str, Settings] = {
    "ResampleToImage": {**RESAMPLE, **IMAGE},
    "ResampleWithDataset": dict(RESAMPLE, Method="Spline Quasi Interpolant", EstimateAxisScales=1),
    "Contour": dict(DOMAIN, ContourBy=VECTOR, Isosurfaces=[0.1, 0.25], Tolerance=0.01),
    "Normals": dict(ProjectPoints=1),
    "SurfaceReconstruction": dict(Method="Moving Least Squares", Resolution=12, HoleSize=4.5, Sparsity=1e-5,
                                  Confidence=["POINTS", "w"], MinimumSupport=0.01, Detail=0),
    "CriticalPoints": dict(DOMAIN, Scalars=VECTOR, Mode="Piecewise Linear", PersistenceThreshold=0.01,
                           ComputeProbability=1, SeparatrixLimit=7),
    "ShapeFunction": dict(LAPLACIAN, Function="Harmonic Field", SourcePoints=[3, 90], SourceValues=[1, 2], Time=0.5),
    "Eigenfunctions": dict(LAPLACIAN, EigenfunctionNumber=2, Solver="ARPACK"),
    "CrossValidation": dict(FIELD, Scalars=VECTOR, Component=1, Scheme="K Fold", Folds=3, AllMethods=0),
    "SpectralExtension": {**DERIVATIVES, **IMAGE, **LAPLACIAN, "Scalars": ["POINTS", "f"], "Extension": "Harmonic",
                          "ExtendEigenfunctions": 1, "EigenfunctionNumber": 2, "HarmonicResolution": 12},
    "CurveFit": dict(SPLINE, FixEnds=1, StartPoint=[0, 0, -0.5], EndPoint=[0, 0, 0.5]),
    "PatchFit": SPLINE,
    "FitField": dict(FIELD, Scalars=["POINTS", "f"], UseRegressionPlane=1),
    "FieldDesign": dict(Method="Least Squares", Epsilon=0.5, PersistenceThreshold=0.01, Maxima=[0, 45], Minima=[1],
                        Saddles=[126], SaddleMultiplicities=[1], Template="v", Component=1),
    "LevelSetCoverage": dict(DOMAIN, Scalars=VECTOR, NumberOfParts=4),
    "AdaptiveApproximation": dict(DOMAIN, Scalars=VECTOR, PersistenceThreshold=0.02, Tolerance=0.05,
                                  MaximumNumberOfCenters=60)}
TABLE: Settings = dict(XColumn="b", YColumn="a", ZColumn="c", MissingValues=[-99], Delimiter="Semicolon",
                       DecimalSeparator="Comma", Encoding="windows-1251", SkipLines=2, AllowShortRows=1)
READERS: dict[str, Settings] = {
    "MeshlessSamplesReader": dict(TABLE, FileName="samples.dat"),
    "MeshlessSamplesReaderCSV": dict(TABLE, FileName="samples.csv"),
    "MeshlessGridReader": dict(FileName="grid.dx"),
    "MeshlessGridReaderCube": dict(FileName="grid.cube"),
    "MeshlessOFFReader": dict(FileName="pyramid.off"),
    "MeshlessLASReader": dict(FileName="scan.las", Classes=[1, 3], Stride=2),
    "MeshlessModelReader": dict(FileName="model.mfield")}


def build() -> None:
    weighted = simple.Calculator(Input=filters.small_sphere(), Function="0.5 + coordsZ / 2", ResultArrayName="w")
    given = simple.Calculator(Input=weighted, Function="f * iHat + coordsX * jHat", ResultArrayName="v")
    for name, settings in FILTERS.items():
        plugin.output(filters.apply(name, given, **settings))
    for name, settings in READERS.items():
        plugin.output(getattr(simple, name)(registrationName=name, **settings))
    simple.Show(simple.FindSource("CriticalPoints"), simple.CreateRenderView()).SphereSize = 21


if __name__ == "__main__":
    destination = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        state_inputs.write(Path(folder))
        os.chdir(folder)
        build()
        simple.SaveState(str(destination))
