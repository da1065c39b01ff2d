"""Adds the interfaces of an installation to the released ones. In Testing/:

python3 -m Compatibility.record PREFIX BUILD
"""
import sys
from pathlib import Path

from Compatibility import c_api, vtk_classes


def add(name: str, facts: set[str]) -> None:
    path = Path(__file__).with_name(name)
    path.write_text("".join(line + "\n" for line in sorted(facts.union(path.read_text().splitlines()))))


if __name__ == "__main__":
    include, build = Path(sys.argv[1], "include").resolve(), Path(sys.argv[2])
    add("released_c_api.txt", c_api.facts(include, own_only=True))
    add("released_classes.txt", vtk_classes.shorten(vtk_classes.facts(include, build)))
