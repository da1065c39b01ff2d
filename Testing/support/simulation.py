"""Meshes with cells, made and real, and VTK's own interpolation in them."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator, vtkStructuredGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkCellCenters, vtkProbeFilter
from vtkmodules.vtkFiltersSources import vtkCellTypeSource
from vtkmodules.vtkIOParallel import vtkMultiBlockPLOT3DReader

from support.plugin import add_arrays, cloud, output, positions, simple, values

FILES = {"Blunt fin": "bluntfinxyz.bin", "Heated disk": "disk_out_ref.ex2", "Office": "office.binary.vtk",
         "Cylinder": "cylinder_Re35.case", "Aerofoil": "naca.bin.case"}


def applied(algorithm: Any, data: Any) -> Any:
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def read(data: Path, name: str) -> Any:
    """The first block of one of FILES."""
    path = str(data / "simulation" / FILES[name])
    if path.endswith("xyz.bin"):
        reader = vtkMultiBlockPLOT3DReader()
        reader.SetXYZFileName(path)
        reader.SetQFileName(path.replace("xyz.bin", "q.bin"))
        reader.AutoDetectFormatOn()
        reader.Update()
        whole = reader.GetOutput()
    else:
        whole = output(simple.OpenDataFile(path))
    if not whole.IsA("vtkCompositeDataSet"):
        return whole
    blocks = whole.NewIterator()
    blocks.InitTraversal()
    return blocks.GetCurrentDataObject()


def structured(nodes: np.ndarray, **arrays: np.ndarray) -> Any:
    """A curvilinear grid from nodes[k, j, i, 3]."""
    grid = vtkStructuredGrid()
    grid.SetDimensions(nodes.shape[2::-1])
    grid.SetPoints(cloud(nodes.reshape(-1, 3)).GetPoints())
    add_arrays(grid.GetPointData(), **{name: array.ravel() for name, array in arrays.items()})
    return grid


def unstructured(*parts: Any) -> Any:
    append = vtkAppendFilter()
    for part in parts[1:]:
        append.AddInputData(part)
    append.AddInputData(parts[0])
    append.Update()
    return append.GetOutput()


def unit_nodes(*cells: int) -> np.ndarray:
    """Those of the unit cube, as nodes[k, j, i, 3]."""
    return np.stack(np.meshgrid(*[np.linspace(0, 1, count + 1) for count in cells[::-1]], indexing="ij")[::-1], axis=-1)


def block(cell_type: int, side: int, order: int = 3) -> Any:
    """The unit square or cube in cells of one of VTK's types, without arrays."""
    cells = vtkCellTypeSource()
    cells.SetCellType(cell_type)
    cells.SetBlocksDimensions(side, side, side)
    cells.SetCellOrder(order)
    cells.SetOutputPrecision(1)
    cells.Update()
    made = cells.GetOutput()
    made.GetPointData().Initialize()
    made.SetPoints(cloud(positions(made) / side).GetPoints())
    return made


def centres_of(data: Any) -> np.ndarray:
    return positions(applied(vtkCellCenters(), data))


def probe(data: Any, queries: np.ndarray) -> Any:
    linear = vtkProbeFilter()
    linear.SetSourceData(data)
    linear.SetCellLocatorPrototype(vtkStaticCellLocator())
    return applied(linear, cloud(queries))


def is_valid(data: Any) -> np.ndarray:
    return values(data, "vtkValidPointMask") > 0


def thinned(grid: Any, name: str, count: int = 6000) -> tuple[Any, np.ndarray, np.ndarray]:
    """Every second node of a structured grid with the first component of an array as f; some others, and f there."""
    shape = tuple(np.diff(grid.GetExtent())[::2][::-1] + 1)
    nodes = positions(grid).astype(float).reshape(*shape, 3)
    f = vtk_to_numpy(grid.GetPointData().GetArray(name)).astype(float).reshape(*shape, -1)[..., 0]
    rng = np.random.default_rng(0)
    drawn = np.array([rng.integers(side - 1 + side % 2, size=count) for side in shape])
    picked = tuple(drawn[:, (drawn % 2).any(axis=0)])
    return structured(nodes[::2, ::2, ::2], f=f[::2, ::2, ::2]), nodes[picked], f[picked]


def wave(points: np.ndarray) -> np.ndarray:
    x, y, z = np.moveaxis(points, -1, 0)
    return np.sin(4 * x + 1.5 * y) * np.cos(3 * y - 2 * z) + x * z


def wave_gradient(points: np.ndarray) -> np.ndarray:
    return np.stack([(wave(points + step) - wave(points - step)) / 2e-6 for step in 1e-6 * np.eye(3)], axis=-1)


def graded(cell_type: int, side: int) -> Any:
    """A bent block whose cells grow eightfold along z, with `wave` as f."""
    mesh = block(cell_type, side)
    points = bent(positions(mesh))
    mesh.SetPoints(cloud(points).GetPoints())
    add_arrays(mesh.GetPointData(), f=wave(points))
    return mesh


def bent(points: np.ndarray) -> np.ndarray:
    x, y, z = np.moveaxis(points, -1, 0)
    return np.stack([x + 0.1 * np.sin(3 * y), y + 0.1 * x * x, (8 ** z - 1) / 7], axis=-1)
