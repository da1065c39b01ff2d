"""Works ParaView's window as a user would, from a script that `paraview --script` runs.

PyQt gives up Python's lock during a click, and ParaView's trace needs it. So clicks are queued, and
each `yield` goes back to ParaView's own loop until it has finished with them. The folder that
MESHLESS_OUTPUT names gets the screenshots, and SEEN as seen.json.
"""
from __future__ import annotations

import json
import os
import traceback
from pathlib import Path
from typing import Any, Callable, Iterator

from support.qt import (QAbstractButton, QAbstractEventDispatcher, QAction, QApplication, QComboBox, QDockWidget,
                        QLineEdit, QMainWindow, QMenu, Qt, QThread, QTimer, QTreeView, QWidget)

FOLDER = Path(os.environ["MESHLESS_OUTPUT"])
WINDOW: Any = next(widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QMainWindow))
PANEL = WINDOW.findChild(QDockWidget, "propertiesDock")
SEEN: dict[str, Any] = {}


def queue(target: Any, slot: str) -> None:
    target.metaObject().invokeMethod(target, slot, Qt.ConnectionType.QueuedConnection)


def entries() -> dict[str, Any]:
    menu = WINDOW.findChild(QMenu, "menuFilters")
    menu.aboutToShow.emit()
    return {entry.objectName().removeprefix("Meshless"): entry
            for entry in menu.findChild(QMenu, "Meshless").actions() if not entry.isSeparator()}


def screenshot(name: str) -> None:
    WINDOW.screen().grabWindow(0).save(str(FOLDER / f"{name}.png"))


def open_file(path: str) -> Iterator[None]:
    """Through File > Open, with the first reader that is offered."""
    queue(WINDOW.findChild(QAction, "actionFileOpen"), "trigger")
    yield
    dialog: Any = QApplication.activeModalWidget()
    dialog.findChild(QLineEdit, "EntityName").setText(path)
    dialog.findChild(QLineEdit, "EntityName").textEdited.emit(path)
    queue(dialog, "accept")
    yield
    if QApplication.activeModalWidget():
        queue(QApplication.activeModalWidget(), "accept")
        yield


def add_filter(name: str) -> Iterator[None]:
    queue(entries()[name], "trigger")
    yield


def row_of(name: str) -> Any:
    """The panel's widget for a property of the active source."""
    return next(widget for widget in PANEL.findChildren(QWidget, name) if widget.isVisible())


def set_property(name: str, value: str | bool) -> Iterator[None]:
    """Ticks a box or an entry of a list, chooses from a menu, or types."""
    row = row_of(name)
    if isinstance(value, bool):
        row.findChild(QAbstractButton).setChecked(value)
    elif row.findChild(QTreeView):
        model = row.findChild(QTreeView).model()
        (index,) = model.match(model.index(0, 0), Qt.ItemDataRole.DisplayRole, value, 1, Qt.MatchFlag.MatchExactly)
        model.setData(index, Qt.CheckState.Checked, Qt.ItemDataRole.CheckStateRole)
    elif row.findChild(QComboBox):
        row.findChild(QComboBox).setCurrentIndex(row.findChild(QComboBox).findText(value))
    else:
        row.findChild(QLineEdit).setText(value)
        row.findChild(QLineEdit).editingFinished.emit()
    yield


def press_apply() -> Iterator[None]:
    queue(PANEL.findChild(QAbstractButton, "Accept"), "click")
    yield
    yield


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


def run(rest: Iterator[None]) -> None:
    try:
        next(rest)
        # The pause starts after the click has been handled, so the shorter timers that it set go off first.
        when_idle(lambda: QTimer.singleShot(100, lambda: when_idle(lambda: run(rest))))
        return
    except StopIteration:
        pass
    except Exception:
        SEEN["failure"] = traceback.format_exc()
    (FOLDER / "seen.json").write_text(json.dumps(SEEN))
    os._exit(0)  # without the question whether to save
