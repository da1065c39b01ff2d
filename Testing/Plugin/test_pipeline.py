"""The plugin as a pvpython user meets it: files, time, filters downstream, state files, the demo."""
import sys

import numpy as np
import pytest
from paraview import simple

from support.plugin import PLUGIN, ROOT, clear, output, positions, values
from support.programs import attempt, run

EXAMPLE = str(ROOT / "Data/example.csv")


def on_screen(*arguments):
    return attempt("pvpython", *arguments, on_screen=True, PV_PLUGIN_PATH=PLUGIN.parent)


def demo(*arguments):
    return on_screen(ROOT / "Data/demo.py", *arguments)


def test_a_whole_pipeline_runs_in_one_update(tmp_path):
    resampled = simple.MeshlessResampleToImage(Input=simple.OpenDataFile(EXAMPLE))
    simple.SaveData(str(tmp_path / "map.vti"), resampled, DataMode="Binary")
    saved = output(simple.OpenDataFile(str(tmp_path / "map.vti")))
    assert (values(saved, "temperature") == values(output(resampled), "temperature")).all()
    ring = output(simple.Contour(Input=resampled, ContourBy="temperature", Isosurfaces=[20]))
    assert np.hypot(*(positions(ring)[:, :2] - [2.5, 2.8]).T).max() < 1.5


@pytest.mark.parametrize("name", ["Contour", "CriticalPoints", "FitField"])
@pytest.mark.parametrize("is_updated", [False, True])
def test_the_default_array_is_the_inputs_and_not_the_active_sources(name, is_updated):
    reader = simple.MeshlessSamplesReader(FileName=EXAMPLE)
    if is_updated:
        reader.UpdatePipeline()
    simple.Wavelet().UpdatePipeline()
    assert len(values(output(getattr(simple, "Meshless" + name)(Input=reader)), "temperature")) > 0


def test_numbered_files_are_time_steps_of_both_filters(tmp_path, rng):
    files = [tmp_path / f"day{day}.csv" for day in range(3)]
    for day, path in enumerate(files):
        points = rng.random((30 + day, 2)) * (1 + day)
        np.savetxt(path, np.column_stack([points, points[:, 0] + day]), header="x y f")
    days = simple.OpenDataFile([str(path) for path in files])
    on_image = simple.MeshlessResampleToImage(Input=days, SamplingDimensions=[5, 5, 0])
    on_days = simple.MeshlessResampleWithDataset(
        SourceDataArrays=simple.OpenDataFile(EXAMPLE), DestinationMesh=days)
    for day in (2, 0, 1):
        found = output(on_image, day)
        assert abs(values(found) - positions(found)[:, 0] - day).max() < 1e-9
        assert len(values(output(on_days, day), "temperature")) == 30 + day


def test_a_state_file_keeps_the_settings(tmp_path):
    reader = simple.MeshlessSamplesReader(FileName=EXAMPLE, XColumn="y", YColumn="x", MissingValues=[-9])
    resampled = simple.MeshlessResampleToImage(
        registrationName="map", Input=reader, Kernel="Wendland", Method="Local RBF", Radius=2,
        SamplingDimensions=[9, 7, 1], Arrays=["temperature"], ComputeGradient=1)
    before = values(output(resampled), "temperature_Gradient").copy()
    simple.SaveState(str(tmp_path / "state.pvsm"))
    clear()
    simple.servermanager.LoadState(str(tmp_path / "state.pvsm"))
    assert (values(output(simple.FindSource("map")), "temperature_Gradient") == before).all()


def test_a_state_file_keeps_contours_and_surfaces(tmp_path):
    normals = simple.MeshlessNormals(Input=simple.Sphere(ThetaResolution=30, PhiResolution=30), ProjectPoints=1)
    heights = simple.Calculator(Input=normals, Function="coordsZ")
    surface = simple.MeshlessSurfaceReconstruction(Input=heights, Resolution=24)
    rings = simple.MeshlessContour(registrationName="rings", Input=surface, ContourBy="Result",
                                   Isosurfaces=[-0.1, 0.3])
    before = positions(output(rings)).copy()
    simple.SaveState(str(tmp_path / "state.pvsm"))
    clear()
    simple.servermanager.LoadState(str(tmp_path / "state.pvsm"))
    assert (positions(output(simple.FindSource("rings"))) == before).all() and len(before) > 50


def test_critical_points_show_as_spheres_coloured_by_type(tmp_path):
    script = tmp_path / "show.py"
    script.write_text(f"""from paraview.simple import *
Show(MeshlessCriticalPoints(Input=OpenDataFile({EXAMPLE!r})))
Render()
SaveState({str(tmp_path / "state.pvsm")!r})
ResetSession()
LoadState({str(tmp_path / "state.pvsm")!r})
SaveScreenshot({str(tmp_path / "points.png")!r}, GetRenderViews()[0], ImageResolution=[400, 400])
""")
    result = on_screen(script)
    assert result.returncode == 0 and "ERR" not in result.stderr, result.stderr
    picture = output(simple.PNGSeriesReader(FileNames=str(tmp_path / "points.png")))
    red, _, blue = values(picture, "PNGImage").astype(int).T[:3]
    assert (red > blue + 40).sum() > 50 and (blue > red + 60).sum() > 50


def assert_draws_the_manuals_picture(tmp_path, name, *arguments, warnings=0):
    result = on_screen(ROOT / f"Data/tutorials/{name}.py", tmp_path / "a.png", *arguments)
    assert result.returncode == 0 and "ERR" not in result.stderr, result.stderr
    assert result.stderr.count("WARN") == warnings, result.stderr
    drawn, shown = (values(output(simple.PNGSeriesReader(FileNames=str(path))), "PNGImage")[:, :3].astype(float)
                    for path in (tmp_path / "a.png", ROOT / f"docs/{name}.png"))
    assert abs(drawn - shown).mean() < 0.1 * (255 - shown).mean()


def test_the_scan_is_drawn(tmp_path):
    assert_draws_the_manuals_picture(tmp_path, "scan", warnings=2)


def test_the_papers_figures_are_drawn(tmp_path):
    assert_draws_the_manuals_picture(tmp_path, "papers", warnings=1)


def test_the_blunt_fin_is_drawn(tmp_path, real_data):
    assert_draws_the_manuals_picture(tmp_path, "blunt_fin", real_data / "simulation")


@pytest.mark.parametrize("name", ["resample", "contour", "critical_points", "extension", "rain", "heights"])
def test_a_tutorial_draws_its_picture_and_the_manual_quotes_it(tmp_path, name):
    script = ROOT / f"Data/tutorials/{name}.py"
    assert_draws_the_manuals_picture(tmp_path, name)
    section = (ROOT / "docs/tutorials.md").read_text().split(f"Data/tutorials/{name}.py`")[1]
    assert section.split("```python\n")[1].split("```")[0] in script.read_text()


def test_the_example_is_what_its_script_writes(tmp_path):
    script = tmp_path / "example.py"
    script.write_text((ROOT / "Data/example.py").read_text())
    run(sys.executable, script)
    for name in ("example.csv", "rain.csv"):
        made, kept = (np.loadtxt(folder / name, delimiter=",", skiprows=1) for folder in (tmp_path, ROOT / "Data"))
        assert abs(made - kept).max() < 2e-6


def test_the_demo_writes_an_image_and_a_picture(tmp_path):
    result = demo(tmp_path)
    assert result.returncode == 0 and "ERR" not in result.stderr, result.stderr
    assert float(result.stdout.split("true function: ")[1].split()[0]) < 0.01
    assert output(simple.OpenDataFile(str(tmp_path / "example.vti"))).GetDimensions() == (512, 512, 1)
    picture = output(simple.PNGSeriesReader(FileNames=str(tmp_path / "example.png")))
    assert len(np.unique(values(picture, "PNGImage"), axis=0)) > 20


def test_the_demo_takes_a_volume_or_heights_and_refuses_prose(tmp_path, rng):
    for header, name in (("x y z f", "f:"), ("x y z", "z:")):
        np.savetxt(tmp_path / "mine.txt", rng.random((50, len(header.split()))), header=header)
        result = demo(tmp_path, tmp_path / "mine.txt")
        assert result.returncode == 0 and name in result.stdout, result.stderr
    result = demo(tmp_path, ROOT / "run")
    assert result.returncode == 1 and "Traceback" not in result.stderr
