"""Checks what callers give, and converts it to what libmeshless takes."""
from __future__ import annotations

from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._library import Handle, ask

DOMAINS = ("Automatic", "Surface", "Volume")


def as_doubles(given: ArrayLike, name: str) -> np.ndarray:
    """Contiguous and aligned. Masked entries become NaN."""
    try:
        if np.iscomplexobj(given):
            raise TypeError("they are complex")
        doubles = np.ma.filled(np.ma.asarray(given, dtype=np.float64), np.nan)
    except (TypeError, ValueError) as cause:
        raise ValueError(f"{name} must be real numbers: {cause}") from None
    return np.require(np.asarray(doubles), requirements=["C", "A"])


def as_rows(given: ArrayLike, name: str, widths: Sequence[int], count: int | None = None) -> np.ndarray:
    rows = as_doubles(given, name)
    rows = rows[:, None] if rows.ndim == 1 and 1 in widths else rows
    if rows.ndim != 2 or rows.shape[1] not in widths or count not in (None, len(rows)):
        raise ValueError(f"{name} must have {'n' if count is None else count} rows of "
                         f"{' or '.join(map(str, widths))} numbers, and not the shape {np.shape(given)}.")
    return rows


def as_values(given: ArrayLike, count: int) -> tuple[np.ndarray, tuple[int, ...], bool]:
    """A row of components for each sample, the shape of one value, and whether values are complex pairs."""
    is_complex = np.iscomplexobj(given)
    parts: Any = np.ma.stack([np.real(given), np.imag(given)], axis=-1) if is_complex else given
    values = as_doubles(parts, "values")
    if values.ndim <= is_complex or len(values) != count or 0 in values.shape[1:]:
        raise ValueError(f"values must have an entry for each of {count} points, and not the shape {np.shape(given)}.")
    return values.reshape(count, int(np.prod(values.shape[1:]))), values.shape[1:values.ndim - is_complex], is_complex


def as_int(given: Any, name: str) -> int:
    if not isinstance(given, (int, np.integer, np.bool_)) or not -2 ** 31 <= given < 2 ** 31:
        raise ValueError(f"{name} must be a whole number of moderate size, and not {given!r}.")
    return int(given)


def as_float(given: Any, name: str) -> float:
    if not isinstance(given, (int, float, np.integer, np.floating)):
        raise ValueError(f"{name} must be a number, and not {given!r}.")
    return float(given)


def entry_of(*entries: str) -> Callable[[Any, str], int]:
    """Entries may be in any case, and have underscores for spaces."""
    def index(given: Any, name: str) -> int:
        wanted = given.replace("_", " ").lower() if isinstance(given, str) else None
        for place, entry in enumerate(entries):
            if entry.lower() == wanted:
                return place
        raise ValueError(f"{name} is {given!r}. Choose from {', '.join(map(repr, entries))}.")
    return index


# For each keyword: the setter's last word, how to convert a value, and how many values it takes.
Settings = dict[str, tuple[str, Callable[[Any, str], Any], int]]


def apply_settings(kind: str, options: Handle, known: Settings, settings: dict[str, Any]) -> Handle:
    """None leaves a setting at its default."""
    for name, given in settings.items():
        if name not in known:
            raise ValueError(f"There is no setting {name!r}. Choose from {', '.join(known)}.")
        if given is None:
            continue
        setter, convert, count = known[name]
        if count > 1 and (np.ndim(given) != 1 or len(given) != count):
            raise ValueError(f"{name} must be {count} numbers, and not {given!r}.")
        ask(f"{kind}_set_{setter}", options, *(convert(each, name) for each in (given if count > 1 else [given])))
    return options
