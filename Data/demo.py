"""Resamples a table with no settings, and writes the image, a picture and a ParaView state.

    pvpython demo.py OUTPUT_FOLDER [TABLE]

The plugin must be on PV_PLUGIN_PATH, as it is under `./run demo`.
"""
from __future__ import annotations

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.numpy_interface import dataset_adapter

import example

PANEL = 440


def output_of(source: Any) -> Any:
    source.UpdatePipeline()
    return dataset_adapter.WrapDataObject(source.GetClientSideObject().GetOutputDataObject(0))


def read(path: Path) -> tuple[Any, str]:
    """The reader, and the name of the array to show."""
    reader = simple.MeshlessSamplesReader(FileName=str(path))
    samples = output_of(reader)
    if samples.GetNumberOfPoints() == 0:
        sys.exit(f"{path} could not be read; the message above says why.")
    if not samples.VTKObject.GetPointData().GetScalars():
        print("The table has only coordinates, so z is taken as the value over x and y.")
        reader.ZColumn = "None"
    arrays = output_of(reader).VTKObject.GetPointData()
    numeric = [arrays.GetScalars()] + [arrays.GetArray(i) for i in range(arrays.GetNumberOfArrays())]
    if not any(numeric):
        sys.exit(f"{path} has no column of values to resample.")
    return reader, next(array for array in numeric if array).GetName()


def print_report(image: Any) -> None:
    def column(name: str) -> list[Any]:
        array = image.VTKObject.GetFieldData().GetAbstractArray("Meshless" + name)
        return [array.GetValue(i) for i in range(array.GetNumberOfValues())]

    names = ["Array", "Kernel", "PolynomialDegree", "EstimatedError", "SkippedSamples", "MergedSamples"]
    for name, kernel, degree, error, skipped, merged in zip(*map(column, names)):
        estimate = f"{error:.3g}" if error >= 0 else "unknown"
        print(f"  {name}: {kernel} kernel, degree {degree}; RMS error on samples left out {estimate}"
              + (f"; {skipped} samples skipped" if skipped else "")
              + (f"; {merged} merged" if merged else ""))


def true_error(image: Any) -> float:
    nx, ny, _ = image.GetDimensions()
    bounds = image.GetBounds()
    x, y = np.meshgrid(np.linspace(bounds[0], bounds[1], nx), np.linspace(bounds[2], bounds[3], ny))
    errors = image.PointData["temperature"] - example.temperature(x.ravel(), y.ravel())
    return float(np.sqrt(np.mean(errors ** 2)))


def paraview_interpolation(reader: Any, image: Any) -> Any:
    """What ParaView itself makes of the samples, on the same grid."""
    peer = simple.PointDatasetInterpolator(Input=reader, Source=image, Kernel="ShepardKernel")
    peer.Kernel.KernelFootprint = "N Closest"
    return peer


def show_field(source: Any, view: Any, name: str) -> Any:
    """A flat image, or three slices through a volume."""
    data = output_of(source)
    bounds = data.GetBounds()
    parts = [source]
    if min(data.GetDimensions()) > 1:
        parts = [simple.Slice(Input=source) for _ in range(3)]
        for part, normal in zip(parts, np.eye(3)):
            part.SliceType.Origin = [(bounds[2 * a] + bounds[2 * a + 1]) / 2 for a in range(3)]
            part.SliceType.Normal = list(normal)
    for part in parts:
        display = simple.Show(part, view)
        display.Representation, display.Ambient, display.Diffuse = "Surface", 1, 0
        simple.ColorBy(display, ("POINTS", name))
    return display


def render(panels: list[tuple[str, Any]], name: str, path: Path) -> None:
    layout = simple.CreateLayout()
    samples = output_of(panels[0][1])
    sides = np.diff(np.reshape(samples.GetBounds(), (3, 2))).ravel()
    cell = 0
    for index, (title, source) in enumerate(panels):
        view = simple.CreateRenderView(OrientationAxesVisibility=0, UseColorPaletteForBackground=0,
                                       Background=[1, 1, 1], CameraParallelProjection=1)
        if index + 1 < len(panels):
            cell = layout.SplitHorizontal(cell, 1 / (len(panels) - index))
        layout.AssignView(cell, view)
        cell += 1
        if index == 0:
            display = simple.Show(source, view)
            display.PointSize = 7 if samples.GetNumberOfPoints() < 5000 else 2
            simple.ColorBy(display, ("POINTS", name))
        else:
            display = show_field(source, view, name)
        simple.Show(simple.Text(Text=title), view, Color=[0, 0, 0], FontSize=17,
                    WindowLocation="Upper Center")
        view.CameraPosition, view.CameraViewUp = (
            ([0.0, 0, 1], [0, 1, 0]) if sides[2] == 0 else ([0.6, -1, 0.7], [0, 0, 1]))
        view.ResetCamera(*samples.GetBounds())
        view.CameraParallelScale = 0.68 * (max(sides) if sides[2] == 0 else np.linalg.norm(sides)) or 1
    colors = simple.GetColorTransferFunction(name)
    presets = simple.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    colors.ApplyPreset("Viridis" if presets.HasPreset("Viridis") else "Viridis (matplotlib)", True)
    colors.NumberOfTableValues = 20
    colors.RescaleTransferFunction(*panels[0][1].PointData[name].GetRange())
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colors, view)
    look = dict(AutoOrient=0, Orientation="Horizontal", WindowLocation="Any Location", Position=[0.2, 0.02],
                ScalarBarLength=0.6, ScalarBarThickness=10, Title="", ComponentTitle="", LabelFontSize=13,
                LabelColor=[0, 0, 0], RangeLabelFormat="%.3g" if "%" in bar.RangeLabelFormat else "{:.3g}")
    for setting, value in look.items():
        setattr(bar, setting, value)
    layout.SetSize(PANEL * len(panels), PANEL)
    simple.SaveScreenshot(str(path), layout, SeparatorWidth=0)


def main(folder: Path, table: Path) -> None:
    simple._DisableFirstRenderCameraReset()
    reader, name = read(table)
    start = time.perf_counter()
    resampled = simple.MeshlessResampleToImage(Input=reader)
    image = output_of(resampled)
    seconds = time.perf_counter() - start
    if image.GetNumberOfPoints() == 0:
        sys.exit("Resampling failed; the message above says why.")
    count = output_of(reader).GetNumberOfPoints()
    print(f"Resampled {count} samples onto {' x '.join(map(str, image.GetDimensions()))} nodes "
          f"in {seconds:.3f} s.")
    print_report(image)
    panels = [(f"{count} samples of {name}", reader), ("Meshless, with no settings", resampled)]
    if table == example.PATH:
        peer = paraview_interpolation(reader, resampled)
        print(f"RMS error against the true function: {true_error(image):.2g} "
              f"(ParaView's Shepard interpolation: {true_error(output_of(peer)):.2g}).")
        panels.insert(1, ("ParaView's Shepard interpolation", peer))
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / (table.stem + ending) for ending in (".vti", ".png", ".pvsm")]
    simple.SaveData(str(paths[0]), resampled, DataMode="Binary")  # Debian 12's ParaView cannot read the default
    render(panels, name, paths[1])
    simple.SaveState(str(paths[2]))
    print("Wrote", *paths, sep="\n  ")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else example.PATH)
