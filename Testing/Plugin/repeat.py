"""Runs each filter 200 times on changing input, and prints by how many bytes the heap has grown."""
from __future__ import annotations

import ctypes
import gc

from vtkmodules.vtkCommonSystem import vtkTimerLog

from support import filters, meshes
from support.plugin import output, source, values

QUICKER = {"CrossValidation": {"AllMethods": 0, "Kernel": "Cubic"}}
WARM_UP = 20


class Heap(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in (
        "arena", "ordblks", "smblks", "hblks", "mapped", "usmblks", "fsmblks", "in_use", "free", "keepcost")]


def allocated() -> int:
    gc.collect()
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Heap
    heap = mallinfo()
    return int(heap.in_use + heap.mapped)


def growth(name: str) -> int:
    points, triangles = meshes.icosphere(1)
    data = meshes.with_cells(points, triangles, f=points[:, 0])
    proxy = filters.apply(name, source(data), **QUICKER.get(name, {}))
    algorithm = proxy.GetClientSideObject()
    algorithm.AddObserver("WarningEvent", lambda *_: None)
    assert filters.size_of(output(proxy)) > 0
    for run in range(-WARM_UP, 200):
        if run == 0:
            start = allocated()
        values(data)[:] = points[:, 0] + 1e-3 * run * points[:, 1]
        if run % 2:
            data.GetPoints().SetPoint(0, points[0] * (1 + 1e-4 * run))
        data.Modified()
        before = algorithm.GetOutputDataObject(0).GetUpdateTime()
        algorithm.Update()
        assert algorithm.GetOutputDataObject(0).GetUpdateTime() > before
    return allocated() - start


vtkTimerLog.LoggingOff()  # ParaView notes every run there
for filter_name in filters.SETTINGS:
    print(filter_name, growth(filter_name))
