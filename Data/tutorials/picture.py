"""How the tutorials draw. Each takes the picture's path as its argument."""
from __future__ import annotations

import sys
from pathlib import Path
from typing import Any, Optional, Sequence

from paraview import simple

EXAMPLE = str(Path(__file__).resolve().parents[1] / "example.csv")


def new_view() -> Any:
    return simple.CreateRenderView(OrientationAxesVisibility=0, UseColorPaletteForBackground=0, Background=[1, 1, 1])


def show(source: Any, view: Any, array: Optional[str] = None, colours: str = "Viridis", lift: float = 0,
         **settings: Any) -> Any:
    """Coloured by a point array, or grey. `lift` moves it along z."""
    display = simple.Show(source, view, **settings)
    setattr(display, "Translation" if "Translation" in display.ListProperties() else "Position", [0, 0, lift])
    display.ColorArrayName = ["POINTS", array or ""]
    if array:
        display.LookupTable = simple.GetColorTransferFunction(array)
        older = f"{colours} (matplotlib)"  # as ParaView 5 names some
        presets = simple.servermanager.vtkSMTransferFunctionPresets.GetInstance()
        display.LookupTable.ApplyPreset(older if presets.HasPreset(older) else colours, True)
        display.RescaleTransferFunctionToDataRange(True)
    return display


def save(views: Sequence[Any], subject: Any, elevation: float = 0, zoom: float = 1.3) -> None:
    """Side by side, each looking at the subject."""
    save_rows([[(view, subject) for view in views]], elevation, zoom)


def save_rows(rows: Sequence[Sequence[tuple[Any, Any]]], elevation: float = 0, zoom: float = 1.3) -> None:
    """Rows of views, each with what it looks at."""
    layout, rest = simple.CreateLayout(), 0
    for number, row in enumerate(rows):
        cell = layout.SplitVertical(rest, 1 / (len(rows) - number)) if number + 1 < len(rows) else rest
        rest = cell + 1
        for index, (view, _) in enumerate(row):
            if index + 1 < len(row):
                cell = layout.SplitHorizontal(cell, 1 / (len(row) - index))
            layout.AssignView(cell, view)
            cell += 1
    layout.SetSize(480 * len(rows[0]), 400 * len(rows))
    for view, subject in (pair for row in rows for pair in row):
        simple.Render(view)
        view.ResetCamera(*subject.GetDataInformation().GetBounds())
        view.GetActiveCamera().Elevation(elevation)
        view.GetActiveCamera().Dolly(zoom)
    simple.SaveScreenshot(sys.argv[1] if len(sys.argv) > 1 else Path(sys.argv[0]).stem + ".png", layout,
                          SeparatorWidth=0)
