"""The files that the readers in the stored states open, by names relative to the working folder."""
import shutil
from pathlib import Path

import numpy as np

from support import formats
from support.programs import TESTING


def write(folder: Path) -> None:
    rows = "".join(f"{i % 4};{i // 4};{i % 3},5;{i if i != 7 else -99}\n" for i in range(16))
    for name in "samples.dat", "samples.csv":
        (folder / name).write_text("skipped\nskipped\na;b;c;f\n" + rows + "5;5;5\n")
    values = np.arange(24.0).reshape(2, 3, 4)
    (folder / "grid.dx").write_text(formats.open_dx(values))
    (folder / "grid.cube").write_text(formats.cube([values]))
    (folder / "pyramid.off").write_text(formats.off())
    (folder / "scan.las").write_bytes(formats.las(1, 2, count=12))
    shutil.copy(TESTING / "Readers/models/v1-blended.mfield", folder / "model.mfield")
