"""Models in the pipeline and on disk. Those in models/ were written by earlier versions, and must stay."""
import os
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

from support import meshes
from support.filters import METHODS
from support.functions import franke, nodes
from support.plugin import cloud, image, names, onto, output, positions, report, simple, source, values

STORED = Path(__file__).parent / "models"
SAMPLES_AT = 232 + 8 * 61  # after the options and the constants
SETTINGS = [{"Method": method} for method in ("Blended RBF", "Local RBF", "Local Least Squares", "Global RBF",
                                              "Moving Least Squares", "Weighted Average")] + [
    {"Method": "Spline Quasi Interpolant", "XKnots": [0.3, 0.6], "SampleWeights": "w"},
    {"Smoothing": "Automatic", "AxisScales": [1, 2, 1], "AxisRotation": [0, 0, 20]},
    {"Method": "Global RBF", "Smoothing": "Manual", "SmoothingLength": 2}]


def fit(data, **settings):
    return simple.MeshlessFitField(Input=source(data), Scalars="f", **settings)


def resample(model, at):
    return output(simple.MeshlessResampleWithDataset(SourceDataArrays=model, DestinationMesh=source(cloud(at)),
                                                     ComputeGradient=1))


@pytest.fixture
def samples(rng):
    points = rng.random((600, 2))
    points[1], points[2] = points[0], np.nan
    f = franke(points)[:, None] * [1, 2] + rng.normal(0, 0.1, (600, 2))
    f[3] = np.nan
    return cloud(points, f=f, w=rng.uniform(1, 2, 600))


@pytest.fixture
def saved(tmp_path, samples):
    simple.SaveData(str(tmp_path / "a.mfield"), fit(samples))
    return tmp_path / "a.mfield"


def test_another_process_gets_the_same_bits(tmp_path, samples):
    cases = [(samples, settings) for settings in SETTINGS] + [
        (image([9, 8, 7], [0.2, 0.1, 0.3], f=franke(nodes(9, 8, 7))), settings) for settings in SETTINGS[:4]]
    expected = []
    for number, (data, settings) in enumerate(cases):
        simple.SaveData(str(tmp_path / f"{number}.mfield"), fit(data, **settings))
        found = onto(data, 1.4 * nodes(15, 15) - 0.2, Arrays=["f"], ComputeGradient=1, **settings)
        expected += [values(found, name).tobytes() for name in names(found)]
    script = f"""
from test_models import *
with open("{tmp_path}/results", "wb") as results:
    for number in range({len(cases)}):
        found = resample(simple.OpenDataFile(f"{tmp_path}/{{number}}.mfield"), 1.4 * nodes(15, 15) - 0.2)
        results.writelines(values(found, name).tobytes() for name in names(found))
"""
    subprocess.run([sys.executable, "-B", "-c", f"import sys; sys.path[:0] = {sys.path!r}" + script], check=True,
                   env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "2"})
    assert (tmp_path / "results").read_bytes() == b"".join(expected)


@pytest.mark.parametrize("path", sorted(STORED.glob("*.mfield")), ids=lambda path: path.stem)
def test_stored_models_still_give_their_values(path):
    table = np.loadtxt(path.with_suffix(".txt"))
    assert values(resample(simple.OpenDataFile(str(path)), table[:, :3])) == pytest.approx(table[:, 3], abs=1e-8)


def test_there_is_a_stored_model_of_each_method():
    assert {path.read_bytes()[24] for path in STORED.glob("*.mfield")} == set(range(len(METHODS)))


def test_an_adaptive_model_resamples_and_contours_a_finer_mesh(tmp_path):
    def wave(x):
        return np.sin(2 * x[:, 0]) + x[:, 2]

    points, triangles = meshes.icosphere(4)
    proxy = simple.MeshlessAdaptiveApproximation(Input=source(meshes.with_cells(points, triangles, f=wave(points))))
    simple.SaveData(str(tmp_path / "a.mfield"), simple.OutputPort(proxy, 1))
    model, finer = simple.OpenDataFile(str(tmp_path / "a.mfield")), meshes.icosphere(6)
    found = resample(model, finer[0])
    assert abs(values(found) - wave(finer[0])).max() < 5e-3 and values(found, "vtkValidPointMask").all()
    curve = output(simple.MeshlessContour(Input=model, DestinationMesh=source(meshes.with_cells(*finer)),
                                          Isosurfaces=[0.3]))
    (line,) = meshes.polylines_of(curve)
    assert line[0] == line[-1] and wave(positions(curve)) == pytest.approx(0.3, abs=5e-3)


@pytest.mark.parametrize("name", ["ResampleToImage", "Contour", "CriticalPoints", "AdaptiveApproximation"])
def test_a_model_stands_for_its_samples_and_settings(rng, name, messages):
    points = rng.random((500, 2))
    data, make = cloud(points, f=franke(points)), getattr(simple, "Meshless" + name)
    model = fit(data, Method="Moving Least Squares")
    through, direct = output(make(Input=model)), output(make(Input=source(data), Method="Moving Least Squares"))
    assert (values(direct) == values(through)).all() and report(through, "Method") == ["Moving Least Squares"]
    assert not messages.errors and all("The model takes" in text for text in messages.warnings)


def test_a_new_fit_of_the_same_samples_is_noticed(samples):
    model = fit(samples)
    proxy = simple.MeshlessResampleToImage(Input=model, SamplingDimensions=[5, 5, 1])
    output(proxy)
    model.Method = "Weighted Average"
    assert report(output(proxy), "Method") == ["Weighted Average"]


@pytest.mark.parametrize("change", ["move", "cut", "values"])
def test_a_changed_model_is_refused(samples, messages, change):
    model = fit(samples)
    model.UpdatePipeline()
    if change == "move":
        changed = simple.Transform(Input=model)
        changed.Transform.Translate = [1e-3, 0, 0]
    else:
        changed = (simple.Clip(Input=model) if change == "cut"
                   else simple.Calculator(Input=model, ResultArrayName="f", Function="coordsX"))
    assert resample(changed, nodes(2, 2)).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and "moved, cut" in messages.errors[0]


def sealed(content):
    return content[:-8] + struct.pack("<q", zlib.crc32(content[:-8]))


@pytest.mark.parametrize("damage, words", [
    (lambda b: b"", "empty"), (lambda b: b[:5], "truncated"), (lambda b: b[:-1], "truncated"),
    (lambda b: b"x y z\n1 2 3\n", "not a Meshless model"), (lambda b: b + b"0", "corrupted"),
    (lambda b: b[:900] + bytes([b[900] ^ 1]) + b[901:], "corrupted"),
    (lambda b: b[:8] + b"\x63" + b[9:], "version 99"),
    (lambda b: sealed(b[:24] + b"\x63" + b[25:]), "method number 99"),
    (lambda b: sealed(b[:247] + b"\x63" + b[248:]), "corrupted"),
    (lambda b: sealed(b[:SAMPLES_AT] + b"\x63" + b[SAMPLES_AT + 1:]), "corrupted")])
def test_damage_is_named(saved, messages, damage, words):
    assert sealed(saved.read_bytes()) == saved.read_bytes()
    saved.write_bytes(damage(saved.read_bytes()))
    assert output(simple.MeshlessModelReader(FileName=str(saved))).GetNumberOfPoints() == 0
    assert len(messages.errors) == 1 and words in messages.errors[0]


def test_what_is_no_model_is_not_written(saved, samples, messages):
    before = saved.read_bytes()
    simple.SaveData(str(saved), source(samples))
    assert len(messages.errors) == 1 and "Fit Field" in messages.errors[0] and saved.read_bytes() == before
