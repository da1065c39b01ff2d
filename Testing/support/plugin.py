"""The built plugin in this Python, and short ways in and out of it.

MESHLESS_BUILD names the build. With MESHLESS_PLAIN_VTK set, its VTK classes stand in for the plugin.
"""
from __future__ import annotations

import os
import sys
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, Iterator, Optional, Sequence

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkPoints, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["MESHLESS_BUILD"])
sys.path.insert(0, str(BUILD / "lib/python3/dist-packages"))  # for `import meshless`
IS_PLAIN_VTK = "MESHLESS_PLAIN_VTK" in os.environ
simple: Any = import_module("support.plain_vtk" if IS_PLAIN_VTK else "paraview.simple")
PLUGIN = next(BUILD.glob("lib*/**/Meshless.so"), None)
if not IS_PLAIN_VTK:
    simple.LoadPlugin(str(PLUGIN), ns=vars(simple))


def add_arrays(attributes: Any, **arrays: np.ndarray) -> None:
    for name, values in arrays.items():
        array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        attributes.AddArray(array)


def cloud(positions: np.ndarray, **arrays: np.ndarray) -> Any:
    """Points without cells. Missing coordinates are 0."""
    padded = np.zeros((len(positions), 3))
    padded[:, :positions.shape[1]] = positions
    points = vtkPoints()
    points.SetData(numpy_to_vtk(padded, deep=True))
    data = vtkPolyData()
    data.SetPoints(points)
    add_arrays(data.GetPointData(), **arrays)
    return data


def image(nodes: Sequence[int], spacing: Sequence[float], **arrays: np.ndarray) -> Any:
    data = vtkImageData()
    data.SetDimensions(*nodes)
    data.SetSpacing(*spacing)
    add_arrays(data.GetPointData(), **arrays)
    return data


def source(data: Any) -> Any:
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer


def output(proxy: Any, time: Optional[float] = None, port: int = 0) -> Any:
    proxy.UpdatePipeline(time)
    return proxy.GetClientSideObject().GetOutputDataObject(port)


def progress_of(proxy: Any, abort: bool = False) -> list[float]:
    """What a filter reports while it updates."""
    steps = []
    algorithm = proxy.GetClientSideObject()

    def note(*_: Any) -> None:
        steps.append(algorithm.GetProgress())
        algorithm.SetAbortExecute(abort and 0 < steps[-1] < 1)

    observer = algorithm.AddObserver("ProgressEvent", note)
    output(proxy)
    algorithm.RemoveObserver(observer)
    return steps


def to_image(data: Any, **settings: Any) -> Any:
    return output(simple.MeshlessResampleToImage(Input=source(data), **settings))


def onto(data: Any, destination: Any, **settings: Any) -> Any:
    if isinstance(destination, np.ndarray):
        destination = cloud(destination)
    return output(simple.MeshlessResampleWithDataset(
        SourceDataArrays=source(data), DestinationMesh=source(destination), **settings))


def values(data: Any, name: str = "f") -> Any:
    """A point array: as NumPy, or as a list if it holds strings."""
    return _convert(data.GetPointData().GetAbstractArray(name))


def column(table: Any, name: str) -> Any:
    return _convert(table.GetColumnByName(name))


def report(data: Any, name: str) -> list[Any]:
    return list(_convert(data.GetFieldData().GetAbstractArray("Meshless" + name)))


def _convert(array: Any) -> Any:
    if array.IsNumeric():
        return vtk_to_numpy(array)
    return [array.GetValue(i) for i in range(array.GetNumberOfValues())]


def names(data: Any) -> list[str]:
    arrays = data.GetPointData()
    return [arrays.GetArrayName(i) for i in range(arrays.GetNumberOfArrays())]


def positions(data: Any) -> np.ndarray:
    if data.IsA("vtkPointSet"):
        return vtk_to_numpy(data.GetPoints().GetData())
    return np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])


class Messages:
    """What VTK has reported since `listen` began."""

    def __init__(self) -> None:
        self.window = vtkStringOutputWindow()

    def _starting(self, word: str) -> list[str]:
        return [text for text in self.window.GetOutput().split("\n\n") if text.lstrip().startswith(word)]

    @property
    def errors(self) -> list[str]:
        return self._starting("ERROR")

    @property
    def warnings(self) -> list[str]:
        return self._starting("Warning") + self._starting("Generic Warning")


@contextmanager
def listen() -> Iterator[Messages]:
    before, messages = vtkOutputWindow.GetInstance(), Messages()
    vtkOutputWindow.SetInstance(messages.window)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield messages
    finally:
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)
        vtkOutputWindow.SetInstance(before)


def clear() -> None:
    """Deletes all pipelines, the newest first."""
    for _, proxy in sorted(simple.GetSources().items(), key=lambda item: -int(item[0][1])):
        simple.Delete(proxy)
