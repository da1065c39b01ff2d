"""One small table, in each of the forms that people save it in."""
from __future__ import annotations

from typing import Callable

import numpy as np

NAMES = ["x", "y", "z", "température"]
ROWS = np.array([[1250.5, -2.25, 0.0, 11.5], [1003.0, 4.5, 1.5, -0.125], [987.25, 0.75, -3.0, 1e-3],
                 [1100.0, 8.0, 2.5, 2500.75], [1250.5, 6.5, 4.0, 7.0]])


def text(delimiter: str = ",", cell: Callable[[float], str] = "{:g}".format, header: str = "{}\n",
         row: str = "{}\n", name: str = "{}") -> str:
    return header.format(delimiter.join(map(name.format, NAMES))) + "".join(
        row.format(delimiter.join(map(cell, numbers))) for numbers in ROWS)


def _comma(number: float) -> str:
    return f"{number:g}".replace(".", ",")


def _german(number: float) -> str:
    return f"{number:,.4f}".translate(str.maketrans(",.", ".,"))


_TEXTS = {
    "clean": text(),
    "semicolons": text(";"),
    "tabs": text("\t"),
    "spaces": text(" "),
    "bars": text("|"),
    "aligned": text(" ", "{:12g}".format),
    "comma and space": text(", "),
    "tabs and spaces": text(" \t ", row="\t{}\n").replace("\t1003", "1003").replace(" \t 4.5", " 4.5"),
    "indented with a tab": text("\t", row="\t{}\n"),
    "decimal commas": text(";", _comma),
    "decimal commas and tabs": text("\t", _comma),
    "decimal commas and spaces": text(" ", _comma),
    "quoted decimal commas": text(",", lambda number: f'"{_comma(number)}"'),
    "thousands": text(",", '"{:,.4f}"'.format),
    "German thousands": text(";", _german),
    "French thousands": text(";", lambda number: _german(number).replace(".", "\u202f")),
    "Fortran": text(" ", lambda number: f"{number:.6E}".replace("E", "D")),
    "plus signs": text(",", "{:+g}".format),
    "Unicode minus": text().replace("-", "\u2212"),
    "all quoted": text(",", '"{:g}"'.format, name='"{}"'),
    "CR LF": text().replace("\n", "\r\n"),
    "CR": text().replace("\n", "\r"),
    "no last line end": text().rstrip(),
    "DOS end mark": text() + "\x1a",
    "trailing delimiters": text(header="{},\n", row="{},\n"),
    "title": "Survey of 12 May 2021, north field\n\n" + text(),
    "padded title": "Survey,,,\nYear,2021,,\n,,,\n" + text(),
    "title as wide as the table": "Survey of north field\n" + text(" "),
    "title that starts like an id": "Point cloud export today\n" + text(" "),
    "header behind /": text(" ", header="/ {}\n"),
    "separator hint": "sep=;\n" + text(";"),
    "comments": "# made by hand\n% 1, 2, 3, 4\n" + text(row="{}\n# next\n"),
    "comments after rows": text(" ", row="{} # checked\n"),
    "units": text(header="{}\nm,m,m,°C\n"),
    "units with gaps": text(header="{}\n,,,deg C\n"),
    "empty rows": "\n" + text(header="{}\n\n", row="{}\n,,,\n \n"),
    "trailer": text() + "END_DATA\n5 rows exported\n",
    "trailer with spaces": text(" ") + "Rows: 5\n",
    "header behind #": "# exported today\n" + text(" ", header="# {}\n"),
    "header behind # with commas": "# " + ",".join(NAMES) + "\n" + text(" ", header=""),
    "header behind //": text(header="//{}\n5\n"),
    "GSLIB": "Survey\n4\n" + "\n".join(NAMES) + "\n" + text(" ", header=""),
    "GSLIB with units": "1997\n4 1 1\n" + "\tm\n".join(NAMES) + "\n" + text(header=""),
    "count": "5\n" + text(" "),
    "tag": text(" ", header="# {}\n", row="v {}\n"),
}
FORMS = {name: content.encode() for name, content in _TEXTS.items()}
FORMS.update({encoding: text().replace("\n", "\r\n").encode(encoding)
              for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")})
