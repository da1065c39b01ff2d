"""The classes of PyQt 5 or 6, whichever matches the Qt of the ParaView that this runs in."""
from importlib import import_module
from pathlib import Path
from typing import Any

QT_VERSION = 6 if "libQt6Core" in Path("/proc/self/maps").read_text() else 5
_MODULES = [import_module(f"PyQt{QT_VERSION}.{name}") for name in ("QtCore", "QtGui", "QtWidgets")]


def __getattr__(name: str) -> Any:
    for module in _MODULES:
        if name.startswith("Q") and hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(name)
