"""The installed headers declare all that the released ones did. They may declare more."""
import os
from pathlib import Path

import pytest

from Compatibility import c_api, vtk_classes
from support.programs import run

BUILD = Path(os.environ["MESHLESS_BUILD"])


@pytest.fixture(scope="module")
def include(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", BUILD, "--prefix", prefix)
    return prefix / "include"


def released(name):
    lines = set(Path(__file__).with_name(name).read_text().splitlines())
    assert lines
    return lines


def test_the_c_functions_structs_and_constants_are_as_released(include):
    lost = released("released_c_api.txt") - c_api.facts(include)
    assert not lost, "No longer true:\n" + "\n".join(sorted(lost))


def test_the_vtk_classes_keep_their_bases_methods_and_constants(include):
    lost = vtk_classes.expand(released("released_classes.txt")) - vtk_classes.facts(include, BUILD)
    assert not lost, "No longer true:\n" + "\n".join(sorted(lost))
