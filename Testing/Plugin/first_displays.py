"""Under `paraview --script`, does each of the four jobs from File > Open, and notes what is shown.

The folder that MESHLESS_OUTPUT names has the files, and gets a picture of each view.
"""
from __future__ import annotations

from typing import Iterator

from paraview import simple


from support.desktop import (FOLDER, SEEN, WINDOW, add_filter, entries, open_file, press_apply, row_of, run,
                             set_property)
from support.qt import QDockWidget, QLabel, QLineEdit


def note(job: str) -> None:
    view = simple.GetActiveView()
    inputs = [shown.GetProperty("Input").SMProperty for shown in view.Representations
              if shown.IsA("vtkSMPVRepresentationProxy") and shown.Visibility]
    SEEN[job] = {
        "shown": [f"{given.GetProxy(0).GetXMLName()}:{given.GetOutputPortForConnection(0)}" for given in inputs],
        "legends": [bar.Title for bar in view.Representations if hasattr(bar, "Title") and bar.Visibility],
        "summary": row_of("Summary").findChild(QLabel).text(),
        "charts": [(chart.BottomAxisTitle, chart.LeftAxisTitle) for chart in simple.GetViews() if chart != view]}
    view.OrientationAxesVisibility = 0
    simple.SaveScreenshot(str(FOLDER / f"{job}.png"), view)


def steps() -> Iterator[None]:
    WINDOW.setGeometry(WINDOW.screen().geometry())
    WINDOW.findChild(QDockWidget, "pipelineBrowserDock").hide()
    yield from open_file(str(FOLDER / "ring.csv"))
    yield from press_apply()
    samples = simple.GetActiveSource()
    SEEN.update(menu=list(entries()), columns=row_of("ChosenColumns").findChild(QLabel).text())
    yield from add_filter("ResampleToImage")
    SEEN["dimensions"] = [edit.text() or edit.placeholderText()
                          for edit in row_of("SamplingDimensions").findChildren(QLineEdit)]
    yield from set_property("SamplingDimensions", "301")
    yield from press_apply()
    note("resampling")
    simple.SetActiveSource(samples)
    yield from add_filter("Contour")
    yield from set_property("NumberOfLevels", "6")
    yield from press_apply()
    note("contours")
    simple.SetActiveSource(samples)
    yield from add_filter("CriticalPoints")
    yield from press_apply()
    note("critical points")
    simple.HideAll()
    simple.HideUnusedScalarBars()
    yield from open_file(str(FOLDER / "egg.off"))
    yield from press_apply()
    yield from add_filter("SpectralExtension")
    yield from press_apply()
    yield from set_property("InsideOnly", True)
    yield from press_apply()
    note("extension")


run(steps())
