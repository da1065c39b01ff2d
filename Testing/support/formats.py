"""Small files of each format, written from the formats' specifications."""
from __future__ import annotations

import struct
from typing import Sequence

import numpy as np

PQR = """REMARK   1 Three atoms
ATOM      1  N   THR A   1      -0.677   1.230  -0.491 -0.3000 1.8500
ATOM      2  CA  THR A1000    -110.001-100.2501000.125  0.2100 2.2750
TER
HETATM10003  O   HOH B  12       5.000   6.000   7.000 -0.8340 1.7682
END
"""

PYRAMID = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0.5, 0.5, 0.75]])
FACES = [[3, 2, 1, 0], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]


def _line(numbers: Sequence[float]) -> str:
    return " ".join(f"{number:g}" for number in numbers) + "\n"


def off(keyword: str = "OFF") -> str:
    """Normals are (0, 0, 1), colours (255, 0, 51, 255) and texture coordinates (0.25, 0.5)."""
    extras = [0, 0, 1] * ("N" in keyword) + [1, 0, 0.2, 1] * ("C" in keyword) + [0.25, 0.5] * ("ST" in keyword)
    return (f"{keyword}\n5 5 8\n" + "".join(_line([*vertex, *extras]) for vertex in PYRAMID)
            + "".join(_line([len(face), *face]) for face in FACES))


def binary_off(order: str, counts_colors: bool) -> bytes:
    words = [word for face in FACES for word in [len(face), *face] + [0] * counts_colors]
    return (b"OFF BINARY\n" + struct.pack(order + "3i", 5, 5, 0) + PYRAMID.astype(order + "f4").tobytes()
            + struct.pack(f"{order}{len(words)}i", *words))


def las(kind: int, minor: int, count: int = 6, extra: bool = False, at_end: bool = False,
        no_data: int | None = None, withheld: int = -1, system: bytes = b"") -> bytes:
    """Point i is at (500000 + i / 100, 5000000 - i / 1000, i / 10), with class 1 + i % 3. Its `extra` bytes
    hold -i, and are described before the points or `at_end`. `system` is well-known text."""
    def record(i: int) -> bytes:
        data = struct.pack("<3iH", i, -i, i, 1000 + i)
        if kind < 6:
            data += struct.pack("<BBbBH", 2 | 3 << 3 | 1 << 7, 1 + i % 3 | (minor > 0) << 6 | (i == withheld) << 7,
                                -15, 9, 77)
        else:
            data += struct.pack("<BBBBhH", 2 | 3 << 4, 2 | (i == withheld) << 2 | 1 << 4 | 1 << 7,
                                1 + i % 3, 9, -2500, 77)
        data += struct.pack("<d", 1e9 + i) * (kind not in (0, 2))
        data += struct.pack("<3H", 65535, 256 * i % 65536, 0) * (kind in (2, 3, 5, 7, 8, 10))
        data += struct.pack("<H", 4321) * (kind in (8, 10))
        data += struct.pack("<BQI4f", 1, 60, 128, 0.5, 1, 2, 3) * (kind in (4, 5, 9, 10))
        return data + struct.pack("<h", -(i % 100)) * extra

    descriptor = struct.pack("<2xBB32s4xq64xd16xd48x", 4, 8 | 16 | (no_data is not None), b"Deviation",
                             no_data or 0, 0.5, 10)
    described = [(b"LASF_Spec", 4, descriptor)] * extra + [(b"LASF_Projection", 2112, system)] * bool(system)
    records = b"".join(struct.pack("<2x16sHQ32x" if at_end else "<2x16sHH32x", user, number, len(data)) + data
                       for user, number, data in described)
    before, points = b"" if at_end else records, b"".join(map(record, range(count)))
    size = {3: 235, 4: 375}.get(minor, 227)
    header = struct.pack("<4s20xBB68xHIIBHI20x6d48x", b"LASF", 1, minor, size, size + len(before),
                         len(described) * (not at_end), kind, len(record(0)), count * (kind < 6),
                         0.01, 0.001, 0.1, 5e5, 5e6, 0)
    header += struct.pack("<8xQIQ120x", (size + len(points)) * at_end, len(described) * at_end, count)
    return header[:size] + before + points + records * at_end


def _values(values: np.ndarray, width: int) -> str:
    flat = list(values.ravel())
    return "".join(_line(flat[i:i + width]) for i in range(0, len(flat), width))


# Both kinds of volume are indexed [x, y, z], and have this origin and these sheared axes.
ORIGIN = np.array([-1.5, 2, 0.25])
AXES = np.array([[0.5, 0, 0], [0.1, 0.25, 0], [0, 0, -2]])


def open_dx(values: np.ndarray) -> str:
    counts = _line(values.shape)
    return (f"# potential\nobject 1 class gridpositions counts {counts}origin {_line(list(ORIGIN))}"
            + "".join("delta " + _line(axis) for axis in AXES)
            + f"object 2 class gridconnections counts {counts}"
            + f"object 3 class array type double rank 0 items {values.size} data follows\n"
            + _values(values, 3) + 'attribute "dep" string "positions"\nobject "all" class field\n')


def cube(arrays: Sequence[np.ndarray], orbitals: Sequence[int] = (), angstrom: bool = False) -> str:
    sign = -1 if angstrom else 1
    return ("Water\n\n" + _line([-2 if orbitals else 2, *ORIGIN])
            + "".join(_line([sign * count, *axis]) for count, axis in zip(arrays[0].shape, AXES))
            + "8 8.0 0.0 0.0 0.0\n1 1.0 0.0 1.4 1.1\n" + _line([len(orbitals), *orbitals]) * bool(orbitals)
            + _values(np.stack(arrays, axis=-1), 6))


def esri(rows: np.ndarray) -> str:
    """`rows` run from north to south."""
    return (f"ncols {rows.shape[1]}\nnrows {rows.shape[0]}\nxllcorner 100\nyllcorner 200.5\ncellsize 10\n"
            "NODATA_value -9999\n" + _values(rows, rows.shape[1]))
