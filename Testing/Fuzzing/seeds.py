"""Writes small valid files of each format, for the fuzzers to start from: seeds.py FOLDER"""
from __future__ import annotations

import sys
from pathlib import Path

import numpy as np

from support import exports, formats, tables

VOLUME = np.arange(24.0).reshape(2, 3, 4)
SEEDS = {
    "table": [*tables.FORMS.values(), *(form.encode() for form in (
        *(export.text for export in exports.EXPORTS.values()), "grid\n1 2 1 1\nf\n1\n2\n3\n4\n",
        "t,lat,min,NS,lon,f\n1/2/2024 1:02 PM,4,5,S,7°20'1\"W,1\n,,,,,2\n2024-02-13T01:00+01:00,4,6,N,8.5E,3\n",
        "3\n0 0 1 9 1 2 3\n1 0 2 9 4 5 6\n0 1 3 9 7 8 9\n", "d 1 1 1\n" + "p 0 0 1 0 1 0\n" * 12,
        'lon;lat;r;g;b;note\n1.234,5;2;0;9;255;"a\n""b"""\n'))],
    "pqr": [formats.PQR.encode()],
    "off": [formats.off(keyword).encode() for keyword in ("OFF", "COFF", "NOFF", "STCNOFF")]
    + [formats.binary_off(order, counted) for order in "<>" for counted in (False, True)],
    "las": [formats.las(kind, 4 if kind > 5 else kind % 4, extra=kind % 2 == 1) for kind in range(11)]
    + [formats.las(6, 4, extra=True, at_end=True, no_data=-1, withheld=2, system=b"GEOGCS")],
    "dx": [formats.open_dx(VOLUME).encode()],
    "cube": [formats.cube([VOLUME]).encode(), formats.cube([VOLUME] * 2, orbitals=[3, 4]).encode()],
    "asc": [formats.esri(VOLUME[0]).encode()],
    "hgt": [np.arange(9).astype(">i2").tobytes()],
    "model": [path.read_bytes() for path in sorted(Path(__file__).parents[1].glob("Readers/models/*.mfield"))],
}

if __name__ == "__main__":
    for name, seeds in SEEDS.items():
        folder = Path(sys.argv[1], name)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / f"seed{number}").write_bytes(seed)
