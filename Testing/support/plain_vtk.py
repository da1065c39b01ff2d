"""As much of `paraview.simple` as lets the tests of filters and readers run on the VTK classes, with no ParaView.

The plugin's XML tells which method a property calls. Properties that a test does not set keep the class's default.
A test that asks for one of ParaView's own filters is skipped.
"""
from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any, Callable, NamedTuple, Optional
from xml.etree import ElementTree

import meshless
import numpy as np
import pytest
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline, vtkTrivialProducer

_XML = Path(__file__).resolve().parents[2] / "Plugin"
_READERS = {"OFF": "off", "LAS": "las laz", "Grid": "cube cub dx asc hgt", "Model": "mfield"}
_made: list[Proxy] = []


def _expand(text: str) -> str:
    return re.sub(r"@(\w+)_properties@", lambda group: _expand((_XML / f"Groups/{group[1]}.xml").read_text()), text)


def _read_properties(name: str) -> dict[str, ElementTree.Element]:
    """By their names in Python. A reader's own come first in its file, and win over its file series'."""
    elements = ElementTree.fromstring(_expand((_XML / f"{name}.xml").read_text())).iter()
    return {re.sub(r"\W", "", element.get("label", element.attrib["name"])): element
            for element in reversed(list(elements)) if element.get("command")}


class OutputPort(NamedTuple):
    proxy: Proxy
    port: int


class Proxy:
    def __init__(self, algorithm: Any, properties: dict[str, ElementTree.Element], **settings: Any) -> None:
        vars(self).update(algorithm=algorithm, properties=properties)
        settings.pop("registrationName", None)
        for name in sorted(settings, key=lambda name: properties[name].tag != "InputProperty"):
            setattr(self, name, settings[name])
        _made.append(self)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        pytest.skip("It needs ParaView's proxies.")

    def __setattr__(self, name: str, value: Any) -> None:
        element, given = self.properties[name], np.atleast_1d(np.array(value, object)).tolist()
        command = getattr(self.algorithm, element.attrib["command"])
        if element.tag == "InputProperty":
            proxy, port = value if isinstance(value, OutputPort) else (value, 0)
            command(int(element.get("port_index", 0)), proxy and proxy.algorithm.GetOutputPort(port))
        elif element.attrib["command"] == "SetInputArrayToProcess":
            index = int(element.get("default_values", "").split(";")[0][:1] or 0)
            data = self.algorithm.GetInputAlgorithm(0, 0).GetOutputDataObject(0)
            is_on_cells = given[0] == "CELLS" or (data and data.IsA("vtkDataSet")
                                                  and data.GetCellData().HasArray(given[-1])
                                                  and not data.GetPointData().HasArray(given[-1]))
            command(index, 0, 0, int(bool(is_on_cells)), given[-1])
        else:
            entries = {entry.get("text"): int(entry.attrib["value"]) for entry in element.iter("Entry")}
            convert = {"Int": int, "Dou": float, "Str": str}[element.tag[:3]]
            self._push(element, command, [convert(entries.get(item, item)) for item in given])

    def _push(self, element: ElementTree.Element, command: Callable[..., None], given: list[Any]) -> None:
        if not element.get("repeat_command"):
            command(*given)
            return
        if "clean_command" in element.attrib:
            getattr(self.algorithm, element.attrib["clean_command"])()
        if "set_number_command" in element.attrib:
            getattr(self.algorithm, element.attrib["set_number_command"])(len(given))
        if element.find("ArraySelectionDomain") is not None:
            pytest.skip("It needs ParaView's proxies.")
        step = int(element.get("number_of_elements_per_command", 1))
        for i in range(len(given) // step):
            command(*[i] * bool(element.get("use_index")), *given[i * step:(i + 1) * step])

    def GetClientSideObject(self) -> Any:
        return self.algorithm

    @property
    def TimestepValues(self) -> list[float]:
        return list(self.algorithm.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()) or [])

    def UpdatePipelineInformation(self) -> None:
        self.algorithm.UpdateInformation()

    def UpdatePipeline(self, time: Optional[float] = None) -> None:
        if time is None:
            self.algorithm.Update()
        else:
            self.algorithm.UpdateTimeStep(time)


def _make(name: str, **settings: Any) -> Proxy:
    return Proxy(getattr(meshless, "vtk" + name)(), _read_properties(name), **settings)


def TrivialProducer() -> Proxy:
    return Proxy(vtkTrivialProducer(), {})


def OpenDataFile(path: Any, **settings: Any) -> Proxy:
    if not isinstance(path, str) or re.search(r"\.(vt.|case|pvd|ex2|nc|nrrd|ply|obj|stl|png|tif)$", path):
        pytest.skip("It needs ParaView's readers.")
    kind = next((kind for kind, endings in _READERS.items() if path.lower().split(".")[-1] in endings.split()),
                "Samples")
    return _make(f"Meshless{kind}Reader", FileName=path, **settings)


def GetActiveSource() -> Proxy:
    return _made[-1]


def GetSources() -> dict[tuple[str, str], Proxy]:
    return {("", str(i)): proxy for i, proxy in enumerate(_made)}


def Delete(proxy: Proxy) -> None:
    _made.remove(proxy)


def _skip(*arguments: Any, **settings: Any) -> None:
    pytest.skip("It needs ParaView's own filters.")


def __getattr__(name: str) -> Any:
    if name == "servermanager":
        _skip()
    if not name[0].isupper():
        raise AttributeError(name)
    return partial(_make, name) if name.startswith("Meshless") else _skip
