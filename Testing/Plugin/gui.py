"""Under `paraview --script`, applies each filter through the menu and the Apply button.

The folder that MESHLESS_OUTPUT names gets a screenshot of each, and what was seen in seen.json.
"""
from __future__ import annotations

import json
import os
import traceback
from pathlib import Path
from typing import Any

from paraview import simple, smtrace
from PyQt5.QtCore import QTimer
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QAction, QApplication, QDockWidget, QMainWindow, QMenu, QPushButton, QTextBrowser

from support import filters

FOLDER = Path(os.environ["MESHLESS_OUTPUT"])
WINDOW = next(widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QMainWindow))
PANEL = WINDOW.findChild(QDockWidget, "propertiesDock")


def entries_for(proxy: Any) -> dict[str, Any]:
    """The entries of Filters > Meshless, once the proxy is selected."""
    simple.SetActiveSource(proxy)
    menu = WINDOW.findChild(QMenu, "menuFilters")
    menu.aboutToShow.emit()
    QTest.qWait(20)
    return {entry.objectName().removeprefix("Meshless"): entry for entry in menu.findChild(QMenu, "Meshless").actions()}


def enabled_for(proxy: Any) -> list[str]:
    proxy.UpdatePipeline()
    return [name for name, entry in entries_for(proxy).items() if entry.isEnabled()]


def accept_dialog() -> None:
    QApplication.activeModalWidget().accept()


def apply(name: str, given: Any) -> dict[str, Any]:
    entry = entries_for(given)[name]
    if name in ("ResampleWithDataset", "FieldDesign", "SpectralExtension"):
        QTimer.singleShot(200, lambda: QApplication.activeModalWidget() and accept_dialog())
    entry.trigger()
    QTest.qWait(50)
    proxy = simple.GetActiveSource()
    PANEL.findChild(QPushButton, "Accept").click()
    QTest.qWait(100)
    WINDOW.screen().grabWindow(0).save(str(FOLDER / f"{name}.png"))
    information = proxy.GetDataInformation()
    return {"size": information.GetNumberOfPoints() + information.GetNumberOfRows()}
