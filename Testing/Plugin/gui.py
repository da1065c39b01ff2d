"""Under `paraview --script`, applies each filter through the menu and the Apply button.

The folder that MESHLESS_OUTPUT names gets a screenshot of each, and what was seen in seen.json.
PyQt gives up Python's lock during a click, and ParaView's trace needs it. So clicks are queued, and
each `yield` goes back to ParaView's own loop until it has finished with them.
"""
from __future__ import annotations

import json
import os
import traceback
from pathlib import Path
from typing import Any, Callable, Iterator

from paraview import simple, smtrace
from PyQt5.QtCore import QAbstractEventDispatcher, QItemSelectionModel, Qt, QThread, QTimer
from PyQt5.QtWidgets import QAbstractButton, QApplication, QDockWidget, QMainWindow, QMenu, QTextBrowser

from support import filters

FOLDER = Path(os.environ["MESHLESS_OUTPUT"])
WINDOW: Any = next(widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QMainWindow))
PANEL = WINDOW.findChild(QDockWidget, "propertiesDock")
SEEN: dict[str, Any] = {"enabled": {}, "filters": {}}


def queue(target: Any, slot: str) -> None:
    target.metaObject().invokeMethod(target, slot, Qt.ConnectionType.QueuedConnection)


def entries() -> dict[str, Any]:
    menu = WINDOW.findChild(QMenu, "menuFilters")
    menu.aboutToShow.emit()
    return {entry.objectName().removeprefix("Meshless"): entry for entry in menu.findChild(QMenu, "Meshless").actions()}


def choose_destination(dialog: Any) -> None:
    """The first source, in the dialog for several inputs."""
    dialog.findChild(QAbstractButton, "DestinationMesh").click()
    selection = dialog.findChild(QItemSelectionModel)
    sources = selection.model()
    selection.setCurrentIndex(sources.index(0, 0, sources.index(0, 0)), selection.ClearAndSelect)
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
    WINDOW.screen().grabWindow(0).save(str(FOLDER / f"{name}.png"))
    trace = smtrace.stop_trace()
    seen.update(size=size_of(proxy), shown=any(shown.Visibility and getattr(shown, "Input", None) == proxy
                                               for view in simple.GetViews() for shown in view.Representations))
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


def when_idle(action: Callable[[], object]) -> None:
    """Acts once ParaView waits for its user, in the main loop or in a dialog.

    A timer cannot tell that. ParaView also handles events while it lays out a new view, in the middle of Apply, and a
    step that deleted the view there would crash it. Only a loop that is free to wait sends `aboutToBlock`.
    """
    def check() -> None:
        if QThread.currentThread().loopLevel() == 1 + bool(QApplication.activeModalWidget()):
            waiting.disconnect(check)
            action()

    waiting = QAbstractEventDispatcher.instance().aboutToBlock
    waiting.connect(check)


def advance(rest: Iterator[None]) -> None:
    try:
        next(rest)
        # The pause starts after the click has been handled, so the shorter timers that it set go off first.
        when_idle(lambda: QTimer.singleShot(100, lambda: when_idle(lambda: advance(rest))))
        return
    except StopIteration:
        pass
    except Exception:
        SEEN["failure"] = traceback.format_exc()
    (FOLDER / "seen.json").write_text(json.dumps(SEEN))
    os._exit(0)  # without the question whether to save


advance(steps())
