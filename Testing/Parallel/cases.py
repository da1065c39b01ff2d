"""Runs pipelines under `pvbatch --symmetric`, and stores each rank's outputs in the folder that is given."""
import pickle
import sys
from pathlib import Path

import numpy as np
from paraview import servermanager, simple
from vtkmodules.numpy_interface.dataset_adapter import WrapDataObject
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkUnstructuredGrid

from support import meshes, plugin, simulation
from support.functions import clustered, franke
from support.plugin import cloud, source

FOLDER = Path(sys.argv[1])
RANK = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()
SIZE = servermanager.vtkProcessModule.GetProcessModule().GetNumberOfLocalPartitions()
RNG = np.random.default_rng(3)


def own(count):
    """Of three ranks or more, the first has none."""
    givers = SIZE - (SIZE > 2)
    return np.array_split(np.arange(count), givers)[RANK - SIZE] if RANK >= SIZE - givers else np.arange(0)


def spread(points, **arrays):
    mine = own(len(points))
    return cloud(points[mine], **{name: array[mine] for name, array in arrays.items() if len(mine)})


def image_of(given, **settings):
    return simple.MeshlessResampleToImage(Input=given, **{"SamplingDimensions": [13, 12, 11], **settings})


def scattered(**settings):
    return lambda: image_of(source(spread(POINTS, f=franke(POINTS), g=GAPPY, w=WEIGHTS)), **settings)


def wavelet():
    return simple.Wavelet(WholeExtent=[-9, 10, -8, 9, -7, 8])


def sphere():
    """Its pieces repeat the points between them."""
    points, triangles = meshes.icosphere(4)
    used, corners = np.unique(triangles[own(len(triangles))], return_inverse=True)
    points = points[used]
    return source(meshes.with_cells(points, corners.reshape(-1, 3), f=points @ [0.3, 0.2, 1])
                  if len(used) else cloud(points))


def cracked():
    """A bent grid in slabs, with a crack in the middle."""
    nodes = simulation.bent(simulation.unit_nodes(6, 6, 12))
    sides = [(nodes[2 * k[0]:2 * k[-1] + 3], jump) for jump in (0, 1) if len(k := own(6)[own(6) // 3 == jump])]
    slabs = [simulation.structured(part, f=simulation.wave(part) + jump) for part, jump in sides]
    return source(simulation.unstructured(*slabs) if slabs else vtkUnstructuredGrid())


def meanings():
    x, y, z = POINTS.T
    data = spread(POINTS, f=np.exp(-12 * x + y), rain=np.maximum(np.sin(6 * y) * z, 0), wind=200 * x * y % 360 - 100,
                  rock=np.digitize(x + z * z, [0.5, 1]).astype(np.int16), node_id=np.arange(len(x)))
    for index in own(len(x)):
        if not data.GetPointData().HasArray("name"):
            data.GetPointData().AddArray(names := vtkStringArray())
            names.SetName("name")
        names.InsertNextValue(["clay", "sand", "chalk"][int(3 * x[index] * y[index])])
    return image_of(source(data), CategoryArrays=["rock"], AngleArrays=["wind"])


def blocks():
    whole = vtkMultiBlockDataSet()
    whole.SetBlock(0, spread(POINTS[:3000], f=franke(POINTS[:3000])))
    whole.SetBlock(1, spread(POINTS[3000:], f=franke(POINTS[3000:]), g=GAPPY[3000:]))
    return source(whole)


def stored_model():
    path = str(FOLDER / f"{SIZE}.mfield")
    simple.SaveData(path, simple.MeshlessFitField(Input=source(spread(POINTS, f=franke(POINTS)))))
    return image_of(simple.MeshlessModelReader(FileName=path))


def ghosts():
    return simple.GhostCellsGenerator(Input=wavelet(), BuildIfRequired=0, MinimumNumberOfGhosts=1)


def broken_on_one_rank():
    data = spread(POINTS, f=franke(POINTS))
    if RANK == SIZE - 1:
        data.GetPointData().GetArray("f").SetNumberOfTuples(5)
    return source(data)


class FailsOnOneRank(VTKPythonAlgorithmBase):
    def __init__(self):
        super().__init__(nInputPorts=0)

    def RequestInformation(self, request, inputs, outputs):
        outputs.GetInformationObject(0).Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        return 1

    def RequestData(self, request, inputs, outputs):
        if RANK < SIZE - 1:
            self.GetOutputData(outputs, 0).ShallowCopy(spread(POINTS, f=franke(POINTS)))
        return int(RANK < SIZE - 1)


def after_a_failure(make):
    proxy = make(source(spread(POINTS, f=franke(POINTS))))
    FAILING.Modified()
    proxy.GetClientSideObject().SetInputConnection(FAILING.GetOutputPort())
    return proxy


def contour(given, **settings):
    return simple.MeshlessContour(Input=given, **{"Resolution": 30, **settings})


POINTS, CLUSTERS, SHELL = RNG.random((6000, 3)), clustered(RNG, 6000, 3), meshes.icosphere(4)[0]
GAPPY = np.where(POINTS[:, 0] > 0.7, np.nan, RNG.normal(POINTS[:, 1], 0.2))
TERRAIN = np.column_stack([POINTS[:, :2], franke(POINTS[:, :2])])
FAILING = FailsOnOneRank()
WEIGHTS = RNG.uniform(0, 2, 6000)
NOISY = RNG.normal(np.sin(20 * POINTS[:900]).prod(axis=1), 0.3)
CASES = {
    "defaults": lambda: simple.MeshlessResampleToImage(Input=source(spread(POINTS[:, :2], f=franke(POINTS[:, :2])))),
    "derivatives and gaps": scattered(ComputeGradient=1, ComputeHessian=1),
    "smoothing": scattered(Smoothing="Automatic", SampleWeights="w", Arrays=["g"]),
    **{method: scattered(Method=method, Arrays=["f"]) for method in (
        "Local RBF", "Moving Least Squares", "Weighted Average", "Spline Quasi Interpolant")},
    "clusters on a map": lambda: image_of(source(spread(1e3 * CLUSTERS + [512434, 5405590, 349], f=franke(CLUSTERS)))),
    "image": lambda: image_of(wavelet()),
    "image with ghosts": lambda: image_of(ghosts()),
    "cells": lambda: image_of(simple.PointDatatoCellData(Input=wavelet())),
    "hexahedra": lambda: image_of(simple.CleantoGrid(Input=wavelet())),
    "mesh": lambda: image_of(sphere(), SamplingDimensions=[0, 9, 9]),
    "cracked solid": lambda: image_of(cracked(), ComputeGradient=1),
    "iso-surface of a cracked solid": lambda: contour(cracked(), Resolution=0, Isosurfaces=[0.3]),
    "meanings": meanings,
    "labels of an image": lambda: image_of(wavelet(), CategoryArrays=["RTData"]),
    "globe": lambda: image_of(source(spread(SHELL[:900, :2] * [180, 90], f=SHELL[:900, 2])),
                              CoordinateSystem="Longitude Latitude"),
    "kriging": lambda: image_of(source(spread(POINTS[:900], f=NOISY)), Smoothing="Automatic"),
    "kriging by patches": lambda: image_of(source(spread(CLUSTERS, f=np.sin(4e4 * CLUSTERS[:, 0]) + franke(CLUSTERS))),
                                           Smoothing="Automatic"),
    "uncertainty": lambda: image_of(source(spread(POINTS[:900], f=NOISY)), ComputeUncertainty=1),
    "blocks": lambda: image_of(blocks()),
    "table": lambda: image_of(simple.MeshlessSamplesReader(FileName=str(FOLDER / "table.csv"))),
    "rows": lambda: image_of(simple.CSVReader(FileName=str(FOLDER / "table.csv"))),
    "terrain": lambda: simple.MeshlessResampleToImage(Input=source(spread(TERRAIN))),
    "contour lines of terrain": lambda: contour(source(spread(TERRAIN)), Isosurfaces=[0.5]),
    "model": stored_model,
    "fewer nodes than ranks": scattered(SamplingDimensions=[2, 1, 1]),
    "twice": lambda: image_of(scattered(Arrays=["f"])(), SamplingDimensions=[7, 8, 9]),
    "onto a mesh": lambda: simple.MeshlessResampleWithDataset(SourceDataArrays=wavelet(), DestinationMesh=sphere()),
    "onto an image": lambda: simple.MeshlessResampleWithDataset(
        SourceDataArrays=source(spread(20 * POINTS - 9, f=franke(POINTS))), DestinationMesh=wavelet()),
    "iso-surfaces": lambda: contour(source(spread(CLUSTERS, f=np.sin(9 * CLUSTERS).prod(1))), Isosurfaces=[-0.2, 0.3]),
    "iso-surface of an image": lambda: contour(wavelet(), Resolution=0, Isosurfaces=[150]),
    "curves on a mesh": lambda: contour(sphere(), Isosurfaces=[0.2]),
    "curves on a cloud": lambda: contour(source(spread(SHELL, f=SHELL[:, 0])), Isosurfaces=[0.2]),
    "critical points": lambda: simple.MeshlessCriticalPoints(Input=wavelet()),
    "critical points of a grid": lambda: simple.MeshlessCriticalPoints(Input=simple.Transform(Input=wavelet())),
    "normals": lambda: simple.MeshlessNormals(Input=source(spread(SHELL))),
    "model of a surface": lambda: simple.Contour(ContourBy="SignedDistance", Isosurfaces=[0.1], Input=simple.OutputPort(
        simple.MeshlessSurfaceReconstruction(Input=source(spread(SHELL, Normals=SHELL)), Resolution=16, ComputeModel=1,
                                             SamplingDimensions=[12] * 3), 3)),
    "extension": lambda: simple.MeshlessSpectralExtension(Input=sphere(), SamplingDimensions=[8, 8, 8]),
    "distance on an image": lambda: simple.MeshlessShapeFunction(
        Input=simple.Wavelet(WholeExtent=[0, 20, 0, 20, 0, 0])),
    "error: one rank": lambda: image_of(broken_on_one_rank()),
    "error: one rank of a contour": lambda: contour(broken_on_one_rank()),
    "error: rank 0": lambda: simple.MeshlessEigenfunctions(Input=sphere(), NumberOfEigenfunctions=100000),
    "error: no samples": lambda: image_of(source(cloud(np.zeros((0, 3))))),
    "error: no file": lambda: contour(simple.MeshlessOFFReader(FileName=str(FOLDER / "none.off"))),
    "error: upstream of a contour": lambda: after_a_failure(contour),
    "error: upstream of an image": lambda: after_a_failure(image_of),
    "reader": lambda: simple.MeshlessSamplesReader(FileName=str(FOLDER / "table.csv")),
}


def many():
    points = np.random.default_rng(RANK).random((2_000_000 // SIZE, 3))
    return source(cloud(points, f=franke(points)))


if SIZE == 4:
    CASES["many"] = lambda: image_of(many(), SamplingDimensions=[32] * 3)
    CASES["many in an image"] = lambda: image_of(simple.Wavelet(WholeExtent=[-99, 100, -49, 50, -49, 50]))
    CASES["many contoured"] = lambda: contour(many(), Resolution=0)


def store(data):
    if data.GetNumberOfPoints() == 0:
        return {}
    found = {name: np.array(plugin.values(data, name)) for name in plugin.names(data)}
    found["points"] = np.array(plugin.positions(data))
    if data.IsA("vtkPolyData") and "ComponentId" in found and data.GetNumberOfPolys():
        found["triangles"] = np.array(WrapDataObject(data).Polygons).reshape(-1, 4)[:, 1:]
    fields = data.GetFieldData()
    found["report"] = {name[8:]: plugin.report(data, name[8:]) for name in map(
        fields.GetArrayName, range(fields.GetNumberOfArrays())) if name.startswith("Meshless")}
    return found


results = {}
for case, make in CASES.items():
    print(case, flush=True)
    with plugin.listen() as messages:
        proxy = make()
        data = plugin.output(proxy)
        if not messages.errors:
            plugin.output(proxy)  # no rank may run again by itself
        results[case] = store(data), messages.errors
    plugin.clear()
(FOLDER / f"{SIZE}.{RANK}").write_bytes(pickle.dumps(results))
