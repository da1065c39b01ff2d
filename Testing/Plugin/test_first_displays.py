"""In the real GUI, the first display of each of the four jobs shows its answer."""
import json

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

from support import meshes
from support.plugin import PLUGIN
from support.programs import TESTING, run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Samples on a ring, with an id before their values, and an egg."""
    folder = tmp_path_factory.mktemp("displays")
    x, y = np.random.default_rng(0).uniform(-1, 1, (2, 3000))
    rows = np.column_stack([np.arange(3000), x, y,
                            10 + 5 * np.sin(6 * x) * np.cos(5 * y)])[abs(np.hypot(x, y) - 0.75) < 0.25]
    np.savetxt(folder / "ring.csv", rows, "%g", ",", header="id,x,y,f", comments="")
    points, triangles = meshes.icosphere(3)
    lines = [f"OFF\n{len(points)} {len(triangles)} 0", *(" ".join(map(str, p)) for p in points * [1.5, 1, 0.8]),
             *("3 " + " ".join(map(str, t)) for t in triangles)]
    (folder / "egg.off").write_text("\n".join(lines) + "\n")
    run("paraview", "--dr", f"--script={TESTING}/Plugin/first_displays.py", on_screen=True,
        PV_PLUGIN_PATH=PLUGIN.parent, PYTHONPATH=TESTING, MESHLESS_OUTPUT=folder, HOME=folder)
    return folder


@pytest.fixture(scope="module")
def seen(folder):
    found = json.loads((folder / "seen.json").read_text())
    assert "failure" not in found, found["failure"]
    return found


def picture(folder, job):
    """Without the legends, which are on the right."""
    reader = vtkPNGReader()
    reader.SetFileName(str(folder / f"{job}.png"))
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()).reshape(height, width, -1)[...,
                                                                                                     :3].astype(int)
    pixels[:, -width // 6:] = pixels[0, 0]
    return pixels


def count_near(pixels, colour):
    return (abs(pixels - colour).max(axis=2) < 45).sum()


def test_the_menu_and_the_panels(seen):
    assert seen["menu"][:4] == ["ResampleToImage", "Contour", "CriticalPoints", "SpectralExtension"]
    assert seen["columns"] == "x: x, y: y" and seen["dimensions"] == ["automatic"] * 3
    assert "f: estimated error 0.0" in seen["resampling"]["summary"] and "Nodes: 301 x" in seen["resampling"]["summary"]
    assert "Levels: 6, 8, 10, 12, 14" in seen["contours"]["summary"]


def test_the_map_has_its_hole_and_the_colours_of_its_values(seen, folder):
    pixels = picture(folder, "resampling")
    assert seen["resampling"]["legends"] == ["f"]
    assert (pixels[len(pixels) // 2, pixels.shape[1] // 2] == pixels[0, 0]).all()
    assert min((pixels[..., 0] > pixels[..., 2] + 90).sum(), (pixels[..., 2] > pixels[..., 0] + 90).sum()) > 500


def test_contour_lines_show_on_the_map(seen, folder):
    assert seen["contours"]["shown"] == ["MeshlessResampleToImage:0", "MeshlessContour:0"]
    assert count_near(picture(folder, "resampling"), 0) == 0 < 2000 < count_near(picture(folder, "contours"), 0)


def test_critical_points_have_one_legend_and_a_chart(seen, folder):
    assert sorted(seen["critical points"]["legends"]) == ["CriticalType", "f"]
    assert seen["critical points"]["charts"] == [["Birth", "Death"]]
    pixels = picture(folder, "critical points")
    assert min(count_near(pixels, [255, 217, 0]), count_near(pixels, [51, 230, 255])) > 100


def test_iso_surfaces_show_inside_their_shape(seen):
    assert seen["extension"]["shown"] == ["MeshlessSpectralExtension:1", "MeshlessSpectralExtension:2"]
    assert seen["extension"]["legends"] == ["Eigenfunction"]
