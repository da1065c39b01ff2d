"""How the tutorials draw. Each takes the picture's path as its argument."""
from __future__ import annotations

import sys
from pathlib import Path
from typing import Any, Optional, Sequence

from paraview import simple

EXAMPLE = str(Path(__file__).resolve().parents[1] / "example.csv")


def new_view() -> Any:
    return simple.CreateRenderView(OrientationAxesVisibility=0, UseColorPaletteForBackground=0, Background=[1, 1, 1])


def show(source: Any, view: Any, array: Optional[str] = None, colours: str = "Viridis (matplotlib)",
         **settings: Any) -> Any:
    """Coloured by a point array, or grey."""
    display = simple.Show(source, view, **settings)
    display.ColorArrayName = ["POINTS", array or ""]
    if array:
        display.LookupTable = simple.GetColorTransferFunction(array)
        display.LookupTable.ApplyPreset(colours, True)
        display.RescaleTransferFunctionToDataRange(True)
    return display


def save(views: Sequence[Any], subject: Any, elevation: float = 0, zoom: float = 1.3) -> None:
    """Side by side, each looking at the subject."""
    bounds = subject.GetDataInformation().GetBounds()
    layout, cell = simple.CreateLayout(), 0
    for index, view in enumerate(views):
        if index + 1 < len(views):
            cell = layout.SplitHorizontal(cell, 1 / (len(views) - index))
        layout.AssignView(cell, view)
        cell += 1
    layout.SetSize(480 * len(views), 400)
    for view in views:
        simple.Render(view)
        view.ResetCamera(*bounds)
        view.GetActiveCamera().Elevation(elevation)
        view.GetActiveCamera().Dolly(zoom)
    simple.SaveScreenshot(sys.argv[1] if len(sys.argv) > 1 else Path(sys.argv[0]).stem + ".png", layout,
                          SeparatorWidth=0)
