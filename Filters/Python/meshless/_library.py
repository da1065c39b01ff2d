"""Calls libmeshless: owns its objects, and turns its statuses and messages into Python's."""
from __future__ import annotations

import ctypes
import signal
import sys
import threading
import warnings
import weakref
from contextlib import contextmanager
from pathlib import Path
from types import FrameType
from typing import Any, Iterator

import numpy as np

from ._declarations import FUNCTIONS, TYPES

_HERE = Path(__file__).parent
_LIBRARY = ctypes.CDLL(str(_HERE / "libmeshless.so"))
for _name, _signature in FUNCTIONS.items():
    _function = getattr(_LIBRARY, "mf_" + _name)
    _function.restype, *_function.argtypes = (TYPES[letter] for letter in _signature)

_Progress = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double, ctypes.c_void_p)
# By mf_status. Any other is a RuntimeError.
_ERRORS = {1: ValueError, 2: ValueError, 3: ValueError, 4: MemoryError, 7: OSError}


class MeshlessWarning(UserWarning):
    """A result that is probably poor, or samples that were left out."""


class Handle:
    """Owns an object of the library, and keeps alive what that object needs."""

    def __init__(self, kind: str, address: int | None, *needed: object) -> None:
        if not address:
            raise MemoryError
        self._as_parameter_ = ctypes.c_void_p(address)
        # At exit another thread may still be using it.
        weakref.finalize(self, lambda _: ask(f"{kind}_destroy", address), needed).atexit = False


def ask(name: str, *arguments: Any) -> Any:
    """Calls a function that cannot fail. Arrays and structs are passed by their addresses."""
    return getattr(_LIBRARY, "mf_" + name)(*(
        argument.ctypes.data if isinstance(argument, np.ndarray) else
        ctypes.byref(argument) if isinstance(argument, ctypes.Structure) else argument for argument in arguments))


def create(kind: str) -> Handle:
    return Handle(kind, ask(f"{kind}_create"))


@contextmanager
def _interruptible() -> Iterator[list[bool]]:
    """Python's own handler would raise inside the progress callback, where ctypes drops exceptions. So Ctrl-C is
    noted in the list, and raised at the end."""
    interrupts: list[bool] = []
    handles = (threading.current_thread() is threading.main_thread()
               and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    if handles:
        signal.signal(signal.SIGINT, lambda *_: interrupts.append(True))
    try:
        yield interrupts
    finally:
        if handles:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    if interrupts:
        raise KeyboardInterrupt


def _warn(message: str) -> None:
    """At the first line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and Path(frame.f_code.co_filename).parent == _HERE:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, MeshlessWarning, stacklevel=level)


def call(name: str, *arguments: Any) -> None:
    """Calls a function that takes a context first, and returns a status."""
    context = create("context")
    with _interruptible() as interrupts:
        progress = _Progress(lambda *_: bool(interrupts))
        ask("context_set_progress", context, progress, None)
        status = ask(name, context, *arguments)
    if status:
        raise _ERRORS.get(status, RuntimeError)(ask("context_error", context).decode(errors="replace"))
    for index in range(ask("context_warning_count", context)):
        _warn(ask("context_warning", context, index).decode(errors="replace"))


def make(kind: str, name: str, *arguments: Any, needs: object = None) -> Handle:
    """The same for a function whose last argument is the place for a new object."""
    place = ctypes.c_void_p()
    try:
        call(name, *arguments, ctypes.byref(place))
    except BaseException:  # such as a warning that was made an error
        ask(f"{kind}_destroy", place)
        raise
    return Handle(kind, place.value, needs)


def empty(shape: tuple[int, ...], dtype: Any = np.float64) -> np.ndarray:
    """Fails where the system would grant the memory, and kill the process when it is used."""
    size = float(np.prod(shape, dtype=float)) * np.dtype(dtype).itemsize
    if size > 1e8:
        call("check_memory", size, b"The result")
    return np.empty(shape, dtype)


def copy_from(address: int | None, ctype: Any, *shape: int) -> np.ndarray:
    if not address or 0 in shape:
        return np.zeros((0, *shape[1:]), ctype)
    return np.array(np.ctypeslib.as_array(ctypes.cast(address, ctypes.POINTER(ctype)), shape))
