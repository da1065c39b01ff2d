"""Under `paraview --script`, applies each filter through the menu and the Apply button.

The folder that MESHLESS_OUTPUT names gets a screenshot of each.
"""
from __future__ import annotations

from typing import Any, Iterator

from paraview import simple, smtrace


from support import filters
from support.desktop import PANEL, SEEN, WINDOW, entries, queue, run, screenshot
from support.qt import QT_VERSION, QAbstractButton, QApplication, QDockWidget, QItemSelectionModel, Qt, QTextBrowser


SEEN.update(qt=QT_VERSION, enabled={}, filters={})


def choose_destination(dialog: Any) -> None:
    """The first source, in the dialog for several inputs."""
    dialog.findChild(QAbstractButton, "DestinationMesh").click()
    selection = dialog.findChild(QItemSelectionModel)
    sources = selection.model()
    first = sources.index(0, 0, sources.index(0, 0))
    selection.setCurrentIndex(first, QItemSelectionModel.SelectionFlag.ClearAndSelect)
    queue(dialog, "accept")


def read_help() -> str:
    window: Any = next(widget for widget in QApplication.topLevelWidgets() if widget.objectName() == "pqHelpWindow")
    window.hide()
    return " ".join(page.toPlainText() for page in window.findChildren(QTextBrowser))


def size_of(proxy: Any) -> int:
    information = proxy.GetDataInformation()
    return int(information.GetNumberOfPoints() + information.GetNumberOfRows())


def delete(proxy: Any) -> None:
    simple.Delete(proxy)
    for view in simple.GetViews():
        if not view.IsA("vtkSMRenderViewProxy"):
            layout = simple.GetLayout(view)
            place = layout.GetViewLocation(view)
            simple.Delete(view)
            layout.Collapse(place)
    simple.SetActiveView(simple.GetRenderViews()[0])


def apply(name: str, given: Any) -> Iterator[None]:
    simple.SetActiveSource(given)
    simple.Show(given)
    simple.ResetCamera()
    yield
    entry = entries()[name]
    seen = SEEN["filters"][name] = {"tip": entry.statusTip()}
    smtrace.start_trace()
    queue(entry, "trigger")
    yield
    if QApplication.activeModalWidget():
        choose_destination(QApplication.activeModalWidget())
        yield
    proxy = simple.GetActiveSource()
    if name == "FieldDesign":  # point 0 becomes a maximum
        queue(next(add for add in PANEL.findChildren(QAbstractButton, "Add") if add.isVisible()), "click")
        yield
    queue(PANEL.findChild(QAbstractButton, "Accept"), "click")
    yield
    screenshot(name)
    trace = smtrace.stop_trace()
    seen.update(size=size_of(proxy), shown=any(shown.Visibility and getattr(shown, "Input", None) == proxy
                                               for view in simple.GetViews() for shown in view.Representations))
    if QT_VERSION == 5:  # ParaView builds no help pages for plugins with Qt 6
        queue(PANEL.findChild(QAbstractButton, "Help"), "click")
        yield
        seen["help"] = read_help()
    delete(proxy)
    exec(trace, {})
    proxy = simple.FindSource(f"Meshless{name}1")
    seen["traced size"] = size_of(proxy)
    delete(proxy)


def steps() -> Iterator[None]:
    WINDOW.setGeometry(WINDOW.screen().geometry())
    WINDOW.findChild(QDockWidget, "pipelineBrowserDock").hide()
    WINDOW.resizeDocks([PANEL], [420], Qt.Orientation.Horizontal)
    inputs = {"arrays": simple.Wavelet(), "no arrays": simple.PointSource(),
              "table": simple.Histogram(Input=simple.Wavelet())}
    for kind, proxy in inputs.items():
        proxy.UpdatePipeline()
        simple.SetActiveSource(proxy)
        yield
        SEEN["enabled"][kind] = [name for name, entry in entries().items() if entry.isEnabled()]
    given = filters.small_sphere()
    for name in filters.SETTINGS:
        yield from apply(name, given)


run(steps())
